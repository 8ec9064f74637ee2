// The proof that surfaces through a point cut a small ball about it like a cone.
//
// Let f_1, ..., f_k vanish at z. Suppose that at each other point x of the ball, x - z and the
// gradients of those f_i that vanish at x are linearly independent. Then some smooth field is
// tangent to all the surfaces and leads away from z, and its flow keeps the sign of every f_i. So
// in any set that those signs define, each point of the ball is joined to the sphere, and also to z
// if z is in the set; if it is not, every path can be pushed out of the ball.
//
// The condition is checked for each subset of the functions. Exact elimination at z replaces them
// by combinations with independent gradients, and others whose gradient is zero. With x = z + r·u
// and |u| = 1 in the largest coordinate, divide the former by r and the latter by r². What is left
// depends little on r, and intervals over boxes of u decide it. That succeeds for all contacts of
// the second order, such as touching balls, and fails for higher ones and for contact along a
// curve.
#pragma once

#include "engine/contact/exact_point.h"

namespace roadmap::cells {

/// Whether the functions vanish at the point, and the condition is proved up to `radius`.
/// @pre The point is valid, and has a coordinate for each variable of the germ.
bool IsCone(const Germ& germ, const ExactPoint& point, double radius);

}  // namespace roadmap::cells
