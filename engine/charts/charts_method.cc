#include "engine/charts/charts_method.h"

#include <string>
#include <utility>

#include "engine/arithmetic/decimal.h"
#include "engine/charts/atlas_check.h"
#include "engine/charts/atlas_drawing.h"
#include "engine/charts/passage.h"
#include "engine/charts/placing.h"
#include "engine/charts/post_text.h"
#include "engine/charts/route.h"
#include "engine/polyline/exact_signs.h"
#include "engine/runtime/text.h"
#include "engine/runtime/unfinished.h"

namespace roadmap {
namespace charts {
namespace {

/// Beyond this, the boxes round even a curve are too many.
constexpr std::size_t kMostAxes = 12;
/// The effort for a path without a count, and for naming what blocks one, if none is given.
constexpr double kSearchEffort = 4;

using Ends = std::array<polyline::FormulaPoint, 2>;

Error Unsettled(const Trouble& trouble, const std::string& subject, const std::string& status) {
  const std::string place = JoinedText(
      trouble.place, ", ", [](double x) { return RoundToDecimal(Float(x).ToRational(), 6).text; });
  const std::string where =
      "(" + place + ")" +
      (trouble.lines.empty() ? ""
                             : (trouble.lines.size() == 1 ? ", on line " : ", on lines ") +
                                   NumberList(trouble.lines));
  const std::string cause =
      trouble.cause == Trouble::Cause::kTooFine
          ? " near " + where + ", where there seems to be a singular point or an exact tangency"
          : " with as many boxes as are allowed; the smallest are near " + where;
  return {ErrorKind::kLimit, "NOT_SETTLED",
          "cells cannot settle " + subject + cause + (status.empty() ? "" : "; so far, " + status) +
              "; move a constant a little, or try another --method"};
}

Ends PlaceEnds(const polyline::IndexedFormula& indexed, const Pieces& pieces, const Factor& factor,
               const PathQuestion& question, const Context& context) {
  return {PlaceOnPieces(indexed, pieces, factor.axes(), question.ends[0], context),
          PlaceOnPieces(indexed, pieces, factor.axes(), question.ends[1], context)};
}

bool IsBounded(const Sides& box) {
  return std::ranges::all_of(box, [](Interval side) { return side.Magnitude() < 1e100; });
}

/// The root, with a few times the distance between the ends where it has no bound.
Sides Clipped(Sides root, const Axes& axes, std::span<const Site> ends) {
  const Sides hull = HullOf(polyline::SidesOf(polyline::RangesOf(ends[0].given, axes)),
                            polyline::SidesOf(polyline::RangesOf(ends[1].given, axes)));
  const double reach = 1 + 2 * std::ranges::max(hull, {}, &Interval::Width).Width();
  for (std::size_t i = 0; i < root.size(); ++i) {
    if (IsBounded({root[i]})) continue;
    const Interval side(hull[i].low - 1.07 * reach, hull[i].high + 1.19 * reach);
    root[i] = Overlap(root[i], hull[i]) ? Intersection(root[i], side) : side;
  }
  return root;
}

/// The first box is bounded, and each part of a piece holds a chart of that piece's equations.
std::vector<ComponentFacts> FactsOfAtlas(const Atlas& atlas) {
  std::vector<ComponentFacts> facts(atlas.firsts.size(), {.dimension = 0, .is_bounded = true});
  const std::size_t n = atlas.pieces->variables();
  for (std::size_t piece = 0; piece < atlas.pieces->count; ++piece) {
    const std::size_t own = n - std::min(n, atlas.pieces->all[piece].equations.size());
    for (const std::size_t component : atlas.components[piece])
      facts[component].dimension = std::max(*facts[component].dimension, own);
  }
  return facts;
}

class SolvedByCharts final : public SolvedFactor {
 public:
  SolvedByCharts(const Factor& factor, std::unique_ptr<const polyline::IndexedFormula> indexed,
                 Atlas atlas)
      : factor_(factor), indexed_(std::move(indexed)), atlas_(std::move(atlas)) {
    census_.is_proved = true;
    census_.facts = FactsOfAtlas(atlas_);
    PostPrinter printer(pieces());
    std::optional<Walker> walker;
    for (Index last = kNone; const auto& [piece, part] : atlas_.firsts) {
      if (std::exchange(last, piece) != piece) walker.emplace(pieces(), pieces().all[piece]);
      const Sheet& sheet = atlas_.sheets[piece];
      const std::optional<Post> post = walker->PostAt(sheet.anchors[sheet.parts[part].anchor]);
      WordReader::Require(post.has_value(), "a sample is no point of the set");
      census_.samples.push_back(
          printer.TextOf(pieces().all[piece], *post, Point(pieces().variables())));
    }
  }

