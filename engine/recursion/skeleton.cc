#include "engine/recursion/skeleton.h"

#include <algorithm>
#include <utility>

#include "engine/method/step_words.h"

namespace roadmap {
namespace {

Skeleton::Singular ReadSingular(WordReader& in, const Region& region, std::size_t components) {
  Skeleton::Singular singular;
  singular.component = in.Expect("singular").Number(components);
  singular.box = in.Balls(region.variables());
  singular.text = in.Decimals(region.axes().size());
  return singular;
}

}  // namespace

void WriteSkeleton(WordWriter& out, const Skeleton& skeleton) {
  out.Line("parts") << std::size_t{skeleton.is_finite ? 1U : 0U} << skeleton.anchors.size()
                    << skeleton.trails.size() << skeleton.singular_points.size()
                    << skeleton.links.size();
  for (const Skeleton::Anchor& anchor : skeleton.anchors) {
    WriteChain(out.Line("anchor") << anchor.component, {anchor.step});
    WriteJoint(out, *anchor.step);
  }
  for (const Skeleton::Trail& trail : skeleton.trails)
    WriteChain(out.Line("trail") << trail.from << trail.to << trail.steps.size(), trail.steps);
  for (const Skeleton::Singular& singular : skeleton.singular_points)
    out.Line("singular") << singular.component << singular.box << singular.text;
  for (const Skeleton::Link& link : skeleton.links)
    out.Line("link") << link.anchor << link.singular << link.gap;
}

Skeleton ReadSkeleton(WordReader& in, const Region& region, std::size_t components,
                      const Context& context) {
  Skeleton skeleton;
  skeleton.is_finite = in.Expect("parts").Number(2) == 1;
  const std::size_t anchors = in.Number();
  const std::size_t trails = in.Number();
  const std::size_t singular_points = in.Number();
  const std::size_t links = in.Number();
  while (skeleton.anchors.size() < anchors) {
    const std::size_t component = in.Expect("anchor").Number(components);
    skeleton.anchors.push_back(
        {ReadChain(in, region, 1, nullptr, nullptr, context).front(), component});
  }
  while (skeleton.trails.size() < trails) {
    Skeleton::Trail trail{in.Expect("trail").Number(anchors), in.Number(anchors)};
    const Skeleton::Anchor& from = skeleton.anchors[trail.from];
    const Skeleton::Anchor& to = skeleton.anchors[trail.to];
    in.Require(from.component == to.component, "a trail joins two components");
    trail.steps = ReadChain(in, region, in.Number(), from.point(), to.point(), context);
    skeleton.trails.push_back(std::move(trail));
  }
  while (skeleton.singular_points.size() < singular_points)
    skeleton.singular_points.push_back(ReadSingular(in, region, components));
  while (skeleton.links.size() < links) {
    Skeleton::Link link{in.Expect("link").Number(anchors), in.Number(singular_points),
                        in.Floats(1)[0]};
    in.Require(link.gap > 0.0 && link.gap <= 1.0, "a link's gap is out of range");
    in.Require(skeleton.anchors[link.anchor].component ==
                   skeleton.singular_points[link.singular].component,
               "a link joins two components");
    skeleton.links.push_back(std::move(link));
  }
  return skeleton;
}

}  // namespace roadmap
