// Guessing the exact point at which surfaces touch or meet: Newton's method gives many digits, and
// lattice reduction finds the algebraic numbers that have them. `IsCone` proves the guess.
#pragma once

#include <optional>
#include <vector>

#include "engine/contact/exact_point.h"

namespace roadmap::cells {

/// A common zero of the functions near `start`, to nearly `bits`. If `touch`, their gradients are
/// dependent there. Nothing if the iteration finds none, as at a narrow neck.
std::optional<std::vector<Float>> ApproachZero(const Germ& germ, bool touch,
                                               const std::vector<Float>& start, slong bits);

/// A valid point of degree at most 8 that agrees with `point`, which is right to nearly `bits`.
/// Variables under a sine or cosine of the germ are taken as angles.
std::optional<ExactPoint> Recognize(const Germ& germ, const std::vector<Float>& point, slong bits);

}  // namespace roadmap::cells
