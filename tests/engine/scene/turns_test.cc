#include <gtest/gtest.h>

#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

/// Discs in a row across a strip, which touch nothing.
std::string StripWithDiscs(int count) {
  std::string problem = "variables x, y\n0 < x < " + std::to_string(count + 1) + "\n0 < y < 1\n";
  for (int i = 1; i <= count; ++i)
    problem += "(x - " + std::to_string(i) + ")^2 + (y - 0.5)^2 > 0.1\n";
  return problem;
}

TEST(Turns, GiveASmallSetToDescentAndAClutteredOneToCells) {
  const ComponentsAnswer small = ComputeComponents(StripWithDiscs(1));
  EXPECT_EQ(small.method, Method::kDescent);
  EXPECT_EQ(small.euler_characteristics, std::vector<std::int64_t>{0});
  for (const int count : {15, 300}) {
    const ComponentsAnswer cluttered = ComputeComponents(StripWithDiscs(count));
    EXPECT_EQ(cluttered.method, Method::kCells);
    EXPECT_EQ(cluttered.samples.size(), 1);
    EXPECT_EQ(cluttered.certainty, Certainty::kProved);
  }
}

TEST(Turns, ChooseForEachFactor) {
  const ComponentsAnswer answer =
      ComputeComponents("variables u, v\nu*v = 1\n" + StripWithDiscs(100), {.save = true});
  EXPECT_EQ(answer.samples.size(), 2);
  EXPECT_EQ(answer.certainty, Certainty::kMonteCarlo);
  const Verification report = Scene(answer.scene).Verify();
  EXPECT_TRUE(report.boxes > 0 && report.critical_points > 0);
}

TEST(Turns, LetCellsTakeWhatAlgebraRefuses) {
  const std::string touching = "0 <= x <= 1\n0 <= y <= 1\nx + y <= 1";
  EXPECT_EQ(
      ErrorOf([&] { ComputeComponents(touching, {.method = Method::kDescent}); }).value().reason(),
      "DEPENDENT_BOUNDARY");
  EXPECT_EQ(ComputeComponents(touching).samples.size(), 1);
}

TEST(Turns, ProveTheSegmentsInASmallOpenSetAndNameWhatBlocks) {
  const std::string ends = "\npoint a = (-2, 0)\npoint b = (2, 0.1)";
  EXPECT_TRUE(ComputePath("x^2 + y^2 > 1" + ends, "a", "b").segments_are_proved);
  EXPECT_EQ(ComputePath("variables x, y\nx^2 - y^2 > 1" + ends, "a", "b").connectivity,
            Connectivity::kDisconnected);
  EXPECT_EQ(ComputePath("variables x, y\nx + y < 9\nx + y^3 != 0" + ends, "a", "b").blocking_lines,
            std::vector<std::size_t>{3});
}

}  // namespace
}  // namespace roadmap::testing
