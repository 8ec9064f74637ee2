#include "engine/scene/structure_turns.h"

#include <algorithm>

#include "engine/deciding/decider.h"
#include "engine/scene/forecast.h"
#include "engine/structure/convex_set.h"
#include "engine/structure/spot.h"
#include "engine/structure/structure_method.h"

namespace roadmap {
namespace {

constexpr double kStructureEffortForLoad = 2e-5;
constexpr double kLeastStructureEffort = 0.05;
constexpr double kMostStructureEffort = 0.5;
/// In one variable the forecast is small at any degree, though roots that crowd make descent slow.
constexpr double kLightLoadOnALine = 24;
/// After algebra has refused.
constexpr double kLastStructureEffort = 2;

double LoadOf(const Formula& formula) { return ForecastFor(formula).Load(); }

double FirstEffortFor(double load) {
  return std::clamp(load * kStructureEffortForLoad, kLeastStructureEffort, kMostStructureEffort);
}

class Unsolved final : public structure::SolvedByStructure {
 public:
  explicit Unsolved(const Factor& factor) : SolvedByStructure(factor) {}

  PlacedPart Label(const Site& site, const SolverSetting& /*setting*/) const override {
    throw structure::NoPointToLieOn(site);
  }
  FactorPath Join(const PathQuestion& question, const SolverSetting& /*setting*/) const override {
    throw structure::NoPointToLieOn(question.ends[0]);
  }
  void Save(WordWriter& out, const SolverSetting& /*setting*/) const override {
    out.Line("unsolved");
  }
  /// It claims nothing.
  void Verify(Verification& /*report*/, const SolverSetting& /*setting*/) const override {}
};

}  // namespace

bool DoesStructureGoFirst(const Factor& factor) {
  if (factor.formula() == nullptr) return false;
  const double load = LoadOf(*factor.formula());
  if (VariableCount(factor.axes()) > 1) return load > kLightLoad;
  return load > kLightLoadOnALine || !factor.is_region();
}

std::vector<Turn> WithStructureToSolve(std::vector<Turn> turns, const Factor& factor,
                                       const FactorMethod& structure, bool will_be_drawn) {
  if (factor.formula() == nullptr) return turns;
  const auto is_algebra = [](const Turn& turn) { return !turn.subdivides(); };
  auto later = std::find_if(turns.rbegin(), turns.rend(), is_algebra).base();
  if (turns.front().name == Method::kDescent && !will_be_drawn && HasPlainStructure(factor))
    later = turns.begin() + 1;
  turns.insert(later, {Method::kStructure, &structure, kLastStructureEffort});
  if (!will_be_drawn && DoesStructureGoFirst(factor))
    turns.insert(turns.begin(),
                 {Method::kStructure, &structure, FirstEffortFor(LoadOf(*factor.formula()))});
  return turns;
}

std::vector<Turn> WithStructureToJoin(std::vector<Turn> turns, const Factor& factor,
                                      const FactorMethod& structure) {
  if (DoesStructureGoFirst(factor))
    turns.insert(turns.begin(), {Method::kStructure, &structure, kLeastStructureEffort});
  return turns;
}

bool IsBaseWorthwhile(const Factor& base, const Factor& whole, bool must_be_quick) {
  const double load = LoadOf(*base.formula());
  return load <= kLightLoad || HasPlainStructure(base) ||
         (!must_be_quick && 2 * load < LoadOf(*whole.formula()));
}

bool IsSoonSeenEmpty(const Formula& formula, const Axes& axes, const SolverSetting& setting) {
  const double load = LoadOf(formula);
  return load > kLightLoad && deciding::IsProvedEmpty(formula, axes, FirstEffortFor(load), setting);
}

std::vector<std::unique_ptr<const SolvedFactor>> SolveIfEmpty(const SplitSet& set,
                                                              const SolveRequest& request,
                                                              const SolverSetting& setting) {
  // A lone factor is looked at in its own turn, unless it is to be drawn.
  if (!request.sites.empty() || (set.factors.size() == 1 && !request.will_be_drawn)) return {};
  double load = 0;
  for (const auto& factor : set.factors) {
    if (factor->formula() != nullptr) load = std::max(load, LoadOf(*factor->formula()));
  }
  for (std::size_t f = 0; load > kLightLoad && f < set.factors.size(); ++f) {
    if (set.factors[f]->formula() == nullptr) continue;
    auto empty = structure::SolveEmpty(*set.factors[f], FirstEffortFor(load), setting);
    if (!empty) continue;
    std::vector<std::unique_ptr<const SolvedFactor>> all;
    for (const auto& factor : set.factors) all.push_back(std::make_unique<Unsolved>(*factor));
    all[f] = std::move(empty);
    return all;
  }
  return {};
}

std::unique_ptr<SolvedFactor> LoadUnsolved(const Factor& factor, WordReader& in) {
  return in.Accept("unsolved") ? std::make_unique<Unsolved>(factor) : nullptr;
}

}  // namespace roadmap
