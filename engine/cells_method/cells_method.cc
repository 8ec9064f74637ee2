#include "engine/cells_method/cells_method.h"

#include <algorithm>
#include <string>
#include <utility>

#include "engine/cells/atlas.h"
#include "engine/cells/cells.h"
#include "engine/cells/flooder.h"
#include "engine/cells_check/check.h"
#include "engine/cells_method/cells_drawing.h"
#include "engine/cells_method/cells_facts.h"
#include "engine/cells_method/search_and_flood.h"
#include "engine/polyline/exact_signs.h"
#include "engine/polyline/nearest_point.h"

namespace roadmap {
namespace {

using polyline::FormulaPoint;
using polyline::IndexedFormula;

constexpr double kBoxesInSecond = 1e6;
/// The effort for ends that a flood may part, but can hardly join.
constexpr double kEffortOnThinSet = 0.25;

/// The line of an equation in several variables, whose zeros no box lies within.
std::optional<std::size_t> CurvedEquation(const Formula& formula) {
  for (const Atom& atom : formula.atoms) {
    if (atom.relation != Relation::kEqual) continue;
    const auto is_variable = [&](Expressions::Node node) {
      return formula.expressions[node].operation == Expressions::Operation::kVariable;
    };
    if (std::ranges::count_if(formula.expressions.Needed({&atom.value, 1}), is_variable) > 1)
      return atom.line;
  }
  return std::nullopt;
}

Error NoFormula() {
  return {ErrorKind::kUnsupported, "NO_FORMULA",
          "the method of cells takes no rank condition; leave out --method"};
}

class SolvedByCells final : public SolvedFactor {
 public:
  SolvedByCells(const Factor& factor, std::unique_ptr<const IndexedFormula> indexed, Cells cells)
      : axes_(factor.axes()), indexed_(std::move(indexed)), cells_(std::move(cells)) {
    census_.is_proved = true;
    census_.facts = FactsOfCells(cells_);
    polyline::Magnifier magnifier(*indexed_);
    const WorkingPrecision precision(256);
    for (std::size_t i = 0; i < cells_.components(); ++i) {
      const CellPoint sample = cells_.Sample(i);
      polyline::Ranges around = polyline::RangesOf(sample.coordinates);
      around = polyline::Widened(around, Shifted(polyline::SizeOf(around), -96));
      samples_.push_back(sample.is_exact ? PrintPoint(magnifier, sample.coordinates)
                                         : PrintPoint(magnifier, around));
      census_.samples.push_back(samples_.back().text);
      if (samples_.back().is_printed_exactly()) continue;
      for (const Rational& x : samples_.back().printed)
        samples_.back().bits = std::max(samples_.back().bits, 2 * x.Bits());
      if (ComponentNearItsText(samples_.back()) != i) {
        throw Error(ErrorKind::kLimit, "PRECISION",
                    "two components are too close for cells to print a point of each; leave out "
                    "--method, or rescale the problem");
      }
    }
  }

  Method method() const override { return Method::kCells; }
  const Census& census() const override { return census_; }

  PlacedPart Label(const Site& site, const SolverSetting& setting) const override {
    const auto [point, component] = Labelled(site, setting.context);
    return {point.text, point.moved, component};
  }

  FactorPath Join(const PathQuestion& question, const SolverSetting& setting) const override {
    const auto [from, first] = Labelled(question.ends[0], setting.context);
    const auto [to, second] = Labelled(question.ends[1], setting.context);
    polyline::PathBuilder builder(*indexed_, {from, to}, question.step, setting);
    if (first != second) return builder.Blocked(LinesBetween(from, to, setting.context));
    if (std::optional<FactorPath> path = builder.Straight()) return std::move(*path);
    if (from.rational && to.rational)
      return builder.Along(cells_.Route(*from.rational, *to.rational, setting.context));
    std::optional<FactorPath> path =
        SearchAndFlood(indexed_->formula(), builder, 20 * kEffortOnThinSet, setting.context);
    if (path) return std::move(*path);
    throw Error(ErrorKind::kLimit, "NO_ROUTE_FOUND",
                "the points are connected, but one is irrational and lies where the set has no "
                "inside, so cells give no path from it; choose another method");
  }

