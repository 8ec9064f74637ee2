#include "engine/cones/cone_method.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <utility>

#include "engine/geometry/path_limit.h"
#include "engine/gluing/moved_point.h"
#include "engine/method/region_paths.h"
#include "engine/reduction/simplex.h"

namespace roadmap {
namespace {

constexpr double kEffortForWeights = 0.2;
constexpr slong kMostWeightBits = 8;

using Weights = std::vector<slong>;

std::optional<Weights> WeightsOf(const Region& region, Context& context) {
  const std::size_t n = region.variables();
  std::set<std::vector<slong>> differences;
  for (const Condition& condition : region.conditions()) {
    const std::vector<Term> terms = condition.value.PrimitiveTerms(n);
    if (!condition.Allows(0) || condition.value.Degree() <= 0) return std::nullopt;
    for (const Term& term : terms) {
      std::vector<slong> difference(n);
      std::ranges::transform(term.exponents, terms.front().exponents, difference.begin(),
                             std::minus());
      if (std::ranges::count(term.exponents, 0) == std::ssize(difference)) return std::nullopt;
      differences.insert(std::move(difference));
    }
  }
  std::vector<reduction::LinearRow> rows;
  for (const std::vector<slong>& difference : differences)
    rows.push_back({{difference.begin(), difference.end()}, 0, Relation::kEqual});
  for (std::size_t i = 0; i < n; ++i) {
    rows.push_back({std::vector<Integer>(n), -1, Relation::kGreaterOrEqual});
    rows.back().slopes[i] = 1;
  }
  std::optional<std::vector<Rational>> found;
  try {
    cylinders::Budget budget(kEffortForWeights, context);
    found = reduction::FeasiblePoint(rows, n, budget);
  } catch (const cylinders::OutOfWork&) {
    return std::nullopt;
  }
  if (!found) return std::nullopt;
  Integer scale = 1;
  for (const Rational& w : *found) fmpz_lcm(scale.get(), scale.get(), fmpq_denref(w.get()));
  Weights weights;
  for (const Rational& w : *found) {
    const Rational whole = w * Rational(scale);
    if (whole.Bits() > kMostWeightBits) return std::nullopt;
    weights.push_back(fmpz_get_si(fmpq_numref(whole.get())));
  }
  return weights;
}

bool IsSingularAtOrigin(const Region& region) {
  const std::vector<Rational> origin(region.variables());
  return std::ranges::any_of(region.conditions(), [&](const Condition& condition) {
    return std::ranges::all_of(IndicesBelow(origin.size()), [&](std::size_t i) {
      return condition.value.Derivative(i)(origin) == 0;
    });
  });
}

class SolvedCone final : public SolvedFactor {
 public:
  SolvedCone(const Region& region, Weights weights)
      : region_(region),
        weights_(std::move(weights)),
        census_{.samples = {Coordinates(region.variables(), "0")}, .is_proved = true} {}

  Method method() const override { return Method::kStructure; }
  const Census& census() const override { return census_; }

  PlacedPart Label(const Site& site, const SolverSetting& setting) const override {
    return PartOf(region_, site, PlaceIn(region_, site, setting), Others::kNone, setting);
  }

  FactorPath Join(const PathQuestion& question, const SolverSetting& setting) const override {
    FactorPath path{{Label(question.ends[0], setting), Label(question.ends[1], setting)}, {}, true};
    const std::array ends = {question.ends[0].placement->point, question.ends[1].placement->point};
    const Rational speed = std::max(SpeedOf(*ends[0]), SpeedOf(*ends[1]));
    const Rational step = question.step.value_or(speed > 0 ? speed / 50 : 1);
    // A hundredth more leaves room to round the points.
    const double moves = std::ceil(1.01 * Ball(speed / step).Upper().ToDouble()) + 1;
    RequireFewPathPoints(2 * moves + 1, setting.context);
    const auto count = static_cast<slong>(moves);
    const RoundingTest any = [](const Box&, const Float&, slong) { return true; };
    for (slong k = -count; k <= count; ++k) {
      setting.context.Checkpoint();
      std::vector<Rational> scales;
      for (const slong w : weights_) scales.push_back(Power(Rational(std::abs(k), count), w));
      const MovedPoint point(ends[k < 0 ? 0 : 1], scales, std::vector<Rational>(scales.size()));
      Coordinates text = RoundPoint(point, region_.axes(), any, {{}, step});
      if (path.points.empty() || text != path.points.back()) path.points.push_back(std::move(text));
    }
    return path;
  }

  Drawing Draw(std::span<const Site> /*sites*/, const SolverSetting& /*setting*/) const override {
    return {{}, {{census_.samples.front(), 0}}, {}};
  }
  void Save(WordWriter& out, const SolverSetting& /*setting*/) const override { out.Line("cone"); }
  void Verify(Verification& report, const SolverSetting& /*setting*/) const override {
    report.not_rechecked.emplace_back(
        "that the set is a cone, beyond finding its weights again by the same exact code");
  }

 private:
  /// A bound on how fast the point moves with t ≤ 1.
  Rational SpeedOf(const RefinablePoint& point) const {
    const WorkingPrecision precision(kInitialBits);
    Box velocity;
    for (std::size_t i = 0; i < weights_.size(); ++i)
      velocity.push_back(point.Enclosure(kInitialBits)[i] * Ball(Rational(weights_[i])));
    return Distance(velocity, Box(velocity.size()), velocity.size()).Upper().ToRational();
  }

  const Region& region_;
  Weights weights_;
  Census census_;
};

class ByCone final : public FactorMethod {
 public:
  PlacedPart Place(const Factor& factor, const Site& site,
                   const SolverSetting& setting) const override {
    return PlaceOnRegion(factor, site, setting);
  }

  std::optional<FactorPath> JoinAtOnce(const Factor& factor, const PathQuestion& question,
                                       std::optional<double> /*effort*/,
                                       const SolverSetting& setting) const override {
    const std::unique_ptr<SolvedFactor> solved = Solve(factor, {}, setting);
    return solved ? std::optional(solved->Join(question, setting)) : std::nullopt;
  }

  std::optional<Error> Obstacle(const Factor& /*factor*/,
                                const SolverSetting& /*setting*/) const override {
    return std::nullopt;
  }

  std::unique_ptr<SolvedFactor> Solve(const Factor& factor, const SolveRequest& /*request*/,
                                      const SolverSetting& setting) const override {
    const Region& region = factor.region(setting.context);
    std::optional<Weights> weights = WeightsOf(region, setting.context);
    if (!weights || !IsSingularAtOrigin(region)) return nullptr;
    return std::make_unique<SolvedCone>(region, std::move(*weights));
  }

  std::unique_ptr<SolvedFactor> Load(const Factor& factor, WordReader& in,
                                     Context& context) const override {
    if (!in.Accept("cone")) return nullptr;
    std::optional<Weights> weights = WeightsOf(factor.region(context), context);
    in.Require(weights.has_value(), "its set is no cone");
    return std::make_unique<SolvedCone>(factor.region(context), std::move(*weights));
  }
};

}  // namespace

const FactorMethod& ConeMethod() {
  static const ByCone method;
  return method;
}

}  // namespace roadmap
