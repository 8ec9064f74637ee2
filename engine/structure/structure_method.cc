#include "engine/structure/structure_method.h"

#include <algorithm>
#include <utility>

#include "engine/structure/convex_set.h"
#include "engine/structure/convexity.h"
#include "engine/structure/layered_set.h"
#include "engine/structure/line_set.h"
#include "engine/structure/spot.h"

namespace roadmap {
namespace {

/// Where the request has none, as with `--method structure`.
constexpr double kEffortUnasked = 30;
/// No other method is faster on these, so they get at least this.
constexpr double kLeastEffortOnALine = 5;
constexpr double kLeastEffortIfConvex = 1;
/// With more, a set is cluttered, and reading all its atoms again costs as much as cells do.
constexpr std::size_t kMostAtomsToPeel = 400;

class ByStructure final : public FactorMethod {
 public:
  explicit ByStructure(structure::BaseSolver solver) : solver_(std::move(solver)) {}

  PlacedPart Place(const Factor& factor, const Site& site,
                   const SolverSetting& setting) const override {
    if (const auto line = AsLine(factor, 0, setting.context)) return line->Label(site, setting);
    return structure::SpotOf(factor, site, setting.context).part;
  }

  std::optional<FactorPath> JoinAtOnce(const Factor& factor, const PathQuestion& question,
                                       std::optional<double> effort,
                                       const SolverSetting& setting) const override {
    if (!effort) return std::nullopt;
    try {
      if (const auto line = AsLine(factor, *effort, setting.context))
        return line->Join(question, setting);
      if (structure::IsConvex(*factor.formula())) {
        const structure::Spot from = structure::SpotOf(factor, question.ends[0], setting.context);
        return StraightPath(*factor.formula(), from,
                            structure::SpotOf(factor, question.ends[1], setting.context),
                            question.step, setting.context);
      }
      if (const auto layered = AsLayered(factor, *effort, true, setting))
        return layered->Join(question, setting);
    } catch (const UnluckyDraw&) {
      return std::nullopt;
    }
    return std::nullopt;
  }

  std::optional<Error> Obstacle(const Factor& /*factor*/,
                                const SolverSetting& /*setting*/) const override {
    return std::nullopt;
  }

  std::unique_ptr<SolvedFactor> Solve(const Factor& factor, const SolveRequest& request,
                                      const SolverSetting& setting) const override {
    const double effort = request.effort.value_or(kEffortUnasked);
    const Formula& formula = *factor.formula();
    std::unique_ptr<SolvedFactor> solved = AsLine(factor, effort, setting.context);
    if (!solved && structure::IsConvex(formula))
      solved = structure::SolveConvex(factor, std::max(effort, kLeastEffortIfConvex), setting);
    // An exact point is on the set, or else is refused by whoever places it.
    const bool may_be_empty =
        std::ranges::none_of(request.sites, [](const Site& site) { return site.given.is_exact; });
    if (!solved && may_be_empty) solved = structure::SolveEmpty(factor, effort, setting);
    if (!solved) solved = AsLayered(factor, effort, false, setting);
    if (solved || request.effort) return solved;
    throw Error(
        ErrorKind::kUnsupported, "NO_STRUCTURE",
        "the set is not seen to be empty, convex or in one variable, and no variable can be "
        "taken out; leave out --method");
  }

  std::unique_ptr<SolvedFactor> Load(const Factor& factor, WordReader& in,
                                     Context& context) const override {
    std::unique_ptr<SolvedFactor> solved = structure::LoadConvex(factor, in);
    if (!solved) solved = structure::LoadLine(factor, in, context);
    if (!solved) solved = structure::LoadLayered(factor, in, solver_, context);
    return solved;
  }

 private:
  static std::unique_ptr<SolvedFactor> AsLine(const Factor& factor, double effort,
                                              Context& context) {
    if (VariableCount(factor.axes()) != 1) return nullptr;
    return structure::SolveLine(factor, std::max(effort, kLeastEffortOnALine), context);
  }

  std::unique_ptr<SolvedFactor> AsLayered(const Factor& factor, double effort, bool must_be_quick,
                                          const SolverSetting& setting) const {
    if (factor.formula()->atoms.size() > kMostAtomsToPeel) return nullptr;
    return structure::SolveLayered(factor, effort, must_be_quick, solver_, setting);
  }

  structure::BaseSolver solver_;
};

}  // namespace

std::unique_ptr<const FactorMethod> StructureMethod(structure::BaseSolver solver) {
  return std::make_unique<ByStructure>(std::move(solver));
}

bool HasPlainStructure(const Factor& factor) {
  return VariableCount(factor.axes()) == 1 || structure::IsConvex(*factor.formula());
}

}  // namespace roadmap
