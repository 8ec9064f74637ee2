#include "engine/formula/bounds.h"

#include <algorithm>

#include "engine/formula/far_field.h"
#include "engine/formula/narrowing.h"

namespace roadmap {
namespace {

/// For each node, whether it reads at most one variable.
std::vector<bool> ReadsOneVariable(const Expressions& expressions) {
  constexpr int kNone = -1;
  constexpr int kMany = -2;
  std::vector<int> read(expressions.size(), kNone);
  std::vector<bool> result;
  for (Expressions::Node node = 0; node < read.size(); ++node) {
    const auto [operation, first, second] = expressions[node];
    if (operation == Expressions::Operation::kVariable) read[node] = static_cast<int>(first);
    if (expressions[node].Operands() > 0) read[node] = read[first];
    if (expressions[node].Operands() > 1 && read[second] != kNone && read[second] != read[node]) {
      read[node] = read[node] == kNone ? read[second] : kMany;
    }
    result.push_back(read[node] != kMany);
  }
  return result;
}

}  // namespace

std::optional<std::vector<Interval>> ProveBounds(const Formula& formula, const Context& context) {
  const WorkingPrecision precision(64);
  std::vector<Range> box(formula.variables(), Range::Whole());
  const auto open_ends = [&] {
    std::size_t count = 0;
    for (std::size_t i = 0; i < box.size(); ++i) {
      if (!formula.wraps[i]) count += !IsFinite(box[i].low) + !IsFinite(box[i].high);
    }
    return count;
  };
  // Stated bounds come first, since they make it needless to read thousands of obstacles.
  Narrowing narrowing(formula);
  const std::vector<bool> is_simple = ReadsOneVariable(formula.expressions);
  for (const Clause& part : formula.root.parts) {
    if (part.kind == Clause::Kind::kAtom && is_simple[formula.atoms[part.atom].value] &&
        !narrowing.Narrow(part, box)) {
      return std::nullopt;
    }
  }
  for (std::size_t before = -1; open_ends() > 0 && open_ends() < before;) {
    context.Checkpoint();
    before = open_ends();
    if (!narrowing.Narrow(formula.root, box)) return std::nullopt;
  }
  if (open_ends() > 0) {
    BoundByGrowth(formula, box, context);
    if (std::ranges::any_of(box, &Range::IsEmpty)) return std::nullopt;
    for (int round = 0; round < 4; ++round) {
      if (!narrowing.Narrow(formula.root, box)) return std::nullopt;
    }
  }
  std::vector<Interval> bounds;
  for (const Range& side : box) {
    bounds.emplace_back(side.low.ToDouble(ARF_RND_FLOOR), side.high.ToDouble(ARF_RND_CEIL));
  }
  return bounds;
}

}  // namespace roadmap
