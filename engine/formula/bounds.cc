#include "engine/formula/bounds.h"

#include <algorithm>

#include "engine/formula/far_field.h"
#include "engine/formula/range_evaluator.h"

namespace roadmap {
namespace {

/// Each member returns false if the box is left empty.
class Narrowing {
 public:
  explicit Narrowing(const Formula& formula)
      : formula_(formula),
        evaluator_(formula.expressions, formula.variables()),
        ranges_(formula.expressions.size()) {}

  bool Narrow(const Clause& clause, std::vector<Range>& box) {
    if (clause.kind == Clause::Kind::kAtom) return ByAtom(formula_.atoms[clause.atom], box);
    if (clause.kind == Clause::Kind::kAll) {
      return std::ranges::all_of(clause.parts, [&](const Clause& c) { return Narrow(c, box); });
    }
    std::optional<std::vector<Range>> hull;
    for (const Clause& part : clause.parts) {
      std::vector<Range> branch = box;
      if (!Narrow(part, branch)) continue;
      for (std::size_t i = 0; hull && i < box.size(); ++i) branch[i] = Hull(branch[i], (*hull)[i]);
      hull = std::move(branch);
    }
    if (hull) box = std::move(*hull);
    return hull.has_value();
  }

 private:
  bool ByAtom(const Atom& atom, std::vector<Range>& box) {
    if (atom.relation == Relation::kNotEqual) return true;
    const std::vector<Expressions::Node> nodes = formula_.expressions.Needed({&atom.value, 1});
    evaluator_.SetBox(box);
    for (const Expressions::Node node : nodes) ranges_[node] = evaluator_.Value(node);
    const Range allowed(Holds(atom.relation, -1) ? -kInfinity : 0,
                        Holds(atom.relation, 1) ? kInfinity : 0);
    if (!Within(atom.value, allowed)) return false;
    for (std::size_t k = nodes.size(); k-- > 0;) {
      const Expressions::Instruction& instruction = formula_.expressions[nodes[k]];
      if (instruction.Operands() > 0 && !ToOperands(instruction, ranges_[nodes[k]])) return false;
      if (instruction.operation == Expressions::Operation::kVariable &&
          !formula_.wraps[instruction.first]) {
        box[instruction.first] = ranges_[nodes[k]];
      }
    }
    return true;
  }

  bool Within(Expressions::Node node, const Range& range) {
    ranges_[node] = Intersection(ranges_[node], range);
    return !ranges_[node].IsEmpty();
  }

  bool SizeWithin(Expressions::Node node, const Range& size) {
    if (ranges_[node].low > -size.low) return Within(node, size);
    return Within(node, ranges_[node].high < size.low ? -size : Hull(size, -size));
  }

  /// Where node·factor lies in `product`.
  bool FactorWithin(Expressions::Node node, const Range& product, const Range& factor) {
    return (product.MayBeZero() && factor.MayBeZero()) || Within(node, product / factor);
  }

  bool ToOperands(const Expressions::Instruction& instruction, const Range& result) {
    using enum Expressions::Operation;
    const auto [operation, a, b] = instruction;
    switch (operation) {
      case kAdd:
        return Within(a, result - ranges_[b]) && Within(b, result - ranges_[a]);
      case kSubtract:
        return Within(a, result + ranges_[b]) && Within(b, ranges_[a] - result);
      case kMultiply:
        if (a == b) return result.high.Sign() >= 0 && SizeWithin(a, Root(result, 2));
        return FactorWithin(a, result, ranges_[b]) && FactorWithin(b, result, ranges_[a]);
      case kDivide:
        return Within(a, result * ranges_[b]) && FactorWithin(b, ranges_[a], result);
      case kMin:
        return Within(a, {result.low, kInfinity}) && Within(b, {result.low, kInfinity});
      case kMax:
        return Within(a, {-kInfinity, result.high}) && Within(b, {-kInfinity, result.high});
      case kPower:
        return b % 2 == 0 ? SizeWithin(a, Root(result, b)) : Within(a, Root(result, b));
      case kRoot:
        return Within(a, Power(result, b));
      case kAbs:
        return SizeWithin(a, result);
      default:
        return true;
    }
  }

  const Formula& formula_;
  RangeEvaluator evaluator_;
  std::vector<Range> ranges_;
};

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
