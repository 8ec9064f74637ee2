#include "engine/gluing/exact_points.h"

#include <algorithm>

#include "engine/geometry/real_locus.h"
#include "engine/gluing/stratum.h"
#include "engine/steps/bisection.h"

namespace roadmap {

bool IsZeroOf(const Placement& point, const Polynomials& polynomials,
              const SolverSetting& setting) {
  Polynomials open;
  const WorkingPrecision precision(2 * kInitialBits);
  for (const Polynomial& polynomial : polynomials) {
    const std::optional<int> sign = polynomial(point.point->Enclosure(kInitialBits)).Sign();
    if (sign.value_or(0) != 0) return false;
    if (!sign) open.push_back(polynomial);
  }
  return open.empty() || AllVanishAt(point, open, setting);
}

Indices ZeroAmong(const Placement& point, const Polynomials& polynomials,
                  const SolverSetting& setting) {
  Indices zero = IndicesBelow(polynomials.size());
  std::erase_if(zero, [&](std::size_t i) { return !IsZeroOf(point, {polynomials[i]}, setting); });
  return zero;
}

bool MeetsInequalities(const Placement& point, const Region& region, const SolverSetting& setting) {
  return std::ranges::all_of(region.conditions(), [&](const Condition& condition) {
    return condition.relation == Relation::kEqual ||
           condition.Allows(IsZeroOf(point, {condition.value}, setting)
                                ? 0
                                : NonzeroSign(condition.value, *point.point));
  });
}

Box Widened(Box box, const Float& radius) {
  for (Ball& ball : box) arb_add_error_arf(ball.get(), radius.get());
  return box;
}

Float RadiusClearOf(const RefinablePoint& point, const Polynomials& polynomials,
                    const std::vector<AlgebraicPointPtr>& others, const Context& context) {
  for (slong halvings = 1;; halvings += 1 + halvings / 4) {
    context.Checkpoint();
    slong bits = kInitialBits;
    while (bits < 2 * halvings) bits = Doubled(bits);
    const WorkingPrecision precision(bits + 32);
    Float radius = Shifted(1.0, -halvings);
    const Box around = Widened(point.Enclosure(bits), radius);
    const auto may_vanish = [&](const Polynomial& f) { return f(around).MayBeZero(); };
    const auto may_be_near = [&](const AlgebraicPointPtr& other) {
      return Overlap(around, other->Enclosure(bits), AsParametrized(*other).set().v.size());
    };
    if (std::ranges::none_of(polynomials, may_vanish) && std::ranges::none_of(others, may_be_near))
      return radius;
  }
}

AlgebraicPointPtr ExactPointBeside(const Region& region, const Polynomials& further,
                                   const PointPtr& point, const SolverSetting& setting) {
  const StepPtr step = StepInPlace(region, point);
  if (!step) throw UnluckyDraw("no step starts beside a singular point");
  const std::size_t n = region.variables();
  System fiber{Joined(region.equations(), further), n};
  for (const std::size_t i : FreeCoordinates(step->pivots, n)) {
    const Ball& value = step->to->Enclosure(kDoubleBits)[i];
    Ensure(value.Radius() == 0.0, "the end of a step has exact free coordinates");
    fiber.equations.push_back(Polynomial::Variable(i) - value.Middle().ToRational());
  }
  std::vector<AlgebraicPointPtr> open;
  for (const Solutions& part : PointsOnEachComponent(fiber, setting))
    open.insert(open.end(), part.real.begin(), part.real.end());
  // The slab holds one zero with these free coordinates.
  for (slong bits = kInitialBits; !open.empty(); bits = Doubled(bits)) {
    const WorkingPrecision precision(std::max(bits, step->bits) + 32);
    for (const AlgebraicPointPtr& candidate : open) {
      if (step->Holds(1, candidate->Enclosure(bits))) return candidate;
    }
    std::erase_if(open, [&](const AlgebraicPointPtr& candidate) {
      return !Overlap(candidate->Enclosure(bits), step->to->Enclosure(bits), n);
    });
  }
  return nullptr;
}

Placement MadeExact(const Region& region, const Placement& placement,
                    const SolverSetting& setting) {
  if (placement.unmoved || dynamic_cast<const ParametrizedPoint*>(placement.point.get()) != nullptr)
    return placement;
  // It was found as a foot on these equations, whose gradients are independent there.
  Polynomials equations = region.equations();
  Polynomials others;
  for (std::size_t k = 0; k < region.walls().size(); ++k)
    (std::ranges::count(placement.walls, k) > 0 ? equations : others).push_back(region.walls()[k]);
  const AlgebraicPointPtr exact =
      ExactPointBeside(OffWalls(region, equations, others), {}, placement.point, setting);
  Ensure(exact != nullptr, "a simple zero is among the solutions");
  return {.point = exact, .walls = placement.walls, .is_proved = false};
}

}  // namespace roadmap
