#include "engine/recursion/strategy.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

constexpr RecursionShape kBabyGiant{Strategy::kBabyGiant};
constexpr RecursionShape kDivideConquer{Strategy::kDivideConquer};

std::string EllipsoidIn(std::size_t variables) {
  std::string text = Declaration(variables) + "7 = 0";
  for (std::size_t i = 0; i < variables; ++i)
    text += " + " + std::to_string(i + 2) + "*x" + std::to_string(i) + "^2";
  return text + "\n";
}

RecursionTree TreeOf(const std::string& problem, RecursionShape shape) {
  return ComputeComponents(problem, {.method = Method::kRoadmap, .shape = shape}).tree;
}

std::size_t DepthOf(const RecursionTree& tree) {
  return std::ranges::max(tree, {}, &RecursionNode::depth).depth;
}

Indices DimensionsOf(const RecursionTree& tree) {
  Indices dimensions;
  for (const RecursionNode& node : tree) dimensions.push_back(node.dimension);
  return dimensions;
}

TEST(Strategies, DimensionFourHasDepthTwoByHalvesAndThreeByCanny) {
  EXPECT_EQ(DepthOf(TreeOf(EllipsoidIn(5), kDivideConquer)), 2);
  EXPECT_EQ(DepthOf(TreeOf(EllipsoidIn(5), {})), 3);
  EXPECT_EQ(DimensionsOf(TreeOf(EllipsoidIn(5), kDivideConquer)), (Indices{4, 2, 1, 1, 2, 1, 1}));
}

TEST(Strategies, GiantStepsFixTwoOfNineVariablesUntilThreeDimensionsAreLeft) {
  EXPECT_EQ(DimensionsOf(TreeOf(EllipsoidIn(9), kBabyGiant)),
            (Indices{8, 2, 1, 1, 6, 2, 1, 1, 4, 2, 1, 1, 2, 1, 1}));
}

TEST(Strategies, AnUnboundedSetTakesOneStepBeforeItIsHalved) {
  const RecursionTree tree = TreeOf("a^2 = 1 + b^2 + c^2 + d^2 + e^2", kDivideConquer);
  EXPECT_EQ(DimensionsOf(tree), (Indices{4, 1, 3, 2, 1, 1, 1}));
  EXPECT_EQ(tree[0].cuts, Fibers::kRegular);
  EXPECT_EQ(tree[2].cuts, Fibers::kCritical);
}

TEST(Strategies, TheTreeGivesDegreesWithinTheirBounds) {
  const RecursionTree tree =
      TreeOf("x^4 + y^4 + z^4 + x*y*z = 1", {Strategy::kCanny, Fibers::kCritical});
  ASSERT_EQ(tree.size(), 3);
  EXPECT_EQ(tree[0].degree, 4);
  EXPECT_EQ(tree[1].degree, 12);
  EXPECT_GT(tree[2].base_degree, 1);
  for (const RecursionNode& node : tree) EXPECT_LE(node.degree, std::stod(node.degree_bound));
}

TEST(Strategies, WhatDoesNotApplyIsRefusedByName) {
  EXPECT_EQ(ErrorOf([] { TreeOf("x^2 + y^2 = 1\nz^2 + w^2 = 1", kBabyGiant); }).value().reason(),
            "NOT_A_HYPERSURFACE");
  EXPECT_EQ(ErrorOf([] { TreeOf(EllipsoidIn(4), {Strategy::kDivideConquer, Fibers::kRegular}); })
                .value()
                .reason(),
            "REGULAR_FIBERS");
  const Error error = ErrorOf([] {
                        TreeOf("a^30 + b^30 + c^30 + d^30 + e^30 + a*b*c*d*e = 1", kDivideConquer);
                      }).value();
  EXPECT_EQ(error.kind(), ErrorKind::kLimit);
  EXPECT_NE(std::string(error.what()).find("2.12184e+07"), std::string::npos) << error.what();
}

TEST(Strategies, AStrategyIsNotSwappedForDescent) {
  EXPECT_EQ(ComputeComponents(EllipsoidIn(3), {.shape = kDivideConquer}).method, Method::kRoadmap);
}

TEST(Strategies, LongerStepsCountSetsWithHandlesConesAndSeveralEquations) {
  const std::vector<std::pair<std::string, std::size_t>> sets = {
      {"(x^2 - 1)^2 + y^2 + z^2 + w^2 = 1/3", 2},
      {"(x^2 - 1)^2 + y^2 + z^2 + w^2 = 1", 1},
      {"(x^2 - 1)^2 + y^2 + z^2 + w^2 = 5/4", 1},
      {"x^2 + y^2 + z^2 + w^2 + v^2 = 4\nx + y + 2*v = 1", 1},
      {"x^2 + y^2 = 1\nz^2 = 2 - x - w^2", 1}};
  for (const auto& [problem, count] : sets) {
    EXPECT_EQ(ComputeComponents(problem, {.shape = kDivideConquer}).samples.size(), count)
        << problem;
  }
}

}  // namespace
}  // namespace roadmap::testing