  /// Doubles tell the sheets of one piece apart, but two pieces may be closer than 17 digits show.
  void RequireSamplesApart(const SolverSetting& setting) const {
    const std::vector<Coordinates>& samples = census_.samples;
    if (pieces().count == 1 || samples.size() == 1) return;
    setting.context.ParallelFor(samples.size(), [&](std::size_t i) {
      try {
        if (Label(SiteOf("sample", samples[i], factor_.axes()), setting).component == i) return;
      } catch (const Error& error) {
        if (error.kind() != ErrorKind::kBadInput && error.kind() != ErrorKind::kUnsupported) throw;
      }
      throw Error(ErrorKind::kLimit, "PRECISION",
                  "the set has " + std::to_string(samples.size()) +
                      " components, but two are too close for charts to print a point of each; "
                      "leave out --method, or rescale the problem");
    });
  }

  Method method() const override { return Method::kCells; }
  const Census& census() const override { return census_; }

  PlacedPart Label(const Site& site, const SolverSetting& setting) const override {
    const polyline::FormulaPoint point =
        PlaceOnPieces(*indexed_, pieces(), factor_.axes(), site, setting.context);
    PlacedPart part = point.AsPart();
    part.component = ComponentOf(point, site);
    return part;
  }

  FactorPath Join(const PathQuestion& question, const SolverSetting& setting) const override {
    const Ends ends = PlaceEnds(*indexed_, pieces(), factor_, question, setting.context);
    if (ComponentOf(ends[0], question.ends[0]) != ComponentOf(ends[1], question.ends[1])) {
      return {.ends = {ends[0].AsPart(), ends[1].AsPart()},
              .is_proved = true,
              .blocking_lines = BlockingLines(ends, question, setting.context)};
    }
    Budget budget(std::nullopt, setting.context);
    try {
      return Router(*indexed_, pieces(), ends, question, budget).Through(atlas_);
    } catch (const Trouble& trouble) {
      throw Unsettled(trouble, "the path", "the two points are proved to be connected");
    }
  }

  Drawing Draw(std::span<const Site> /*sites*/, const SolverSetting& setting) const override {
    return DrawAtlas(atlas_, setting.context);
  }

  void Save(WordWriter& out, const SolverSetting& /*setting*/) const override {
    WriteAtlas(out.Line("charts"), atlas_);
  }

  void Verify(Verification& report, const SolverSetting& setting) const override {
    CheckAtlas(*factor_.formula(), atlas_, report, setting.context);
  }

 private:
  const Pieces& pieces() const { return *atlas_.pieces; }

  std::size_t ComponentOf(const polyline::FormulaPoint& point, const Site& site) const {
    Spot spot(pieces(), point);
    std::optional<std::size_t> component;
    for (const auto [piece, part] : AddressesOf(atlas_, spot)) {
      const std::size_t own = atlas_.components[piece][part];
      if (component.value_or(own) != own) throw TooCloseToTell(site);
      component = own;
    }
    WordReader::Require(component.has_value(), "a point of the set lies in none of its cells");
    return *component;
  }

  /// The tree of the count keeps no blame, so a flood is made for these two.
  std::vector<std::size_t> BlockingLines(const Ends& ends, const PathQuestion& question,
                                         Context& context) const {
    if (pieces().count > 1 || question.was_tried) return AllLines(pieces());
    Budget budget(kSearchEffort, context);
    try {
      return Router(*indexed_, pieces(), ends, question, budget).WithinOnePiece()->blocking_lines;
    } catch (const Trouble&) {
      return AllLines(pieces());
    } catch (const OutOfEffort&) {
      return AllLines(pieces());
    }
  }

  const Factor& factor_;
  std::unique_ptr<const polyline::IndexedFormula> indexed_;
  Atlas atlas_;
  Census census_;
};

class ByCharts final : public FactorMethod {
 public:
  PlacedPart Place(const Factor& factor, const Site& site,
                   const SolverSetting& setting) const override {
    const polyline::IndexedFormula indexed(*factor.formula(), setting.context);
    return polyline::PlaceOnFormula(indexed, factor.axes(), site, setting.context).AsPart();
  }

