// Products of random linear forms, and the solutions of systems made of them.
#pragma once

#include <cstddef>
#include <vector>

#include "engine/homotopy/tracker.h"

namespace roadmap {

/// A coefficient for each variable, and last the constant.
using ComplexForm = std::vector<Complex>;
/// The empty product is 1.
using LinearProduct = std::vector<ComplexForm>;

/// A form of about unit size in the variables of `group`, out of `variables`.
ComplexForm RandomForm(const Indices& group, std::size_t variables, Random& random);
LinearProduct RandomProduct(std::size_t degree, const Indices& group, std::size_t variables,
                            Random& random);

Jet InCircuit(const LinearProduct& product, Circuit& circuit);
Complex ValueAt(const LinearProduct& product, const PathPoint& point);

/// Sets the coordinates in `unknowns` to the common zero of as many forms in them.
void SolveForms(const std::vector<const ComplexForm*>& forms, const Indices& unknowns,
                PathPoint& point);

/// The zeros of as many products as `unknowns`, all in those variables. Other coordinates are 0.
std::vector<PathPoint> ZerosOfProducts(const std::vector<LinearProduct>& products,
                                       const Indices& unknowns, std::size_t variables);

}  // namespace roadmap
