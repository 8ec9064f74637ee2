#include <gmock/gmock.h>

#include <cmath>

#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

using ::testing::ElementsAre;

std::string FaultOfPoint(const std::string& problem) {
  const std::optional<Error> error =
      ErrorOf([&] { ComputeComponents(problem, {.method = Method::kDescent}); });
  return error ? error->reason() : "";
}

std::vector<PlacedPoint> PlacedBy(Method method, const std::string& problem,
                                  std::uint64_t seed = 0) {
  return ComputeComponents(problem, {.seed = seed, .method = method}).points;
}

TEST(Placement, FindsTheNearestPointOfAnEllipse) {
  for (const std::uint64_t seed : Trials(20)) {
    // From (2·cos t, sin t), a short way along the normal.
    Random random(seed);
    const Rational half(random.NonZero(40), 17);
    const Rational cosine = (1 - half * half) / (1 + half * half);
    const Rational sine = 2 * half / (1 + half * half);
    const Rational offset(random.NonZero(400), 1'000'000);
    const std::string point =
        (2 * cosine + offset * cosine).ToString() + ", " + (sine + 2 * offset * sine).ToString();
    const std::vector<double> placed =
        Doubles(PlacedBy(Method::kDescent, "x^2/4 + y^2 = 1\npoint a near (" + point + ")")
                    .at(0)
                    .coordinates);
    EXPECT_NEAR(placed[0], 2 * Ball(cosine).Middle().ToDouble(), 1e-15) << seed;
    EXPECT_NEAR(placed[1], Ball(sine).Middle().ToDouble(), 1e-15) << seed;
  }
}

TEST(Placement, FindsTheNearestOfSeveralSmallDiscsInAnyOrderOfLines) {
  for (const std::uint64_t seed : Trials(6)) {
    // The half plane cuts the second disc, and the point is below both.
    Random random(seed);
    const double x = static_cast<double>(random.Below(80)) * 1e-5;
    const double to_first = std::hypot(x, 3.1e-4) - 1e-4;
    const double to_second = std::hypot(std::max(std::abs(x - 9e-4) - 1e-4, 0.0), 1e-5);
    const std::string discs = "(x^2 + (y - 3e-4)^2 - 1e-8)*((x - 9e-4)^2 + y^2 - 1e-8) <= 0\n";
    const std::string points =
        "point a near (" + std::to_string(x) + ", -1e-5)\npoint first = (0, 3e-4)";
    for (const std::string& set : {"y >= 0\n" + discs, discs + "y >= 0\n"}) {
      const std::vector<PlacedPoint> placed =
          PlacedBy(Method::kDescent, "variables x, y\n" + set + points);
      EXPECT_EQ(placed[0].component == placed[1].component, to_first < to_second) << seed;
      EXPECT_NEAR(std::stod(placed[0].moved) / std::min(to_first, to_second), 1, 0.01) << seed;
    }
  }
}

TEST(Placement, MovesOntoOnlyThoseWallsThatItMust) {
  EXPECT_THAT(
      PlacedBy(Method::kDescent, "variables x, y\ny >= 0\ny >= 2e-4 + x^2\npoint a near (0, -1e-4)")
          .at(0)
          .coordinates,
      ElementsAre("0", "0.0002"));
  EXPECT_THAT(PlacedBy(Method::kDescent, "x >= 0\ny + x >= 0\npoint a near (-2e-4, -1e-4)")
                  .at(0)
                  .coordinates,
              ElementsAre("0", "0"));
}

TEST(Placement, BreaksANearTieExactly) {
  for (const Method method : {Method::kDescent, Method::kRoadmap}) {
    EXPECT_THAT(PlacedBy(method, "x^2 = 4e-8\npoint a near (-1e-250)").at(0).coordinates,
                ElementsAre("-0.0002"));
  }
  // The point is the centre of the large circle, whose points are then all critical.
  const std::string circles =
      "variables x, y\n(x^2 + y^2 - 4)*((x - 3e-4)^2 + y^2 - 1e-8)*((x + 3e-4 + 1e-16)^2 + y^2 - "
      "1e-8)\npoint a near (0, 0)";
  for (const std::uint64_t seed : Trials(2))
    EXPECT_NEAR(Doubles(PlacedBy(Method::kDescent, circles, seed).at(0).coordinates)[0], 2e-4,
                1e-19);
}

TEST(Placement, RefusesATieOnlyBetweenComponents) {
  EXPECT_EQ(FaultOfPoint("x^2 = 1e-8\npoint a near (0)"), "POINT_IS_AMBIGUOUS");
  EXPECT_EQ(FaultOfPoint("x^2 >= 1e-8\npoint a near (0)"), "POINT_IS_AMBIGUOUS");
  EXPECT_EQ(FaultOfPoint("angles q\ncos(q) = 1 - 1e-8\npoint a near (2*pi)"), "POINT_IS_AMBIGUOUS");
  EXPECT_EQ(FaultOfPoint("x^2 + y^2 = 1e-8\npoint a near (0, 0)"), "");
  EXPECT_EQ(FaultOfPoint("x^2 + 2*y^2 = 1e-8\npoint a near (0, 0)"), "");
  EXPECT_NE(FaultOfPoint("x^2 + y^2 = 1e-8\nx != 0\npoint a near (0, 0)"), "");
  EXPECT_EQ(ErrorOf([] { ComputePath("x^2 = 1e-8\npoint a near (0)\npoint b = (1e-4)", "a", "b"); })
                .value()
                .reason(),
            "POINT_IS_AMBIGUOUS");
}

TEST(Placement, DecidesASignThatNoPrecisionDoes) {
  // The nearest point of the circle is (3/5, 4/5).
  const auto with = [](const std::string& wall) {
    return "x^2 + y^2 = 1\n" + wall + "\npoint a near (0.6003, 0.8004)";
  };
  EXPECT_EQ(FaultOfPoint(with("x > 3/5")), "POINT_BREAKS_INEQUALITY");
  EXPECT_EQ(FaultOfPoint(with("x >= 3/5")), "");
  EXPECT_EQ(FaultOfPoint(with("x > 3/5 - 1e-700")), "");
  EXPECT_EQ(FaultOfPoint(with("x > 3/5 + 1e-700")), "POINT_BREAKS_INEQUALITY");
}

TEST(Placement, PassesOverANearerSheetThatIsNotInTheSet) {
  EXPECT_THAT(PlacedBy(Method::kDescent, "x*(x - 5e-4) = 0\nx > 2e-4\npoint a near (1e-4)")
                  .at(0)
                  .coordinates,
              ElementsAre("0.0005"));
}

TEST(Placement, CountsInTheCertaintyOfAPath) {
  const auto certainty = [](const std::string& point) {
    return ComputePath("y*(y - 3e-4) = 0\nx^2 + y < 1\npoint b = (0, 0.5)\npoint a near " + point,
                       "a", "b", {.method = Method::kDescent})
        .certainty;
  };
  EXPECT_EQ(certainty("(1e-9, 0)"), Certainty::kProved);
  // Between the two lines, the nearest point is found modulo primes.
  EXPECT_EQ(certainty("(1.4e-4, 0)"), Certainty::kMonteCarlo);
}

}  // namespace
}  // namespace roadmap::testing
