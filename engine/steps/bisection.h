// Joins two points of a region by chords. Where one chord cannot be proved, the point halfway is
// moved onto the set and each half is tried. The search may miss; what it returns is proved.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "engine/steps/step.h"

namespace roadmap {

/// Each step starts at the end of the one before. That end is `PointAt(region, 1)`, in all but the
/// last, so that it can be stored as its coordinates.
using Chain = std::vector<StepPtr>;

/// In doubles or Floats, for searches.
template <class Real>
Real SquaredDistance(const std::vector<Real>& a, const std::vector<Real>& b) {
  Real sum = 0.0;
  for (std::size_t i = 0; i < a.size(); ++i) AddProduct(sum, a[i] - b[i], a[i] - b[i]);
  return sum;
}

/// `Real` is double or Float. With Float, every call needs the working precision `bits`.
template <class Real>
class Bisector {
 public:
  /// It keeps to points with these signs of the walls, each larger in size than its clearance.
  Bisector(const Region& region, slong bits, Signs signs, std::vector<Float> clearances,
           const Context& context);

  /// Moves `place` onto the set. Null if that fails or lands beyond a wall.
  PointPtr Admit(std::vector<Real>& place);
  /// Nothing if it takes more than `depth` halvings.
  std::optional<Chain> Join(const PointPtr& from, const PointPtr& to, int depth);

 private:
  bool Extend(Chain& chain, const PointPtr& from, const PointPtr& to, int depth);

  const Region& region_;
  slong bits_;
  Signs signs_;
  std::vector<Float> clearances_;
  const Context& context_;
  StepProver<Real> prover_;
  std::size_t chords_left_ = 0;
};

extern template class Bisector<double>;
extern template class Bisector<Float>;

/// A `Bisector`'s chain, in doubles or else at up to `most_bits`. @pre The points are on no wall.
std::optional<Chain> ChainBetween(const Region& region, const PointPtr& from, const PointPtr& to,
                                  slong most_bits, const Context& context);

/// A chain from `from` past each of `points`, which ends at the last. Nothing if a piece fails.
std::optional<Chain> ChainAlong(const Region& region, const PointPtr& from,
                                const std::vector<PointPtr>& points, const Context& context);

/// A step that stays in one slab, which holds `point`. It starts and ends at `PointAt(region, 1)`.
/// Null if the point is singular, or all but.
StepPtr StepInPlace(const Region& region, const PointPtr& point);

}  // namespace roadmap
