// Real roots of a polynomial whose coefficients are known only through enclosures.
#pragma once

#include <optional>
#include <vector>

#include "engine/cylinders/budget.h"
#include "engine/solve/real_roots.h"

namespace roadmap::cylinders {

/// By Descartes' rule in the Bernstein basis, at the working precision. Each interval is open,
/// holds one root, which is simple, and has no root at an end. Nothing if the precision does not
/// suffice, as it never does at a multiple root. The constant term comes first.
std::optional<std::vector<RootInterval>> IsolateWithBalls(const Box& coefficients, Budget& budget);

/// Shrinks such an interval to `bits` correct bits, by Newton's method and by halving. False if the
/// working precision does not suffice. An end may then be the root.
bool ShrinkWithBalls(const Box& coefficients, RootInterval& root, slong bits, Budget& budget);

}  // namespace roadmap::cylinders
