#include "engine/picture/canvas.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numbers>
#include <utility>

#include "engine/picture/sketch.h"

namespace roadmap {
namespace {

/// How many steps of a line span the picture, at least.
constexpr double kStepsAcrossPicture = 100;

std::string ShortestText(double x) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), x).ptr};
}

}  // namespace

FloatPoint Canvas::PlaceOf(const PointPtr& point) const {
  FloatPoint place = MiddleOf<double>(point->Enclosure(kInitialBits));
  place.resize(region_.variables());
  if (std::ranges::all_of(place, [](double x) { return std::abs(x) < 1e150; })) return place;
  throw Error(ErrorKind::kLimit, "TOO_LARGE_TO_DRAW",
              "the set reaches past 1e150, which cannot be drawn; scale its variables down");
}

std::vector<Coordinates> Canvas::LineText(const Matrix<double>& places) const {
  const Axes& axes = region_.axes();
  std::vector<double> last(axes.size());
  std::vector<Coordinates> line;
  for (const FloatPoint& place : places) {
    Coordinates& text = line.emplace_back();
    for (std::size_t i = 0; i < axes.size(); ++i) {
      const std::size_t k = axes[i].variable;
      last[i] = axes[i].is_angle
                    ? last[i] + std::remainder(std::atan2(place[k + 1], place[k]) - last[i],
                                               2 * std::numbers::pi)
                    : place[k];
      text.push_back(ShortestText(last[i]));
    }
  }
  return line;
}

void Canvas::AddCritical(const PointPtr& point, std::size_t component) {
  Include(point);
  drawing_.critical_points.push_back({LineText({landmarks_.back()}).front(), component});
}

Rational Canvas::StepFor(double longest) const {
  double extent = 0;
  for (const std::vector<double>& values : Transposed(landmarks_))
    extent = std::max(extent, std::ranges::max(values) - std::ranges::min(values));
  const double step = std::max(extent, longest / 10) / kStepsAcrossPicture;
  if (!std::isnormal(step)) return 1;
  return SimplestBetween(Float(step).ToRational(), Float(1.25 * step).ToRational());
}

void Canvas::AddLine(const std::vector<PointPtr>& points, std::size_t component) {
  setting_.context.Checkpoint();
  for (const PointPtr& point : points) Include(point);
  drawing_.lines.push_back(
      {LineText({landmarks_.end() - std::ssize(points), landmarks_.end()}), component});
}

Drawing Canvas::Finish(std::size_t components,
                       const std::function<std::size_t(const FloatPoint&)>& component_of) && {
  setting_.context.Report("sketch");
  std::vector<CircleVariables> angles;
  for (const std::size_t cosine : AnglesOf(region_.axes())) angles.push_back({cosine, cosine + 1});
  const std::vector<SketchLine> lines = Sketch(region_, angles, landmarks_, setting_);
  drawing_.sketch.resize(lines.size());
  setting_.context.ParallelFor(lines.size(), [&](std::size_t i) {
    drawing_.sketch[i] = {LineText(lines[i].places),
                          lines[i].inside ? component_of(*lines[i].inside) : components};
  });
  return std::move(drawing_);
}

}  // namespace roadmap
