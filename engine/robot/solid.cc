#include "engine/robot/solid.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "engine/runtime/random.h"

namespace roadmap::robots {
namespace {

constexpr int kMostGapSteps = 96;
/// Shorter vectors have no direction, as their squares may underflow.
constexpr double kShortest = 1e-100;

/// A point of the difference of two cores, and the first core's vertex in it.
struct Corner {
  Vec point = {};
  std::size_t vertex = 0;
};

Corner Furthest(const Placed& placed, const Vec& direction) {
  const Solid& solid = placed.solid;
  const Vec way = placed.at.TurnedBack(direction);
  if (solid.vertices) {
    const std::vector<Vec>& vertices = *solid.vertices;
    std::size_t best = 0;
    double most = Dot(vertices[0], way);
    for (std::size_t i = 1; i < vertices.size(); ++i) {
      if (const double extent = Dot(vertices[i], way); extent > most) {
        most = extent;
        best = i;
      }
    }
    return {placed.at.Outer(vertices[best]), best};
  }
  Vec point = {std::copysign(solid.half.x, way.x), std::copysign(solid.half.y, way.y),
               std::copysign(solid.half.z, way.z)};
  if (solid.disc > 0) {
    const Vec flat = {way.x, way.y, 0};
    if (const double size = Norm(flat); size > kShortest)
      point = point + flat * (solid.disc / size);
  }
  return {placed.at.Outer(point)};
}

/// Up to four corners, with the weights of a point among them.
struct Simplex {
  std::array<Corner, 4> corners = {};
  std::array<double, 4> weights = {};
  std::size_t size = 0;
  Vec point = {};

  /// Finds the point of the corners' span nearest to the origin, and tells if it lies among them.
  bool Project() {
    const Vec& base = corners[0].point;
    const Vec a = corners[1].point - base;
    const Vec b = corners[2].point - base;
    const Vec c = corners[3].point - base;
    weights = {};
    if (size == 2) {
      weights[1] = -Dot(base, a) / std::max(Dot(a, a), kShortest);
    } else if (size > 2) {
      const Vec third = size == 3 ? Cross(a, b) : c;
      const double volume = Dot(Cross(a, b), third);
      if (std::fabs(volume) < kShortest) return false;
      weights[1] = -Dot(base, Cross(b, third)) / volume;
      weights[2] = -Dot(base, Cross(third, a)) / volume;
      if (size == 4) weights[3] = -Dot(base, Cross(a, b)) / volume;
    }
    weights[0] = 1 - weights[1] - weights[2] - weights[3];
    point = base + a * weights[1] + b * weights[2] + c * weights[3];
    return std::ranges::all_of(weights, [](double weight) { return weight >= 0; });
  }

  /// The face nearest to the origin among those with the new corner. @pre size < 4.
  Simplex With(const Corner& corner) const {
    Simplex best = {{corner}, {1}, 1, corner.point};
    for (unsigned subset = 1; subset < 1U << size; ++subset) {
      Simplex face = {{corner}, {}, 1};
      for (std::size_t i = 0; i < size; ++i) {
        if ((subset >> i & 1) != 0) face.corners[face.size++] = corners[i];
      }
      if (face.Project() && Dot(face.point, face.point) < Dot(best.point, best.point)) best = face;
    }
    return best;
  }

