#include <gtest/gtest.h>

#include "engine/runtime/partition.h"
#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

/// The graph must have one connected piece for each component, and pass through the named points.
void ExpectNetwork(const std::string& problem, std::size_t components) {
  const CurvesAnswer answer = ComputeCurves(problem);
  ASSERT_EQ(answer.samples.size(), components) << problem;
  Partition pieces(answer.vertices.size());
  for (const CurvesAnswer::Edge& edge : answer.edges) {
    EXPECT_LT(edge.curve, answer.curves.size());
    EXPECT_EQ(answer.vertices[edge.from].component, answer.vertices[edge.to].component);
    pieces.Join(edge.from, edge.to);
  }
  EXPECT_EQ(std::ranges::max(pieces.Labels()) + 1, components) << problem;
  for (const PlacedPoint& point : answer.points) {
    EXPECT_TRUE(std::ranges::any_of(answer.vertices, [&](const CurvesAnswer::Vertex& vertex) {
      return vertex.component == point.component &&
             DistanceBetween(vertex.coordinates, point.coordinates) < 1e-12;
    })) << problem;
  }
}

TEST(Networks, AreRoadmapsOfSingularSets) {
  ExpectNetwork("variables x, y, z\nx^2 = y^2*z\npoint a = (1, 1, 1)\npoint b = (0, 0, -1)", 1);
  ExpectNetwork(
      "variables x, y, z\nx*(x - 2) = 0\nx*(y^2 + z^2 - 1) = 0\npoint a near (2, 0.6, 0.8001)", 2);
  ExpectNetwork("variables x, y, z, w\nx*y = 0\npoint a = (0, 1, 2, 3)\npoint b = (1, 0, 5, 1)", 1);
}

TEST(Networks, AreRoadmapsOfClosedInequalitiesAndUnionsOfEquations) {
  ExpectNetwork("variables x, y\nx*y >= 0\nx + y != 3\npoint a = (1, 1)\npoint b = (-1, 0)", 2);
  ExpectNetwork("variables x, y, z\nx^2 + y^2 = 0 or x = 1", 2);
  EXPECT_EQ(ErrorOf([] { ComputeCurves("x*y >= 0", {.method = Method::kRoadmap}); })->reason(),
            "CLOSED_INEQUALITY");
}

}  // namespace
}  // namespace roadmap::testing
