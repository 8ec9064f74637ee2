// Runs the search for a path beside the attempts on relaxations, until one succeeds. They take
// turns by counted work and never by the clock, so the outcome is the same on any number of
// threads.
#pragma once

#include <cstddef>
#include <set>
#include <utility>
#include <variant>

#include "engine/robot_plan/tree_search.h"
#include "engine/robot_task/certificate.h"

namespace roadmap::robots {

/// A path whose segments keep `ends.need`, yet to be unwound, or a barrier.
/// @throws Error when the context's time is up.
std::variant<Path, Barrier> Decide(Sweeper& sweeper, const Ends& ends, Random random,
                                   Context& context);

using OwnerPair = std::pair<std::size_t, std::size_t>;
/// The pairs of owners that collide in the barrier, each with the lower number first.
std::set<OwnerPair> BlockersOf(const Barrier& barrier, const Rig& rig);

}  // namespace roadmap::robots
