// When `auto` looks for structure (structure/structure_method.h), and with what effort.
//
// Where descent is forecast to be quick it goes first, as it also gives a roadmap to draw, and
// structure takes what it refuses. Otherwise structure goes first, with a small share of the work
// that is forecast for algebra.
#pragma once

#include <memory>
#include <vector>

#include "engine/scene/split.h"
#include "engine/scene/turns.h"

namespace roadmap {

bool DoesStructureGoFirst(const Factor& factor);
/// These two add its turns to those of the other methods.
std::vector<Turn> WithStructureToSolve(std::vector<Turn> turns, const Factor& factor,
                                       const FactorMethod& structure, bool will_be_drawn);
std::vector<Turn> WithStructureToJoin(std::vector<Turn> turns, const Factor& factor,
                                      const FactorMethod& structure);
/// As `BaseSolver::is_worthwhile`.
bool IsBaseWorthwhile(const Factor& base, const Factor& whole, bool must_be_quick);

/// Whether the set is proved empty with an effort that is small beside algebra's. It tries nothing
/// where algebra is quick.
bool IsSoonSeenEmpty(const Formula& formula, const Axes& axes, const SolverSetting& setting);

/// One for each factor, if one of them is soon seen to be empty, and otherwise none. The others are
/// then left *unsolved*, with no samples.
std::vector<std::unique_ptr<const SolvedFactor>> SolveIfEmpty(const SplitSet& set,
                                                              const SolveRequest& request,
                                                              const SolverSetting& setting);
/// Null if the next keyword is not `unsolved`.
std::unique_ptr<SolvedFactor> LoadUnsolved(const Factor& factor, WordReader& in);

}  // namespace roadmap
