// A roadmap as a graph: its components are those of the set.
#pragma once

#include <cstddef>
#include <functional>
#include <unordered_map>
#include <vector>

#include "engine/recursion/curve_graph.h"
#include "engine/recursion/fiber.h"

namespace roadmap {

/// The curve of one node of the recursion, or of several nodes that are conjugate over Q.
struct RoadmapCurve {
  std::vector<Fiber> conjugates;  ///< The real ones that the recursion came to.
  std::size_t depth = 0;
  Polynomial height;
  std::vector<Arc> arcs = {};
  std::vector<PointPtr> critical = {};  ///< The real critical points that its node found.
  /// Over Q, beside those of the set. A `Roadmap` sets them, in `variables` variables: n, or n + 1
  /// over an irrational base, whose generator is the last.
  Polynomials equations = {};
  std::size_t variables = 0;
  /// Set if only its arcs are known. It computes the curve, whose arcs are in the same order.
  std::function<const RoadmapCurve&()> original = {};
};

class Roadmap {
 public:
  /// The vertices are the ends of the arcs, and then `points`. Equal points must be one pointer.
  /// Conjugate curves are then merged. @pre Each curve has one conjugate, or an `original`.
  Roadmap(std::vector<RoadmapCurve> curves, const std::vector<PointPtr>& points);

  const std::vector<RoadmapCurve>& curves() const { return curves_; }
  const std::vector<PointPtr>& vertices() const { return vertices_; }
  std::size_t IndexOf(const PointPtr& vertex) const { return index_.at(vertex.get()); }

  /// Components are numbered from 0 in the order of their first vertices.
  std::size_t ComponentOf(const PointPtr& vertex) const { return components_[IndexOf(vertex)]; }
  /// The first vertex of each component. It is singular only if it is all of its component.
  const std::vector<PointPtr>& samples() const { return samples_; }

 private:
  std::vector<RoadmapCurve> curves_;
  std::vector<PointPtr> vertices_;
  std::unordered_map<const RefinablePoint*, std::size_t> index_;
  std::vector<std::size_t> components_;
  std::vector<PointPtr> samples_;
};

}  // namespace roadmap
