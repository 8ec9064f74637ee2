// Lowers the degree of a formula as it is written, before anything is expanded.
//
//     (x² + y² - 1)^51 ≥ 0     becomes     x² + y² - 1 ≥ 0
//     (x + y)^840 > 2^840      becomes     (x + y)² > 4
//
// Each atom keeps its sign wherever the formula is defined, so the set is the same.
#pragma once

#include <optional>

#include "engine/formula/formula.h"

namespace roadmap::reduction {

/// Nothing if no power can be lowered.
std::optional<Formula> WithLowerPowers(const Formula& formula);

/// With x·x·x as x³, which has sharper enclosures and shows its degree.
Formula WithProductsAsPowers(const Formula& formula);

/// With a further variable, and its equation among the last atoms, for each linear form that is
/// raised to a high power: (x + y)^90 becomes u^90, where u = x + y. Peeling then takes x or y out,
/// which changes the coordinates. Nothing if there is no such form, or more than there are
/// variables.
std::optional<Formula> WithNamedBases(const Formula& formula);

/// A bound on the products of terms that expanding all atoms takes.
double ExpansionWork(const Formula& formula);

}  // namespace roadmap::reduction
