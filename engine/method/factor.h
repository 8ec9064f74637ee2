// A *factor* is the part of a set in a group of variables that no constraint links to the others.
// The set x² + y² = 1, z² > 1 is the product of a factor in (x, y) and one in z.
#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "engine/formula/formula.h"
#include "engine/geometry/region.h"
#include "engine/points/site.h"

namespace roadmap {

/// The polynomials' variables on some of the axes.
Indices VariablesOn(const Axes& axes, const Indices& kept);

/// It has one or both of two forms. Safe to share between threads.
class Factor {
 public:
  /// Gives its constraints as polynomials in its own variables, numbered from 0.
  using Expander = std::function<std::vector<Condition>(const Context&)>;

  /// `kept` picks its axes from the problem's. Either form may be missing.
  Factor(const Axes& all, Indices kept, std::shared_ptr<const Formula> formula, Expander expand);

  /// Its axes, as numbered in the problem.
  const Indices& kept() const { return kept_; }
  /// The same with their variables numbered from 0, as its own points have them.
  const Axes& axes() const { return axes_; }
  /// The part of a site of the whole problem that lies on its axes.
  Site PartOf(const Site& site) const { return Restricted(site, kept_, variables_); }

  /// As it was written. Null if it has a rank condition.
  const Formula* formula() const { return formula_.get(); }
  /// Whether it is given by polynomial constraints that must all hold.
  bool is_region() const { return expand_ != nullptr; }
  /// Expanded and factored when first asked for, which in a large problem is slow. @pre
  /// is_region().
  const Region& region(const Context& context) const;

 private:
  Indices kept_;
  Indices variables_;
  Axes axes_;
  std::shared_ptr<const Formula> formula_;
  Expander expand_;
  mutable std::mutex mutex_;
  mutable std::optional<Region> region_;
};

}  // namespace roadmap
