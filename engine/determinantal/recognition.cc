#include "engine/determinantal/recognition.h"

#include <algorithm>
#include <utility>

namespace roadmap::determinantal {
namespace {

Polynomials EquationsOf(const Problem& problem, std::size_t wanted, const Context& context) {
  std::vector<StraightLineProgram::Node> nodes;
  for (const Constraint& constraint : problem.constraints) {
    if (constraint.relation == Relation::kEqual) nodes.push_back(constraint.difference);
  }
  Polynomials equations = problem.program.Expand(nodes, problem.variables.size(), context);
  while (equations.size() > wanted) {
    const auto zero = std::ranges::find_if(equations, &Polynomial::IsZero);
    if (zero == equations.end()) break;
    equations.erase(zero);
  }
  return equations;
}

std::string Counted(std::size_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

Recognition AsSquareSystem(const Problem& problem, const Context& context) {
  const std::size_t variables = problem.variables.size();
  Polynomials equations = EquationsOf(problem, variables, context);
  if (equations.size() != variables || equations.empty()) {
    return {{},
            "without a rank condition it needs as many equations as variables, and there are " +
                Counted(equations.size(), "equation") + " in " + Counted(variables, "variable")};
  }
  Matrix<Polynomial> matrix = {{equations.back()}};
  equations.pop_back();
  return {DeterminantalSystem{std::move(matrix), std::move(equations)}, {}};
}

}  // namespace

Recognition Recognize(const Problem& problem, const Context& context) {
  if (problem.ranks.empty()) return AsSquareSystem(problem, context);
  if (problem.ranks.size() > 1) {
    return {{},
            "it takes one rank condition, and line " + std::to_string(problem.ranks[1].line) +
                " has a second"};
  }
  const RankCondition& rank = problem.ranks.front();
  const std::size_t variables = problem.variables.size();
  const std::size_t rows = rank.rows.size();
  const std::size_t columns = rank.rows.front().size();
  const std::size_t shorter = std::min(rows, columns);
  const std::string subject = "the " + std::to_string(rows) + " by " + std::to_string(columns) +
                              " matrix on line " + std::to_string(rank.line);
  if (rank.bound != shorter) {
    return {{},
            "it takes maximal minors alone, so " + subject + " needs '< " +
                std::to_string(shorter) + "' in place of '< " + std::to_string(rank.bound) + "'"};
  }
  const std::size_t codimension = std::max(rows, columns) - shorter + 1;
  DeterminantalSystem system;
  system.side = EquationsOf(problem, variables - std::min(variables, codimension), context);
  if (codimension + system.side.size() != variables) {
    return {{},
            subject + " with " + Counted(system.side.size(), "equation") + " beside it needs " +
                Counted(codimension + system.side.size(), "variable") + ", and the problem has " +
                std::to_string(variables)};
  }
  for (const auto& row : rank.rows) {
    system.matrix.push_back(problem.program.Expand(row, variables, context));
  }
  if (rows > columns) system.matrix = Transposed(system.matrix);
  return {std::move(system), {}};
}

}  // namespace roadmap::determinantal
