#include "engine/gluing/side_steps.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "engine/certify/local_tests.h"
#include "engine/gluing/exact_points.h"
#include "engine/gluing/moved_point.h"
#include "engine/polynomials/jacobian.h"
#include "engine/steps/ray.h"

namespace roadmap {
namespace {

constexpr slong kRankBits = 256;

/// The first of the variety's equations whose gradients are independent of the walls'.
std::optional<Polynomials> EquationsAcross(const Stratum& stratum, const Polynomials& walls,
                                           const RefinablePoint& point) {
  const WorkingPrecision precision(kRankBits + 32);
  const auto gradients = [&](const Polynomials& list) {
    return Evaluate(Jacobian(list, stratum.variables()), point.Enclosure(kRankBits));
  };
  Matrix<Ball> rows = gradients(walls);
  if (walls.size() > stratum.dimension() || !ProvesRank(rows, rows.size())) return std::nullopt;
  const Polynomials& local = stratum.region.equations();
  Polynomials chosen;
  for (const Polynomial& equation : Joined(local, stratum.FurtherEquations())) {
    if (chosen.size() == local.size()) break;
    rows.push_back(gradients({equation}).front());
    if (ProvesRank(rows, rows.size())) {
      chosen.push_back(equation);
    } else {
      rows.pop_back();
    }
  }
  return chosen.size() == local.size() ? std::optional(chosen) : std::nullopt;
}

}  // namespace

std::optional<std::vector<PointPtr>> SideSteps(const Stratum& stratum,
                                               const AlgebraicPointPtr& point, const Float& reach,
                                               const SolverSetting& setting) {
  Polynomials through;
  Polynomials others;
  for (const Polynomial& wall : stratum.walls())
    (IsZeroOf({point}, {wall}, setting) ? through : others).push_back(wall);
  const std::optional<Polynomials> equations = EquationsAcross(stratum, through, *point);
  if (!equations) return std::nullopt;
  const Region chart = OffWalls(stratum.region, *equations, {});
  std::vector<PointPtr> sides;
  for (std::size_t orthant = 0; orthant >> through.size() == 0; ++orthant) {
    setting.context.Checkpoint();
    Polynomials rising;
    for (std::size_t k = 0; k < through.size(); ++k)
      rising.push_back(through[k] * Rational((orthant >> k) % 2 == 0 ? 1 : -1));
    PointPtr side = StepInward(chart, *point, rising, others, reach);
    // Other equations than the local ones may define a sheet that is not the variety's.
    if (side && *equations != stratum.region.equations()) {
      side = ExactPointBeside(OffWalls(chart, *equations, stratum.walls()), stratum.equations, side,
                              setting);
    }
    if (!side) return std::nullopt;
    if (stratum.Admits(*side)) sides.push_back(std::move(side));
  }
  return sides;
}

PointPtr EndOfSegment(const Stratum& stratum, const AlgebraicPointPtr& point,
                      const std::vector<Rational>& direction, const Float& reach,
                      const SolverSetting& setting) {
  Polynomials leading = stratum.walls();
  for (Polynomial& derivative : leading) {
    while (IsZeroOf({point}, {derivative}, setting)) {
      if (derivative.IsZero()) return nullptr;
      Polynomial next;
      for (std::size_t i = 0; i < direction.size(); ++i)
        next = next + derivative.Derivative(i) * direction[i];
      derivative = std::move(next);
    }
  }
  const Float length =
      std::min(Shifted(reach, -static_cast<slong>(std::bit_width(direction.size()))),
               RadiusClearOf(*point, leading, {}, setting.context));
  std::vector<Rational> shift = direction;
  for (Rational& x : shift) x = x * length.ToRational();
  return std::make_shared<MovedPoint>(point, std::vector<Rational>(direction.size(), 1),
                                      std::move(shift));
}

}  // namespace roadmap
