#include "engine/geometry/faces.h"

#include <algorithm>

#include "engine/geometry/real_locus.h"
#include "engine/polynomials/fingerprint.h"
#include "engine/polynomials/jacobian.h"

namespace roadmap {
namespace {

using FaceVisitor = std::function<bool(const Indices&, const System&)>;

/// The face of `active`, then those with more conditions from `next` on.
bool VisitFrom(const Region& region, const Indices& active, const System& zeros, std::size_t next,
               const SolverSetting& setting, const FaceVisitor& visit) {
  if (!active.empty() && DimensionOf(zeros, setting) < 0) return false;
  if (visit(active, zeros)) return true;
  for (std::size_t i = next; i < region.conditions().size(); ++i) {
    const Condition& condition = region.conditions()[i];
    if (condition.relation != Relation::kGreaterOrEqual) continue;
    Indices more = active;
    more.push_back(i);
    if (VisitFrom(region, more, zeros.With({condition.value}), i + 1, setting, visit)) return true;
  }
  return false;
}

Indices InactiveInequalities(const Region& region, const Indices& active) {
  Indices others = IndicesBelow(region.conditions().size());
  std::erase_if(others, [&](std::size_t i) {
    return region.conditions()[i].relation == Relation::kEqual || std::ranges::count(active, i) > 0;
  });
  return others;
}

}  // namespace

bool VisitFaces(const Region& region, const SolverSetting& setting, const FaceVisitor& visit) {
  return VisitFrom(region, {}, {region.equations(), region.variables()}, 0, setting, visit);
}

System WithOthersNonzero(System locus, const Region& region, const Indices& active) {
  for (const std::size_t i : InactiveInequalities(region, active))
    locus.equations.push_back(
        Polynomial::Variable(locus.unknowns++) * region.conditions()[i].value - 1);
  return locus;
}

bool MeetsOthers(const AlgebraicPoint& point, const Region& region, const Indices& active) {
  std::size_t reciprocal = region.variables();
  for (const std::size_t i : InactiveInequalities(region, active)) {
    const int sign = point.Enclosure(kInitialBits)[reciprocal++].Sign().value_or(0);
    if (!region.conditions()[i].Allows(sign)) return false;
  }
  return true;
}

bool HasSurplusEquations(const Region& region, const SolverSetting& setting) {
  // With fewer, the minors cost no more than this test.
  constexpr std::size_t kSeveral = 4;
  const std::size_t count = region.equations().size();
  if (count < kSeveral) return false;
  // Only a part of too high a dimension meets so many hyperplanes, and a slice is quickly solved.
  System slice{region.equations(), region.variables()};
  Random random = Fingerprint(setting.random, slice.equations).Draws();
  while (slice.equations.size() <= region.variables())
    slice.equations.push_back(Polynomial::Linear(GenericForm(region.variables(), random)) -
                              random.Generic());
  return DimensionOf(slice, setting) >= 0;
}

std::optional<Indices> FindDependence(const Region& region, const SolverSetting& setting) {
  std::optional<Indices> lines;
  // Where one more inequality vanishes the gradients are still dependent, which a smaller face
  // finds.
  VisitFaces(region, setting, [&](const Indices& active, const System& zeros) {
    if (zeros.equations.empty()) return false;
    const System dependent =
        zeros.With(DependentGradients(zeros.equations, region.variables(), setting.context));
    const auto is_in_set = [&](const AlgebraicPoint& point) {
      return MeetsOthers(point, region, active);
    };
    if (DimensionOf(dependent, setting) < 0 ||
        !HasRealPoint(WithOthersNonzero(dependent, region, active), setting, is_in_set)) {
      return false;
    }
    lines.emplace();
    for (const std::size_t i : active) lines->push_back(region.conditions()[i].line);
    return true;
  });
  return lines;
}

}  // namespace roadmap
