#include "engine/gluing/squares.h"

#include <algorithm>

#include "engine/problem/polynomial_form.h"

namespace roadmap {
namespace {

/// The terms of a sum, if each is a constant times an even power.
struct SignedSquares {
  /// False if one is not. `sign` is that of the factor before the node.
  bool Add(const Expressions& expressions, Expressions::Node node, int sign) {
    using enum Expressions::Operation;
    const auto [operation, first, second] = expressions[node];
    if (++visits > kMostVisits) return false;
    if (operation == kConstant) return expressions.ValueOf(node) == 0;
    if (operation == kAdd || operation == kSubtract)
      return Add(expressions, first, sign) &&
             Add(expressions, second, operation == kAdd ? sign : -sign);
    if (operation == kMultiply && first != second) {
      const bool is_left = expressions[first].operation == kConstant;
      if (!is_left && expressions[second].operation != kConstant) return false;
      return Add(expressions, is_left ? second : first,
                 sign * expressions.ValueOf(is_left ? first : second).Sign());
    }
    if (operation != kMultiply && (operation != kPower || second % 2 != 0)) return false;
    if (sign != 0) (sign > 0 ? added : subtracted).push_back(first);
    return true;
  }

  /// Shared sums can stand for exponentially many terms.
  static constexpr std::size_t kMostVisits = 10'000;
  std::vector<Expressions::Node> added;
  std::vector<Expressions::Node> subtracted;
  std::size_t visits = 0;
};

void CollectBases(const Formula& formula, const Clause& clause,
                  std::vector<Expressions::Node>& bases) {
  if (clause.kind == Clause::Kind::kAll) {
    for (const Clause& part : clause.parts) CollectBases(formula, part, bases);
  }
  if (clause.kind != Clause::Kind::kAtom) return;
  const Atom& atom = formula.atoms[clause.atom];
  SignedSquares squares;
  if (!Holds(atom.relation, 0) || !squares.Add(formula.expressions, atom.value, 1)) return;
  if (squares.added.empty())
    bases.insert(bases.end(), squares.subtracted.begin(), squares.subtracted.end());
  if (squares.subtracted.empty() && atom.relation == Relation::kEqual)
    bases.insert(bases.end(), squares.added.begin(), squares.added.end());
}

}  // namespace

std::optional<Polynomials> EquationsUnderSquares(const Factor& factor, const Context& context) {
  if (factor.formula() == nullptr) return std::nullopt;
  std::vector<Expressions::Node> bases;
  CollectBases(*factor.formula(), factor.formula()->root, bases);
  if (bases.size() < 2) return std::nullopt;
  StraightLineProgram program;
  const std::vector<StraightLineProgram::Node> nodes =
      RecordPolynomials(factor.formula()->expressions, bases, factor.axes(), program);
  const Region& region = factor.region(context);
  return Joined(program.Expand(nodes, region.variables(), context), region.equations());
}

}  // namespace roadmap
