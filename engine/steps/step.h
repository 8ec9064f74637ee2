// The certificate for one *step* on a region: slabs along an arc (certify/slabs.h) on which no wall
// vanishes. Any zero of the equations in the first slab is then joined to any in the last, within
// the region.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/certify/slabs.h"
#include "engine/geometry/region.h"

namespace roadmap {

struct Step : Slabs {
  slong bits = kDoubleBits;  ///< The precision of the proof.
  Matrix<Float> arc;         ///< For each coordinate, its coefficients in s.
  PointPtr from;             ///< A zero in the first slab.
  PointPtr to;               ///< A zero in the last.

  Box CentreAt(double s) const;
  /// Whether the slab at s holds the first coordinates of `box`.
  bool Holds(double s, const Box& box) const;
  /// A zero in the slab at s.
  PointPtr PointAt(const Region& region, double s) const;
  /// The zero with the free coordinates of `near`, or null if it is not proved to be in that slab.
  PointPtr PointNear(const Region& region, double s, const std::vector<Float>& near) const;
  /// Approximate.
  double Length() const;
};

using StepPtr = std::shared_ptr<const Step>;

/// A step below it keeps |x - centre|² - Σ weights[k]·log|wall k| less than `height`.
struct Ceiling {
  const std::vector<Float>& centre;
  const std::vector<Float>& weights;
  Float height;
};

/// `Real` is double or Float. With Float, every call needs the working precision `bits`.
template <class Real>
class StepProver {
 public:
  StepProver(const Region& region, slong bits);

  /// Null if the proof fails. With a null `to`, the step ends at a new point. If there are
  /// `clearances`, each wall must exceed its own in size.
  StepPtr Prove(const Matrix<Real>& arc, PointPtr from, PointPtr to,
                const std::optional<Ceiling>& ceiling, const std::vector<Float>& clearances = {});

  /// The same for the arc of `terms` coefficients that is straight in the free coordinates.
  StepPtr Chord(const PointPtr& from, const PointPtr& to, std::size_t terms,
                const std::optional<Ceiling>& ceiling, const std::vector<Float>& clearances = {});

  /// A zero of the equations beside `place`, or null. It may be on a wall.
  PointPtr PointBeside(const std::vector<Real>& place);

 private:
  bool ProveGraph(Step& step, const Matrix<Real>& arc, const Float& gap);
  bool ProveWalls(const Step& step, const std::optional<Ceiling>& ceiling,
                  const std::vector<Float>& clearances) const;

  const Region& region_;
  slong bits_;
  TaylorModels<Real> models_;
};

extern template class StepProver<double>;
extern template class StepProver<Float>;

/// Moves a point onto the zeros of the equations along their normals, without proof. False if that
/// does not settle.
template <class Real>
bool ProjectOntoSet(const Region& region, std::vector<Real>& point, slong bits);

}  // namespace roadmap
