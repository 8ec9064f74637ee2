// Subresultants, by the remainder sequence of Collins and Brown.
//
// Put values into the coefficients of a and b, so that neither leading one vanishes. Their greatest
// common divisor is then the subresultant of least degree whose leading coefficient does not vanish
// there, or b if there is none.
#pragma once

#include <vector>

#include "engine/cylinders/poly.h"

namespace roadmap::cylinders {

/// A polynomial in one variable, as its coefficients. The last is not zero.
using Coefficients = std::vector<Poly>;

/// The remainder of a·l^k on division by b, where l leads b and k = max(deg a - deg b + 1, 0).
Coefficients PseudoRemainder(Coefficients a, const Coefficients& b, Budget& budget);

/// Up to sign, those of lower degree than b whose degree is their index, the highest first.
/// @pre deg a ≥ deg b ≥ 0.
std::vector<Coefficients> Subresultants(Coefficients a, Coefficients b, Budget& budget);

/// Up to sign. @pre Both use the variable.
Poly Resultant(const Poly& a, const Poly& b, std::size_t variable, Budget& budget);

}  // namespace roadmap::cylinders
