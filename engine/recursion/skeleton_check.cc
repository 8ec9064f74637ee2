#include "engine/recursion/skeleton_check.h"

#include <algorithm>
#include <set>
#include <string>
#include <utility>

#include "engine/recursion/region_roadmap.h"
#include "engine/runtime/partition.h"
#include "engine/steps/step_check.h"

namespace roadmap {
namespace {

Error FaultAt(std::size_t anchor, const std::string& what) {
  return VerificationFailed("anchor " + std::to_string(anchor), what);
}

std::size_t RecheckSteps(const Skeleton& skeleton, const Region& region, Context& context) {
  std::vector<std::pair<std::size_t, const Step*>> steps;
  for (const Skeleton::Anchor& anchor : skeleton.anchors)
    steps.emplace_back(steps.size(), anchor.step.get());
  for (const Skeleton::Trail& trail : skeleton.trails) {
    for (const StepPtr& step : trail.steps) steps.emplace_back(trail.from, step.get());
  }
  context.ParallelFor(steps.size(), [&](std::size_t i) {
    const auto [anchor, step] = steps[i];
    if (const auto fault = FaultOf(*step, region, std::nullopt, context))
      throw FaultAt(anchor, *fault);
    if (i == anchor && !region.Admits(*step->to)) throw FaultAt(anchor, "it breaks an inequality");
  });
  return steps.size();
}

void RecheckLinks(const Skeleton& skeleton) {
  for (const Skeleton::Link& link : skeleton.links) {
    const Skeleton::Anchor& anchor = skeleton.anchors[link.anchor];
    const Box& singular = skeleton.singular_points[link.singular].box;
    const WorkingPrecision precision(anchor.step->bits + 64);
    if (Distance(anchor.point()->Enclosure(anchor.step->bits + 64), singular, singular.size())
            .Lower() > link.gap * 0.75)
      throw FaultAt(link.anchor, "it is not beside the singular point of its link");
  }
}

/// One anchor from each group that trails hold together.
Indices PiecesOf(const Skeleton& skeleton) {
  Partition pieces(skeleton.anchors.size());
  for (const Skeleton::Trail& trail : skeleton.trails) pieces.Join(trail.from, trail.to);
  Indices first = IndicesBelow(skeleton.anchors.size());
  std::erase_if(first, [&](std::size_t i) { return pieces.Find(i) != i; });
  return first;
}

void RecheckBySolving(const Skeleton& skeleton, const Indices& pieces, const Region& region,
                      const Region& reduced, std::size_t components, SolverSetting setting) {
  setting.random = setting.random.Fork(0x766572696679);
  std::vector<Site> sites;
  for (const std::size_t i : pieces) {
    const Placement placement{.point = skeleton.anchors[i].point(), .is_regular = true};
    sites.push_back({{"anchor", {}, false, 0}, 0, std::make_shared<const Placement>(placement)});
  }
  const RegionRoadmap again(region, sites, {}, setting);
  const auto fault = [](const std::string& what) {
    return VerificationFailed("solving again", what);
  };
  if (again.components() != components) throw fault("the count of components is another");
  if (again.reduced().equations() != reduced.equations() ||
      (again.set().dimension() == 0) != skeleton.is_finite)
    throw fault("the set needs other equations");
  std::set<std::pair<std::size_t, std::size_t>> pairs;
  for (std::size_t i = 0; i < sites.size(); ++i)
    pairs.emplace(skeleton.anchors[pieces[i]].component, again.ComponentOf(sites[i]));
  std::set<const Skeleton::Singular*> matched;
  for (const AlgebraicPointPtr& point : again.set().singular_points()) {
    if (!again.ComponentOf(point)) continue;
    const auto stored =
        std::ranges::find_if(skeleton.singular_points, [&](const Skeleton::Singular& singular) {
          slong bits = kInitialBits;
          for (const Ball& ball : singular.box) bits = std::max<slong>(bits, arb_bits(ball.get()));
          return Overlap(point->Enclosure(2 * bits), singular.box, singular.box.size());
        });
    if (stored == skeleton.singular_points.end() || !matched.insert(&*stored).second)
      throw fault("a singular point is missing");
    pairs.emplace(stored->component, *again.ComponentOf(point));
  }
  if (matched.size() < skeleton.singular_points.size()) throw fault("a singular point is none");
  std::set<std::size_t> found;
  for (const auto& [stored, label] : pairs) found.insert(label);
  if (pairs.size() != components || found.size() != components)
    throw fault("the components are others");
}

}  // namespace

void Recheck(const Skeleton& skeleton, const Region& region, const Region& reduced,
             std::size_t components, Verification& report, const SolverSetting& setting) {
  report.critical_points += skeleton.anchors.size() + skeleton.singular_points.size();
  report.edges += skeleton.trails.size() + skeleton.links.size();
  report.steps += RecheckSteps(skeleton, reduced, setting.context);
  RecheckLinks(skeleton);
  const Indices pieces = PiecesOf(skeleton);
  std::set<std::size_t> present;
  for (const Skeleton::Anchor& anchor : skeleton.anchors) present.insert(anchor.component);
  for (const Skeleton::Singular& point : skeleton.singular_points) present.insert(point.component);
  if (present.size() != components)
    throw VerificationFailed("its samples", "a component has no point");
  if (skeleton.singular_points.empty() && pieces.size() == components &&
      reduced.equations().size() == region.equations().size()) {
    report.not_rechecked.emplace_back(
        "that no component is missing and no two are one, which rests on the recursion's counts of "
        "complex solutions, as a rule from random primes");
    return;
  }
  RecheckBySolving(skeleton, pieces, region, reduced, components, setting);
  report.not_rechecked.emplace_back(
      "the singular points and the count have no certificate: the recursion ran again with other "
      "random primes, and agreed");
  if (!skeleton.singular_points.empty()) {
    report.not_rechecked.emplace_back(
        "that no other part of the set comes between a singular point and the points beside it");
  }
}

}  // namespace roadmap
