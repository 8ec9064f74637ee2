// The polynomials of one problem, each kept once, with their factors and resultants.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <tuple>
#include <vector>

#include "engine/cylinders/poly.h"

namespace roadmap::cylinders {

/// Names a polynomial of a table: one of the `Poly::Factors` of something, with a positive leading
/// coefficient.
using Id = std::uint32_t;
using Ids = std::vector<Id>;

struct Factored {
  int sign = 0;  ///< Of the constant factor.
  Ids odd = {};  ///< By multiplicity, each in increasing order.
  Ids even = {};
};

class Table {
 public:
  explicit Table(std::size_t variables) : variables_(variables) {}

  std::size_t variables() const { return variables_; }
  std::size_t size() const { return entries_.size(); }
  const Poly& operator[](Id id) const { return entries_[id].value; }
  const Indices& UsedBy(Id id) const { return entries_[id].used; }
  slong Degree(Id id, std::size_t variable) const { return entries_[id].degrees[variable]; }

  /// For what another table has held.
  Id Enter(const Poly& factor);
  const Factored& Factor(const Poly& value, Budget& budget);
  /// The factors of the resultant or, if a = b, of the discriminant.
  /// @throws OutOfWork if that is zero, for want of irreducible factors.
  const Ids& Eliminant(Id a, Id b, std::size_t variable, Budget& budget);

 private:
  struct Entry {
    Poly value;
    Indices used;
    std::vector<slong> degrees;
  };

  std::size_t variables_;
  std::deque<Entry> entries_;
  std::map<Poly, Id> ids_;
  std::map<Poly, Factored> factored_;
  std::map<std::tuple<Id, Id, std::size_t>, Ids> eliminants_;
};

/// Both lists together.
Ids FactorsOf(const Factored& factored);

}  // namespace roadmap::cylinders
