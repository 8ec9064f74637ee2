#include <gtest/gtest.h>

#include <set>

#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

/// How many components the points land on when they are given back.
std::size_t ComponentsMet(const std::string& problem, const std::vector<Coordinates>& points) {
  std::vector<QueryPoint> queries;
  for (const Coordinates& point : points) queries.push_back({"printed", point});
  std::set<std::size_t> labels;
  for (const PlacedPoint& point :
       Scene(ComputeComponents(problem, {.save = true}).scene).Label(queries).points)
    labels.insert(point.component);
  return labels.size();
}

TEST(ProvedText, KeepsAnIsolatedPointOffTheCurveBesideIt) {
  // A node at a short decimal, at a fraction and at a root; then a point that is no node.
  for (const std::string point : {"(x - 2 - 1e-25)^2 + y^2", "(x - 2 - 1/3e25)^2 + y^2",
                                  "((x - 2)^2 - 2e-50)^2 + y^2", "(x - 2 - 1/3e25)^4 + y^2"}) {
    const std::string problem = "variables x, y\n(x^2 + y^2 - 4)*(" + point + ") = 0\nx < 7";
    const std::vector<Coordinates> samples = ComputeComponents(problem).samples;
    ASSERT_EQ(samples.size(), point[1] == '(' ? 3 : 2) << point;
    EXPECT_EQ(ComponentsMet(problem, samples), samples.size()) << point;
    EXPECT_EQ(ComponentsMet(problem, SamplePoints(problem).samples), samples.size()) << point;
  }
}

TEST(ProvedText, KeepsANamedNodeOffAnotherComponent) {
  // The lines cross at (1/3, 0), and the isolated point is at 0.33333333333333333.
  const std::string problem =
      "variables x, y\n(y^2 - (x - 1/3)^2)*((x - 0.33333333333333333)^2 + y^2) = 0\npoint node = "
      "(1/3, 0)";
  const ComponentsAnswer answer = ComputeComponents(problem, {.save = true});
  EXPECT_EQ(
      Scene(answer.scene).Label({{"again", answer.points[0].coordinates}}).points[0].component,
      answer.points[0].component);
}

TEST(ProvedText, KeepsAnAngleAtASingularPointOnItsComponent) {
  const std::string problem =
      "variables x, q\nangles q\n((3*sin(q) - 1)^2 + x^2)*(3*sin(q) - 1 - 1e-22) = 0\ncos(q) > 0";
  const std::vector<Coordinates> samples = ComputeComponents(problem).samples;
  ASSERT_EQ(samples.size(), 2);
  EXPECT_EQ(ComponentsMet(problem, samples), 2);
}

}  // namespace
}  // namespace roadmap::testing
