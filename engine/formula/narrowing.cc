#include "engine/formula/narrowing.h"

#include <algorithm>
#include <optional>
#include <utility>

namespace roadmap {

bool Narrowing::Narrow(const Clause& clause, std::vector<Range>& box) {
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

bool Narrowing::ByAtom(const Atom& atom, std::vector<Range>& box) {
  if (atom.relation == Relation::kNotEqual) return true;
  const std::vector<Expressions::Node> nodes = formula_.expressions.Needed({&atom.value, 1});
  evaluator_.SetBox(box);
  for (const Expressions::Node node : nodes) ranges_[node] = evaluator_.Value(node);
  const Range allowed(Holds(atom.relation, -1) ? -kInfinity : 0,
                      Holds(atom.relation, 1) ? kInfinity : 0);
  if (minds_strictness_ && atom.relation == Relation::kGreater &&
      ranges_[atom.value].high.Sign() <= 0)
    return false;
  if (!Within(atom.value, allowed)) return false;
  work_ += nodes.size();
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

bool Narrowing::Within(Expressions::Node node, const Range& range) {
  ranges_[node] = Intersection(ranges_[node], range);
  return !ranges_[node].IsEmpty();
}

bool Narrowing::SizeWithin(Expressions::Node node, const Range& size) {
  if (ranges_[node].low > -size.low) return Within(node, size);
  return Within(node, ranges_[node].high < size.low ? -size : Hull(size, -size));
}

/// Where node·factor lies in `product`.
bool Narrowing::FactorWithin(Expressions::Node node, const Range& product, const Range& factor) {
  return (product.MayBeZero() && factor.MayBeZero()) || Within(node, product / factor);
}

bool Narrowing::ToOperands(const Expressions::Instruction& instruction, const Range& result) {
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

}  // namespace roadmap
