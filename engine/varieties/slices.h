// Points of a complex variety modulo a prime.
//
// A *slice* of a variety of dimension k is its intersection with k hyperplanes. If these are
// random, it has as many points as the degree of the parts of dimension k, and misses all smaller
// parts. So a random line meets the zeros of x²·(y - 1) in two points, one of them double. A
// polynomial that vanishes on a random slice vanishes on all of those parts, but for a chance of
// about its degree over the prime.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/arithmetic/matrix.h"
#include "engine/solve/modular_points.h"
#include "engine/solve/traced_system.h"

namespace roadmap {

/// A `System` modulo a prime: its unknowns come first, and its auxiliary variables after them.
struct ResidueSystem {
  static ResidueSystem Of(const System& system, std::uint32_t prime);

  /// The same where the polynomial is zero; where it is not, by a further auxiliary variable.
  void Require(const Polynomial& polynomial);
  void Exclude(const Polynomial& polynomial);

  std::uint32_t prime = 0;
  std::size_t unknowns = 0;
  std::size_t variables = 0;
  std::vector<ModularTerms> equations = {};  ///< Exponents that are left out at the end are zero.
};

struct SlicePoints {
  std::size_t size() const { return static_cast<std::size_t>(points.q.Degree()); }

  ModularParametrization parametrization;
  ModularPoints points;
  bool all_simple = true;
};

/// Solves parallel slices of one system, all but the first by a trace.
class Slicer {
 public:
  /// A slice is forms[j]·x = values[j] in the unknowns x, and its points go by T = parameter·x.
  Slicer(const ResidueSystem& system, const Matrix<std::int64_t>& forms,
         const std::vector<std::int64_t>& parameter, Random random, const Context& context);
  /// With random forms.
  static Slicer Generic(const ResidueSystem& system, std::size_t dimension, Random random,
                        const Context& context);

  const PrimeField& field() const { return field_; }
  /// Nothing if the slice is not finite, or T does not tell its points apart.
  /// @pre The first values are random, since later slices follow their course.
  std::optional<SlicePoints> At(std::span<const Residue> values);
  std::optional<SlicePoints> AtRandom();

 private:
  std::optional<SlicePoints> Finished(ModularParametrization found, bool all_simple) const;

  PrimeField field_;
  std::size_t unknowns_;
  Random random_;
  const Context& context_;
  SystemShape shape_;
  std::vector<Residue> coefficients_;
  Indices value_places_;  ///< Among the coefficients.
  GroebnerTrace trace_;
  std::optional<ChangeOfOrder> change_;
};

Residue ResidueOf(const Integer& number, std::uint32_t prime);

/// Primes and other trusted draws for work on these polynomials.
Random DrawsFor(const Polynomials& polynomials, const SolverSetting& setting);

/// A random slice at a random prime.
std::optional<SlicePoints> RandomSlice(const System& system, std::size_t dimension,
                                       const SolverSetting& setting);

}  // namespace roadmap
