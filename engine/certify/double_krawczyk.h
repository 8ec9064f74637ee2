// Krawczyk's test of krawczyk.h in doubles, and the refinement of what it proves.
//
// Once x - Y·F(x) is known to contract a polydisc, repeating it with F in Arb gains some 45 bits
// each time, and |Y·F(x)| bounds the distance to the zero. No matrix is needed beyond doubles.
#pragma once

#include <complex>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "engine/certify/double_inverse.h"
#include "engine/certify/krawczyk.h"

namespace roadmap {

class DoubleKrawczyk {
 public:
  explicit DoubleKrawczyk(const MonomialProgram& program);

  /// As `KrawczykTest::Isolate`.
  std::optional<IsolatedRoot> Isolate(const ComplexPoint& guess, std::size_t count) const;
  /// A zero near `guess`, proved at `bits`, or nothing if doubles are not enough to contract.
  /// `program` is the constructor's.
  std::optional<IsolatedRoot> Refine(const MonomialProgram& program, ComplexPoint guess,
                                     slong bits) const;

 private:
  struct Summand {
    double coefficient;
    std::uint32_t monomial;
  };
  /// The polydisc on which x - Y·F(x) contracts, and |I - Y·F'(D)| times its radii.
  struct Contraction {
    Discs polydisc;
    std::vector<double> spread;
  };

  Discs Monomials(const Discs& point) const;
  Discs Values(const Discs& monomials) const;
  /// The centres alone.
  Discs Jacobian(const Discs& monomials) const;
  std::vector<double> JacobianRadii(const Discs& monomials) const;
  /// Newton's method. Returns the inverse of the Jacobian matrix at the result, or very near it.
  DoubleInverse Polish(Discs& point) const;
  std::optional<Contraction> Prove(const Discs& centre, DoubleInverse& inverse) const;

  std::size_t size_;
  std::vector<MonomialProgram::Product> products_;
  std::vector<std::vector<Summand>> values_;
  std::vector<std::vector<Summand>> derivatives_;
  double roundoff_ = 0;  ///< Of the longest derivative.
};

}  // namespace roadmap
