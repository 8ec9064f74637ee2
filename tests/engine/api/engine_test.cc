#include <gmock/gmock.h>

#include <map>

#include "engine/api/engine.h"
#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::UnorderedElementsAre;

const std::string kTorus = "(x^2 + y^2 + z^2 + 8)^2 = 36*(x^2 + y^2)\n";

Error Refusal(const std::string& problem, const Options& options = {}) {
  return ErrorOf([&] { ComputeComponents(problem, options); }).value();
}

TEST(Engine, StreamsEachCurveOnceAsItStandsInTheAnswer) {
  std::multimap<std::size_t, std::string> streamed;
  const CurvesAnswer answer =
      ComputeCurves(kTorus, {.threads = 2, .on_curve = [&](std::size_t i, const Curve& curve) {
                               streamed.emplace(i, curve.q);
                             }});
  ASSERT_GT(answer.curves.size(), 1);
  ASSERT_EQ(streamed.size(), answer.curves.size());
  for (const auto& [index, q] : streamed) EXPECT_EQ(answer.curves.at(index).q, q);
}

TEST(Engine, WritesAsManyDigitsAsTellSolutionsApart) {
  EXPECT_THAT(SolveSystem("(x - 1)*(x - 1 - 1e-25)").real,
              UnorderedElementsAre(Coordinates{"1"}, Coordinates{"1.0000000000000000000000001"}));
}

TEST(Engine, RefusesAPointOffTheSet) {
  EXPECT_THAT(Refusal(kTorus + "point a = (4, 0, 1e-40)").what(), HasSubstr("equation on line 1"));
  EXPECT_THAT(Refusal(kTorus + "point a near (4.5, 0, 0)").what(),
              HasSubstr("is about 0.5 from the set"));
  EXPECT_EQ(
      ComputeComponents(kTorus + "point a near (4.5, 0, 0)", {.snap = "1"}).points.at(0).moved,
      "0.5");
}

TEST(Engine, RefusesSetsOutsideTheHypothesesOfWhatWasAskedFor) {
  EXPECT_EQ(Refusal("x*y*z = 0", {.method = Method::kRoadmap}).reason(), "INFINITE_SINGULAR_LOCUS");
  EXPECT_EQ(Refusal("x*y\nx*z", {.method = Method::kRoadmap}).kind(), ErrorKind::kUnsupported);
  EXPECT_EQ(ErrorOf([] { SolveSystem("x = y"); }).value().reason(), "NOT_FINITE");
}

TEST(Engine, RefusesBadOptions) {
  EXPECT_THAT(Refusal(kTorus, {.step = "-1"}).what(), HasSubstr("--step"));
  EXPECT_THAT(Refusal(kTorus, {.threads = 0}).what(), HasSubstr("--threads"));
  EXPECT_EQ(ErrorOf([] { ComputePath(kTorus, "a", "b"); }).value().reason(), "UNKNOWN_POINT");
}

TEST(Engine, DecidesNothingWhenStopped) {
  EXPECT_EQ(Refusal(kTorus, {.timeout_seconds = 1e-9}).kind(), ErrorKind::kTimeout);
  std::stop_source stop;
  const Options options{.stop = stop.get_token(),
                        .on_progress = [&](auto...) { stop.request_stop(); }};
  EXPECT_EQ(Refusal(kTorus, options).kind(), ErrorKind::kCancelled);
}

}  // namespace
}  // namespace roadmap::testing
