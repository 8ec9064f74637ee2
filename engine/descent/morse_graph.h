// The graph whose components are those of a smooth region.
//
// As the level of φ rises, a component is born at each minimum, and two can merge only at a saddle
// of index 1. So it is enough to join each such saddle to a minimum on either side, by any path
// that stays below it. Points at which the walls have different signs are never connected, so a
// class of signs needs no more edges once its minima are joined. The sum of (-1)^index over a
// component is its Euler characteristic.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <vector>

#include "engine/descent/critical_points.h"
#include "engine/descent/descend.h"
#include "engine/descent/falling_ray.h"

namespace roadmap {

/// The way down from a critical point: forward along the ray and, at index 1, backward too.
struct MorseEdge {
  std::size_t point = 0;
  Ray ray;
  std::vector<Descent> sides;
};

class MorseGraph {
 public:
  /// Computes the graph. The function must outlive it. @pre `FindDependence` finds nothing.
  /// @throws UnluckyDraw
  MorseGraph(const RoutingFunction& routing, const SolverSetting& setting);
  /// The same for just those components that hold these points, which must be all that they hold.
  MorseGraph(const RoutingFunction& routing, std::vector<CriticalPoint> critical, Context& context);
  /// A graph without edges yet; `Add` them and then `Label`.
  MorseGraph(const RoutingFunction& routing, std::vector<CriticalPoint> critical);

  void Add(MorseEdge edge) { edges_.push_back(std::move(edge)); }
  /// False if a class of several components has a critical point that is tied to none.
  bool Label();

  const RoutingFunction& routing() const { return routing_; }
  const std::vector<CriticalPoint>& critical() const { return critical_; }
  const std::vector<PointPtr>& points() const { return points_; }
  const std::vector<MorseEdge>& edges() const { return edges_; }

  /// Components are numbered in the order of their lowest minima, which are these points.
  const Indices& samples() const { return samples_; }
  const std::vector<std::int64_t>& euler_characteristics() const { return euler_; }
  std::size_t ComponentOfPoint(std::size_t point) const { return labels_[point]; }

  /// @pre The point is in the set and on no wall.
  Descent DescentFrom(const PointPtr& point, const Context& context) const;
  /// The same, but with no descent if the signs tell.
  std::size_t ComponentOf(const PointPtr& point, const Context& context) const;
  /// The edge of a critical point, whether or not the count needed it. @pre It is no minimum.
  MorseEdge EdgeFrom(std::size_t point, const Context& context) const {
    return EdgeFrom(point, ClassOf(*points_[point]).minima, context);
  }

 private:
  struct SignClass {
    Indices minima;
    Indices others;
  };

  const SignClass& ClassOf(const RefinablePoint& point) const;
  MorseEdge EdgeFrom(std::size_t point, const Indices& minima, const Context& context) const;
  std::vector<MorseEdge> Connect(const SignClass& members, Context& context) const;

  const RoutingFunction& routing_;
  std::vector<CriticalPoint> critical_;
  std::vector<PointPtr> points_;
  std::map<Signs, SignClass> classes_;
  std::vector<MorseEdge> edges_;
  Indices labels_;
  Indices samples_;
  std::vector<std::int64_t> euler_;
};

}  // namespace roadmap
