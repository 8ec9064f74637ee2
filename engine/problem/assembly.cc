#include "engine/problem/assembly.h"

#include <algorithm>
#include <optional>
#include <set>
#include <utility>

#include "engine/formula/constant_sign.h"
#include "engine/problem/angle_limits.h"
#include "engine/problem/minors.h"
#include "engine/problem/polynomial_form.h"

namespace roadmap {
namespace {

class FormulaAssembly {
 public:
  FormulaAssembly(Problem& problem, ArithmeticBuilder& build)
      : formula_(problem.formula), unit_atoms_(problem.unit_atoms), build_(build) {}

  void Run(const Claims& claims) {
    for (const Claim& claim : claims) AddPart(formula_.root, ClauseOf(claim));
    AddDomain();
  }

 private:
  static void AddPart(Clause& whole, Clause part) {
    if (part.kind != whole.kind) return whole.parts.push_back(std::move(part));
    for (Clause& inner : part.parts) whole.parts.push_back(std::move(inner));
  }

  Clause AtomOf(Expressions::Node value, Relation relation, std::size_t line) {
    formula_.atoms.push_back({value, relation, line});
    return {Clause::Kind::kAtom, formula_.atoms.size() - 1};
  }

  Clause AtomOf(const Value& value, Relation relation, const Token& place) {
    Expressions::Node node = build_.Written(value, place);
    if (build_.IsConstant(value) && !build_.RationalOf(value)) {
      if (const std::optional<int> sign = SignOfConstant(formula_.expressions, node))
        node = formula_.expressions.Constant(*sign);
    }
    return AtomOf(node, relation, place.line);
  }

  Clause ClauseOf(const Claim& claim) {
    if (claim.kind != Clause::Kind::kAtom) {
      Clause clause{claim.kind};
      for (const Claim& part : claim.parts) AddPart(clause, ClauseOf(part));
      return clause;
    }
    const Value difference = OrientedDifference(claim, build_);
    const Relation relation = OrientedRelation(claim.relation);
    const bool wraps = std::ranges::any_of(difference.turns, [&](const auto& term) {
      return term.first != Value::kPi && formula_.wraps[term.first];
    });
    const bool is_equal = relation == Relation::kEqual;
    if (!wraps || (!is_equal && relation != Relation::kNotEqual) ||
        !build_.IsConstant({difference.node})) {
      return AtomOf(difference, relation, claim.place);
    }
    // An angle is a whole number of turns where its sine is 0 and its cosine positive.
    const Value cosine = build_.Cosine(difference, claim.place);
    Clause clause{is_equal ? Clause::Kind::kAll : Clause::Kind::kAny};
    clause.parts.push_back(AtomOf(build_.Sine(difference, claim.place), relation, claim.place));
    clause.parts.push_back(AtomOf(is_equal ? cosine : build_.Negate(cosine, claim.place),
                                  Relation::kGreater, claim.place));
    if (is_equal) unit_atoms_.push_back(clause.parts.back().atom);
    return clause;
  }

  /// Each condition is cited by the line of the first atom that needs it. The builder has checked
  /// the constants.
  void AddDomain() {
    using enum Expressions::Operation;
    const Expressions& expressions = formula_.expressions;
    constexpr std::size_t kUnused = -1;
    std::vector<std::size_t> lines(expressions.size(), kUnused);
    for (const Atom& atom : formula_.atoms)
      lines[atom.value] = std::min(lines[atom.value], atom.line);
    for (auto node = static_cast<Expressions::Node>(lines.size()); node-- > 0;) {
      const Expressions::Instruction& step = expressions[node];
      if (step.Operands() > 0) lines[step.first] = std::min(lines[step.first], lines[node]);
      if (step.Operands() > 1) lines[step.second] = std::min(lines[step.second], lines[node]);
    }
    std::set<std::pair<Expressions::Node, Relation>> stated;
    for (const Clause& part : formula_.root.parts) {
      if (part.kind != Clause::Kind::kAtom) continue;
      const Atom& atom = formula_.atoms[part.atom];
      stated.emplace(atom.value, atom.relation);
    }
    for (Expressions::Node node = 0; node < lines.size(); ++node) {
      const auto [operation, first, second] = expressions[node];
      const bool divides = operation == kDivide;
      if (lines[node] == kUnused || (!divides && (operation != kRoot || second % 2 == 1))) continue;
      const Expressions::Node operand = divides ? second : first;
      const Relation relation = divides ? Relation::kNotEqual : Relation::kGreaterOrEqual;
      if (build_.IsConstant({operand}) || stated.contains({operand, Relation::kGreater})) continue;
      if (stated.emplace(operand, relation).second)
        formula_.root.parts.push_back(AtomOf(operand, relation, lines[node]));
    }
  }

  Formula& formula_;
  std::vector<std::size_t>& unit_atoms_;
  ArithmeticBuilder& build_;
};

/// Each claim's left side less its right, if all are comparisons of polynomials.
std::optional<std::vector<Expressions::Node>> PlainDifferences(const Claims& claims,
                                                               ArithmeticBuilder& build) {
  std::vector<Expressions::Node> differences;
  for (const Claim& claim : claims) {
    if (claim.kind != Clause::Kind::kAtom) return std::nullopt;
    const Value difference = build.Add(claim.left, claim.right, true, claim.place);
    if (!build.IsPolynomial(difference)) return std::nullopt;
    differences.push_back(difference.node);
  }
  return differences;
}

}  // namespace

void Assemble(Claims claims, ArithmeticBuilder& build, Problem& problem) {
  const std::vector<bool> has_limits = FindLimits(claims, problem, build);
  std::optional<std::vector<Expressions::Node>> differences = PlainDifferences(claims, build);
  for (const RankCondition& rank : problem.ranks) {
    for (const auto& row : rank.rows) {
      const auto is_polynomial = [&](std::size_t entry) {
        return build.IsPolynomial({static_cast<Expressions::Node>(entry)});
      };
      if (!std::ranges::all_of(row, is_polynomial)) differences.reset();
    }
  }
  problem.is_plain = differences.has_value();
  if (!problem.is_plain) {
    for (const RankCondition& rank : std::exchange(problem.ranks, {}))
      Conjoin(claims, MinorsVanish(rank, build));
  }
  for (std::size_t i = 0; i < problem.axes.size(); ++i)
    problem.formula.wraps.push_back(problem.axes[i].is_angle && !has_limits[i]);
  FormulaAssembly(problem, build).Run(claims);
  RequireLimits(build.uses_of_limits(), has_limits, problem);

  if (!problem.is_plain) return;
  std::vector<Expressions::Node>& outputs = *differences;
  for (const RankCondition& rank : problem.ranks) {
    for (const auto& row : rank.rows) outputs.insert(outputs.end(), row.begin(), row.end());
  }
  const std::vector<StraightLineProgram::Node> nodes =
      RecordPolynomials(problem.formula.expressions, outputs, problem.axes, problem.program);
  auto next = nodes.begin();
  for (const Axis& axis : problem.axes) {
    if (!axis.is_angle) continue;
    problem.constraints.push_back(
        {RecordCircle(axis.variable, problem.program), Relation::kEqual, axis.line});
  }
  for (const Claim& claim : claims)
    problem.constraints.push_back({*next++, claim.relation, claim.place.line});
  for (RankCondition& rank : problem.ranks) {
    for (auto& row : rank.rows) std::ranges::generate(row, [&] { return *next++; });
  }
}

}  // namespace roadmap
