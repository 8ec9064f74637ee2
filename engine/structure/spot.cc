#include "engine/structure/spot.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "engine/geometry/path_limit.h"
#include "engine/points/point_text.h"
#include "engine/polyline/exact_signs.h"
#include "engine/polyline/figures.h"
#include "engine/polyline/formula_point.h"
#include "engine/structure/convexity.h"
#include "engine/structure/polyhedron.h"

namespace roadmap::structure {
namespace {

using deciding::Nearby;
using deciding::Printed;

/// One that makes the clause fail in the evaluator's box. A sign that stays open counts as zero.
const Atom* BrokenAtom(const Clause& clause, const Formula& formula, RangeEvaluator& evaluator) {
  if (clause.kind == Clause::Kind::kAtom) {
    const Atom& atom = formula.atoms[clause.atom];
    return Holds(atom.relation, evaluator.Value(atom.value).Sign().value_or(0)) ? nullptr : &atom;
  }
  const Atom* broken = nullptr;
  for (const Clause& part : clause.parts) {
    broken = BrokenAtom(part, formula, evaluator);
    if ((broken != nullptr) == (clause.kind == Clause::Kind::kAll)) break;
  }
  return broken;
}

/// Nothing unless the set is a polyhedron with a point, and the site is rational.
std::optional<Spot> SpotOnPolyhedron(const Factor& factor, const Site& site,
                                     const Context& context) {
  const auto given = polyline::RationalOnAxes(site.given, factor.axes());
  const auto rows = given && VariableCount(factor.axes()) == given->size()
                        ? RowsOf(*factor.formula())
                        : std::nullopt;
  const auto nearest = rows ? NearestInClosure(*rows, *given, context) : std::nullopt;
  if (!nearest) return std::nullopt;
  const bool is_in_set = std::ranges::all_of(*rows, [&](const reduction::LinearRow& row) {
    return Holds(row.relation, ValueAt(row, *nearest).Sign());
  });
  const Ball moved = DistanceOf(*given, *nearest);
  if (!is_in_set || moved.Lower().ToRational() > (site.given.is_exact ? 0 : site.snap))
    throw MissesTheSet(*factor.formula(), site, moved);
  std::optional<Printed> printed = deciding::Rounder(*factor.formula()).Round(Nearby{*nearest});
  if (!printed) throw deciding::NotPrintable();
  return Spot{{*nearest}, {std::move(printed->text), moved}};
}

}  // namespace

Rational SquaredDistance(const std::vector<Rational>& a, const std::vector<Rational>& b) {
  Rational sum;
  for (std::size_t i = 0; i < a.size(); ++i) sum = sum + (a[i] - b[i]) * (a[i] - b[i]);
  return sum;
}

Ball DistanceOf(const std::vector<Rational>& a, const std::vector<Rational>& b) {
  return Computed<Ball>(arb_sqrtpos, Ball(SquaredDistance(a, b)).get(), kInitialBits);
}

Error NoPointToLieOn(const Site& site) {
  return {ErrorKind::kBadInput, "POINT_OFF_THE_SET",
          site.given.Subject() +
              " cannot lie on the set, which is empty; remove the point, or mend the constraints"};
}

Error MissesTheSet(const Formula& formula, const Site& site, const Ball& moved) {
  const Axes axes = AxesOf(formula.variables(), {});
  const WorkingPrecision precision(4 * BitsFor(site.given));
  RangeEvaluator evaluator(formula.expressions, formula.variables());
  evaluator.SetBox(polyline::RangesOf(site.given, axes));
  const Atom* broken = BrokenAtom(formula.root, formula, evaluator);
  const bool is_equation = broken != nullptr && broken->relation == Relation::kEqual;
  std::string message = site.given.Subject() + " is not in the set";
  if (broken != nullptr)
    message += ": it breaks the constraint on line " + std::to_string(broken->line);
  if (site.given.is_exact) {
    message += "; correct it, or write 'near' for '='";
  } else if (moved.Lower().ToRational() > site.snap) {
    message += ", and is " + DistanceText(moved) + " from the set, further than the snap of " +
               SnapText(site) + "; move it nearer or raise --snap";
  } else {
    message += ", and is nearest to an edge that a strict inequality leaves out; move it inside";
  }
  return {ErrorKind::kBadInput, is_equation ? "POINT_OFF_THE_SET" : "POINT_BREAKS_INEQUALITY",
          message};
}

Spot SpotOf(const Factor& factor, const Site& site, const Context& context) {
  if (std::optional<Spot> spot = SpotOnPolyhedron(factor, site, context)) return std::move(*spot);
  try {
    const polyline::IndexedFormula indexed(*factor.formula(), context);
    const polyline::FormulaPoint point = PlaceOnFormula(indexed, factor.axes(), site, context);
    return {point.rational ? Nearby{*point.rational} : deciding::NearbyIn(point.enclosure),
            point.AsPart()};
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::kUnsupported && error.reason() != "POINT_IS_AMBIGUOUS") throw;
    throw UnluckyDraw(error.what());
  }
}

