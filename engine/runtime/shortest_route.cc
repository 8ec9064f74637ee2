#include "engine/runtime/shortest_route.h"

#include <algorithm>
#include <functional>
#include <queue>
#include <utility>

namespace roadmap {

std::size_t RouteGraph::AddVertex() {
  leaving_.emplace_back();
  return leaving_.size() - 1;
}

void RouteGraph::Add(std::size_t from, std::size_t to, double length) {
  leaving_[from].push_back({edges_.size(), false});
  leaving_[to].push_back({edges_.size(), true});
  // The cap keeps sums finite, and takes the place of a NaN.
  edges_.push_back({from, to, length < 1e290 ? length : 1e290});
}

std::optional<std::vector<RouteGraph::Move>> RouteGraph::Shortest(std::size_t from,
                                                                  std::size_t to) const {
  std::vector<std::optional<double>> distances(leaving_.size());
  std::vector<Move> arrivals(leaving_.size());
  using Entry = std::pair<double, std::size_t>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  distances[from] = 0;
  for (queue.emplace(0, from); !queue.empty() && queue.top().second != to;) {
    const auto [distance, vertex] = queue.top();
    queue.pop();
    if (distance > distances[vertex]) continue;
    for (const Move& move : leaving_[vertex]) {
      const Edge& edge = edges_[move.edge];
      const std::size_t next = move.is_backward ? edge.from : edge.to;
      if (distances[next] && distances[next] <= distance + edge.length) continue;
      distances[next] = distance + edge.length;
      arrivals[next] = move;
      queue.emplace(*distances[next], next);
    }
  }
  if (!distances[to]) return std::nullopt;
  std::vector<Move> route;
  for (std::size_t at = to; at != from;) {
    const Move& move = route.emplace_back(arrivals[at]);
    at = move.is_backward ? edges_[move.edge].to : edges_[move.edge].from;
  }
  std::ranges::reverse(route);
  return route;
}

}  // namespace roadmap
