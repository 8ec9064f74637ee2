// The choices that proofs rest on, made in floating point. Any choice would be sound: a poor one
// only makes a proof fail. So the checker may share them.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "engine/charts/sides.h"

namespace roadmap::charts {

/// For a Jacobian matrix J of m equations: an m × m matrix C and m vectors N with C·J·N ≈ I, and
/// orthogonal to the kernel of J when each axis is measured by its scale.
class Guide {
 public:
  explicit Guide(Point scale) : scale_(std::move(scale)) {}

  /// From the middles of the rows, which stand one after another.
  void Fit(std::span<const Interval> jacobian);

  const Point& scale() const { return scale_; }
  /// C is lower triangular.
  double mix(std::size_t row, std::size_t column) const { return mix_[row * rows_ + column]; }
  /// Zero if that row depends on those before it.
  double normal(std::size_t row, std::size_t axis) const {
    return units_[row * scale_.size() + axis] * scale_[axis];
  }

  /// Takes the normal part out of a vector that is measured in the scales.
  void MakeTangent(std::span<double> vector) const;

  /// Proposes tangent directions on which all of the gradients are positive, until `accepts` one.
  bool FindRising(std::span<const Interval> gradients,
                  const std::function<bool(const Point&)>& accepts) const;

 private:
  Point scale_;
  std::size_t rows_ = 0;
  std::vector<double> mix_;
  std::vector<double> units_;
};

/// The next box on which to try a chart, when the last did not hold the image.
Sides RoomFor(const Sides& box, const Sides& image);

/// Ever larger boxes about a point that is on the equations up to rounding.
Sides PinAround(const Point& point, const Point& scale, int attempt);
inline constexpr int kPinAttempts = 3;
inline constexpr int kChartAttempts = 4;

}  // namespace roadmap::charts
