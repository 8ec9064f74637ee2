// Descent as a method: the Morse graph of a routing function, on a region that is a manifold with
// corners. docs/descent.md explains it.
#pragma once

#include "engine/method/method.h"

namespace roadmap {

const FactorMethod& DescentMethod();

}  // namespace roadmap
