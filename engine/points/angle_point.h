// A point whose angles are r + p·π for rational r and p, by their cosines and sines.
//
// A polynomial there is a sum of terms a·e^(iπP)·e^(iR) with rational a, P and R. By the theorem of
// Lindemann and Weierstrass it is zero just if, for each R, the roots of unity sum to zero, which a
// cyclotomic polynomial decides.
#pragma once

#include <vector>

#include "engine/points/irrational_point.h"

namespace roadmap {

/// @pre Only angles have a multiple of π.
IrrationalPtr AnglePointAt(const std::vector<Coordinate>& stated, const std::vector<Axis>& axes);

/// At the working precision.
Ball Enclose(const Coordinate& coordinate);

}  // namespace roadmap
