// Collects the drawing of a region: the lines and marks that a method gives it, and a sketch of the
// set behind them. Its points are on the declared axes, with the digits of doubles.
#pragma once

#include <functional>
#include <vector>

#include "engine/method/method.h"
#include "engine/picture/float_locus.h"

namespace roadmap {

class Canvas {
 public:
  /// The region and the setting must outlive it.
  Canvas(const Region& region, const SolverSetting& setting) : region_(region), setting_(setting) {}

  /// A point that the picture must show.
  void Include(const PointPtr& point) { landmarks_.push_back(PlaceOf(point)); }
  void AddCritical(const PointPtr& point, std::size_t component);
  /// Fine enough to look smooth, but no finer than a line of length `longest` can afford.
  Rational StepFor(double longest) const;
  void AddLine(const std::vector<PointPtr>& points, std::size_t component);

  /// With the sketch. `component_of` may give `components` for "not known". @pre A point was added.
  Drawing Finish(std::size_t components,
                 const std::function<std::size_t(const FloatPoint&)>& component_of) &&;

 private:
  FloatPoint PlaceOf(const PointPtr& point) const;
  /// Angles go on from the first place without a jump.
  std::vector<Coordinates> LineText(const Matrix<double>& places) const;

  const Region& region_;
  const SolverSetting& setting_;
  Drawing drawing_;
  Matrix<double> landmarks_;
};

}  // namespace roadmap
