// Finite sets modulo a prime, on the way from one parametrization over Q to another.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/groebner/change_of_order.h"
#include "engine/polynomials/polynomial.h"
#include "engine/solve/lifting.h"
#include "engine/solve/parametrization.h"

namespace roadmap {

/// The points (x_0(T), x_1(T), ...) at the roots of the monic squarefree polynomial q.
struct ModularPoints {
  /// The points of `set` at the roots of `divisor`, which divides its q. Nothing at a bad prime.
  static std::optional<ModularPoints> Of(const Parametrization& set,
                                         const IntegerPolynomial& divisor, std::uint32_t prime);
  /// The points numerators(T)/denominator(T) at the roots of `q`. Nothing if that has a pole at
  /// one.
  static std::optional<ModularPoints> OfQuotients(const ModularPolynomial& q,
                                                  const std::vector<ModularPolynomial>& numerators,
                                                  const ModularPolynomial& denominator);

  std::uint32_t prime() const { return static_cast<std::uint32_t>(q.get()->mod.n); }
  /// form·x at the points.
  ModularPolynomial Form(const std::vector<std::int64_t>& form) const;
  /// The images of the points under a map. Nothing if the prime divides a denominator.
  std::optional<ModularPoints> Mapped(const Polynomials& functions, const Context& context) const;
  /// Those of the points at which `value` is zero.
  ModularPoints WhereZero(const ModularPolynomial& value) const;

  ModularPolynomial q;
  std::vector<ModularPolynomial> x;
};

/// A union of sets, which may overlap.
using ModularUnion = std::vector<ModularPoints>;

/// The points by T = form·x, from the traces of its powers. Where the form takes one value at
/// several points, they are averaged. @pre There is a part.
ModularParametrization ByForm(const ModularUnion& parts, const std::vector<std::int64_t>& form,
                              const Context& context);

ModularPolynomial Reduced(const IntegerPolynomial& polynomial, std::uint32_t prime);

/// q without its leading 1, then each v_i, all as deg q coefficients from the highest down.
std::vector<Residue> Flattened(const ModularParametrization& image);
/// The parametrization whose images, flattened, these rationals have.
Parametrization Unflattened(ScaledIntegers lifted, std::vector<std::int64_t> form);

}  // namespace roadmap
