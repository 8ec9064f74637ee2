#include "engine/structure/layered_set.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "engine/deciding/exact_search.h"
#include "engine/method/combinations.h"
#include "engine/points/point_text.h"
#include "engine/points/stated_points.h"
#include "engine/polyline/magnifier.h"
#include "engine/reduction/written_powers.h"
#include "engine/structure/convexity.h"
#include "engine/structure/layered_path.h"
#include "engine/structure/spot.h"

namespace roadmap::structure {
namespace {

using deciding::Nearby;

constexpr slong kLayerBits = 256;
constexpr double kMostLayeredComponents = 10'000;
constexpr int kMostRefinements = 5;
constexpr double kMostStations = 1e5;
/// Squares are left as they are, since a path is slow to lift through a root.
constexpr reduction::PeelingRules kLayerRules = {
    .takes_monotone = false, .least_exponent = 3, .most_terms = 500};

std::optional<Layers> LayersOf(const Factor& factor, cylinders::Budget& budget) {
  std::optional<reduction::Translation> translation =
      reduction::Translate(*factor.formula(), factor.axes(), budget);
  const std::size_t axes = factor.axes().size();
  if (!translation || translation->variables.size() != axes + translation->names.size())
    return std::nullopt;
  reduction::Peeled peeled = reduction::PeelOff(translation->claim, translation->variables,
                                                kLayerRules, translation->table, budget);
  if (peeled.peels.empty() && !reduction::WithLowerPowers(*factor.formula())) return std::nullopt;
  // A base that is false needs a variable to be a factor.
  if (peeled.base.IsFalse()) return Layers{std::move(translation->table), {}, {{{0}, peeled.base}}};
  for (std::size_t k = 0; k < translation->names.size(); ++k) {
    peeled.peels.insert(peeled.peels.begin(),
                        {reduction::Peel::Kind::kNamed, axes + k, translation->names[k]});
  }
  auto base = reduction::IndependentParts(peeled.base, peeled.variables, translation->table);
  return Layers{std::move(translation->table), std::move(peeled.peels), std::move(base)};
}

std::unique_ptr<const Factor> FactorOf(const reduction::ClaimPart& part,
                                       const cylinders::Table& table) {
  const std::size_t count = part.variables.size();
  Factor::Expander expand;
  if (auto conditions = reduction::ConditionsOf(part.claim, part.variables, table))
    expand = [own = std::move(*conditions)](const Context&) { return own; };
  return std::make_unique<Factor>(
      AxesOf(count, {}), IndicesBelow(count),
      std::make_shared<Formula>(reduction::FormulaOf(part.claim, part.variables, table)), expand);
}

/// Whether the segment between two points of a component lies in it.
bool HasStraightPaths(const Factor& factor) {
  return factor.axes().size() == 1 || IsConvex(*factor.formula());
}

class SolvedLayered final : public SolvedByStructure {
 public:
  SolvedLayered(const Factor& factor, Layers layers, const BaseSolver& solver)
      : SolvedByStructure(factor), layers_(std::move(layers)), solver_(solver) {
    for (const reduction::ClaimPart& part : layers_.base)
      factors_.push_back(FactorOf(part, layers_.table));
  }

  /// False if it is not worthwhile, or if the samples cannot be shown to land on their components.
  bool Solve(bool must_be_quick, const SolverSetting& setting) {
    if (!std::ranges::all_of(factors_, [&](const auto& part) {
          return solver_.is_worthwhile(*part, factor_, must_be_quick);
        }))
      return false;
    for (const auto& part : factors_) solved_.push_back(solver_.solve(*part, setting));
    if (CountCombinations(BaseSamples()) > kMostLayeredComponents) return false;
    const WorkingPrecision precision(kLayerBits);
    deciding::Rounder rounder(formula());
    for (Coordinates& base : Combinations(BaseSamples(), layers_.table.variables())) {
      std::ranges::replace(base, std::string(), std::string("0"));
      Place point = layers_.Lifted(RationalsOf(base), layers_.MiddleHeights());
      point.resize(factor_.axes().size());
      std::optional<deciding::Printed> printed = rounder.Round(Blurred(std::move(point)));
      if (!printed) return false;
      census_.samples.push_back(std::move(printed->text));
    }
    Summarize();
    return SamplesLand(setting);
  }

  void Load(WordReader& in, Context& context) {
    census_.samples = ReadSamples(in.Expect("samples"), factor_);
    for (const auto& part : factors_) solved_.push_back(solver_.load(*part, in, context));
    WordReader::Require(
        CountCombinations(BaseSamples()) == static_cast<double>(census_.samples.size()),
        "its samples are not those of its base");
    Summarize();
  }

  PlacedPart Label(const Site& site, const SolverSetting& setting) const override {
    try {
      return Labelled(site, setting).spot.part;
    } catch (const UnluckyDraw&) {
      if (std::optional<Spot> sample = AsSample(site, census_)) return std::move(sample->part);
      throw;
    }
  }

