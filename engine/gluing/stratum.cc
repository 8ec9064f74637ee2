#include "engine/gluing/stratum.h"

#include <algorithm>
#include <utility>

#include "engine/gluing/exact_points.h"

namespace roadmap {
namespace {

void Collect(const Locus& locus, Locus& all) {
  for (const StratumPtr& stratum : locus.strata) {
    if (std::ranges::count(all.strata, stratum) > 0) continue;
    Collect(stratum->boundary, all);
    all.strata.push_back(stratum);
  }
  for (const AlgebraicPointPtr& point : locus.points) {
    if (std::ranges::count(all.points, point) == 0) all.points.push_back(point);
  }
}

}  // namespace

Region OffWalls(const Region& whole, const Polynomials& equations, const Polynomials& walls) {
  std::vector<Condition> conditions;
  for (const Polynomial& equation : equations)
    conditions.push_back({equation, Relation::kEqual, 0});
  for (const Polynomial& wall : walls) conditions.push_back({wall, Relation::kNotEqual, 0});
  return whole.With(std::move(conditions));
}

Stratum::Stratum(const Region& whole, Polynomials all_equations, const Polynomials& local_equations,
                 const Polynomials& walls, Indices signs)
    : equations(std::move(all_equations)),
      region(OffWalls(whole, local_equations, walls)),
      sign_indices(std::move(signs)) {
  for (const Polynomial& wall : region.walls()) {
    const auto own = std::ranges::find(whole.walls(), wall);
    is_solid.push_back(own != whole.walls().end() && whole.IsSolid(own - whole.walls().begin()));
  }
  for (const std::size_t i : sign_indices) inequalities.push_back(whole.conditions()[i]);
}

Polynomials Stratum::FurtherEquations() const {
  return equations.size() > region.equations().size() ? equations : Polynomials();
}

bool Stratum::Admits(const RefinablePoint& point) const {
  return std::ranges::all_of(inequalities, [&](const Condition& condition) {
    return condition.Allows(-1) || NonzeroSign(condition.value, point) > 0;
  });
}

AlgebraicPointPtr Stratum::ExactBeside(const PointPtr& point, const SolverSetting& setting) const {
  AlgebraicPointPtr exact = ExactPointBeside(region, FurtherEquations(), point, setting);
  if (!exact) throw UnluckyDraw("a cell is not on its variety");
  return exact;
}

Polynomials Stratum::SolidWalls() const {
  Polynomials solid;
  for (std::size_t k = 0; k < walls().size(); ++k) {
    if (is_solid[k]) solid.push_back(walls()[k]);
  }
  return solid;
}

Locus AllWithin(const Locus& locus) {
  Locus all;
  Collect(locus, all);
  return all;
}

Polynomial ProductOf(const Polynomials& factors) {
  Polynomial product(1);
  for (const Polynomial& factor : factors) product = product * factor;
  return product;
}

}  // namespace roadmap
