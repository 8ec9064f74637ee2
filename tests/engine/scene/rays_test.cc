#include "engine/scene/rays.h"

#include <gtest/gtest.h>

#include "engine/problem/parser.h"

namespace roadmap::testing {
namespace {

Formula InThePlane(const std::string& constraints) {
  return ParseProblem("variables x, y\n" + constraints).formula;
}

bool Escapes(const std::string& constraints, const std::vector<Rational>& point) {
  return RaySearch(InThePlane(constraints)).EscapesFrom(point);
}

bool IsFoundUnbounded(const std::string& constraints) {
  return RaySearch(InThePlane(constraints)).ReachesInfinity();
}

TEST(Rays, MustLieInTheSetAllTheWay) {
  EXPECT_TRUE(Escapes("x^2 + y^2 != 1", {2, 0}));
  EXPECT_FALSE(Escapes("x^2 + y^2 != 1", {Rational(1, 2), 0}));
  EXPECT_FALSE(Escapes("(x^2 + y^2 - 1)^2 > 0", {0, 0}));
  EXPECT_FALSE(Escapes("x^2 + y^2 > 1", {1, 0}));
  EXPECT_TRUE(Escapes("y = 0\nx >= 0\n(x - 3)^2 + (y - 2)^2 > 1", {1, 0}));
  EXPECT_FALSE(Escapes("y = 0\nx >= 0\n(x - 3)^2 + (y - 1)^2 > 1", {1, 0}));
  EXPECT_TRUE(Escapes("abs(y) < min(x, sqrt(2))", {2, 1}));
  EXPECT_FALSE(Escapes("max(abs(x), abs(y)) < 1e100", {2, 1}));
}

TEST(Rays, ShowThatASetIsUnbounded) {
  for (const char* set : {"y = x^2", "x*y = 1", "x^3 + y^3 = 1", "x > 1 and y = 0"})
    EXPECT_TRUE(IsFoundUnbounded(set)) << set;
  for (const char* set :
       {"x^2 + y^4 = 1", "y = x^2 and y < 9", "x^2 + y^2 < 1e100", "x/y = 1 and y^2 < 1"})
    EXPECT_FALSE(IsFoundUnbounded(set)) << set;
  // The far part of a line is not connected, with or without an angle beside it.
  EXPECT_FALSE(RaySearch(ParseProblem("angles q\nx^3 = cos(q)").formula).ReachesInfinity());
}

TEST(Rays, TakeNoBoundaryPointForAnInteriorOne) {
  const Formula formula = InThePlane("x^2*(x - 1) >= 0");
  EXPECT_TRUE(RaySearch(formula).IsInterior({2, 0}));
  EXPECT_FALSE(RaySearch(formula).IsInterior({0, 0}));
}

}  // namespace
}  // namespace roadmap::testing