  FactorPath Join(const PathQuestion& question, const SolverSetting& setting) const override {
    const End from = Labelled(question.ends[0], setting);
    const End to = Labelled(question.ends[1], setting);
    FactorPath path = NoPath(formula(), from.spot, to.spot);
    path.is_proved = census_.is_proved;
    if (from.spot.part.component != to.spot.part.component) return path;
    const WorkingPrecision precision(kLayerBits);
    const std::size_t axes = factor_.axes().size();
    std::vector<std::optional<Rational>> steps(factors_.size());
    std::vector<Station> stations = StationsBetween(from, to, steps, path.is_proved, setting);
    Rational step = question.step.value_or(0);
    if (!question.step) {
      const std::vector<Place> rough =
          LiftPath(layers_, stations, axes, {}, setting.context).points;
      for (std::size_t k = 1; k < rough.size(); ++k)
        step = step + DistanceOf(rough[k - 1], rough[k]).Middle().ToRational() / 100;
      if (step == 0) step = 1;
    }
    for (int attempt = 0; attempt < kMostRefinements; ++attempt) {
      LayeredPath lifted = LiftPath(layers_, stations, axes, step, setting.context);
      if (lifted.excess == 0) {
        std::vector<Nearby> points;
        for (Place& point : lifted.points) points.push_back(Blurred(std::move(point)));
        const bool is_proved = path.is_proved;
        path = PathThrough(formula(), from.spot, to.spot, points, step, false, setting.context);
        path.is_proved = is_proved;
        return path;
      }
      // Through a root, the base needs ever finer steps.
      const double finer = 1.2 * std::pow(lifted.excess, layers_.HasPowers() ? 2 : 1) + 1;
      const bool is_too_fine = !(finer * static_cast<double>(stations.size()) < kMostStations);
      if (layers_.HasPowers() ? attempt == 0 : is_too_fine) {
        if (auto direct = solver_.join_otherwise(factor_, question, setting))
          return std::move(*direct);
      }
      if (is_too_fine) break;
      for (std::optional<Rational>& own : steps) *own = *own / std::lround(finer);
      stations = StationsBetween(from, to, steps, path.is_proved, setting);
    }
    throw UnluckyDraw("the points are connected, but no path above the base keeps to the step");
  }

  void Save(WordWriter& out, const SolverSetting& setting) const override {
    WriteLayers(layers_, out.Line("layers"));
    SaveSamples(out.Line("samples"));
    for (const auto& solved : solved_) solved->Save(out, setting);
  }

  void Verify(Verification& report, const SolverSetting& setting) const override {
    const auto words = [](const Layers& layers) {
      WordWriter out;
      WriteLayers(layers, out);
      return out.text;
    };
    const auto again = deciding::WithinEffort(
        HUGE_VAL, setting.context, [&](auto& budget) { return LayersOf(factor_, budget); });
    if (!again || !*again || words(**again) != words(layers_))
      throw VerificationFailed("its layers", "they are not those of the problem");
    for (const auto& solved : solved_) solved->Verify(report, setting);
    if (!SamplesLand(setting))
      throw VerificationFailed("its samples", "one is not on its own component");
    report.not_rechecked.emplace_back(kDecidedAgain);
  }

 private:
  struct End {
    Spot spot;
    Place place;
    std::vector<Site> in_base;
  };

  /// A point that was lifted from printed ones, and meets closed constraints to about as many
  /// digits.
  static Nearby Blurred(Place point) {
    Nearby nearby{std::move(point)};
    for (const Rational& x : nearby.middle) nearby.radius = std::max(nearby.radius, Abs(x));
    nearby.radius = nearby.radius * Power(Rational(10), -14);
    return nearby;
  }

  std::vector<FactorPoints> BaseSamples() const {
    std::vector<FactorPoints> parts;
    for (std::size_t k = 0; k < solved_.size(); ++k)
      parts.push_back({layers_.base[k].variables, solved_[k]->census().samples});
    return parts;
  }

  void Summarize() {
    std::vector<std::int64_t> euler = {1};
    for (const auto& solved : solved_) {
      census_.is_proved = census_.is_proved && solved->census().is_proved;
      std::ranges::copy(solved->census().tree, std::back_inserter(census_.tree));
      for (const std::int64_t before : std::exchange(euler, {})) {
        for (const std::int64_t own : solved->census().euler_characteristics)
          euler.push_back(before * own);
      }
    }
    if (euler.size() == census_.samples.size()) census_.euler_characteristics = std::move(euler);
  }

  /// With one component, a sample has no other to land on.
  bool SamplesLand(const SolverSetting& setting) const {
    for (std::size_t k = 0; k < census_.samples.size(); ++k) {
      const Coordinates& sample = census_.samples[k];
      if (!deciding::Rounder(formula()).Round(Blurred(RationalsOf(sample)))) return false;
      if (census_.samples.size() > 1 &&
          Labelled(SiteOf("sample", sample, factor_.axes()), setting).spot.part.component != k)
        return false;
    }
    return true;
  }

