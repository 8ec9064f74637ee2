// A set whose variables can be peeled off has the components of its base (layers.h). The base is a
// product, and any method may solve its factors.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "engine/method/method.h"

namespace roadmap::structure {

/// How the factors of a base are solved. The members are as those of scene/choice.h.
struct BaseSolver {
  std::function<std::unique_ptr<SolvedFactor>(const Factor&, const SolverSetting&)> solve;
  std::function<std::unique_ptr<SolvedFactor>(const Factor&, WordReader&, Context&)> load;
  std::function<std::vector<PlacedPart>(const Factor&, const SolvedFactor&, std::span<const Site>,
                                        const SolverSetting&)>
      label;
  std::function<FactorPath(const Factor&, const SolvedFactor&, const PathQuestion&,
                           const SolverSetting&)>
      join;
  /// Asked of the layered set itself, where a path of the base cannot be lifted.
  std::function<std::optional<FactorPath>(const Factor&, const PathQuestion&, const SolverSetting&)>
      join_otherwise;
  /// Whether solving a factor of the base is a step forward from the whole. If `must_be_quick`,
  /// another method is waiting to look for a path.
  std::function<bool(const Factor& base, const Factor& whole, bool must_be_quick)> is_worthwhile;
};

/// Null if nothing can be peeled within the effort, or if a factor of the base is not worthwhile.
/// `solver` must outlive the result.
std::unique_ptr<SolvedFactor> SolveLayered(const Factor& factor, double effort, bool must_be_quick,
                                           const BaseSolver& solver, const SolverSetting& setting);
/// Null if the next keyword is not `layers`.
std::unique_ptr<SolvedFactor> LoadLayered(const Factor& factor, WordReader& in,
                                          const BaseSolver& solver, Context& context);

}  // namespace roadmap::structure
