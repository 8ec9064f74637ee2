// Generalized Lagrange systems, from sections 5 and 6.1 of Safey El Din and Schost, "A nearly
// optimal algorithm for deciding connectivity queries in smooth and bounded real algebraic sets".
//
// Such a system is a straight-line program for equations F in variables X and blocks of multipliers
// L_1, ..., L_k. It stands for the closure of the projection on X of its zeros, in a fiber where
// the first e of the X are fixed. A polar variety costs one more block and no minors.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "engine/arithmetic/matrix.h"
#include "engine/polynomials/straight_line_program.h"
#include "engine/solve/integer_system.h"

namespace roadmap {

/// (k, n, p, e) of definition 5.4.
struct LagrangeType {
  Indices variables;  ///< How many there are in X, L_1, ..., L_k.
  Indices equations;  ///< How many each of those blocks brought in.
  std::size_t fixed = 0;

  std::size_t AllVariables() const;
  std::size_t AllEquations() const;
  /// That of the polar variety of this index, whose dimension is index - 1 (lemma 5.12).
  LagrangeType Polar(std::size_t index) const;
  /// That of a fiber of `count` more coordinates (lemma 5.15).
  LagrangeType Fiber(std::size_t count) const { return {variables, equations, fixed + count}; }

  /// Dg of definition 6.1, for first equations of at most this degree. It bounds the degree of each
  /// fiber (proposition 6.2).
  Rational DegreeBound(std::size_t degree) const;
  /// As "(1, (6, 2), (2, 4), 0)".
  std::string ToText() const;
};

class LagrangeSystem {
 public:
  /// The system without multipliers for the equations at x = change·X.
  LagrangeSystem(const Polynomials& equations, const Matrix<Rational>& change);

  const LagrangeType& type() const { return type_; }

  /// Definition 5.11: F, then L·jac(F) without its first e + index columns, then u·L = 1.
  /// @pre u has an entry for each equation.
  LagrangeSystem Polar(std::size_t index, std::span<const Rational> u) const;
  /// Definition 5.14 over one rational point: the next of the X take these values.
  LagrangeSystem Fiber(std::span<const Rational> values) const;

  /// With X as its unknowns.
  System Expand(const Context& context) const;

 private:
  LagrangeType type_;
  StraightLineProgram program_;
  std::vector<StraightLineProgram::Node> outputs_;
  std::vector<Rational> base_;
};

}  // namespace roadmap
