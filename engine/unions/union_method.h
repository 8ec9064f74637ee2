// The method of unions, for any algebraic formula, bounded or not.
//
// The formula is lowered to pieces, and another method solves each. The union's components are the
// classes of the pieces' components that contacts link, and a path goes from contact to contact.
// For `x*y = 1 or y = x` the pieces have two components and one, and the contacts (1, 1) and
// (-1, -1) link all three.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "engine/method/method.h"

namespace roadmap {

/// How each piece is solved. The members are as those of a `FactorMethod` and a `SolvedFactor`, but
/// choose among methods, and never throw `UnluckyDraw` before they have tried again.
struct PieceSolver {
  std::function<std::unique_ptr<SolvedFactor>(const Factor&, const SolveRequest&,
                                              const SolverSetting&)>
      solve;
  std::function<std::unique_ptr<SolvedFactor>(const Factor&, WordReader&, Context&)> load;
  std::function<PlacedPart(const Factor&, const Site&, const SolverSetting&)> place;
  std::function<std::optional<FactorPath>(const Factor&, const PathQuestion&, const SolverSetting&)>
      join_at_once;
  std::function<PlacedPart(const Factor&, const SolvedFactor&, const Site&, const SolverSetting&)>
      label;
  std::function<FactorPath(const Factor&, const SolvedFactor&, const PathQuestion&,
                           const SolverSetting&)>
      join;
};

/// It takes factors that have a formula, and must outlive what it solves.
std::unique_ptr<const FactorMethod> UnionMethod(PieceSolver solver);

}  // namespace roadmap
