#include "engine/polyline/formula_point.h"

#include <algorithm>
#include <numbers>
#include <utility>

#include "engine/arithmetic/decimal.h"
#include "engine/polyline/exact_signs.h"
#include "engine/polyline/nearest_point.h"

namespace roadmap::polyline {
namespace {

constexpr slong kLeastPointBits = 256;
/// Of a given point, at which a sign that is neither proved nor zero stays open.
constexpr slong kMostPointBits = 4096;

slong BitsToPrint(const std::vector<Rational>& point) {
  slong bits = kLeastPointBits;
  for (const Rational& x : point) bits = std::max(bits, 128 + 4 * x.Bits());
  return bits;
}

void SetText(FormulaPoint& point, const std::vector<Rational>& coordinates, slong digits) {
  point.text.clear();
  point.printed.clear();
  for (const Rational& x : coordinates) {
    Decimal decimal = RoundToDecimal(x, digits);
    point.text.push_back(std::move(decimal.text));
    point.printed.push_back(std::move(decimal.value));
  }
}

/// Makes the printed point the point itself, if it is in the set and joined to it.
bool TakePrinted(Magnifier& magnifier, FormulaPoint& point) {
  Ranges printed = RangesOf(point.printed);
  if (!magnifier.Contains(point.printed) || !magnifier.Anchor(HullOf(point.enclosure, printed)))
    return false;
  point.enclosure = std::move(printed);
  point.rational = point.printed;
  return true;
}

/// The same for a point that is a few units in the last place further inside.
bool TakeNudged(Magnifier& magnifier, FormulaPoint& point, slong digits) {
  const Ranges around = HullOf(point.enclosure, RangesOf(point.printed));
  const Rational size = RoundToDecimal(SizeOf(around).ToRational(), 1).value;
  const Rational unit = size * Power(10, 1 - digits);
  const auto inward = magnifier.Inward(Widened(around, Range(unit).high));
  if (!inward) return false;
  for (const double units : {2, 16, 1024}) {
    std::vector<Rational> moved = point.printed;
    for (std::size_t i = 0; i < moved.size(); ++i)
      moved[i] = moved[i] + unit * std::lround(units * (*inward)[i]);
    FormulaPoint nudged = point;
    SetText(nudged, moved, digits + 1);
    if (!TakePrinted(magnifier, nudged)) continue;
    point = std::move(nudged);
    return true;
  }
  return false;
}

/// Whether all of the set that is as near to the text as the point is joined to the point, and no
/// strict inequality is in doubt there.
bool IsTextEnough(Magnifier& magnifier, const FormulaPoint& point) {
  const Ranges printed = RangesOf(point.printed);
  Float error;
  for (std::size_t i = 0; i < printed.size(); ++i)
    error += Abs(printed[i] - point.enclosure[i]).high;
  const Ranges around = Widened(printed, Shifted(error, 1));
  if (!magnifier.Anchor(around)) return false;
  magnifier.SiftOver(around);
  const auto truth_of = [&](std::uint32_t atom) {
    return Holds(magnifier.formula().atoms[atom].relation, 0) ? Truth::kTrue : Truth::kFalse;
  };
  ClauseList none;
  return Sift(magnifier.left(), truth_of, none) == Truth::kTrue;
}

FormulaPoint WithText(Magnifier& magnifier, FormulaPoint point) {
  const WorkingPrecision precision(point.bits);
  std::vector<Rational> middle = point.rational.value_or(std::vector<Rational>());
  if (!point.rational) {
    // What is left of a zero after a projection is not printed.
    Float noise;
    for (const Range& side : point.enclosure) noise = std::max(noise, side.high - side.low);
    for (const Range& side : point.enclosure)
      middle.push_back(Abs(side.Middle()) <= Shifted(noise, 4) ? 0 : side.Middle().ToRational());
  }
  for (slong digits = 17; 3 * digits < point.bits; digits *= 2) {
    SetText(point, middle, digits);
    if (point.is_printed_exactly() || TakePrinted(magnifier, point) ||
        TakeNudged(magnifier, point, digits) || IsTextEnough(magnifier, point)) {
      return point;
    }
  }
  // At a singular point no number of digits is proved to be enough. Parts of a set come close only
  // through long constants, so a point that is known exactly gets more digits than those have.
  slong digits = 30;
  const Expressions& expressions = magnifier.formula().expressions;
  for (Expressions::Node node = 0; point.rational && node < expressions.size(); ++node) {
    if (expressions[node].operation == Expressions::Operation::kConstant)
      digits = std::max(digits, expressions.ValueOf(node).Bits());
  }
  SetText(point, middle, digits);
  return point;
}

/// Whether the site is in the set as it was given.
Truth TruthAt(Magnifier& magnifier, const NamedPoint& given, const Axes& axes, slong& bits) {
  const auto sign_of = [&](Expressions::Node node) {
    return ExactSign(magnifier.formula().expressions, node, given, axes);
  };
  for (;; bits *= 4) {
    const WorkingPrecision precision(bits);
    const Truth truth = magnifier.SiftAt(RangesOf(given, axes), sign_of);
    if (truth != Truth::kUnknown || bits >= kMostPointBits) return truth;
  }
}

}  // namespace

FormulaPoint PrintPoint(Magnifier& magnifier, const std::vector<Rational>& point) {
  const WorkingPrecision precision(BitsToPrint(point));
  return WithText(magnifier, {{}, {}, RangesOf(point), point, WorkingPrecision::Bits()});
}

FormulaPoint PrintPoint(Magnifier& magnifier, const Ranges& point) {
  return WithText(magnifier,
                  {{}, {}, point, {}, std::max(kLeastPointBits, WorkingPrecision::Bits())});
}

FormulaPoint PlaceOnFormula(const IndexedFormula& indexed, const Axes& axes, const Site& site,
                            const Context& context) {
  Magnifier magnifier(indexed);
  const NamedPoint& given = site.given;
  slong bits = kLeastPointBits;
  for (const Coordinate& x : given.stated)
    bits = std::max(bits, BitsToPrint({x.rational, x.half_turns}));
  const Truth truth = TruthAt(magnifier, given, axes, bits);
  const WorkingPrecision precision(bits);
  const Ranges centre = RangesOf(given, axes);
  if (truth == Truth::kTrue) {
    const std::optional<std::vector<Rational>> rational = RationalOnAxes(given, axes);
    return rational ? PrintPoint(magnifier, *rational) : PrintPoint(magnifier, centre);
  }
  if (given.is_exact && truth == Truth::kUnknown) throw PointNotResolved(given);
  if (given.is_exact) throw BrokenClause(indexed.formula(), magnifier.left(), site);
  const Ranges nearest = NearestPoint(magnifier, centre, site, context);
  FormulaPoint point = PrintPoint(magnifier, nearest);
  point.moved = DistanceBetween(centre, nearest);
  return point;
}

FormulaPoint TurnedTowards(Magnifier& magnifier, const FormulaPoint& point,
                           const std::vector<double>& near) {
  const WorkingPrecision precision(point.bits);
  Ranges turned = point.enclosure;
  bool has_turned = false;
  for (std::size_t i = 0; i < turned.size(); ++i) {
    const double turns =
        std::round((near[i] - turned[i].Middle().ToDouble()) / (2 * std::numbers::pi));
    if (!magnifier.formula().wraps[i] || turns == 0 || !std::isfinite(turns)) continue;
    turned[i] = turned[i] + Range::Pi() * Range(2 * turns);
    has_turned = true;
  }
  return has_turned ? PrintPoint(magnifier, turned) : point;
}

std::optional<std::string> DecimalText(const Rational& x) {
  Decimal decimal = RoundToDecimal(x, 18);
  if (decimal.value != x) decimal = RoundToDecimal(x, 2 * x.Bits());
  return decimal.value == x ? std::optional(std::move(decimal.text)) : std::nullopt;
}

}  // namespace roadmap::polyline
