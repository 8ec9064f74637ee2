// Routes through solid leaves and links. A leaf that is inside is convex, so a route only needs a
// point on each face that it passes.
#pragma once

#include <optional>
#include <vector>

#include "engine/cells/cell_route.h"
#include "engine/subdivision/refiner.h"

namespace roadmap::cells {

/// The number that a coordinate stands for. It clears `is_exact` if that is irrational.
Rational ValueAt(const Terrain& terrain, std::size_t axis, double coordinate, bool& is_exact);
/// A point of the cell with few digits, well within its sides.
CellPoint ShortPointOf(const Terrain& terrain, const Cell& cell);
CellPoint CentreOf(const Contact& contact);

class RouteGraph {
 public:
  /// The subdivision must outlive this, and not change.
  explicit RouteGraph(const Subdivision& subdivision);

  /// From `from` along `out`, then through the graph, and backwards along `in` to `to`. Nothing if
  /// the ends of the two polylines are in different classes. @pre They are in solid leaves.
  std::optional<CellRoute> Find(Sieve& sieve, const std::vector<Rational>& from, const Link& out,
                                const Link& in, const std::vector<Rational>& to) const;

 private:
  class Writer;

  struct Edge {
    Index from;
    Index to;
    Index link = kNoIndex;  ///< Twice its index, plus 1 if it is taken backwards.
    std::int8_t seam = 0;   ///< One more than the axis of a seam that it crosses, negated if down.
  };

  float Distance(Index a, Index b) const;
  std::optional<std::vector<Edge>> Shortest(Index from, Index to) const;

  const Subdivision& subdivision_;
  std::size_t n_;
  std::vector<Index> vertex_of_;  ///< For each node. All leaves of a contact have one vertex.
  std::vector<Index> leaves_;     ///< For each vertex.
  std::vector<double> middles_;
  std::vector<Edge> edges_;  ///< By their first vertex.
  std::vector<Index> first_edge_;
};

}  // namespace roadmap::cells
