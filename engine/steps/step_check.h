// A second proof of a step, in Arb alone. It shares neither the Taylor models nor the bounds of the
// first: polynomials are composed with the arc in full, and their ranges are found by subdivision.
#pragma once

#include <optional>
#include <string>

#include "engine/steps/step.h"

namespace roadmap {

/// What is wrong with the step, if anything. With a `ceiling`, it must stay below that.
std::optional<std::string> FaultOf(const Step& step, const Region& region,
                                   const std::optional<Ceiling>& ceiling, const Context& context);

}  // namespace roadmap
