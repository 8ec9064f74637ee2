// A Morse graph in a scene file; docs/scenes.md describes the words.
#pragma once

#include <memory>

#include "engine/descent/morse_graph.h"
#include "engine/method/scene_words.h"

namespace roadmap {

/// A routing function with its graph.
struct Landscape {
  std::unique_ptr<const RoutingFunction> routing;
  std::unique_ptr<MorseGraph> graph;
};

void WriteGraph(WordWriter& out, const MorseGraph& graph);
/// It proves that each box holds one critical point and that each ray falls, and trusts the steps.
Landscape ReadGraph(WordReader& in, const Region& region, const Context& context);

}  // namespace roadmap