  Drawing Draw(std::span<const Site> sites, const SolverSetting& setting) const override {
    Drawing drawing;
    std::vector<polyline::Point> landmarks;
    for (const Site& site : sites)
      landmarks.push_back(polyline::Corner(Labelled(site, setting.context).first.printed).at());
    for (std::size_t i = 0; i < samples_.size(); ++i) {
      landmarks.push_back(polyline::Corner(samples_[i].printed).at());
      drawing.critical_points.push_back({samples_[i].text, i});
    }
    if (!samples_.empty())
      drawing.sketch = OutlinesOf(*indexed_, cells_, landmarks, setting.context);
    return drawing;
  }

  void Save(WordWriter& out, const SolverSetting& /*setting*/) const override {
    cells_.Save(out.Line("subdivision"));
  }

  void Verify(Verification& report, const SolverSetting& setting) const override {
    try {
      const Verification own = CheckCells(indexed_->formula(), cells_, setting.context);
      report.boxes += own.boxes;
      report.steps += own.steps;
      std::ranges::copy(own.not_rechecked, std::back_inserter(report.not_rechecked));
    } catch (const Error& error) {
      if (error.kind() != ErrorKind::kBadInput || error.reason() == "VERIFICATION_FAILED") throw;
      throw VerificationFailed("its cells", error.what());
    }
  }

 private:
  std::pair<FormulaPoint, std::size_t> Labelled(const Site& site, const Context& context) const {
    if (auto sample = AsInexactSample(site)) return std::move(*sample);
    FormulaPoint point = PlaceOnFormula(*indexed_, axes_, site, context);
    const WorkingPrecision precision(point.bits);
    const std::optional<std::size_t> component = cells_.Label(point.enclosure);
    if (!component) throw site.given.is_exact ? PointNotResolved(site.given) : TooCloseToTell(site);
    return {std::move(point), *component};
  }

  /// The text of a sample that is no decimal may be beside a singular point, where no nearest point
  /// is found. That is no further than the sample, so the boxes can tell.
  std::optional<std::pair<FormulaPoint, std::size_t>> AsInexactSample(const Site& site) const {
    const auto given = polyline::RationalOnAxes(site.given, axes_);
    const auto sample = std::ranges::find_if(samples_, [&](const FormulaPoint& one) {
      return !site.given.is_exact && !one.is_printed_exactly() && one.printed == given;
    });
    if (sample == samples_.end()) return std::nullopt;
    FormulaPoint point = *sample;
    const std::optional<std::size_t> component = ComponentNearItsText(point);
    if (!component) return std::nullopt;
    const WorkingPrecision precision(point.bits);
    point.moved = polyline::DistanceBetween(polyline::RangesOf(point.printed), point.enclosure);
    return std::pair(std::move(point), *component);
  }

  /// The only component that is as near to a point's text as the point, if the boxes show that.
  std::optional<std::size_t> ComponentNearItsText(const FormulaPoint& point) const {
    const WorkingPrecision precision(point.bits);
    const polyline::Ranges centre = polyline::RangesOf(point.printed);
    const Ball error = polyline::DistanceBetween(
        centre, point.rational ? polyline::RangesOf(*point.rational) : point.enclosure);
    return cells_.Label(polyline::Widened(centre, error.Upper()));
  }

