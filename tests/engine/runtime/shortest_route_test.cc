#include "engine/runtime/shortest_route.h"

#include <gtest/gtest.h>

namespace roadmap::testing {
namespace {

TEST(RouteGraph, TakesTheShorterWayInEitherDirection) {
  RouteGraph graph(4);
  graph.Add(0, 2, 5);
  graph.Add(0, 1, 2);
  graph.Add(2, 1, 2);
  const std::vector<RouteGraph::Move> route = graph.Shortest(0, 2).value();
  ASSERT_EQ(route.size(), 2);
  EXPECT_TRUE(route[0].edge == 1 && !route[0].is_backward);
  EXPECT_TRUE(route[1].edge == 2 && route[1].is_backward);
  EXPECT_FALSE(graph.Shortest(0, 3));
}

}  // namespace
}  // namespace roadmap::testing
