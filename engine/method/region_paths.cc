#include "engine/method/region_paths.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "engine/steps/shortcuts.h"

namespace roadmap {
namespace {

/// A hundredth of the length, unless doubles could not tell such points apart or a crossing needs
/// more.
Rational DefaultStep(const std::vector<Stretch>& stretches, std::size_t variables) {
  double length = 0;
  Rational step = 0;
  for (const auto& [way, crossing] : stretches) {
    length += LengthOf(way);
    const Box& start = (crossing ? crossing->point : way.front().from)->Enclosure(kDoubleBits);
    const Float finest = Shifted(Distance(start, Box(variables), variables).Upper(), -44);
    step = std::max(step, crossing ? crossing->gap : finest.ToRational());
  }
  if (!(length > 0) || !std::isfinite(length)) return std::max(step, Rational(1));
  return std::max(step, Float(length / 100).ToRational());
}

}  // namespace

PlacedPart PlaceOnRegion(const Factor& factor, const Site& site, const SolverSetting& setting) {
  const Region& region = factor.region(setting.context);
  return PartOf(region, site, PlaceIn(region, site, setting), Others::kMayExist, setting);
}

PathEnds::PathEnds(const Region& region, const PathQuestion& question, Others others,
                   const SolverSetting& setting)
    : region_(region), step_(question.step), setting_(setting) {
  const Float reach =
      step_ ? std::min(Float(kInwardReach), Shifted(Ball(*step_).Lower(), -2)) : kInwardReach;
  for (const Site& site : question.ends) {
    placements_.push_back(&PlaceIn(region, site, setting));
    parts_.push_back(PartOf(region, site, *placements_.back(), others, setting));
    inside_.push_back(Interior(region, *placements_.back(), reach));
  }
}

/// Points that round alike were both proved to be joined to what is nearest to that text.
bool PathEnds::AreAsOne() const { return parts_[0].coordinates == parts_[1].coordinates; }

std::optional<std::size_t> PathEnds::LineBetween() const {
  const Signs first = region_.SignsAt(*inside_[0]);
  const Signs second = region_.SignsAt(*inside_[1]);
  Indices crossed = IndicesBelow(first.size());
  std::erase_if(crossed, [&](std::size_t k) { return first[k] == second[k]; });
  for (std::size_t i = 0; i < region_.conditions().size(); ++i) {
    const Condition& condition = region_.conditions()[i];
    if (!condition.Allows(0) && region_.HasFactorAmong(i, crossed)) return condition.line;
  }
  return std::nullopt;
}

std::optional<FactorPath> PathEnds::AtOnce() const {
  if (AreAsOne()) {
    const bool is_proved = (inside_[0] && inside_[1]) ||
                           (placement(0).unmoved && placement(1).unmoved &&
                            placement(0).unmoved->coordinates == placement(1).unmoved->coordinates);
    return FactorPath{parts_, {parts_[0].coordinates}, is_proved};
  }
  if (!inside_[0] || !inside_[1]) return std::nullopt;
  if (const std::optional<std::size_t> line = LineBetween()) {
    FactorPath path = NotConnected(true);
    path.blocking_lines = {*line};
    return path;
  }
  std::optional<Walkway> way =
      DirectWalkway(region_, inside_[0], inside_[1], setting_.random, setting_.context);
  return way ? std::optional(Along({{std::move(*way)}})) : std::nullopt;
}

FactorPath PathEnds::NotConnected(bool is_proved) const { return {parts_, {}, is_proved}; }

FactorPath PathEnds::Along(std::vector<Stretch> stretches) const {
  Context& context = setting_.context;
  context.Report("path");
  std::erase_if(stretches, [](const Stretch& part) { return !part.crossing && part.way.empty(); });
  for (auto& [way, crossing] : stretches) {
    if (!crossing) way = Shortened(region_, std::move(way), setting_.random, context);
  }
  const Rational step = step_ ? *step_ : DefaultStep(stretches, region_.variables());
  std::vector<PointPtr> points = {placement(0).point};
  std::map<std::size_t, const Crossing*> crossings;
  for (const auto& [way, crossing] : stretches) {
    if (crossing) crossings[points.size()] = &*crossing;
    points.push_back(crossing ? crossing->point : way.front().from);
    std::ranges::move(PointsAlong(region_, way, step, context), std::back_inserter(points));
  }
  points.push_back(placement(1).point);

  const std::vector<Rounding> roundings =
      RoundingsAlong(points, region_.axes(), parts_[0].coordinates, step);
  FactorPath path{parts_, std::vector<Coordinates>(points.size()), crossings.empty()};
  context.ParallelFor(points.size(), [&](std::size_t i) {
    if (i == 0 || i + 1 == points.size()) {
      const Placement& end = placement(i == 0 ? 0 : 1);
      // A singular end is a crossing too, which gives its text.
      if (end.is_regular)
        path.points[i] = TextOf(region_, end, roundings[i], Others::kMayExist, setting_);
    } else {
      path.points[i] = crossings.contains(i) ? crossings.at(i)->text(roundings[i])
                                             : TextInCell(region_, *points[i], roundings[i]);
    }
  });
  std::erase(path.points, Coordinates());
  path.points.erase(std::unique(path.points.begin(), path.points.end()), path.points.end());
  return path;
}

}  // namespace roadmap
