#include "engine/geometry/axes.h"

#include <algorithm>

namespace roadmap {
namespace {

/// The size of the change on each axis.
Box Changes(const Box& a, const Box& b, const Axes& axes) {
  Box changes;
  for (const Axis& axis : axes) {
    const std::size_t k = axis.variable;
    if (!axis.is_angle) {
      changes.push_back(a[k] - b[k]);
      continue;
    }
    const Ball sine = a[k] * b[k + 1] - a[k + 1] * b[k];
    const Ball cosine = a[k] * b[k] + a[k + 1] * b[k + 1];
    const slong bits = WorkingPrecision::Bits();
    // Each form keeps away from the cut of the arctangent.
    const bool is_obtuse = cosine.Middle().Sign() < 0;
    const Ball turn =
        Abs(Computed<Ball>(arb_atan2, sine.get(), (is_obtuse ? -cosine : cosine).get(), bits));
    changes.push_back(is_obtuse ? Computed<Ball>(arb_const_pi, bits) - turn : turn);
  }
  return changes;
}

Ball LengthOf(const Box& changes) { return Distance(changes, Box(changes.size()), changes.size()); }

}  // namespace

Axes AxesOf(std::size_t variables, const Indices& angles) {
  Axes axes;
  for (std::size_t i = 0; i < variables; i += axes.back().is_angle ? 2 : 1)
    axes.push_back({"", i, std::ranges::count(angles, i) > 0});
  return axes;
}

Indices AnglesOf(const Axes& axes) {
  Indices angles;
  for (const Axis& axis : axes) {
    if (axis.is_angle) angles.push_back(axis.variable);
  }
  return angles;
}

std::size_t VariableCount(const Axes& axes) {
  return axes.size() + std::ranges::count(axes, true, &Axis::is_angle);
}

Indices AxesWith(const Axes& axes, const Indices& variables) {
  Indices chosen;
  for (std::size_t i = 0; i < axes.size(); ++i) {
    if (std::ranges::count(variables, axes[i].variable) > 0) chosen.push_back(i);
  }
  return chosen;
}

Box InVariables(const Box& declared, const Axes& axes) {
  Box box(VariableCount(axes));
  for (std::size_t i = 0; i < axes.size(); ++i) {
    const std::size_t k = axes[i].variable;
    if (axes[i].is_angle) {
      arb_sin_cos(box[k + 1].get(), box[k].get(), declared[i].get(), WorkingPrecision::Bits());
    } else {
      box[k] = declared[i];
    }
  }
  return box;
}

Ball DistanceOnAxes(const Box& a, const Box& b, const Axes& axes) {
  return LengthOf(Changes(a, b, axes));
}

Float Spacing::SpacesBetween(const Box& a, const Box& b) const {
  const Box changes = Changes(a, b, axes);
  Float spaces = (LengthOf(changes) / Ball(step)).Upper();
  for (std::size_t i = 0; i < axes.size(); ++i) {
    if (axes[i].is_angle) spaces = Larger(spaces, changes[i].AbsUpper());
  }
  return spaces;
}

}  // namespace roadmap
