#include "engine/lowering/algebraic_points.h"

#include <algorithm>
#include <utility>

#include "engine/lowering/lifting.h"
#include "engine/points/irrational_point.h"
#include "engine/solve/finite_solver.h"

namespace roadmap {
namespace {

/// The one point at which each variable equals its constant.
IrrationalPtr PointOfConstants(const Problem& problem, const PointStatement& statement,
                               const SolverSetting& setting) {
  std::vector<Atom> constants;
  for (const Expressions::Node node : statement.written)
    constants.push_back({node, Relation::kEqual, statement.line});
  const Lifting lifting =
      Lift(problem.formula.expressions, constants, problem.axes, setting.context);
  System system{{}, lifting.variables()};
  for (std::size_t i = 0; i < constants.size(); ++i)
    system.equations.push_back(Polynomial::Variable(i) - lifting.values[i]);
  for (const HiddenVariable& hidden : lifting.hidden) system.equations.push_back(hidden.equation);
  const Solutions all = SolveGeneric(system, setting, "the conjugates of a point");
  const auto meant = std::ranges::find_if(
      all.real, [&](const AlgebraicPointPtr& point) { return IsOnRightSheet(*point, lifting); });
  Ensure(meant != all.real.end(), "a point is among its conjugates");
  const Parametrization& set = all.parametrization;
  PointFamily family{RationalPolynomial(set.q), {}};
  for (std::size_t i = 0; i < constants.size(); ++i)
    family.coordinates.push_back(
        {RationalPolynomial(set.v[i]), RationalPolynomial(set.q.Derivative())});
  // Both lists of roots are in increasing order.
  return FieldPoint::Of(
      family, FieldPoint::RealRoots(family.q, setting.context).at(meant - all.real.begin()));
}

}  // namespace

void MakeAlgebraicPointsExact(Problem& problem, const SolverSetting& setting) {
  for (const PointStatement& statement : problem.point_statements) {
    if (statement.written.empty() || problem.AngleCount() > 0) continue;
    NamedPoint& point = *std::ranges::find(problem.points, statement.name, &NamedPoint::name);
    try {
      SetExactly(point, PointOfConstants(problem, statement, setting));
      point.stated.clear();
    } catch (const Error& error) {
      if (error.reason() != "NOT_ALGEBRAIC") throw;
      if (!statement.is_exact) continue;
      throw Error(ErrorKind::kBadInput, "BAD_POINT",
                  point.Subject() + " has a coordinate that is not algebraic; write 'point " +
                      point.name + " near (...)'");
    }
  }
}

}  // namespace roadmap
