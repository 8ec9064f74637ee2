#include "engine/deciding/exact_search.h"

#include <algorithm>
#include <ranges>
#include <utility>

#include "engine/deciding/orders.h"
#include "engine/reduction/simplex.h"
#include "engine/runtime/error.h"

namespace roadmap::deciding {

using cylinders::Budget;
using cylinders::Tower;

void ExactSearch::Relax(Part& part, Budget& budget) {
  const auto& [variables, claim] = part.part;
  const reduction::Linearized linear = reduction::Linearize(claim, variables, translation_.table);
  const auto point = linear.is_exact ? InnerPoint(linear.rows, linear.columns, budget)
                                     : FeasiblePoint(linear.rows, linear.columns, budget);
  if (point && !linear.is_exact) return;
  part.points.emplace();
  if (!point) return;
  Tower& tower = part.points->emplace_back(translation_.table.variables());
  for (std::size_t k = 0; k < variables.size(); ++k)
    tower.Push(variables[k], cylinders::NumberOf((*point)[k]));
}

void ExactSearch::Work(Part& part, double effort, Context& context) {
  part.is_relaxed = part.is_relaxed || WithinEffort(effort / 2, context, [&](Budget& budget) {
                      Relax(part, budget);
                      return true;
                    });
  cylinders::Table& table = translation_.table;
  const Matrix<std::size_t> orders = OrdersFor(part.part, table);
  for (std::size_t k = 0; k < orders.size() && !part.points; ++k) {
    const double share =
        static_cast<double>(k == 0 ? 2 : 1) / static_cast<double>(orders.size() + 1);
    part.points = WithinEffort(share * effort, context, [&](Budget& budget) {
      return Cover(part.part.claim, Tower(table.variables()), orders[k], goal_, table, budget);
    });
  }
}

std::vector<Tower> ExactSearch::Lifted(Budget& budget) {
  cylinders::Table& table = translation_.table;
  double count = 1;
  for (const Part& part : parts_) count *= static_cast<double>(part.points->size());
  budget.Charge(count * 50'000);
  std::vector<Tower> points;
  for (std::size_t number = 0; number < static_cast<std::size_t>(count); ++number) {
    Tower point(table.variables());
    std::size_t rest = number;
    for (const Part& part : parts_) {
      const Tower& own = (*part.points)[rest % part.points->size()];
      rest /= part.points->size();
      // A copy, since a number may come to be stated by those below it.
      for (const std::size_t i : own.order())
        point.Push(i, std::make_shared<cylinders::Number>(*own[i]));
    }
    for (const reduction::Peel& peel : std::views::reverse(peeled_->peels)) {
      std::vector<Tower> above =
          Cover(peel.condition, point, {peel.variable}, Goal::kOnePoint, table, budget);
      Ensure(!above.empty(), "a point of the base lies under a point of the set");
      point = std::move(above.front());
    }
    points.push_back(std::move(point));
  }
  return points;
}

std::optional<std::vector<Tower>> ExactSearch::Advance(double effort, Context& context) {
  if (!peeled_) {
    peeled_ = WithinEffort(effort, context, [&](Budget& budget) {
      return reduction::PeelOff(translation_.claim, translation_.variables, {}, translation_.table,
                                budget);
    });
    if (!peeled_) return std::nullopt;
    if (peeled_->base.IsFalse()) return std::vector<Tower>();
    for (auto& part :
         reduction::IndependentParts(peeled_->base, peeled_->variables, translation_.table))
      parts_.push_back({std::move(part)});
  }
  const auto is_open = [](const Part& part) { return !part.points; };
  const auto open = static_cast<double>(std::ranges::count_if(parts_, is_open));
  for (Part& part : parts_) {
    if (!part.points) Work(part, effort / open, context);
    if (part.points && part.points->empty()) return std::vector<Tower>();
  }
  if (std::ranges::any_of(parts_, is_open)) return std::nullopt;
  return WithinEffort(2 * effort, context, [&](Budget& budget) { return Lifted(budget); });
}

}  // namespace roadmap::deciding
