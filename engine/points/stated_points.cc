#include "engine/points/stated_points.h"

#include <set>
#include <string>
#include <utility>

#include "engine/points/angle_point.h"

namespace roadmap {
namespace {

std::vector<NamedPoint> PointsOfFamily(const PointStatement& statement, Context& context) {
  const std::vector<AlgebraicPointPtr> roots = FieldPoint::RealRoots(statement.family->q, context);
  std::vector<NamedPoint> points(roots.size());
  context.ParallelFor(roots.size(), [&](std::size_t i) {
    points[i] = {statement.name + std::to_string(i + 1), {}, true, statement.line};
    if (const IrrationalPtr exact = FieldPoint::Of(*statement.family, roots[i]))
      SetExactly(points[i], exact);
  });
  for (const NamedPoint& point : points) {
    if (!point.coordinates.empty()) continue;
    throw Error(
        ErrorKind::kBadInput, "BAD_POINT",
        point.Subject() + " has a denominator that is zero; remove that root after 'where'");
  }
  return points;
}

}  // namespace

NamedPoint PointOf(const PointStatement& statement, const std::vector<Axis>& axes) {
  NamedPoint point{statement.name, {}, statement.is_exact, statement.line};
  point.stated = statement.coordinates;
  SetExactly(point, AnglePointAt(point.stated, axes));
  return point;
}

void ResolvePoints(Problem& problem, Context& context) {
  std::set<std::string> names;
  for (const PointStatement& statement : problem.point_statements) {
    context.Checkpoint();
    std::vector<NamedPoint> points = statement.family
                                         ? PointsOfFamily(statement, context)
                                         : std::vector{PointOf(statement, problem.axes)};
    if (points.empty()) {
      problem.warnings.push_back("line " + std::to_string(statement.line) + ": " + statement.name +
                                 " names no point, for its equation has no real root");
    }
    for (NamedPoint& point : points) {
      if (!names.insert(point.name).second) {
        throw Error(ErrorKind::kBadInput, "BAD_POINT",
                    point.Subject() + " is given twice; rename one");
      }
      problem.points.push_back(std::move(point));
    }
  }
}

}  // namespace roadmap
