#include "engine/charts/guide.h"

#include <numeric>

namespace roadmap::charts {
namespace {

double Inner(std::span<const double> a, std::span<const double> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// False for a NaN.
bool IsBetween(double low, double x, double high) { return low < x && x < high; }

/// About the shortest vector in the convex hull of the rows, by moving weight from the row that it
/// agrees with most to the one that it agrees with least.
Point ShortestMixture(const std::vector<Point>& rows) {
  constexpr int kMostMoves = 48;
  Point weights(rows.size());
  weights[0] = 1;
  Point sum = rows[0];
  Point agreements(rows.size());
  for (int move = 0; move < kMostMoves; ++move) {
    std::size_t least = 0;
    std::size_t most = rows.size();
    for (std::size_t k = 0; k < rows.size(); ++k) {
      agreements[k] = Inner(rows[k], sum);
      if (agreements[k] < agreements[least]) least = k;
      if (weights[k] > 0 && (most == rows.size() || agreements[k] > agreements[most])) most = k;
    }
    const double size = Inner(sum, sum);
    if (agreements[least] > 0.9 * size || size < 1e-24) break;
    const double gap = Gap(rows[most], rows[least]);
    if (!(gap > 0)) break;
    const double moved =
        std::min(weights[most], (agreements[most] - agreements[least]) / (gap * gap));
    weights[most] -= moved;
    weights[least] += moved;
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += moved * (rows[least][i] - rows[most][i]);
  }
  return sum;
}

}  // namespace

void Guide::Fit(std::span<const Interval> jacobian) {
  const std::size_t n = scale_.size();
  rows_ = jacobian.size() / n;
  mix_.assign(rows_ * rows_, 0);
  units_.resize(jacobian.size());
  for (std::size_t k = 0; k < rows_; ++k) {
    const std::span<double> unit(&units_[k * n], n);
    const std::span<double> mix(&mix_[k * rows_], rows_);
    for (std::size_t i = 0; i < n; ++i) unit[i] = jacobian[k * n + i].Middle() * scale_[i];
    mix[k] = 1;
    const double whole = std::sqrt(Inner(unit, unit));
    for (std::size_t j = 0; j < k; ++j) {
      const double share = Inner(unit, {&units_[j * n], n});
      for (std::size_t i = 0; i < n; ++i) unit[i] -= share * units_[j * n + i];
      for (std::size_t i = 0; i <= j; ++i) mix[i] -= share * mix_[j * rows_ + i];
    }
    const double length = std::sqrt(Inner(unit, unit));
    const bool is_free = length > 1e-13 * whole && IsBetween(1e-140, length, 1e140);
    for (double& x : unit) x = is_free ? x / length : 0;
    for (double& x : mix) {
      if (is_free) x /= length;
      if (!std::isfinite(x)) x = 0;
    }
  }
}

void Guide::MakeTangent(std::span<double> vector) const {
  const std::size_t n = scale_.size();
  for (std::size_t k = 0; k < rows_; ++k) {
    const double share = Inner(vector, {&units_[k * n], n});
    for (std::size_t i = 0; i < n; ++i) vector[i] -= share * units_[k * n + i];
  }
}

bool Guide::FindRising(std::span<const Interval> gradients,
                       const std::function<bool(const Point&)>& accepts) const {
  constexpr int kMostTurns = 6;
  const std::size_t n = scale_.size();
  if (gradients.empty() || rows_ >= n) return false;
  std::vector<Point> rows(gradients.size() / n, Point(n));
  Point lengths;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    for (std::size_t i = 0; i < n; ++i) rows[k][i] = gradients[k * n + i].Middle() * scale_[i];
    MakeTangent(rows[k]);
    lengths.push_back(std::sqrt(Inner(rows[k], rows[k])));
    if (!IsBetween(1e-140, lengths[k], 1e140)) return false;
    for (double& x : rows[k]) x /= lengths[k];
  }
  // Then it turns towards the corner of the enclosures that rises least, as it must along a kink.
  Point way = ShortestMixture(rows);
  Point direction(n);
  Point corner(n);
  Point worst(n);
  for (int turn = 0; turn < kMostTurns; ++turn) {
    const double size = Inner(way, way);
    if (!IsBetween(1e-24, size, 2)) return false;
    for (std::size_t i = 0; i < n; ++i) direction[i] = way[i] * scale_[i];
    double least = kInfinity;
    for (std::size_t k = 0; k < rows.size(); ++k) {
      for (std::size_t i = 0; i < n; ++i) {
        const Interval slope = gradients[k * n + i];
        corner[i] = (way[i] > 0 ? slope.low : slope.high) * scale_[i] / lengths[k];
      }
      if (const double rise = Inner(corner, way); rise < least) {
        least = rise;
        worst = corner;
      }
    }
    if (least > 0 && accepts(direction)) return true;
    if (least > 0.75 * size) return false;
    MakeTangent(worst);
    const double gap = Gap(way, worst);
    const double share = std::min(1.0, (size - least) / (gap * gap));
    for (std::size_t i = 0; i < n; ++i) way[i] += share * (worst[i] - way[i]);
  }
  return false;
}

Sides RoomFor(const Sides& box, const Sides& image) {
  Sides room = HullOf(box, image);
  for (std::size_t i = 0; i < room.size(); ++i) {
    const double more = (2 * room[i].Width() - box[i].Width()) / 16;
    room[i] = {room[i].low - more, room[i].high + more};
  }
  return room;
}

Sides PinAround(const Point& point, const Point& scale, int attempt) {
  Point sizes = scale;
  for (std::size_t i = 0; i < sizes.size(); ++i) sizes[i] = sizes[i] / 4 + std::fabs(point[i]);
  return Padded(SidesAt(point), std::ldexp(1, 6 * attempt - 47), sizes);
}

}  // namespace roadmap::charts
