// The choice of method for one factor. This is the only file that lists the methods.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "engine/method/method.h"

namespace roadmap {

/// By the method that is wanted or, with Method::kAuto, by each in its turn (turns.h).
/// If the request has an effort, it gives null rather than come to algebra.
/// @throws Error of kind kUnsupported if none does.
std::unique_ptr<SolvedFactor> SolveFactor(const Factor& factor, Method wanted,
                                          const SolveRequest& request,
                                          const SolverSetting& setting);
/// By the method whose keyword comes next.
std::unique_ptr<SolvedFactor> LoadFactor(const Factor& factor, WordReader& in, Context& context);

/// These two solve nothing.
PlacedPart PlaceOnFactor(const Factor& factor, Method wanted, const Site& site,
                         const SolverSetting& setting);
std::optional<FactorPath> JoinAtOnce(const Factor& factor, Method wanted,
                                     const PathQuestion& question, const SolverSetting& setting);

/// These two ask `solved`. Where its search for steps fails, the factor is solved again through the
/// points, with other random choices and then by the other methods.
std::vector<PlacedPart> LabelAll(const Factor& factor, const SolvedFactor& solved,
                                 std::span<const Site> sites, const SolverSetting& setting);
FactorPath JoinEnds(const Factor& factor, const SolvedFactor& solved, const PathQuestion& question,
                    const SolverSetting& setting);

}  // namespace roadmap