std::optional<Spot> AsSample(const Site& site, const Census& census) {
  for (std::size_t k = 0; !site.given.is_exact && k < census.samples.size(); ++k) {
    if (RationalsOf(census.samples[k]) == site.given.coordinates)
      return Spot{{site.given.coordinates}, {census.samples[k], {}, k}};
  }
  return std::nullopt;
}

FactorPath NoPath(const Formula& formula, const Spot& from, const Spot& to) {
  std::set<std::size_t> lines;
  for (const Atom& atom : formula.atoms) lines.insert(atom.line);
  return {.ends = {from.part, to.part},
          .is_proved = true,
          .blocking_lines = {lines.begin(), lines.end()}};
}

FactorPath PathThrough(const Formula& formula, const Spot& from, const Spot& to,
                       const std::vector<Nearby>& points, const Rational& step, bool is_straight,
                       const Context& context) {
  FactorPath path{
      .ends = {from.part, to.part}, .is_proved = true, .segments_are_proved = is_straight};
  deciding::Rounder rounder(formula);
  Matrix<Rational> values;
  for (const Nearby& point : points) {
    context.Checkpoint();
    const auto is_near = [&](const Printed& printed) {
      return SquaredDistance(printed.values, point.middle) * 1'000'000 <= step * step;
    };
    // A few more digits than are needed keep a point exactly on its segment.
    Printed exact{{}, point.middle};
    for (const Rational& x : point.middle) {
      if (!is_straight || point.radius.Sign() != 0 || x.Bits() > 200) break;
      if (std::optional<std::string> text = polyline::DecimalText(x)) exact.text.push_back(*text);
    }
    std::optional<Printed> printed =
        exact.text.size() == point.middle.size() ? std::move(exact) : rounder.Round(point, is_near);
    if (!printed) throw UnluckyDraw("a path runs too near the edge of the set to be printed");
    if (point.radius.Sign() != 0 || printed->values != point.middle)
      path.segments_are_proved = false;
    path.points.push_back(std::move(printed->text));
    values.push_back(std::move(printed->values));
  }
  path.points.erase(std::unique(path.points.begin(), path.points.end()), path.points.end());
  path.clearances =
      polyline::ClearancesAt(polyline::IndexedFormula(formula, context), values, context);
  return path;
}

FactorPath StraightPath(const Formula& formula, const Spot& from, const Spot& to,
                        const std::optional<Rational>& step, const Context& context) {
  const Rational length = DistanceOf(from.point.middle, to.point.middle).Upper().ToRational();
  const Rational longest = step ? *step : length.Sign() > 0 ? length / 100 : 1;
  // Shares of the way have few digits, so the pieces differ by a hundredth in length.
  const double pieces = std::max(1.0, std::ceil(1.015 * fmpq_get_d((length / longest).get())));
  RequireFewPathPoints(pieces + 1, context);
  slong grid = 100;
  while (static_cast<double>(grid) < 100 * pieces) grid *= 10;
  std::vector<Nearby> points = {from.point};
  for (slong k = 1; k < static_cast<slong>(pieces); ++k) {
    const Rational share =
        Rational(std::lround(static_cast<double>(k) / pieces * static_cast<double>(grid))) / grid;
    Nearby point{from.point.middle, std::max(from.point.radius, to.point.radius)};
    for (std::size_t i = 0; i < point.middle.size(); ++i)
      point.middle[i] = point.middle[i] + share * (to.point.middle[i] - point.middle[i]);
    points.push_back(std::move(point));
  }
  points.push_back(to.point);
  return PathThrough(formula, from, to, points, longest, true, context);
}

Drawing SolvedByStructure::Draw(std::span<const Site> /*sites*/,
                                const SolverSetting& /*setting*/) const {
  Drawing drawing;
  for (std::size_t k = 0; k < census_.samples.size(); ++k)
    drawing.critical_points.push_back({census_.samples[k], k});
  return drawing;
}

void SolvedByStructure::SetContractible(std::vector<Coordinates> samples) {
  census_.samples = std::move(samples);
  census_.euler_characteristics.assign(census_.samples.size(), 1);
}

void SolvedByStructure::SaveSamples(WordWriter& out) const {
  out << census_.samples.size() << census_.samples;
}

std::vector<Coordinates> ReadSamples(WordReader& in, const Factor& factor) {
  std::vector<Coordinates> samples(in.Number(in.rest().size()));
  for (Coordinates& sample : samples) sample = in.Decimals(factor.axes().size());
  return samples;
}

}  // namespace roadmap::structure
