// Sums of products at the working precision with one rounding, several times as fast as a rounding
// for each term.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/arithmetic/complex_ball.h"
#include "engine/certify/taylor_models.h"

namespace roadmap {

/// Σ a[i]·b[i·step], or with `places` Σ a[i]·b[places[i]·step], for i < count. It errs by no more
/// than that many calls of `AddProduct` may, or two if that is more.
Float SumOfProducts(const Float* a, const Float* b, std::ptrdiff_t step, std::size_t count,
                    const std::uint32_t* places = nullptr);

/// Enclosures of one form of a program, given those of its monomials.
Ball FormAt(const MonomialProgram::Form& form, const Box& monomials);
ComplexBall FormAt(const MonomialProgram::Form& form, const std::vector<ComplexBall>& monomials);

}  // namespace roadmap
