#include "engine/reduction/translation.h"

#include <algorithm>
#include <map>
#include <span>
#include <utility>

#include "engine/lowering/elimination.h"
#include "engine/reduction/written_powers.h"
#include "engine/runtime/partition.h"

namespace roadmap::reduction {
namespace {

Claim ClaimOf(const SignFormula& formula, Table& table, Budget& budget) {
  if (formula.condition) {
    const Poly value = Poly::Of(table.variables(), formula.condition->value);
    return Literal(table.Factor(value, budget), formula.condition->signs);
  }
  std::vector<Claim> parts;
  for (const SignFormula& part : formula.parts) parts.push_back(ClaimOf(part, table, budget));
  return Connected(formula.kind, std::move(parts));
}

/// The relation of a literal, and whether its product must be negated for that.
std::pair<Relation, bool> RelationOf(SignSet signs) {
  if (signs == kZero) return {Relation::kEqual, false};
  if (signs == kNotZero) return {Relation::kNotEqual, false};
  return {(signs & kZero) != 0 ? Relation::kGreaterOrEqual : Relation::kGreater,
          (signs & kNegative) != 0};
}

Expressions::Node NodeOf(const Poly& value, const Indices& variables, Expressions& expressions) {
  using enum Expressions::Operation;
  std::optional<Expressions::Node> sum;
  for (const Term& term : value.Terms()) {
    Expressions::Node product = expressions.Constant(Rational(term.coefficient));
    for (std::size_t i = 0; i < variables.size(); ++i) {
      const std::uint32_t exponent = term.exponents[variables[i]];
      if (exponent == 0) continue;
      const Expressions::Node x = expressions.Variable(i);
      product = expressions.Binary(kMultiply, product,
                                   exponent == 1 ? x : expressions.Power(x, exponent));
    }
    sum = sum ? expressions.Binary(kAdd, *sum, product) : product;
  }
  return *sum;
}

Clause ClauseOf(const Claim& claim, const Indices& variables, const Table& table,
                Formula& formula) {
  Clause clause{claim.kind, formula.atoms.size()};
  for (const Claim& part : claim.parts)
    clause.parts.push_back(ClauseOf(part, variables, table, formula));
  if (!claim.IsLiteral()) return clause;
  const auto [relation, is_negated] = RelationOf(claim.signs);
  // In an order that does not depend on the table, since a saved scene is read into another.
  Ids factors = claim.factors;
  std::ranges::sort(factors, [&](Id a, Id b) { return table[a] < table[b]; });
  const Poly& first = table[factors.front()];
  Expressions::Node value = NodeOf(is_negated ? -first : first, variables, formula.expressions);
  for (const Id id : std::span(factors).subspan(1)) {
    value = formula.expressions.Binary(Expressions::Operation::kMultiply, value,
                                       NodeOf(table[id], variables, formula.expressions));
  }
  formula.atoms.push_back({value, relation, 0});
  return clause;
}

Polynomial PolynomialOf(const Poly& value, const Indices& variables) {
  Polynomial sum(0, variables.size());
  for (const Term& term : value.Terms()) {
    Polynomial product{Rational(term.coefficient)};
    for (std::size_t i = 0; i < variables.size(); ++i) {
      if (const std::size_t exponent = term.exponents[variables[i]]; exponent > 0)
        product = product * Raised(Polynomial::Variable(i), exponent);
    }
    sum = sum + product;
  }
  return sum;
}

}  // namespace

std::optional<Translation> Translate(const Formula& formula, const Axes& axes, Budget& budget) {
  std::optional<Formula> rewritten = WithLowerPowers(formula);
  if (std::optional<Formula> named = WithNamedBases(rewritten ? *rewritten : formula))
    rewritten = std::move(named);
  const Formula& simplest = rewritten ? *rewritten : formula;
  Axes all = axes;
  while (all.size() < simplest.variables()) all.push_back({"", VariableCount(all), false});
  budget.Charge(60 * ExpansionWork(simplest));
  try {
    const Lifting lifting = Lift(simplest.expressions, simplest.atoms, all, budget.context());
    // Each absolute value or root may double the cases.
    const auto splits = std::ranges::count_if(lifting.hidden, [](const HiddenVariable& hidden) {
      return hidden.kind != HiddenVariable::Kind::kReciprocal;
    });
    budget.Charge(20'000.0 * static_cast<double>(1 << std::min<std::ptrdiff_t>(splits, 13)));
    const Eliminated eliminated = EliminateHidden(simplest, lifting, budget.context());
    Translation translation{Table(2 * lifting.variables())};
    translation.claim = ClaimOf(eliminated.formula, translation.table, budget);
    translation.variables = IndicesBelow(lifting.declared);
    std::ranges::copy(eliminated.kept, std::back_inserter(translation.variables));
    for (const Polynomial& value : std::span(lifting.values).subspan(formula.atoms.size()))
      translation.names.push_back(ClaimOf(Stated({value, kZero, 0}), translation.table, budget));
    return translation;
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::kUnsupported && error.kind() != ErrorKind::kLimit) throw;
    budget.context().Checkpoint();
    return std::nullopt;
  }
}

Formula FormulaOf(const Claim& claim, const Indices& variables, const Table& table) {
  Formula formula;
  formula.wraps.resize(variables.size());
  for (const Claim& part : Conjuncts(claim))
    formula.root.parts.push_back(ClauseOf(part, variables, table, formula));
  return formula;
}

std::optional<std::vector<Condition>> ConditionsOf(const Claim& claim, const Indices& variables,
                                                   const Table& table) {
  std::vector<Condition> conditions;
  for (const Claim& part : Conjuncts(claim)) {
    if (!part.IsLiteral()) return std::nullopt;
    const auto [relation, is_negated] = RelationOf(part.signs);
    Polynomial value(is_negated ? -1 : 1, variables.size());
    for (const Id id : part.factors) value = value * PolynomialOf(table[id], variables);
    conditions.push_back({std::move(value), relation, 0});
  }
  return conditions;
}

std::vector<ClaimPart> IndependentParts(const Claim& claim, const Indices& variables,
                                        const Table& table) {
  const std::vector<Claim> conjuncts = Conjuncts(claim);
  Partition linked(table.variables());
  Indices firsts;
  for (const Claim& conjunct : conjuncts) {
    const Indices used = VariablesOf(conjunct, table);
    firsts.push_back(used.empty() ? variables.front() : used.front());
    for (const std::size_t i : used) linked.Join(i, used.front());
  }
  std::vector<ClaimPart> parts;
  std::map<std::size_t, std::size_t> numbers;
  for (const std::size_t i : variables) {
    const auto [place, is_new] = numbers.try_emplace(linked.Find(i), parts.size());
    if (is_new) parts.emplace_back();
    parts[place->second].variables.push_back(i);
  }
  for (std::size_t k = 0; k < conjuncts.size(); ++k)
    parts[numbers.at(linked.Find(firsts[k]))].claim.parts.push_back(conjuncts[k]);
  for (ClaimPart& part : parts) part.claim = Connected(Clause::Kind::kAll, part.claim.parts);
  return parts;
}

}  // namespace roadmap::reduction
