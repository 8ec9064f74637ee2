// The roadmap recursion as a method. It takes finitely many singular points, but no closed
// inequality. docs/algorithm.md explains it.
#pragma once

#include "engine/method/method.h"

namespace roadmap {

const FactorMethod& RecursionMethod();

}  // namespace roadmap
