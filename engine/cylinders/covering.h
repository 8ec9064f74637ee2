// Decides a claim by a cylindrical covering (Ábrahám, Davenport, England and Kremer, "Deciding the
// consistency of non-linear real arithmetic constraints with a conflict driven search using
// cylindrical algebraic coverings").
//
// The variables get numbers one at a time. Where the claim is settled, a few polynomials' signs are
// the reason, and the span between their roots is settled with it. Once spans cover a fibre, their
// projection (projection.h) is the reason for a span one variable down. For x² + y² < 1, x > 2 with
// y first: at y = 0 three spans cover the line of x, and their projection y² - 1 settles (-1, 1).
//
// Every span sweeps out a connected cell. So if the search goes on past the spans where the claim
// holds, their samples meet every component. An open set needs no span that is a point.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/cylinders/claim.h"
#include "engine/cylinders/tower.h"

namespace roadmap::cylinders {

enum class Goal : std::uint8_t { kOnePoint, kEveryComponent };

/// Points at which the claim holds: none just if the set is empty. They extend `base` by the
/// variables of `order`, and the claim must read no others. @throws OutOfWork.
std::vector<Tower> Cover(const Claim& claim, const Tower& base, const Indices& order, Goal goal,
                         Table& table, Budget& budget);

/// A point or an open interval of the first variable. A null end is infinite.
struct Shadow {
  NumberPtr low;
  NumberPtr high;
  Tower sample;               ///< A point of the set above it.
  bool touches_last = false;  ///< It overlaps the one before, or their union is connected.
};

/// The values that the first variable takes on the set, in order.
std::vector<Shadow> ShadowsOf(const Claim& claim, const Indices& order, Table& table,
                              Budget& budget);

}  // namespace roadmap::cylinders