  std::optional<FactorPath> JoinAtOnce(const Factor& factor, const PathQuestion& question,
                                       std::optional<double> effort,
                                       const SolverSetting& setting) const override {
    if (WrongKind(factor)) return std::nullopt;
    const Formula& formula = *factor.formula();
    const polyline::IndexedFormula indexed(formula, setting.context);
    const Sides root = RootOf(formula, setting.context);
    const Sides box = Clipped(root, factor.axes(), question.ends);
    if (!IsBounded(box)) return std::nullopt;
    Budget budget(effort.value_or(kSearchEffort), setting.context);
    try {
      const Pieces pieces(formula, box, setting.context);
      const Ends ends = PlaceEnds(indexed, pieces, factor, question, setting.context);
      std::optional<FactorPath> path =
          Router(indexed, pieces, ends, question, budget).WithinOnePiece();
      // The way may lead through another piece, or out of the box.
      if (path && path->points.empty() && (pieces.count > 1 || box != root)) path.reset();
      return path;
    } catch (const Trouble&) {
      return std::nullopt;
    } catch (const OutOfEffort&) {
      return std::nullopt;
    } catch (const Error& error) {
      if (error.reason() != "TOO_MANY_PIECES") throw;
      return std::nullopt;
    }
  }

  std::optional<Error> Obstacle(const Factor& factor, const SolverSetting& setting) const override {
    if (std::optional<Error> error = WrongKind(factor)) return error;
    const Sides root = RootOf(*factor.formula(), setting.context);
    for (std::size_t i = 0; i < root.size(); ++i) {
      if (IsBounded({root[i]})) continue;
      const std::string& name = factor.axes()[i].name;
      return Error(ErrorKind::kUnsupported, "NOT_BOUNDED",
                   "cells count a set with equations only within bounds, and none is proved for " +
                       name + "; add a line such as '-100 < " + name + " < 100'");
    }
    return std::nullopt;
  }

  std::unique_ptr<SolvedFactor> Solve(const Factor& factor, const SolveRequest& request,
                                      const SolverSetting& setting) const override {
    const Formula& formula = *factor.formula();
    Context& context = setting.context;
    auto indexed = std::make_unique<const polyline::IndexedFormula>(formula, context);
    auto pieces = std::make_unique<const Pieces>(formula, RootOf(formula, context), context);
    // A bad point is refused before the long work.
    context.ParallelFor(request.effort ? 0 : request.sites.size(), [&](std::size_t i) {
      PlaceOnPieces(*indexed, *pieces, factor.axes(), request.sites[i], context);
    });
    Budget budget(request.effort, context);
    std::string status;
    try {
      auto solved = std::make_unique<SolvedByCharts>(
          factor, std::move(indexed), CountByCharts(std::move(pieces), budget, status));
      solved->RequireSamplesApart(setting);
      return solved;
    } catch (const Trouble& trouble) {
      if (request.effort) return nullptr;
      throw Unsettled(trouble, "the set", status);
    } catch (const OutOfEffort&) {
      return nullptr;
    } catch (const Error& error) {
      const bool is_stop = error.kind() == ErrorKind::kTimeout || error.kind() == ErrorKind::kLimit;
      if (!is_stop || status.empty()) throw;
      throw Unfinished(error, "of the set so far, " + status);
    }
  }

  std::unique_ptr<SolvedFactor> Load(const Factor& factor, WordReader& in,
                                     Context& context) const override {
    if (!in.Accept("charts")) return nullptr;
    in.Require(!WrongKind(factor), "its problem has no charts");
    const Formula& formula = *factor.formula();
    return std::make_unique<SolvedByCharts>(
        factor, std::make_unique<const polyline::IndexedFormula>(formula, context),
        ReadAtlas(in, formula, context));
  }

 private:
  static std::optional<Error> WrongKind(const Factor& factor) {
    if (factor.formula() == nullptr || !HasEquation(*factor.formula())) {
      return Error(ErrorKind::kUnsupported, "NO_EQUATION",
                   "charts are for formulas with an equation and no rank condition; leave out "
                   "--method");
    }
    if (factor.axes().size() <= kMostAxes && !factor.axes().empty()) return std::nullopt;
    return Error(ErrorKind::kUnsupported, "TOO_MANY_VARIABLES",
                 "cells take a set with equations in at most " + std::to_string(kMostAxes) +
                     " linked variables; leave out --method");
  }
};

}  // namespace
}  // namespace charts

const FactorMethod& ChartsMethod() {
  static const charts::ByCharts method;
  return method;
}

bool HasEquation(const Formula& formula) {
  return std::ranges::count(formula.atoms, Relation::kEqual, &Atom::relation) > 0;
}

}  // namespace roadmap
