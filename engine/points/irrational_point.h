// Points that users give exactly and that are not rational: the real points of a parametrization,
// and cosines and sines of angles. The sign of a polynomial at one is decided exactly.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/arithmetic/matrix.h"
#include "engine/certify/enclosure_ladder.h"
#include "engine/problem/problem.h"
#include "engine/solve/algebraic_point.h"
#include "engine/solve/traced_system.h"

namespace roadmap {

class FieldPoint;
using IrrationalPtr = std::shared_ptr<const IrrationalPoint>;

/// Each coordinate of an enclosure is exactly zero or has `bits` correct leading bits.
class IrrationalPoint : public RefinablePoint {
 public:
  const Box& Enclosure(slong bits) const final;
  int SignOf(const Polynomial& polynomial) const;

  virtual std::size_t size() const = 0;
  /// Nothing if the coordinate is irrational, or is not known to be rational.
  virtual std::optional<Rational> RationalCoordinate(std::size_t index) const = 0;
  /// The point that has just these coordinates.
  virtual IrrationalPtr Restricted(const Indices& kept) const = 0;
  /// The same point in a number field. Null if it is in none, or in none of low degree.
  virtual std::shared_ptr<const FieldPoint> InField(Context& context) const = 0;

 private:
  /// At the working precision.
  virtual Ball Evaluate(std::size_t index) const = 0;
  virtual bool IsZeroOf(const Polynomial& polynomial) const = 0;

  EnclosureLadder ladder_;
};

/// Polynomials in a real algebraic number T.
class FieldPoint final : public IrrationalPoint {
 public:
  /// `root` is one of `RealRoots`.
  FieldPoint(AlgebraicPointPtr root, std::vector<RationalPolynomial> coordinates);
  /// The distinct real roots, smallest first, as points with one coordinate. @pre q ≠ 0.
  static std::vector<AlgebraicPointPtr> RealRoots(const RationalPolynomial& q, Context& context);
  /// The family's point at a root of its q, or null if a denominator vanishes there.
  static std::shared_ptr<const FieldPoint> Of(const PointFamily& family, AlgebraicPointPtr root);

  std::size_t size() const override { return coordinates_.size(); }
  std::optional<Rational> RationalCoordinate(std::size_t index) const override;
  IrrationalPtr Restricted(const Indices& kept) const override;
  std::shared_ptr<const FieldPoint> InField(Context& context) const override;

  /// With 1/divisor as a further coordinate. @pre The divisor is not zero at the point.
  IrrationalPtr WithReciprocalOf(const Polynomial& divisor) const;
  /// As the solver would have given it, with a linear form for its parameter.
  AlgebraicPointPtr Parametrized(const SolverSetting& setting) const;

 private:
  Ball Evaluate(std::size_t index) const override;
  bool IsZeroOf(const Polynomial& polynomial) const override;
  RationalPolynomial ValueOf(const Polynomial& polynomial) const;

  AlgebraicPointPtr root_;
  RationalPolynomial minimal_;
  std::vector<RationalPolynomial> coordinates_;  ///< Of lower degree than `minimal_`.
};

/// Sets the point's coordinates, and keeps `exact` beside them unless they are rational.
void SetExactly(NamedPoint& point, const IrrationalPtr& exact);
/// A point as it was given.
PointPtr ExactPoint(const NamedPoint& point);
/// The exact sign of a polynomial at a point as it was given.
int SignAt(const Polynomial& polynomial, const NamedPoint& point);
bool IsZeroOfAll(const NamedPoint& point, const Polynomials& polynomials);

}  // namespace roadmap
