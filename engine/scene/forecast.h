// How hard a formula is for the methods that solve for complex critical points, from its degrees as
// written and with nothing expanded.
#pragma once

#include <cstddef>

#include "engine/formula/formula.h"

namespace roadmap {

struct Forecast {
  std::size_t equations = 0;
  std::size_t inequalities = 0;  ///< With those that are ≠.
  std::size_t removed = 0;       ///< Those that are ≠.
  /// A bound on the critical points of a routing function, if all atoms were constraints.
  /// Structure, such as a robot's, often makes them far fewer. It may be infinite.
  double critical_points = 0;

  /// The *load* of algebra: its critical points times its walls, as each wall brings a multiplier.
  double Load() const {
    return critical_points * static_cast<double>(inequalities < 2 ? 2 : inequalities);
  }
};

/// Up to this, descent takes about a tenth of a second, and gives Euler characteristics too.
inline constexpr double kLightLoad = 800;

Forecast ForecastFor(const Formula& formula);

}  // namespace roadmap
