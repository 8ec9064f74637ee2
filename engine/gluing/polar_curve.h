// The curves along which a stratum's cells come up to the zeros of a polynomial g.
//
// Let φ = |x - a|² - Σ log|h|, for a centre a and some *barriers* h. The *polar curve* is where
// dφ = ν·dg along the stratum, off g = 0. Its *ends* are its limit points on g = 0, and a *branch*
// is a real arc of it that comes up to an end.
//
// Let C be a cell, and K a compact set of local minima of φ on the part of C's closure where g = 0,
// such that no other wall than the factors of g and the barriers comes near. Then a branch lies in
// C and ends in K. For at each small ε of one sign, φ has a local minimum on C ∩ {g = ε} near K.
//
// Branches are never followed. An end's *room* is a ball that holds no other end and meets no other
// wall. If g has no critical value on the curve in 0 < |g| ≤ ε, and no such value on the room's
// sphere either, then the curve's points in the room at g = ±ε are one on each branch.
#pragma once

#include <map>
#include <span>
#include <vector>

#include "engine/gluing/stratum.h"

namespace roadmap {

/// The stratum's points at which dφ is a combination of the differentials of `functions`, with the
/// multipliers as auxiliary variables. Those of the functions come last.
System BalancedOn(const Stratum& stratum, const std::vector<Rational>& centre,
                  const Polynomials& barriers, const Polynomials& functions);

/// Its members throw UnluckyDraw if the centre is not generic.
class PolarCurve {
 public:
  /// The stratum and the setting must outlive it. @pre g is not constant on the stratum.
  PolarCurve(const Stratum& stratum, Polynomial g, Polynomials barriers,
             const std::vector<Rational>& centre, const SolverSetting& setting);

  /// It may have points on g = 0 that are no limits of others.
  const System& system() const { return curve_; }
  /// The real ends, and perhaps more points of the variety. With `at_barriers`, the curve's limit
  /// points on the barriers too, which a room must avoid if a barrier passes through its end.
  std::vector<AlgebraicPointPtr> Ends(bool at_barriers) const;
  /// Up to this size, g has no critical value on the curve or on the stratum, other than 0.
  Float Ceiling() const;
  /// A radius for the room of one of the `ends`. Walls that vanish at the end do not count.
  Float RoomAt(const AlgebraicPointPtr& end, const std::vector<AlgebraicPointPtr>& ends) const;
  /// A point on each branch at the end that is in the region. From there on, the branch stays
  /// within `radius` of the end. @pre That is no more than its room.
  std::vector<PointPtr> Branches(const RefinablePoint& end, const Float& radius,
                                 const Float& ceiling);

 private:
  /// In the variables alone, if the curve is the stratum or one more equation defines it.
  bool IsByDeterminant() const;
  System ByDeterminant(const std::vector<Rational>& centre) const;
  System CriticalPointsOfG() const;
  const std::vector<AlgebraicPointPtr>& AtLevelsBelow(const Float& bound);

  const Stratum& stratum_;
  Polynomial g_;
  Polynomials barriers_;
  const SolverSetting& setting_;
  /// The equations that define it near each point come first: `defining_` of them.
  System curve_;
  std::size_t defining_;
  std::map<slong, std::vector<AlgebraicPointPtr>> levels_;  ///< At g = ±2^key.
};

/// Short dyadic coordinates between -1 and 1, of which later draws have more choice.
std::vector<Rational> DrawCentre(std::size_t variables, int draw, Random random);
/// Random multiples of 2^grid, each within nine of them of the box's middle.
std::vector<Rational> ShortPointNear(std::span<const Ball> box, slong grid, Random random);

}  // namespace roadmap
