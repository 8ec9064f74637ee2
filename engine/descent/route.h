// Paths through the Morse graph.
#pragma once

#include "engine/descent/morse_graph.h"
#include "engine/steps/walkway.h"

namespace roadmap {

/// From the start of one descent to the start of the other. @pre They end in one component.
Walkway WalkwayThrough(const MorseGraph& graph, const Descent& first, const Descent& second);

}  // namespace roadmap
