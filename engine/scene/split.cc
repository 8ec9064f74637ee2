#include "engine/scene/split.h"

#include <algorithm>
#include <mutex>
#include <utility>

#include "engine/formula/parts.h"
#include "engine/method/scene_words.h"
#include "engine/reduction/written_powers.h"

namespace roadmap {
namespace {

/// Up to these counts, expanding every constraint costs little beside any method.
constexpr std::size_t kFewInequalities = 64;
constexpr std::size_t kFewAngles = 4;
constexpr double kFewProducts = 1e7;

/// The whole problem's conditions, for the factors that come to need theirs.
class SharedConditions {
 public:
  explicit SharedConditions(Factor::Expander expand) : expand_(std::move(expand)) {}

  /// Those in the given variables. A constant one holds or fails for all factors alike.
  std::vector<Condition> In(const Indices& variables, const Context& context) {
    const std::lock_guard lock(mutex_);
    if (!all_) all_ = expand_(context);
    std::vector<Condition> own;
    for (const Condition& condition : *all_) {
      const Indices used = condition.value.UsedVariables();
      if (!used.empty() && std::ranges::count(variables, used.front()) == 0) continue;
      Ensure(std::ranges::includes(variables, used), "a constraint lies in one factor");
      own.push_back({condition.value.InVariables(variables), condition.relation, condition.line});
    }
    return own;
  }

 private:
  Factor::Expander expand_;
  std::mutex mutex_;
  std::optional<std::vector<Condition>> all_;
};

}  // namespace

Split SplitFor(const Problem& problem, Method method) {
  if (method == Method::kRoadmap) return Split::kWhole;
  if (!problem.is_plain) return Split::kByFormula;
  if (!problem.ranks.empty() || method == Method::kDescent) return Split::kByPolynomials;
  if (method == Method::kStructure || reduction::ExpansionWork(problem.formula) > kFewProducts)
    return Split::kByFormula;
  const std::size_t inequalities = std::ranges::count_if(
      problem.constraints, [](const Constraint& c) { return c.relation != Relation::kEqual; });
  // Only its factors show that x*y != 0 is a product.
  const bool may_split_further =
      std::ranges::count(problem.constraints, Relation::kNotEqual, &Constraint::relation) > 0;
  return method == Method::kCells || inequalities > kFewInequalities ||
                 (problem.AngleCount() > kFewAngles && inequalities > 0 && !may_split_further)
             ? Split::kByFormula
             : Split::kByPolynomials;
}

SplitSet SplitInto(Split split, const std::shared_ptr<const Problem>& problem,
                   Factor::Expander expand, const Context& context) {
  const Axes& axes = problem->axes;
  SplitSet set{split, axes};
  WordReader::Require(split == Split::kByFormula ? problem->ranks.empty()
                                                 : problem->is_plain || split == Split::kWhole,
                      "its problem cannot be split as it says");
  const std::shared_ptr<const Formula> formula(problem, &problem->formula);
  std::vector<FormulaPart> parts;
  if (split == Split::kWhole)
    parts = {{IndicesBelow(axes.size()), problem->ranks.empty() ? formula : nullptr}};
  if (split != Split::kWhole && problem->ranks.empty()) parts = IndependentParts(formula);

  if (split != Split::kByPolynomials) {
    const auto shared = std::make_shared<SharedConditions>(std::move(expand));
    for (FormulaPart& part : parts) {
      const Factor::Expander own =
          [shared, variables = VariablesOn(axes, part.variables)](const Context& later) {
            return shared->In(variables, later);
          };
      set.factors.push_back(std::make_unique<Factor>(axes, std::move(part.variables),
                                                     std::move(part.formula),
                                                     problem->is_plain ? own : nullptr));
    }
    return set;
  }
  set.conditions = expand(context);
  // A constraint that cancels to a constant may go with another factor than it does as written.
  const bool has_constant =
      parts.size() > 1 && std::ranges::any_of(*set.conditions, [](const Condition& c) {
        return c.value.Degree() <= 0;
      });
  for (Block& block : IndependentBlocks(*set.conditions, VariableCount(axes))) {
    Indices kept = AxesWith(axes, block.variables);
    const auto same = std::ranges::find(parts, kept, &FormulaPart::variables);
    const bool has_formula = same != parts.end() && !has_constant;
    set.factors.push_back(std::make_unique<Factor>(
        axes, std::move(kept), has_formula ? same->formula : nullptr,
        [own = std::move(block.conditions)](const Context&) { return own; }));
  }
  return set;
}

}  // namespace roadmap