  /// Away from the origin. A triangle's normal keeps its accuracy where `point` is very short.
  Vec Direction() const {
    if (size != 3) return point;
    const Vec normal =
        Cross(corners[1].point - corners[0].point, corners[2].point - corners[0].point);
    return normal * std::copysign(1.0, Dot(normal, point));
  }
};

double GapAlong(const Placed& a, const Placed& b, const Vec& direction) {
  return -a.Extent(direction * -1.0) - b.Extent(direction) - a.solid.round - b.solid.round;
}

}  // namespace

double Solid::Radius() const {
  const double across = Norm({half.x, half.y, 0}) + disc;
  return Norm({across, 0, half.z}) + round;
}

Solid HullOf(std::vector<Vec> vertices) {
  Solid hull;
  for (const auto coordinate : kCoordinates) {
    const auto [low, high] = std::ranges::minmax(vertices, {}, coordinate);
    hull.middle.*coordinate = (low.*coordinate + high.*coordinate) / 2;
    hull.half.*coordinate = (high.*coordinate - low.*coordinate) / 2;
  }
  hull.vertices = std::make_shared<const std::vector<Vec>>(std::move(vertices));
  return hull;
}

double Placed::Extent(const Vec& direction) const {
  return Dot(Furthest(*this, direction).point, direction);
}

double SignedDistance(const Solid& solid, const Vec& point, Vec* normal) {
  Vec over = Vec{std::fabs(point.x), std::fabs(point.y), std::fabs(point.z)} - solid.half;
  const double across = solid.disc > 0 ? Norm({point.x, point.y, 0}) : 0;
  if (solid.disc > 0) over.x = across - solid.disc, over.y = -std::numeric_limits<double>::max();
  Vec way = {std::max(over.x, 0.0), std::max(over.y, 0.0), std::max(over.z, 0.0)};
  const double outside = Norm(way);
  const double inside = std::min(std::max({over.x, over.y, over.z}), 0.0);
  if (normal != nullptr) {
    if (outside > kShortest) {
      way = way * (1 / outside);
    } else {
      way = over.x >= inside ? kUnmoved.x : over.y >= inside ? kUnmoved.y : kUnmoved.z;
    }
    if (across > kShortest) way = {way.x * point.x / across, way.x * point.y / across, way.z};
    *normal = {std::copysign(way.x, point.x), std::copysign(way.y, point.y),
               std::copysign(way.z, point.z)};
  }
  return outside + inside - solid.round;
}

Gap GapBetween(const Placed& a, const Placed& b) {
  Simplex simplex;
  Gap gap = {.least = -std::numeric_limits<double>::max()};
  Vec direction = a.at.Outer(a.solid.middle) - b.at.Outer(b.solid.middle);
  if (Norm(direction) < kShortest) direction = kUnmoved.x;
  double most = std::numeric_limits<double>::max();
  for (int step = 0; step < kMostGapSteps && simplex.size < 4; ++step) {
    const double length = Norm(direction);
    if (length < kShortest) break;
    direction = direction * (1 / length);
    Corner corner = Furthest(a, direction * -1.0);
    corner.point = corner.point - Furthest(b, direction).point;
    if (const double least = Dot(corner.point, direction); least > gap.least) {
      gap.least = least;
      gap.direction = direction;
    }
    if (step > 0 && most - gap.least < 1e-13 + 1e-5 * (most - a.solid.round - b.solid.round)) break;
    const Simplex next = simplex.With(corner);
    if (Norm(next.point) >= most) break;
    simplex = next;
    most = Norm(simplex.point);
    direction = simplex.Direction();
  }
  gap.least -= a.solid.round + b.solid.round;
  gap.most = most - a.solid.round - b.solid.round;
  gap.weights = simplex.weights;
  for (std::size_t i = 0; i < simplex.size; ++i) gap.vertices[i] = simplex.corners[i].vertex;
  return gap;
}

bool SurelyCollide(const Placed& a, const Placed& b, double margin, double slack) {
  if (GapBetween(a, b).most + slack < margin) return true;
  // The gap along any direction grows by s/√3 or more under one of six shifts of length s. If none
  // makes it as much as s/2, it was negative.
  for (const double shift : {16 * slack, 1024 * slack, 65536 * slack}) {
    bool stuck = true;
    for (std::size_t side = 0; side < 6 && stuck; ++side) {
      Placed moved = a;
      moved.at.origin.*kCoordinates[side / 2] += side % 2 == 0 ? shift : -shift;
      stuck = GapBetween(moved, b).most + slack < margin + shift / 2;
    }
    if (stuck) return true;
  }
  return false;
}

double SignedGap(const Placed& a, const Placed& b) {
  if (a.solid.IsBall() && !b.solid.vertices) {
    return SignedDistance(b.solid, b.at.Inner(a.at.origin)) - a.solid.round;
  }
  Gap best = GapBetween(a, b);
  if (best.least > 0) return best.least;
  const auto consider = [&](const Vec& way) {
    const Vec direction = way * (1 / std::max(Norm(way), kShortest));
    if (const double gap = GapAlong(a, b, direction); gap > best.least && Norm(way) > 0.01) {
      best = {.least = gap, .direction = direction};
    }
  };
  for (const Vec& axis : {a.at.x, a.at.y, a.at.z, b.at.x, b.at.y, b.at.z}) {
    consider(axis);
    consider(axis * -1.0);
  }
  Random random(0);
  const auto draw = [&] { return static_cast<double>(random.NonZero(1000)) / 1000; };
  double spread = 4;
  for (int step = 0; step < 1000; ++step, spread *= 0.99) {
    consider(best.direction + Vec{draw(), draw(), draw()} * spread);
  }
  return best.least;
}

}  // namespace roadmap::robots
