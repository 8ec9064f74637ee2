#include "engine/geometry/landmark.h"

#include "engine/runtime/error.h"

namespace roadmap {
namespace {

constexpr slong kMostLandmarkBits = 1 << 14;

/// Or `least`, since the point may be the origin.
Rational LargestCoordinate(const Box& box, std::size_t count, const Float& least) {
  Float largest = least;
  for (std::size_t i = 0; i < count; ++i) largest = Larger(largest, box[i].AbsUpper());
  return largest.ToRational();
}

}  // namespace

AlgebraicPointPtr RationalLandmarkNear(const RefinablePoint& point, slong bits,
                                       const AlgebraicSet& set, const Polynomials& flag,
                                       const SolverSetting& setting) {
  for (; bits <= kMostLandmarkBits; bits = Doubled(bits)) {
    const WorkingPrecision precision(2 * bits);
    const Box& box = point.Enclosure(2 * bits);
    const Rational slack =
        LargestCoordinate(box, set.variables(), Shifted(1.0, -bits / 2)) * Power(2, -bits);
    Polynomials levels;
    for (const Polynomial& function : flag) {
      const Rational middle = function(box).Middle().ToRational();
      const Rational value = SimplestBetween(middle - slack, middle + slack);
      levels.push_back(function - value);
    }
    const Solutions fiber = SolveGeneric(set.Meet(levels), setting, "the points of a last fiber");
    for (const AlgebraicPointPtr& landmark : fiber.real) {
      if (Distance(landmark->Enclosure(bits), box, set.variables()).Lower().ToRational() >
          slack * 1024)
        continue;
      const Float distance = Distance(landmark->Enclosure(2 * bits), box, set.variables()).Upper();
      if (distance.ToRational() <= slack * 1024 && set.IsOneSheetNear(box, distance))
        return landmark;
    }
  }
  throw UnluckyDraw("the functions are no coordinates at a named point");
}

bool AreIndistinguishable(const AlgebraicSet& set, const RefinablePoint& a,
                          const RefinablePoint& b) {
  for (slong bits = kInitialBits;; bits = Doubled(bits)) {
    const WorkingPrecision precision(bits + 32);
    const Box& first = a.Enclosure(bits);
    const Box& second = b.Enclosure(bits);
    if (!Overlap(first, second, set.variables())) return false;
    if (set.IsOneSheetNear(first, Distance(first, second, set.variables()).Upper())) return true;
  }
}

}  // namespace roadmap