  /// The point under a spot, in one factor of the base.
  Site SiteUnder(const End& end, std::size_t k, const Site& site, const Context& context) const {
    const Nearby& point = end.spot.point;
    const bool is_exact = point.radius.Sign() == 0;
    PointStatement statement{site.given.name, site.given.line, is_exact};
    for (const std::size_t i : layers_.base[k].variables)
      statement.coordinates.push_back({end.place[i]});
    Site under = SiteOf(PointOf(statement, factors_[k]->axes()), std::nullopt);
    if (is_exact || solved_[k]->census().samples.size() == 1) return under;
    // The base's nearest point is on the true one's component if a box round both has an anchor.
    const Place errors = layers_.ErrorsAt(end.place, point.radius);
    Rational error;
    for (const std::size_t i : layers_.base[k].variables) error = error + 2 * errors[i];
    const WorkingPrecision precision(4 * kLayerBits);
    const polyline::IndexedFormula indexed(*factors_[k]->formula(), context);
    if (!polyline::Magnifier(indexed).Anchor(
            polyline::Widened(polyline::RangesOf(under.given.coordinates), Range(error).high)))
      throw UnluckyDraw(PointNotResolved(site.given).what());
    return under;
  }

  End Labelled(const Site& site, const SolverSetting& setting) const {
    if (census_.samples.empty()) throw NoPointToLieOn(site);
    End end{SpotOf(factor_, site, setting.context), {}, {}};
    end.place = layers_.Extended(end.spot.point.middle);
    PlacedPart& part = end.spot.part;
    for (std::size_t k = 0; k < factors_.size(); ++k) {
      end.in_base.push_back(SiteUnder(end, k, site, setting.context));
      const std::size_t count = solved_[k]->census().samples.size();
      if (count == 1) continue;
      const PlacedPart own =
          solver_.label(*factors_[k], *solved_[k], {&end.in_base.back(), 1}, setting).front();
      part.component = part.component * count + own.component;
      part.is_proved = part.is_proved && own.is_proved;
    }
    return end;
  }

  /// The factors of the base move one after another. Each step that is not set gets the default.
  std::vector<Station> StationsBetween(const End& from, const End& to,
                                       std::vector<std::optional<Rational>>& steps, bool& is_proved,
                                       const SolverSetting& setting) const {
    std::vector<Station> stations = {{from.place}};
    is_proved = true;
    for (std::size_t k = 0; k < factors_.size(); ++k) {
      const std::array ends = {from.in_base[k], to.in_base[k]};
      const FactorPath own = solver_.join(*factors_[k], *solved_[k], {ends, steps[k]}, setting);
      Ensure(!own.points.empty(), "points on one component of the base are joined");
      is_proved = is_proved && own.is_proved;
      const bool is_straight = own.segments_are_proved || HasStraightPaths(*factors_[k]);
      Rational longest;
      for (std::size_t j = 1; j < std::max<std::size_t>(own.points.size(), 2); ++j) {
        const Place point =
            j + 1 < own.points.size() ? RationalsOf(own.points[j]) : ends[1].given.coordinates;
        Station next{stations.back().place, is_straight};
        for (std::size_t i = 0; i < point.size(); ++i)
          next.place[layers_.base[k].variables[i]] = point[i];
        longest =
            std::max(longest, DistanceOf(next.place, stations.back().place).Upper().ToRational());
        next.is_straight = is_straight || next.place == stations.back().place;
        stations.push_back(std::move(next));
      }
      if (!steps[k]) steps[k] = longest.Sign() > 0 ? longest : 1;
    }
    // Only heights change here. The middle stations keep a curved path from looking short.
    for (int k = 0; k < (factors_.empty() ? 64 : 1); ++k) stations.push_back({to.place, true});
    return stations;
  }

  Layers layers_;
  const BaseSolver& solver_;
  std::vector<std::unique_ptr<const Factor>> factors_;
  std::vector<std::unique_ptr<SolvedFactor>> solved_;
};

}  // namespace

std::unique_ptr<SolvedFactor> SolveLayered(const Factor& factor, double effort, bool must_be_quick,
                                           const BaseSolver& solver, const SolverSetting& setting) {
  if (VariableCount(factor.axes()) != factor.axes().size()) return nullptr;
  auto layers = deciding::WithinEffort(effort, setting.context,
                                       [&](auto& budget) { return LayersOf(factor, budget); });
  if (!layers || !*layers) return nullptr;
  auto solved = std::make_unique<SolvedLayered>(factor, std::move(**layers), solver);
  try {
    return solved->Solve(must_be_quick, setting) ? std::move(solved) : nullptr;
  } catch (const UnluckyDraw&) {
    return nullptr;
  } catch (const Error& error) {
    // No site of the caller's is involved, so a sample has failed to land.
    if (error.kind() != ErrorKind::kBadInput) throw;
    return nullptr;
  }
}

std::unique_ptr<SolvedFactor> LoadLayered(const Factor& factor, WordReader& in,
                                          const BaseSolver& solver, Context& context) {
  if (!in.Accept("layers")) return nullptr;
  WordReader::Require(VariableCount(factor.axes()) == factor.axes().size(),
                      "it has layers of angles");
  auto solved =
      std::make_unique<SolvedLayered>(factor, ReadLayers(in, factor.axes().size()), solver);
  solved->Load(in, context);
  return solved;
}

}  // namespace roadmap::structure
