// What the units of a conjunction say at a glance, and a claim made simpler by that.
//
// Linear units in one variable bound it. A polynomial's sign is *evident* if its terms all have it
// within the bounds, as written or in the distances from the bounds, or if an enclosure shows it.
// So with x ≥ 1, the claim (x² - x + 1)·(y - x) > 0 becomes y - x > 0.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "engine/reduction/translation.h"

namespace roadmap::reduction {

struct Bound {
  Rational value;
  bool is_strict = false;
  Id id = 0;  ///< The polynomial that states it.
};

struct Bounds {
  std::optional<Bound> low;
  std::optional<Bound> high;

  SignSet Signs() const;
};

/// The table and the budget must outlive this.
class Facts {
 public:
  Facts(const std::vector<Claim>& conjuncts, Table& table, Budget& budget);

  bool is_void() const { return is_void_; }
  const Bounds& BoundsOf(std::size_t variable) const { return bounds_[variable]; }
  /// Whether the polynomial states one of those bounds.
  bool StatesBound(Id id) const;

  /// The signs that the bounds alone leave possible.
  SignSet Evident(const Poly& value) const;
  SignSet Evident(Id id) const;
  /// The same, with what the units say of it or of its factors.
  SignSet SignsOf(Id id) const;
  SignSet SignsOf(const Factored& value) const;

 private:
  void AddBound(Id id, SignSet signs);
  SignSet ByEnclosure(const Poly& value) const;

  Table& table_;
  Budget& budget_;
  std::vector<Bounds> bounds_;
  std::map<Id, SignSet> stated_;
  mutable std::map<Id, SignSet> evident_;
  bool is_void_ = false;
};

/// A claim with the same set.
Claim Simplified(Claim claim, Table& table, Budget& budget);

/// q·x - p, for the value p/q.
Poly Offset(std::size_t variables, std::size_t variable, const Rational& value);
/// a^d times the value at x = -b/a, where d is its degree in x.
Poly AtRootOf(const Poly& value, std::size_t variable, const Poly& a, const Poly& b,
              Budget& budget);

}  // namespace roadmap::reduction
