// A glued set in a scene file; docs/scenes.md describes the words.
#pragma once

#include "engine/gluing/glued_set.h"
#include "engine/method/scene_words.h"

namespace roadmap {

void WriteGluedSet(WordWriter& out, const GluedSet& set, const SolverSetting& setting);
/// It checks that the data fit together, and reads each graph as `ReadGraph` does.
GluedSet ReadGluedSet(WordReader& in, const Region& region, Context& context);

}  // namespace roadmap
