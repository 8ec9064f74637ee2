#include "engine/deciding/pruning.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/formula/interval.h"
#include "engine/reduction/written_powers.h"

namespace roadmap::deciding {
namespace {

constexpr double kNarrowingCost = 1200;
/// Of a side, by `ReachOf`.
constexpr double kLeastReach = 1e-9;

/// The length of a side, where the whole line has length 2.
double ReachOf(const Range& side) {
  const auto squeezed = [](const Float& end) {
    const double x = std::clamp(end.ToDouble(), -1e100, 1e100);
    return x / (1 + std::fabs(x));
  };
  return squeezed(side.high) - squeezed(side.low);
}

Float CutOf(const Range& side) {
  if (side.low.Sign() < 0 && side.high.Sign() > 0) return 0.0;
  if (side.high.Sign() <= 0) return -CutOf(-side);
  return std::min(Shifted(side.low + side.high, -1), Shifted(side.low, 1) + 1.0);
}

}  // namespace

Pruner::Pruner(const Formula& formula)
    : formula_(reduction::WithProductsAsPowers(formula)),
      narrowing_(formula_, true),
      evaluator_(formula_.expressions, formula.variables()),
      is_read_(formula.variables()),
      boxes_(1) {
  for (const bool wraps : formula.wraps)
    boxes_[0].push_back(wraps ? Range(-3.25, 3.25) : Range::Whole());
  for (Expressions::Node node = 0; node < formula.expressions.size(); ++node) {
    if (formula.expressions[node].operation == Expressions::Operation::kVariable)
      is_read_[formula.expressions[node].first] = true;
  }
}

bool Pruner::MayHold(const Clause& clause) {
  const auto may_hold = [this](const Clause& part) { return MayHold(part); };
  if (clause.kind == Clause::Kind::kAll) return std::ranges::all_of(clause.parts, may_hold);
  if (clause.kind == Clause::Kind::kAny) return std::ranges::any_of(clause.parts, may_hold);
  const Atom& atom = formula_.atoms[clause.atom];
  const std::optional<int> sign = evaluator_.CentredValue(atom.value).Sign();
  return !sign || Holds(atom.relation, *sign);
}

bool Pruner::Contract(std::vector<Range>& box, cylinders::Budget& budget) {
  const auto total_reach = [&] {
    double sum = 0;
    for (const Range& side : box) sum += ReachOf(side);
    return sum;
  };
  for (double before = kInfinity; total_reach() < 0.9 * before;) {
    before = total_reach();
    const std::size_t work = narrowing_.work();
    if (!narrowing_.Narrow(formula_.root, box)) return false;
    budget.Charge(kNarrowingCost * static_cast<double>(narrowing_.work() - work + box.size()));
  }
  if (!std::ranges::all_of(box, &Range::IsBounded)) return true;
  budget.Charge(kNarrowingCost / 4 *
                static_cast<double>(formula_.expressions.size() * (box.size() + 2)));
  evaluator_.SetBox(box);
  return MayHold(formula_.root);
}

bool Pruner::Advance(cylinders::Budget& budget) {
  const WorkingPrecision precision(64);
  while (!boxes_.empty()) {
    budget.Charge(kNarrowingCost * static_cast<double>(formula_.expressions.size()) / 4);
    // A box that is left half narrowed for want of work still holds its part of the set.
    std::vector<Range>& box = boxes_.back();
    if (!Contract(box, budget)) {
      boxes_.pop_back();
      continue;
    }
    const auto reach = [&](std::size_t i) { return is_read_[i] ? ReachOf(box[i]) : 0; };
    std::size_t widest = 0;
    for (std::size_t i = 1; i < box.size(); ++i) widest = reach(i) > reach(widest) ? i : widest;
    if (reach(widest) < kLeastReach) return false;
    std::vector<Range> upper = box;
    upper[widest].low = box[widest].high = CutOf(box[widest]);
    boxes_.push_back(std::move(upper));
  }
  return true;
}

}  // namespace roadmap::deciding
