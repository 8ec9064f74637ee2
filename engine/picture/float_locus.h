// Curves on a region, followed in doubles for the backdrop of a picture. Nothing here is proved,
// and no answer rests on it.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "engine/geometry/region.h"

namespace roadmap {

using FloatPoint = std::vector<double>;

/// The box that is drawn. Lengths below are measured with each coordinate divided by its reach.
struct Window {
  FloatPoint centre;
  FloatPoint reach;

  bool Holds(const FloatPoint& place) const;
  /// to - from, in the window's units.
  FloatPoint Offset(const FloatPoint& from, const FloatPoint& to) const;
  FloatPoint Moved(FloatPoint place, double amount, const FloatPoint& offset) const;
};

/// normal·x = level.
struct Hyperplane {
  FloatPoint normal;
  double level = 0;
};

struct FloatTrace {
  Matrix<double> places;
  bool leaves_window = false;
  bool is_closed = false;
};

/// The zeros of a region's equations, of at most one of its walls, and of some hyperplanes.
class FloatLocus {
 public:
  /// The region and the window must outlive it.
  FloatLocus(const Region& region, const Window& window, std::optional<std::size_t> wall,
             std::vector<Hyperplane> cuts = {});

  /// A point of the locus by Newton's method, if that settles.
  std::optional<FloatPoint> Project(FloatPoint place, int rounds = 40) const;
  std::size_t DimensionAt(const FloatPoint& place) const;
  /// About how far the nearest of the other walls is.
  double Clearance(const FloatPoint& place) const;
  /// Two places beside one on the locus's wall, one on either side.
  Matrix<double> Sides(const FloatPoint& place) const;
  /// The signs of the other walls.
  Signs SignsAt(const FloatPoint& place) const;

  /// The curve through `start`, both ways, up to a wall, a singular point or the window's edge.
  /// @pre The dimension there is 1.
  FloatTrace Trace(const FloatPoint& start) const;

 private:
  /// Orthonormal normals, each with the place's offset from the locus along it.
  struct Frame {
    Matrix<double> normals;
    std::vector<double> offsets;
    double residual = 0;  ///< The largest offset from one equation's zeros.
  };

  Jets<double> JetsAt(const FloatPoint& place) const;
  Frame FrameAt(const FloatPoint& place) const;
  /// The part of `direction` that is tangent to the locus.
  FloatPoint Tangential(const FloatPoint& place, FloatPoint direction) const;
  FloatTrace Follow(const FloatPoint& start, FloatPoint direction) const;

  const Region& region_;
  const Window& window_;
  std::optional<std::size_t> wall_;
  std::vector<Hyperplane> cuts_;
};

}  // namespace roadmap
