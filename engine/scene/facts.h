// The *facts* of a component are its dimension and whether it is bounded. A method states those
// that its own work shows. This adds what follows from them and from the constraints:
//
//     full dimension   all inequalities are strict, or hold strictly at the sample
//     bounded          it is a point; the set has proved bounds (formula/bounds.h), or has them
//                      where its walls have the signs that they have at the sample
//     unbounded        no constraint reads some variable; a ray from the sample lies in the set;
//                      the set is unbounded (rays.h), and all its other components are bounded
//
// So y² = x²·(x - 1) is a bounded point and an unbounded curve: the method finds the point, and the
// equation takes both signs far out. Each fact is proved or left unknown. The work is small and
// depends on the census alone, so a saved scene gives the same facts again.
#pragma once

#include <vector>

#include "engine/method/method.h"

namespace roadmap {

/// One for each component.
std::vector<ComponentFacts> FactsOf(const Factor& factor, const SolvedFactor& solved,
                                    const Context& context);

/// Those of the products of two sets' components, with the second's changing fastest.
std::vector<ComponentFacts> FactsOfProduct(const std::vector<ComponentFacts>& first,
                                           const std::vector<ComponentFacts>& second);

}  // namespace roadmap
