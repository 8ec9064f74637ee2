#include "engine/problem/angle_limits.h"

#include <optional>
#include <string>
#include <utility>

#include "engine/formula/constant_sign.h"

namespace roadmap {
namespace {

struct StatedBound {
  Value value;
  Token place;
};

/// The lower and the upper bounds of one variable.
struct StatedBounds {
  std::vector<StatedBound> lower = {};
  std::vector<StatedBound> upper = {};
};

bool IsOrdering(const Claim& claim) {
  return claim.kind == Clause::Kind::kAtom && claim.relation != Relation::kEqual &&
         claim.relation != Relation::kNotEqual;
}

/// The greater side of an ordering, and the lesser.
std::pair<const Value*, const Value*> SidesOf(const Claim& ordering) {
  if (OrientedRelation(ordering.relation) == ordering.relation)
    return {&ordering.left, &ordering.right};
  return {&ordering.right, &ordering.left};
}

void SplitAbsoluteLimits(Claims& claims, ArithmeticBuilder& build) {
  for (std::size_t i = 0, count = claims.size(); i < count; ++i) {
    if (!IsOrdering(claims[i])) continue;
    const auto [greater, lesser] = SidesOf(claims[i]);
    const Value* angle = build.AngleInsideAbs(*lesser);
    if (angle == nullptr || !build.IsConstant(*greater)) continue;
    const Relation relation = OrientedRelation(claims[i].relation);
    const Token place = claims[i].place;
    Claim below = Compared(*angle, relation, build.Negate(*greater, place), place);
    claims[i] = Compared(*greater, relation, *angle, place);
    claims.push_back(std::move(below));
  }
}

void NoteBound(const Claim& ordering, const Expressions& expressions, ArithmeticBuilder& build,
               std::vector<StatedBounds>& bounds) {
  const auto [greater, lesser] = SidesOf(ordering);
  for (const auto& [side, other] : {std::pair(greater, lesser), std::pair(lesser, greater)}) {
    const Expressions::Instruction step = expressions[side->node];
    if (step.operation == Expressions::Operation::kVariable && side->turns.empty() &&
        build.IsConstant(*other)) {
      StatedBounds& stated = bounds[step.first];
      (side == greater ? stated.lower : stated.upper).push_back({*other, ordering.place});
    }
  }
  if (!greater->HasAngle() && !lesser->HasAngle()) return;
  Value rest = OrientedDifference(ordering, build);
  if (!rest.HasAngle()) return;
  const auto [axis, slope] = *rest.turns.begin();
  rest.turns.erase(axis);
  if (!build.IsConstant(rest)) return;
  (slope > 0 ? bounds[axis].lower : bounds[axis].upper)
      .push_back({build.Divide(rest, build.Constant(-slope), ordering.place), ordering.place});
}

/// Limits that are stated one after another may leave nothing, like any other constraints. The two
/// ends of one limit are a slip if they do.
void RequireOrder(const StatedBounds& bounds, const std::string& name,
                  const Expressions& expressions, ArithmeticBuilder& build) {
  const bool is_one_limit = bounds.lower.size() == 1 && bounds.upper.size() == 1;
  auto upper = bounds.upper.begin();
  for (const StatedBound& lower : bounds.lower) {
    const auto position = [](const Token& token) { return std::pair(token.line, token.column); };
    while (upper + 1 != bounds.upper.end() && position(upper->place) < position(lower.place))
      ++upper;
    if (!is_one_limit && position(upper->place) != position(lower.place)) continue;
    const Value width = build.Add(upper->value, lower.value, true, lower.place);
    if (SignOfConstant(expressions, build.Written(width, lower.place)) != -1) continue;
    throw ErrorAt(lower.place,
                  "the limits of " + name +
                      " are reversed: the lower is above the upper; swap them, or for a range that "
                      "passes 180° add a turn to the upper, as in 170° <= " +
                      name + " <= 190°",
                  ErrorKind::kBadInput, "REVERSED_LIMITS");
  }
}

Error NeedsLimits(const UseOfLimits& use, const Axis& axis) {
  const std::string limits =
      "limits on both sides, outside any 'or', as in -pi <= " + axis.name + " <= pi";
  if (!axis.is_angle) {
    return ErrorAt(use.place, use.place.Quoted() + " takes angles, and " + axis.name +
                                  " is none; declare it with a line such as 'angles " + axis.name +
                                  "'");
  }
  if (use.kind == UseOfLimits::Kind::kFractionOfAngle) {
    return ErrorAt(use.place,
                   "a fraction of the angle " + axis.name +
                       " has no meaning on a circle; use whole multiples of it, or give it " +
                       limits,
                   ErrorKind::kBadInput, "ANGLE_WITHOUT_LIMITS");
  }
  return ErrorAt(use.place,
                 "the angle " + axis.name +
                     " has no limits, so it is a point of a circle and has no size; put "
                     "it inside sin or cos, or give it " +
                     limits,
                 ErrorKind::kBadInput, "ANGLE_WITHOUT_LIMITS");
}

}  // namespace

std::vector<bool> FindLimits(Claims& claims, const Problem& problem, ArithmeticBuilder& build) {
  SplitAbsoluteLimits(claims, build);
  const Expressions& expressions = problem.formula.expressions;
  std::vector<StatedBounds> bounds(problem.axes.size());
  for (const Claim& claim : claims) {
    if (IsOrdering(claim)) NoteBound(claim, expressions, build, bounds);
  }
  std::vector<bool> has_limits;
  for (std::size_t i = 0; i < bounds.size(); ++i) {
    has_limits.push_back(!bounds[i].lower.empty() && !bounds[i].upper.empty());
    if (has_limits[i] && problem.axes[i].is_angle)
      RequireOrder(bounds[i], problem.axes[i].name, expressions, build);
  }
  return has_limits;
}

void RequireLimits(const std::vector<UseOfLimits>& uses, const std::vector<bool>& has_limits,
                   const Problem& problem) {
  using enum Expressions::Operation;
  const Expressions& expressions = problem.formula.expressions;
  std::vector<bool> was_seen(expressions.size());
  for (const UseOfLimits& use : uses) {
    for (std::vector<Expressions::Node> pending = {use.node}; !pending.empty();) {
      const Expressions::Node node = pending.back();
      pending.pop_back();
      const Expressions::Instruction& step = expressions[node];
      if (was_seen[node] || step.operation == kSin || step.operation == kCos) continue;
      was_seen[node] = true;
      if (step.operation == kVariable && !has_limits[step.first])
        throw NeedsLimits(use, problem.axes[step.first]);
      if (step.Operands() > 0) pending.push_back(step.first);
      if (step.Operands() > 1) pending.push_back(step.second);
    }
  }
}

}  // namespace roadmap
