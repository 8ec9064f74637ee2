// Rechecks a Morse graph that was read from a file. Reading has already proved, in Arb, that each
// box holds one critical point and that each ray falls.
#pragma once

#include <cstddef>

#include "engine/descent/morse_graph.h"

namespace roadmap {

/// Proves that the critical points are distinct, in the set and of the stated indices, and proves
/// every step. Returns the number of steps. @throws Error of kind kBadInput, naming the fault.
std::size_t Recheck(const MorseGraph& graph, Context& context);

}  // namespace roadmap
