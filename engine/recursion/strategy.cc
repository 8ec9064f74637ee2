#include "engine/recursion/strategy.h"

#include <algorithm>
#include <cmath>
#include <sstream>
#include <string>

#include "engine/geometry/critical_count.h"
#include "engine/runtime/error.h"

namespace roadmap {
namespace {

std::size_t IndexFor(Strategy strategy, const Position& position) {
  // The top level of Prébet, Safey El Din and Schost is one step along a proper function.
  if (!position.is_bounded || strategy == Strategy::kCanny) return 2;
  // Past this, only a hypersurface is known to have polar varieties with finitely many singular
  // points.
  const std::size_t half = (position.dimension + 3) / 2;
  if (strategy == Strategy::kDivideConquer) return half;
  const auto root = static_cast<std::size_t>(std::sqrt(position.variables));
  if (position.is_in_polar || position.dimension <= root) return 2;
  return std::max<std::size_t>(2, position.is_hypersurface ? root : std::min(root, half));
}

}  // namespace

RecursionStep ChooseStep(RecursionShape shape, const Position& position) {
  if (position.dimension == 1) return {};
  const std::size_t index = IndexFor(shape.strategy, position);
  if (index > 2 && shape.fibers == Fibers::kRegular) {
    throw Error(ErrorKind::kUnsupported, "REGULAR_FIBERS",
                "--fibers regular allows steps of one dimension only, and this strategy takes " +
                    std::to_string(index - 1) +
                    " at once; leave out --fibers, or use --strategy canny");
  }
  return {index,
          index > 2 || shape.fibers == Fibers::kCritical ? Fibers::kCritical : Fibers::kRegular};
}

void RequireApplicable(RecursionShape shape, const Polynomials& equations, std::size_t variables,
                       const Context& context) {
  if (shape.strategy == Strategy::kBabyGiant && equations.size() > 1) {
    throw Error(ErrorKind::kUnsupported, "NOT_A_HYPERSURFACE",
                "--strategy baby-giant is for a hypersurface, and this set has " +
                    std::to_string(equations.size()) +
                    " equations, if its inequalities count as one; use divide-conquer or canny");
  }
  if (!shape.IsDefault()) RequireFewCriticalPoints(equations, variables, context);
}

void RequireFewCriticalPoints(const Polynomials& equations, std::size_t variables,
                              const Context& context) {
  const double predicted = PredictedCriticalPoints(equations, variables);
  if (predicted <= static_cast<double>(context.limits().solutions)) return;
  std::ostringstream message;
  message << "the recursion is predicted to meet a polar variety of degree up to " << predicted
          << ", past the limit of " << context.limits().solutions
          << "; lower the degree or the number of variables, or leave out --strategy and --fibers";
  throw Error(ErrorKind::kLimit, "TOO_MANY_SOLUTIONS", message.str());
}

}  // namespace roadmap
