#include "engine/points/proved_text.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "engine/arithmetic/decimal.h"
#include "engine/points/conic_radius.h"
#include "engine/points/irrational_point.h"
#include "engine/solve/parametrized_point.h"

namespace roadmap {
namespace {

/// `room` is the exponent of how many errors wide the cell must be.
Coordinates TextWithRoom(const Region& region, const RefinablePoint& point, slong room,
                         const Rounding& rounding) {
  const RoundingTest is_in_cell = [&](const Box& rounded, const Float& error, slong bits) {
    return region.IsOneCellNear(rounded, Shifted(error, room), bits + 32);
  };
  return RoundPoint(point, region.axes(), is_in_cell, rounding);
}

/// The point on the axes, if it is known to be rational there with the whole turns asked for.
std::optional<std::vector<Rational>> RationalsAt(const Region& region, const Placement& placement,
                                                 const Rounding& rounding) {
  const Axes& axes = region.axes();
  std::vector<Rational> values;
  if (placement.unmoved && !placement.unmoved->stated.empty()) {
    for (std::size_t i = 0; i < axes.size(); ++i) {
      const Coordinate& x = placement.unmoved->stated[i];
      const Coordinate near = rounding.turns.empty() ? Coordinate() : rounding.turns[i];
      if (x.half_turns != 0 ||
          (axes[i].is_angle && (near.half_turns != 0 || Abs(x.rational - near.rational) > 3)))
        return std::nullopt;
      values.push_back(x.rational);
    }
    return values;
  }
  const auto* exact = dynamic_cast<const ParametrizedPoint*>(placement.point.get());
  if (exact == nullptr || axes.size() != region.variables() || exact->Minimal().Degree() > 1)
    return std::nullopt;
  const RationalPolynomial minimal(exact->Minimal());
  const auto at_root = [&](const IntegerPolynomial& polynomial) {
    return (RationalPolynomial(polynomial) % minimal).Coefficient(0);
  };
  for (std::size_t i = 0; i < axes.size(); ++i)
    values.push_back(at_root(exact->set().v[i]) / at_root(exact->set().q.Derivative()));
  return values;
}

/// Nothing unless each value has a finite decimal form.
std::optional<Coordinates> ExactDecimals(const std::vector<Rational>& values) {
  Coordinates text;
  for (const Rational& value : values) {
    Decimal decimal = RoundToDecimal(value, 17 + 2 * value.Bits());
    if (decimal.value != value) return std::nullopt;
    text.push_back(std::move(decimal.text));
  }
  return text;
}

}  // namespace

Coordinates TextInCell(const Region& region, const RefinablePoint& point,
                       const Rounding& rounding) {
  return TextWithRoom(region, point, 1, rounding);
}

std::vector<Coordinates> TextsInCells(const Region& region, const std::vector<PointPtr>& points,
                                      const std::vector<Rounding>& roundings, Context& context) {
  std::vector<Coordinates> texts(points.size());
  context.ParallelFor(points.size(), [&](std::size_t i) {
    texts[i] = TextInCell(region, *points[i], roundings.empty() ? Rounding() : roundings[i]);
  });
  return texts;
}

Coordinates TextOf(const Region& region, const Placement& placement, const Rounding& rounding,
                   Others others, const SolverSetting& setting) {
  if (placement.is_regular && placement.active.empty())
    return TextInCell(region, *placement.point, rounding);
  // In a cell of the boundary eight times as wide, the pivots can also carry each nearby point of
  // the region to the boundary, while its active inequalities fall to zero in proportion.
  if (placement.is_regular)
    return TextWithRoom(BoundaryAt(region, placement), *placement.point, 4, rounding);
  if (const auto values = RationalsAt(region, placement, rounding)) {
    if (std::optional<Coordinates> text = ExactDecimals(*values)) return std::move(*text);
  }
  const Float radius = others == Others::kNone ? ClearOfOtherWalls(region, placement)
                                               : ConicRadius(region, placement, setting);
  const RoundingTest is_within = [&](const Box&, const Float& error, slong) {
    return Shifted(error, 2) < radius;
  };
  return RoundPoint(*placement.point, region.axes(), is_within, rounding);
}

PlacedPart MovedPart(const Region& region, const Site& site, const Placement& placement) {
  PlacedPart part{.coordinates = {}, .moved = {}, .is_proved = placement.is_proved};
  if (!placement.unmoved) {
    const PointPtr given = ExactPoint(site.given);
    // It did move, so the distance can be told from zero.
    for (slong bits = BitsFor(site.given); part.moved.MayBeZero() || part.moved.AccurateBits() < 16;
         bits = Doubled(bits)) {
      const WorkingPrecision precision(bits);
      part.moved =
          DistanceOnAxes(given->Enclosure(bits), placement.point->Enclosure(bits), region.axes());
    }
    RequireWithinSnap(site, part.moved);
  }
  return part;
}

PlacedPart PartOf(const Region& region, const Site& site, const Placement& placement, Others others,
                  const SolverSetting& setting) {
  PlacedPart part = MovedPart(region, site, placement);
  part.coordinates = TextOf(region, placement, {site.given.stated}, others, setting);
  return part;
}

}  // namespace roadmap
