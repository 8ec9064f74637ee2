#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "engine/arithmetic/matrix.h"
#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

constexpr const char* kDoughnut = "(x^2 + y^2 + z^2 + 3)^2 = 16*(x^2 + y^2)\n";

std::string PointLine(const char* name, const std::vector<double>& place) {
  std::string line = std::string("point ") + name + " near (";
  for (const double& x : place) line += std::to_string(x) + (&x == &place.back() ? ")\n" : ", ");
  return line;
}

double AngleFrom(Random& random) {
  return static_cast<double>(random.Below(100000)) * 2e-5 * std::numbers::pi;
}

TEST(ShortPaths, AreNearlyShortestOnCirclesAndSpheres) {
  for (const std::uint64_t seed : Trials(20)) {
    Random random(seed);
    const bool is_sphere = seed % 2 == 0;
    Matrix<double> ends;
    while (ends.size() < 2) {
      const double turn = AngleFrom(random);
      const double tilt = is_sphere ? AngleFrom(random) : 0;
      ends.push_back(
          {std::cos(turn) * std::cos(tilt), std::sin(turn) * std::cos(tilt), std::sin(tilt)});
    }
    const double shortest = std::acos(Dot(ends[0], ends[1]));
    const std::string set = is_sphere ? "x^2 + y^2 + z^2 = 1\n" : "x^2 + y^2 = 1\nz = 0\n";
    const PathAnswer answer =
        ComputePath(set + PointLine("a", ends[0]) + PointLine("b", ends[1]), "a", "b");
    EXPECT_NEAR(std::stod(answer.length) / shortest, 1.1, 0.11) << seed;
    EXPECT_EQ(answer.certainty, Certainty::kProved);
  }
}

std::vector<double> OnRing(double turn, double tilt) {
  return {(2 + std::cos(tilt)) * std::cos(turn), (2 + std::cos(tilt)) * std::sin(turn),
          std::sin(tilt)};
}

/// Of the curves that are straight in the two angles and then drawn tight, one for each way round.
double ShortestOnRing(const std::vector<double>& angles) {
  constexpr int kPieces = 12;
  double best = HUGE_VAL;
  for (int way = 0; way < 9; ++way) {
    const std::array<int, 2> laps = {way / 3 - 1, way % 3 - 1};
    Matrix<double> knots(kPieces + 1, std::vector<double>(2));
    for (int i = 0; i <= kPieces; ++i) {
      for (int k = 0; k < 2; ++k)
        knots[i][k] =
            angles[k] + (angles[2 + k] + laps[k] * 2 * std::numbers::pi - angles[k]) * i / kPieces;
    }
    const auto piece = [&](int i) {
      return std::hypot(
          (2 + std::cos((knots[i][1] + knots[i + 1][1]) / 2)) * (knots[i + 1][0] - knots[i][0]),
          knots[i + 1][1] - knots[i][1]);
    };
    for (int move = 0; move < 4000; ++move) {
      const int i = 1 + move / 4 % (kPieces - 1);
      const double before = piece(i - 1) + piece(i);
      const double change = move % 2 == 0 ? 0.02 : -0.02;
      knots[i][move / 2 % 2] += change;
      if (piece(i - 1) + piece(i) > before) knots[i][move / 2 % 2] -= change;
    }
    double length = 0;
    for (int i = 0; i < kPieces; ++i) length += piece(i);
    best = std::min(best, length);
  }
  return best;
}

TEST(ShortPaths, AreNearlyShortestOnATorus) {
  for (const std::uint64_t seed : Trials(20)) {
    Random random(seed);
    const std::vector<double> angles = {AngleFrom(random), AngleFrom(random), AngleFrom(random),
                                        AngleFrom(random)};
    const std::string problem = kDoughnut + PointLine("a", OnRing(angles[0], angles[1])) +
                                PointLine("b", OnRing(angles[2], angles[3]));
    EXPECT_LT(std::stod(ComputePath(problem, "a", "b").length), 1.3 * ShortestOnRing(angles))
        << seed;
  }
}

}  // namespace
}  // namespace roadmap::testing
