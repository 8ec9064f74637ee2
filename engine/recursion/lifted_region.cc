#include "engine/recursion/lifted_region.h"

#include <algorithm>
#include <string>
#include <utility>

#include "engine/geometry/landmark.h"
#include "engine/points/irrational_point.h"
#include "engine/polynomials/jacobian.h"
#include "engine/recursion/strategy.h"
#include "engine/solve/finite_sets.h"
#include "engine/varieties/same_point.h"

namespace roadmap {
namespace {

Polynomial WallProduct(const Region& region) {
  Polynomial product(1);
  for (const Polynomial& wall : region.walls()) product = product * wall;
  return product;
}

/// A point that is off the walls, with the reciprocal of their product as one more coordinate.
class LiftedPoint final : public RefinablePoint {
 public:
  LiftedPoint(PointPtr below, const Region& region)
      : below_(std::move(below)), walls_(WallProduct(region)), variables_(region.variables()) {}

  const Box& Enclosure(slong bits) const override {
    return ladder_.At(bits, [&](slong rung_bits, const Box* /*below*/) {
      for (slong finer = rung_bits;; finer = Doubled(finer)) {
        const WorkingPrecision precision(finer + 32);
        Box box = below_->Enclosure(finer);
        box.resize(variables_);
        box.push_back(Ball(Float(1.0)) / walls_(box));
        if (box.back().AccurateBits() >= rung_bits) return box;
      }
    });
  }

 private:
  PointPtr below_;
  Polynomial walls_;
  std::size_t variables_;
  EnclosureLadder ladder_;
};

/// The point as it was given, on the lifted set. Null if it moved, or is in no small number field.
AlgebraicPointPtr LiftedExactly(const Region& region, const Placement& placement,
                                const SolverSetting& setting) {
  if (!placement.unmoved) return nullptr;
  NamedPoint given = *placement.unmoved;
  const bool has_walls = !region.walls().empty();
  if (given.irrational) {
    auto in_field = given.irrational->InField(setting.context);
    if (in_field && has_walls)
      in_field = in_field->WithReciprocalOf(WallProduct(region))->InField(setting.context);
    return in_field ? in_field->Parametrized(setting) : nullptr;
  }
  if (has_walls) given.coordinates.push_back(1 / WallProduct(region)(given.coordinates));
  return ParametrizedPoint::FromRationals(given.coordinates);
}

}  // namespace

std::optional<Error> ObstacleToRecursion(const Region& region) {
  const auto closed =
      std::ranges::find(region.conditions(), Relation::kGreaterOrEqual, &Condition::relation);
  if (closed == region.conditions().end()) return std::nullopt;
  return Error(ErrorKind::kUnsupported, "CLOSED_INEQUALITY",
               "line " + std::to_string(closed->line) +
                   ": the roadmap recursion takes no closed inequality; leave out --method, "
                   "--strategy and --fibers");
}

AlgebraicSet LiftedSet(const Region& region, RecursionShape shape, const SolverSetting& setting) {
  if (const std::optional<Error> obstacle = ObstacleToRecursion(region)) throw Error(*obstacle);
  setting.context.Report("singular points");
  const std::size_t n = region.variables();
  Polynomials equations = region.equations();
  if (!region.walls().empty())
    equations.push_back(Polynomial::Variable(n) * WallProduct(region) - 1);
  const std::size_t variables = region.walls().empty() ? n : n + 1;
  RequireApplicable(shape, equations, variables, setting.context);
  return {equations, variables, setting};
}

Indices KeptEquations(const Region& region, const AlgebraicSet& lifted) {
  Indices kept = IndicesBelow(region.equations().size());
  std::erase_if(kept, [&](std::size_t i) {
    return std::ranges::count(lifted.equations(), region.equations()[i].Primitive()) == 0;
  });
  return kept;
}

Region Reduced(const Region& region, const Indices& kept) {
  if (kept.size() == region.equations().size()) return region;
  std::vector<Condition> conditions = region.conditions();
  std::erase_if(conditions, [](const Condition& c) { return c.relation == Relation::kEqual; });
  for (const std::size_t i : kept)
    conditions.push_back({region.equations()[i], Relation::kEqual, 0});
  return region.With(std::move(conditions));
}

bool IsSingular(const Region& reduced, const Placement& placement, const SolverSetting& setting) {
  return !placement.is_regular &&
         AllVanishAt(placement,
                     DependentGradients(reduced.equations(), reduced.variables(), setting.context),
                     setting);
}

std::vector<ControlPoint> ControlsAt(const std::vector<const Placement*>& placements,
                                     const Region& reduced, const AlgebraicSet& lifted,
                                     const SolverSetting& setting) {
  const std::vector<AlgebraicPointPtr>& singular = lifted.singular_points();
  std::vector<ControlPoint> controls(placements.size());
  std::vector<ControlPoint> regular;
  // Exact points come first, so that an approximate one that lands on them gives way.
  for (std::size_t i = 0; i < controls.size(); ++i) {
    if (lifted.dimension() == 0 || IsSingular(reduced, *placements[i], setting)) {
      controls[i].point = singular[Identify(*placements[i]->point, singular, reduced.variables())];
    } else if (const AlgebraicPointPtr point = LiftedExactly(reduced, *placements[i], setting)) {
      const auto same = std::ranges::find_if(regular, [&](const ControlPoint& other) {
        return AreEqual(AsParametrized(*point), AsParametrized(*other.point), setting);
      });
      controls[i] = same == regular.end() ? regular.emplace_back(ControlPoint{point}) : *same;
    }
  }
  for (std::size_t i = 0; i < controls.size(); ++i) {
    if (controls[i].point) continue;
    PointPtr point = placements[i]->point;
    if (!reduced.walls().empty()) point = std::make_shared<LiftedPoint>(point, reduced);
    const auto same = std::ranges::find_if(regular, [&](const ControlPoint& other) {
      return AreIndistinguishable(lifted, *point, *other.either());
    });
    controls[i] =
        same == regular.end() ? regular.emplace_back(ControlPoint{nullptr, point}) : *same;
  }
  return controls;
}

}  // namespace roadmap
