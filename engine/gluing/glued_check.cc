#include "engine/gluing/glued_check.h"

#include <algorithm>
#include <string>

#include "engine/descent/graph_check.h"
#include "engine/gluing/exact_points.h"
#include "engine/varieties/same_point.h"

namespace roadmap {
namespace {

/// An exact point of the node, which is proved to be in the region.
AlgebraicPointPtr CheckedSample(const GluedSet& set, std::size_t node,
                                const SolverSetting& setting) {
  AlgebraicPointPtr point = set.strata.ExactSampleOf(node, setting);
  if (!IsZeroOf({point}, set.region.equations(), setting) ||
      !MeetsInequalities({point}, set.region, setting))
    throw VerificationFailed("cell " + std::to_string(node), "it is not in the set");
  return point;
}

bool Holds(const GluedSet& set, std::size_t node, const AlgebraicPointPtr& point,
           const SolverSetting& setting) {
  const Stratum* stratum = set.strata.StratumOf(node);
  if (stratum == nullptr) {
    return AreEqual(AsParametrized(*point), AsParametrized(*set.strata.all().points[node]),
                    setting);
  }
  return IsZeroOf({point}, stratum->equations, setting) &&
         ZeroAmong({point}, stratum->walls(), setting).empty() &&
         MeetsInequalities({point}, set.region, setting) &&
         set.strata.NodeAt(*stratum, point, setting.context) == node;
}

bool IsSound(const GluedSet& set, const Seam& seam, const SolverSetting& setting) {
  if (!Holds(set, seam.nodes[1], seam.point, setting)) return false;
  if (seam.kind == Seam::Kind::kShared) return Holds(set, seam.nodes[0], seam.point, setting);
  const Stratum& stratum = *set.strata.StratumOf(seam.nodes[0]);
  return IsZeroOf({seam.point}, stratum.equations, setting) &&
         !ZeroAmong({seam.point}, stratum.walls(), setting).empty() &&
         Approach(set.strata, seam, 0.0625, setting) != nullptr;
}

}  // namespace

void Recheck(const GluedSet& set, const std::optional<Polynomials>& equations, Verification& report,
             const SolverSetting& setting) {
  for (const StratumPtr& stratum : set.strata.all().strata) {
    report.critical_points += stratum->graph().points().size();
    report.edges += stratum->graph().edges().size();
    report.steps += Recheck(stratum->graph(), setting.context);
  }
  std::vector<AlgebraicPointPtr> samples;
  for (std::size_t node = 0; node < set.strata.nodes(); ++node)
    samples.push_back(CheckedSample(set, node, setting));
  for (std::size_t i = 0; i < set.seams.size(); ++i) {
    if (!IsSound(set, set.seams[i], setting))
      throw VerificationFailed("seam " + std::to_string(i), "it does not join its two cells");
  }
  report.edges += set.seams.size();

  SolverSetting other = setting;
  other.random = other.random.Fork(~std::uint64_t{0});
  const GluedSet again = GluedSet::Of(set.region, other, equations);
  Indices found;
  for (const AlgebraicPointPtr& sample : samples)
    found.push_back(again.ComponentAt({sample}, other));
  for (std::size_t node = 0; node < samples.size(); ++node) {
    const auto same = std::ranges::find(found, found[node]) - found.begin();
    if (found[node] != found[set.largest[set.labels[node]]] || set.labels[same] != set.labels[node])
      throw VerificationFailed("cell " + std::to_string(node), "it lies on another component");
  }
  if (again.components() != set.components())
    throw VerificationFailed("the count", "a component is missing");
  report.not_rechecked.emplace_back(
      "that no cell or seam of a singular set is missing, which rests on random primes; the set "
      "was solved again with other random choices, and had the same components");
}

}  // namespace roadmap
