#include "engine/points/site.h"

#include <algorithm>
#include <utility>

#include "engine/arithmetic/decimal.h"
#include "engine/points/angle_point.h"
#include "engine/points/point_text.h"
#include "engine/points/stated_points.h"
#include "engine/runtime/text.h"

namespace roadmap {
namespace {

Rational DefaultSnap(const NamedPoint& point) {
  const WorkingPrecision precision(kInitialBits);
  Box box = point.stated.empty() ? Enclose(point.coordinates) : Box();
  for (const Coordinate& x : point.stated) box.push_back(Enclose(x));
  return (Distance(box, Box(box.size()), box.size()).Upper().ToRational() + 1) / 1000;
}

template <class Item>
std::vector<Item> Picked(const std::vector<Item>& items, const Indices& kept) {
  std::vector<Item> part;
  for (const std::size_t i : kept) part.push_back(items[i]);
  return part;
}

}  // namespace

const NamedPoint& PointNamed(const std::vector<NamedPoint>& points, std::string_view name) {
  const auto found = std::ranges::find(points, name, &NamedPoint::name);
  if (found != points.end()) return *found;
  const std::string known = JoinedText(points, ", ", &NamedPoint::name);
  throw Error(
      ErrorKind::kBadInput, "UNKNOWN_POINT",
      "no point is named '" + std::string(name) + "'; " +
          (known.empty() ? "add a line such as 'point a = (1, 0)'" : "the problem names " + known));
}

Site SiteOf(const NamedPoint& given, const std::optional<Rational>& snap) {
  return {given, snap ? *snap : DefaultSnap(given)};
}

Site SiteOf(const std::string& name, const Coordinates& printed, const Axes& axes) {
  return SiteOf(PointOf({name, 0, false, StatedOf(printed)}, axes), std::nullopt);
}

Site Restricted(const Site& site, const Indices& axes, const Indices& variables) {
  Site part{site.given, site.snap};
  NamedPoint& given = part.given;
  if (variables.size() == given.coordinates.size()) return part;
  if (!given.stated.empty()) given.stated = Picked(given.stated, axes);
  if (given.irrational) {
    SetExactly(given, given.irrational->Restricted(variables));
  } else {
    given.coordinates = Picked(given.coordinates, variables);
  }
  return part;
}

slong BitsFor(const NamedPoint& given) {
  slong bits = 0;
  for (const Rational& x : given.coordinates) bits = std::max(bits, x.Bits());
  return 128 + 2 * bits;
}

std::string DistanceText(const Ball& distance) {
  return distance.AccurateBits() < 10 ? "0"
                                      : RoundToDecimal(distance.Middle().ToRational(), 3).text;
}

std::string SnapText(const Site& site) { return RoundToDecimal(site.snap, 3).text; }

void RequireWithinSnap(const Site& site, const Ball& moved) {
  if (moved.Lower().ToRational() <= site.snap) return;
  throw Error(ErrorKind::kBadInput, "POINT_OFF_THE_SET",
              site.given.Subject() + " is " + DistanceText(moved) +
                  " from the set, further than the snap of " + SnapText(site) +
                  "; move it nearer or raise --snap");
}

Error TooCloseToTell(const Site& site) {
  return {ErrorKind::kBadInput, "POINT_IS_AMBIGUOUS",
          site.given.Subject() +
              " is about equally near two parts of the set, too close to tell which is meant; move "
              "it towards one of them"};
}

Error PointNotResolved(const NamedPoint& given) {
  return {ErrorKind::kUnsupported, "POINT_NOT_RESOLVED",
          given.Subject() +
              " is too near a singular point or a wall; give it exactly, as a "
              "rational point or with 'points'"};
}

}  // namespace roadmap
