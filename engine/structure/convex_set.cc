#include "engine/structure/convex_set.h"

#include <utility>

#include "engine/deciding/decider.h"
#include "engine/deciding/exact_search.h"
#include "engine/points/point_text.h"
#include "engine/structure/convexity.h"
#include "engine/structure/spot.h"

namespace roadmap::structure {
namespace {

/// For proving again what took less the first time.
constexpr double kEffortToVerify = 300;

std::optional<std::vector<Coordinates>> OnePointOf(const Factor& factor, double effort,
                                                   const SolverSetting& setting) {
  const Formula& formula = *factor.formula();
  const auto rows = RowsOf(formula);
  if (!rows)
    return deciding::FindPoints(formula, factor.axes(), deciding::Goal::kOnePoint, effort, setting);
  // No other method is faster on a polyhedron, so no effort bounds this.
  cylinders::Budget budget(HUGE_VAL, setting.context);
  const auto point = InnerPoint(*rows, formula.variables(), budget);
  if (!point) return std::vector<Coordinates>();
  std::optional<deciding::Printed> printed =
      deciding::Rounder(formula).Round(deciding::Nearby{*point});
  if (!printed) throw deciding::NotPrintable();
  return std::vector<Coordinates>{std::move(printed->text)};
}

class SolvedConvex final : public SolvedByStructure {
 public:
  SolvedConvex(const Factor& factor, std::vector<Coordinates> samples) : SolvedByStructure(factor) {
    SetContractible(std::move(samples));
  }

  PlacedPart Label(const Site& site, const SolverSetting& setting) const override {
    try {
      return Placed(site, setting.context).part;
    } catch (const UnluckyDraw&) {
      if (std::optional<Spot> sample = AsSample(site, census_)) return std::move(sample->part);
      throw;
    }
  }

  FactorPath Join(const PathQuestion& question, const SolverSetting& setting) const override {
    const Spot from = Placed(question.ends[0], setting.context);
    return StraightPath(formula(), from, Placed(question.ends[1], setting.context), question.step,
                        setting.context);
  }

  void Save(WordWriter& out, const SolverSetting& /*setting*/) const override {
    if (census_.samples.empty()) {
      out.Line("empty");
    } else {
      out.Line("convex") << census_.samples.front();
    }
  }

  void Verify(Verification& report, const SolverSetting& setting) const override {
    const auto points = OnePointOf(factor_, kEffortToVerify, setting);
    if (!points || points->size() != census_.samples.size())
      throw VerificationFailed("its structure", "whether the set is empty is not as it says");
    if (!census_.samples.empty()) {
      if (!IsConvex(formula())) throw VerificationFailed("its structure", "the set is not convex");
      if (*points != census_.samples) RequireOnTheSet(census_.samples.front());
    }
    report.not_rechecked.emplace_back(kDecidedAgain);
  }

 private:
  Spot Placed(const Site& site, const Context& context) const {
    if (census_.samples.empty()) throw NoPointToLieOn(site);
    return SpotOf(factor_, site, context);
  }

  /// Up to its rounding.
  void RequireOnTheSet(const Coordinates& sample) const {
    deciding::Nearby point{RationalsOf(sample)};
    for (const Rational& x : point.middle)
      point.radius = std::max(point.radius, Abs(x) * Power(Rational(10), -16));
    if (!deciding::Rounder(formula()).Round(point))
      throw VerificationFailed("its sample", "it is not in the set");
  }
};

}  // namespace

std::unique_ptr<SolvedFactor> SolveConvex(const Factor& factor, double effort,
                                          const SolverSetting& setting) {
  std::optional<std::vector<Coordinates>> points = OnePointOf(factor, effort, setting);
  return points ? std::make_unique<SolvedConvex>(factor, std::move(*points)) : nullptr;
}

std::unique_ptr<SolvedFactor> SolveEmpty(const Factor& factor, double effort,
                                         const SolverSetting& setting) {
  if (!deciding::IsProvedEmpty(*factor.formula(), factor.axes(), effort, setting)) return nullptr;
  return std::make_unique<SolvedConvex>(factor, std::vector<Coordinates>());
}

std::unique_ptr<SolvedFactor> LoadConvex(const Factor& factor, WordReader& in) {
  std::vector<Coordinates> samples;
  if (in.Accept("convex")) {
    samples.push_back(in.Decimals(factor.axes().size()));
  } else if (!in.Accept("empty")) {
    return nullptr;
  }
  return std::make_unique<SolvedConvex>(factor, std::move(samples));
}

}  // namespace roadmap::structure