  /// A flood of its own finds the few lines that matter. If that takes long, all lines will do.
  std::vector<std::size_t> LinesBetween(const FormulaPoint& from, const FormulaPoint& to,
                                        Context& context) const {
    const WorkingPrecision precision(std::max(from.bits, to.bits));
    try {
      const cells::Subdivision& stored = cells_.atlas().subdivision();
      cells::Flooder flood(stored.terrain, stored.headings.FromAngles(from.enclosure),
                           stored.headings.FromAngles(to.enclosure), context);
      if (flood.Advance(50'000 + 2 * cells_.boxes()) == Flood::Outcome::kApart)
        return flood.BlockingLines();
    } catch (const Error& error) {
      if (!IsUnsettled(error)) throw;
    }
    std::vector<std::size_t> lines;
    for (const Atom& atom : indexed_->formula().atoms) lines.push_back(atom.line);
    std::ranges::sort(lines);
    lines.erase(std::unique(lines.begin(), lines.end()), lines.end());
    return lines;
  }

  const Axes& axes_;
  std::unique_ptr<const IndexedFormula> indexed_;
  Cells cells_;
  std::vector<FormulaPoint> samples_;
  Census census_;
};

class ByCells final : public FactorMethod {
 public:
  PlacedPart Place(const Factor& factor, const Site& site,
                   const SolverSetting& setting) const override {
    if (factor.formula() == nullptr) throw NoFormula();
    const IndexedFormula indexed(*factor.formula(), setting.context);
    return PlaceOnFormula(indexed, factor.axes(), site, setting.context).AsPart();
  }

  std::optional<FactorPath> JoinAtOnce(const Factor& factor, const PathQuestion& question,
                                       std::optional<double> effort,
                                       const SolverSetting& setting) const override {
    if (factor.formula() == nullptr) return std::nullopt;
    const Formula& formula = *factor.formula();
    const IndexedFormula indexed(formula, setting.context);
    std::array<FormulaPoint, 2> ends;
    try {
      for (std::size_t i = 0; i < 2; ++i)
        ends[i] = PlaceOnFormula(indexed, factor.axes(), question.ends[i], setting.context);
    } catch (const Error& error) {
      // A count, or another method, may still place it.
      if (error.kind() == ErrorKind::kUnsupported || error.reason() == "POINT_IS_AMBIGUOUS")
        return std::nullopt;
      throw;
    }
    if (CurvedEquation(formula) || !ends[0].rational || !ends[1].rational)
      effort = std::min(effort.value_or(kInfinity), kEffortOnThinSet);
    // In the plane, a flood that takes this long is stuck, and a count may still succeed.
    if (!effort && formula.variables() <= 2 &&
        std::ranges::all_of(indexed.bounds(), &Interval::IsBounded))
      effort = 1 + static_cast<double>(formula.atoms.size()) / 1000;
    polyline::PathBuilder builder(indexed, std::move(ends), question.step, setting);
    return SearchAndFlood(formula, builder, effort, setting.context);
  }

  std::optional<Error> Obstacle(const Factor& factor,
                                const SolverSetting& /*setting*/) const override {
    if (factor.formula() == nullptr) return NoFormula();
    if (factor.axes().size() > cells::kMostVariables) {
      return Error(ErrorKind::kUnsupported, "TOO_MANY_VARIABLES",
                   "the method of cells counts in at most " +
                       std::to_string(cells::kMostVariables) +
                       " variables; ask for a path, or choose another method");
    }
    const std::optional<std::size_t> line = CurvedEquation(*factor.formula());
    if (!line) return std::nullopt;
    return Error(ErrorKind::kUnsupported, "EQUATION",
                 "boxes alone cannot follow the equation on line " + std::to_string(*line) +
                     "; choose another method");
  }

  std::unique_ptr<SolvedFactor> Solve(const Factor& factor, const SolveRequest& request,
                                      const SolverSetting& setting) const override {
    auto indexed = std::make_unique<const IndexedFormula>(*factor.formula(), setting.context);
    // A bad point is refused before the long work.
    setting.context.ParallelFor(request.sites.size(), [&](std::size_t i) {
      if (request.sites[i].given.is_exact)
        PlaceOnFormula(*indexed, factor.axes(), request.sites[i], setting.context);
    });
    std::optional<Cells> cells;
    try {
      cells = request.effort ? CellCounter(*factor.formula(), setting.context)
                                   .Advance(static_cast<std::uint64_t>(
                                       std::min(*request.effort, 1e9) * kBoxesInSecond))
                             : CountCells(*factor.formula(), setting.context);
    } catch (const Error& error) {
      if (!request.effort || !IsUnsettled(error)) throw;
    }
    if (!cells) return nullptr;
    return std::make_unique<SolvedByCells>(factor, std::move(indexed), std::move(*cells));
  }

  std::unique_ptr<SolvedFactor> Load(const Factor& factor, WordReader& in,
                                     Context& context) const override {
    if (!in.Accept("subdivision")) return nullptr;
    in.Require(factor.formula() != nullptr, "it has cells for a rank condition");
    Cells cells = Cells::Load(*factor.formula(), in, context);
    return std::make_unique<SolvedByCells>(
        factor, std::make_unique<const IndexedFormula>(*factor.formula(), context),
        std::move(cells));
  }
};

}  // namespace

const FactorMethod& CellsMethod() {
  static const ByCells method;
  return method;
}

}  // namespace roadmap
