// Chains of steps in a scene file; docs/scenes.md describes the words.
#pragma once

#include "engine/method/scene_words.h"
#include "engine/steps/bisection.h"

namespace roadmap {

/// The steps, with the joint between each two. Their count and the chain's ends are left out.
void WriteChain(WordWriter& out, const Chain& chain);
/// The point at which a step ends. @pre It is `PointAt(region, 1)`.
void WriteJoint(WordWriter& out, const Step& step);

/// It checks that each joint is in its step, and trusts the steps. A null `to` is read as one more
/// joint, and with a null `from` the first step starts where it ends.
Chain ReadChain(WordReader& in, const Region& region, std::size_t count, PointPtr from,
                const PointPtr& to, const Context& context);
slong ReadBits(WordReader& in);
Indices ReadPivots(WordReader& in, const Region& region);

}  // namespace roadmap
