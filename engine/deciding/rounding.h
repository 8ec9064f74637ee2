// Decimal text for a point of a formula's set.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "engine/answers/answers.h"
#include "engine/cylinders/tower.h"
#include "engine/formula/range_evaluator.h"
#include "engine/geometry/axes.h"
#include "engine/runtime/error.h"

namespace roadmap::deciding {

/// A point on the axes, each of whose coordinates is within `radius` of that of `middle`.
struct Nearby {
  std::vector<Rational> middle;
  Rational radius = 0;
};

struct Printed {
  Coordinates text;
  std::vector<Rational> values;  ///< What the text means.
};

/// For one thread.
class Rounder {
 public:
  using Test = std::function<bool(const Printed&)>;

  /// The formula must outlive this.
  explicit Rounder(const Formula& formula)
      : formula_(formula), evaluator_(formula.expressions, formula.variables()) {}

  /// To 17 digits, or as many more as it takes to keep every strict inequality and to pass the
  /// test. `at(bits)` gives the point to that precision, if it can. Nothing if no digits do.
  std::optional<Printed> Round(const std::function<Nearby(slong)>& at, const Test& is_enough = {});
  std::optional<Printed> Round(const Nearby& point, const Test& is_enough = {}) {
    return Round([&](slong) { return point; }, is_enough);
  }

 private:
  /// Marks the atoms of that strictness that hold all over the box, or else may hold in it.
  void Judge(std::vector<Range> box, bool strict, std::vector<bool>& holds);

  const Formula& formula_;
  RangeEvaluator evaluator_;
};

/// Angles come out in (-π, π].
Nearby OnAxes(const cylinders::Tower& point, const Axes& axes, slong bits,
              cylinders::Budget& budget);
Nearby NearbyIn(const std::vector<Range>& box);

/// For a point that no number of digits keeps in the set.
Error NotPrintable();

}  // namespace roadmap::deciding
