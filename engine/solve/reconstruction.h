// The exact parametrization from certified zeros: refine them, multiply out
//     q = Π (T - t_k)   and   v_i = Σ_k x_i(k)·q/(T - t_k),
// and recognize the coefficients as rationals. The result is accepted only if it has the right
// image at a random prime.
#pragma once

#include "engine/solve/finite_solver.h"
#include "engine/solve/root_search.h"

namespace roadmap {

/// With `races`, the shortcut gives up as soon as more primes would gain bits faster. The two ways
/// give the same rationals, so the clock does not affect the answer.
Shortcut Reconstruction(const CertifiedRoots& roots, bool races, Context& context);

/// Passes over a form that takes one value, to some hundred bits, at two of the zeros.
FormTest SeparatesRoots(const CertifiedRoots& roots);

}  // namespace roadmap
