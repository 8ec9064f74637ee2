#include "tests/benchmark/peer_input.h"

#include <algorithm>
#include <vector>

#include "engine/problem/parser.h"
#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

std::optional<Problem> ParsedWithoutRanks(const std::string& text) {
  try {
    Problem problem = ParseProblem(text);
    if (problem.ranks.empty() && problem.AngleCount() == 0) return problem;
    return std::nullopt;
  } catch (const Error&) {
    return std::nullopt;
  }
}

std::string NameOf(Expressions::Node node) { return "e" + std::to_string(node); }

std::string SmtNumber(const Rational& number) {
  if (number < 0) return "(- " + SmtNumber(-number) + ")";
  const std::string text = number.ToString();
  const std::size_t bar = text.find('/');
  if (bar == std::string::npos) return text + ".0";
  return "(/ " + text.substr(0, bar) + ".0 " + text.substr(bar + 1) + ".0)";
}

std::optional<std::string> SmtTerm(const Expressions& expressions, Expressions::Node node) {
  using enum Expressions::Operation;
  const auto [operation, first, second] = expressions[node];
  const std::string a = NameOf(first);
  const std::string both = a + " " + NameOf(second) + ")";
  switch (operation) {
    case kConstant:
      return SmtNumber(expressions.ValueOf(node));
    case kVariable:
      return "x" + std::to_string(first);
    case kAdd:
      return "(+ " + both;
    case kSubtract:
      return "(- " + both;
    case kMultiply:
      return "(* " + both;
    case kDivide:
      return "(/ " + both;
    case kMin:
      return "(ite (< " + both + " " + both;
    case kMax:
      return "(ite (> " + both + " " + both;
    case kAbs:
      return "(ite (< " + a + " 0.0) (- " + a + ") " + a + ")";
    case kPower: {
      std::string product = "(*";
      for (std::uint32_t i = 0; i < second; ++i) product += " " + a;
      return product + ")";
    }
    default:
      return std::nullopt;
  }
}

std::string SmtClause(const Clause& clause, const Formula& formula) {
  if (clause.kind == Clause::Kind::kAtom) {
    const Atom& atom = formula.atoms[clause.atom];
    const char* relation = atom.relation == Relation::kEqual      ? "(= "
                           : atom.relation == Relation::kNotEqual ? "(distinct "
                           : atom.relation == Relation::kGreater  ? "(> "
                                                                  : "(>= ";
    return relation + NameOf(atom.value) + " 0.0)";
  }
  std::string text = clause.kind == Clause::Kind::kAll ? "(and true" : "(or false";
  for (const Clause& part : clause.parts) text += " " + SmtClause(part, formula);
  return text + ")";
}

}  // namespace

std::optional<std::string> InMsolveFormat(const std::string& problem) {
  const std::optional<Problem> parsed = ParsedWithoutRanks(problem);
  if (!parsed || !parsed->is_plain || parsed->constraints.empty() ||
      std::ranges::any_of(parsed->constraints,
                          [](const Constraint& c) { return c.relation != Relation::kEqual; })) {
    return std::nullopt;
  }
  std::string text;
  for (const std::string& name : parsed->variables) text += name + ",";
  text.back() = '\n';
  text += "0\n";
  for (const Polynomial& equation : SystemOf(problem).equations)
    text += TextOf(equation, parsed->variables) + ",\n";
  return text.erase(text.size() - 2, 1);
}

std::optional<std::string> InSmtLib(const std::string& problem) {
  const std::optional<Problem> parsed = ParsedWithoutRanks(problem);
  if (!parsed) return std::nullopt;
  const Formula& formula = parsed->formula;
  std::string text = "(set-logic QF_NRA)\n";
  for (std::size_t i = 0; i < formula.variables(); ++i)
    text += "(declare-fun x" + std::to_string(i) + " () Real)\n";
  std::vector<Expressions::Node> values;
  for (const Atom& atom : formula.atoms) values.push_back(atom.value);
  const std::vector<Expressions::Node> needed = formula.expressions.Needed(values);
  text += "(assert\n";
  for (const Expressions::Node node : needed) {
    const std::optional<std::string> term = SmtTerm(formula.expressions, node);
    if (!term) return std::nullopt;
    text += "(let ((" + NameOf(node) + " " + *term + "))\n";
  }
  return text + SmtClause(formula.root, formula) + std::string(needed.size(), ')') +
         ")\n(check-sat)\n";
}

}  // namespace roadmap::testing
