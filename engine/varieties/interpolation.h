// The polynomials that vanish on a variety, from points of it, one degree after another.
//
// Monomials are evaluated in increasing order, and one whose values depend on those of smaller ones
// leads a vanishing polynomial; its multiples are then passed over (Möller and Buchberger, "The
// construction of multivariate polynomials with preassigned zeros"). The results are the reduced
// Gröbner basis of the radical ideal. From slices of (x² + y² - 1)² + z⁴ = z = 0, degree 1 gives z
// and degree 2 gives x² + y² - 1.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

#include "engine/solve/parametrized_point.h"
#include "engine/varieties/slices.h"

namespace roadmap {

/// Each call gives new random points of every part of the variety. @throws UnluckyDraw
using PointSource = std::function<ModularUnion()>;
/// One for each prime. It is called from several threads.
using PointSources = std::function<PointSource(std::uint32_t prime)>;

/// Random slices of the system's parts of this dimension, which must be its largest.
PointSource SlicesOf(const ResidueSystem& system, std::size_t dimension, Random random,
                     const Context& context);
PointSources SlicesOf(System system, std::size_t dimension, const SolverSetting& setting);
/// The point and its conjugates over Q. It must outlive the result.
PointSources ConjugatesOf(const ParametrizedPoint& point);
PointSources AllOf(std::vector<PointSources> parts);

class ModularInterpolation {
 public:
  ModularInterpolation(std::size_t variables, std::uint32_t prime, PointSource source,
                       const Context& context);

  /// The basis elements of this degree, monic. @throws Error of kind kLimit past some thousand
  /// monomials.
  std::vector<ModularTerms> OfDegree(std::size_t degree);

  /// A basis element's leading monomial, and its coefficients on the standard ones.
  struct Element {
    Exponents leading;
    std::vector<Residue> tail;
  };
  const std::vector<Element>& ElementsOfDegree(std::size_t degree);
  const Exponents& Standard(std::size_t index) const { return standard_[index].exponents; }

 private:
  /// The monomial is x_variable times the standard one `parent`.
  struct Column {
    Exponents exponents;
    std::size_t parent = 0;
    std::size_t variable = 0;
  };

  std::vector<Column> Candidates() const;
  void RaiseDegree();

  PrimeField field_;
  PointSource source_;
  const Context& context_;
  std::vector<ModularUnion> drawn_;
  std::vector<Column> standard_;  ///< Those that lead no element, in increasing order.
  std::size_t first_of_top_degree_ = 0;
  Matrix<Element> elements_;  ///< By degree.
};

/// The same over Q, for a variety that is defined over Q and is not empty.
class Interpolation {
 public:
  Interpolation(std::size_t variables, PointSources sources, Random random, Context& context);

  /// The elements of degree 1 at the first call, of degree 2 at the next, and so on. That there is
  /// no other is proved; that these vanish rests on a random prime. @throws UnluckyDraw
  Polynomials Next();

 private:
  ModularInterpolation& At(std::uint32_t prime);

  std::size_t variables_;
  PointSources sources_;
  Random random_;
  Context& context_;
  std::size_t degree_ = 0;
  std::mutex mutex_;
  std::map<std::uint32_t, std::unique_ptr<ModularInterpolation>> images_;
};

Polynomial PowerProduct(const Exponents& exponents);

}  // namespace roadmap
