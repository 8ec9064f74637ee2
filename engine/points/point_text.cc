#include "engine/points/point_text.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>
#include <utility>

#include "engine/arithmetic/decimal.h"
#include "engine/points/angle_point.h"
#include "engine/problem/parser.h"

namespace roadmap {
namespace {

/// An enclosure in which each coordinate has `bits` correct bits, or is so small beside the others
/// that zero stands for it. Only a point inside a tube can have one of the second kind.
const Box& Settled(const RefinablePoint& point, std::size_t count, slong bits) {
  for (slong precision = bits;; precision = Doubled(precision)) {
    const Box& box = point.Enclosure(precision);
    const auto is_settled = [&](const Ball& ball) {
      return ball.AccurateBits() >= bits || (ball.MayBeZero() && precision >= 4 * bits);
    };
    if (std::ranges::all_of(std::span(box).first(count), is_settled)) return box;
  }
}

Ball MiddleOrZero(const Ball& ball) { return ball.MayBeZero() ? Ball() : Ball(ball.Middle()); }

/// The angle plus as many whole turns as bring it nearest to `near`.
Ball Unwrapped(const Ball& angle, const Coordinate& near) {
  const Ball turn = Enclose(Coordinate{0, 2});
  Integer turns;
  arf_get_fmpz(turns.get(), ((Enclose(near) - angle) / turn).Middle().get(), ARF_RND_NEAR);
  return angle + turn * Ball(Rational(turns));
}

/// About where a settled box lies on one axis.
Ball OnAxis(const Box& box, const Axes& axes, std::size_t i, const Rounding& rounding) {
  const std::size_t k = axes[i].variable;
  if (!axes[i].is_angle) return MiddleOrZero(box[k]);
  const Ball angle = Computed<Ball>(arb_atan2, MiddleOrZero(box[k + 1]).get(),
                                    MiddleOrZero(box[k]).get(), WorkingPrecision::Bits());
  return rounding.turns.empty() ? angle : Unwrapped(angle, rounding.turns[i]);
}

}  // namespace

Coordinates RoundPoint(const RefinablePoint& point, const Axes& axes, const RoundingTest& is_enough,
                       const Rounding& rounding) {
  const std::size_t count = VariableCount(axes);
  slong turn_bits = 0;
  for (std::size_t i = 0; i < rounding.turns.size(); ++i) {
    const Coordinate& near = rounding.turns[i];
    if (axes[i].is_angle)
      turn_bits = std::max({turn_bits, near.rational.Bits(), near.half_turns.Bits()});
  }
  slong digits = 17;
  for (slong bits = kInitialBits;; bits = Doubled(bits), digits *= 2) {
    const WorkingPrecision precision(bits + 32 + turn_bits);
    const Box& box = Settled(point, count, bits);
    Coordinates text;
    Box declared;
    bool keeps_angles = true;
    for (std::size_t i = 0; i < axes.size(); ++i) {
      const Ball value = OnAxis(box, axes, i, rounding);
      Decimal decimal = RoundToDecimal(value.Middle().ToRational(), digits);
      text.push_back(std::move(decimal.text));
      declared.emplace_back(decimal.value);
      // Many whole turns use up digits.
      if (axes[i].is_angle && !((value - declared[i]).AbsUpper() < 0x1p-40)) keeps_angles = false;
    }
    const Box rounded = InVariables(declared, axes);
    const Float error = Distance(rounded, box, count).Upper();
    if (keeps_angles && (!rounding.step || error.ToRational() * 256 <= *rounding.step) &&
        is_enough(rounded, error, bits)) {
      return text;
    }
  }
}

std::vector<Rounding> RoundingsAlong(const std::vector<PointPtr>& points, const Axes& axes,
                                     const Coordinates& start, const Rational& step) {
  std::vector<Rounding> roundings(points.size(), {{}, step});
  if (VariableCount(axes) == axes.size()) return roundings;
  const std::vector<Coordinate> first = StatedOf(start);
  for (Rounding& rounding : roundings) rounding.turns = first;
  for (std::size_t i = 0; i < axes.size(); ++i) {
    const auto angle_of = [&](const PointPtr& point) {
      const Box& box = point->Enclosure(kDoubleBits);
      return std::atan2(box[axes[i].variable + 1].Middle().ToDouble(),
                        box[axes[i].variable].Middle().ToDouble());
    };
    double turned = 0;
    for (std::size_t p = 1; axes[i].is_angle && p < points.size(); ++p) {
      turned += std::remainder(angle_of(points[p]) - angle_of(points[p - 1]), 2 * std::numbers::pi);
      roundings[p].turns[i].rational = first[i].rational + std::lround(turned);
    }
  }
  return roundings;
}

Coordinates OnAxes(const Coordinates& point, const Axes& axes) {
  slong digits = 17;
  for (const std::string& text : point) {
    if (std::ssize(text) > 26) digits = std::max<slong>(digits, std::ssize(text));
  }
  const WorkingPrecision precision(4 * digits + kInitialBits);
  const Box box = Enclose(RationalsOf(point));
  Coordinates declared;
  for (std::size_t i = 0; i < axes.size(); ++i) {
    declared.push_back(
        axes[i].is_angle
            ? RoundToDecimal(OnAxis(box, axes, i, {}).Middle().ToRational(), digits).text
            : point[axes[i].variable]);
  }
  return declared;
}

std::vector<Coordinate> StatedOf(const Coordinates& point) {
  std::vector<Coordinate> stated;
  for (Rational& x : RationalsOf(point)) stated.push_back({std::move(x)});
  return stated;
}

std::vector<Rational> RationalsOf(const Coordinates& point) {
  std::vector<Rational> values;
  for (const std::string& text : point) values.push_back(ParseNumber(text));
  return values;
}

void SortPoints(std::vector<Coordinates>& points) {
  std::vector<std::pair<std::vector<Rational>, Coordinates>> keyed;
  for (Coordinates& point : points) {
    keyed.emplace_back(RationalsOf(point), Coordinates());
    keyed.back().second = std::move(point);
  }
  std::ranges::sort(keyed, [](const auto& a, const auto& b) {
    return std::ranges::lexicographical_compare(a.first, b.first, std::less());
  });
  for (std::size_t i = 0; i < points.size(); ++i) points[i] = std::move(keyed[i].second);
}

RoundingTest ApartFrom(std::vector<PointPtr> others) {
  return [others = std::move(others)](const Box& rounded, const Float& error, slong bits) {
    const Float clearance = Shifted(error, 2);
    const auto is_clear_of = [&](const Box& other) {
      return !std::equal(
          rounded.begin(), rounded.end(), other.begin(),
          [&](const Ball& a, const Ball& b) { return !((a - b).AbsLower() > clearance); });
    };
    return std::ranges::all_of(others, [&](const PointPtr& other) {
      return is_clear_of(other->Enclosure(kInitialBits)) || is_clear_of(other->Enclosure(bits));
    });
  };
}

}  // namespace roadmap
