#include "engine/steps/walkway.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/geometry/path_limit.h"

namespace roadmap {
namespace {

class StrideSampler {
 public:
  StrideSampler(const Region& region, const Rational& step, const Context& context)
      : region_(region), step_(step), context_(context) {}

  std::vector<PointPtr> Sample(const Stride& stride) && {
    const double pieces = std::floor(stride.length * 1.05 / Ball(step_).Lower().ToDouble()) + 1;
    Cut(stride, stride.start, stride.from, stride.end, stride.to,
        std::isfinite(pieces) ? static_cast<std::size_t>(pieces) : 2);
    return std::move(points_);
  }

 private:
  void Cut(const Stride& stride, double start, PointPtr from, double end, const PointPtr& to,
           std::size_t pieces) {
    const double width = (end - start) / static_cast<double>(pieces);
    RequireFewPathPoints(std::abs(width) < 1e-12 ? HUGE_VAL : static_cast<double>(points_.size()),
                         context_);
    for (std::size_t i = 1; i <= pieces; ++i) {
      context_.Checkpoint();
      const double s = i == pieces ? end : start + width * static_cast<double>(i);
      PointPtr next = i == pieces ? to : stride.step->PointAt(region_, s);
      if (AreClose(*from, *next, kDoubleBits) || AreClose(*from, *next, 2 * stride.step->bits)) {
        points_.push_back(next);
      } else {
        Cut(stride, s - width, from, s, next, 2);
      }
      from = std::move(next);
    }
  }

  bool AreClose(const RefinablePoint& a, const RefinablePoint& b, slong bits) const {
    const WorkingPrecision precision(kInitialBits);
    return Spacing{region_.axes(), step_}.SpacesBetween(a.Enclosure(bits), b.Enclosure(bits)) <=
           0.99;
  }

  const Region& region_;
  const Rational& step_;
  const Context& context_;
  std::vector<PointPtr> points_;
};

}  // namespace

double LengthOf(const Walkway& way) {
  double length = 0;
  for (const Stride& stride : way) length += stride.length;
  return length;
}

void Append(Walkway& way, const Walkway& more) { way.insert(way.end(), more.begin(), more.end()); }

Walkway Reversed(Walkway way) {
  std::ranges::reverse(way);
  for (Stride& stride : way) {
    std::swap(stride.start, stride.end);
    std::swap(stride.from, stride.to);
  }
  return way;
}

std::vector<PointPtr> PointsAlong(const Region& region, const Walkway& way, const Rational& step,
                                  Context& context) {
  RequireFewPathPoints((Float(LengthOf(way)) / Ball(step).Middle()).ToDouble(), context);
  std::vector<std::vector<PointPtr>> pieces(way.size());
  context.ParallelFor(way.size(), [&](std::size_t i) {
    pieces[i] = StrideSampler(region, step, context).Sample(way[i]);
  });
  std::vector<PointPtr> points;
  for (const std::vector<PointPtr>& piece : pieces)
    points.insert(points.end(), piece.begin(), piece.end());
  return points;
}

}  // namespace roadmap
