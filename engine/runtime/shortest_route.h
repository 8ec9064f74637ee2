// Shortest routes in a graph whose edges go both ways, by Dijkstra's algorithm.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

namespace roadmap {

class RouteGraph {
 public:
  /// One edge of a route. Edges are numbered as they were added.
  struct Move {
    std::size_t edge = 0;
    bool is_backward = false;
  };

  explicit RouteGraph(std::size_t vertices) : leaving_(vertices) {}

  /// Returns its number.
  std::size_t AddVertex();
  /// @pre The length is not negative.
  void Add(std::size_t from, std::size_t to, double length);
  /// Nothing if the vertices are not connected.
  std::optional<std::vector<Move>> Shortest(std::size_t from, std::size_t to) const;

 private:
  struct Edge {
    std::size_t from;
    std::size_t to;
    double length;
  };

  std::vector<Edge> edges_;
  std::vector<std::vector<Move>> leaving_;
};

}  // namespace roadmap
