#include "engine/formula/enclosures.h"

#include <gtest/gtest.h>

#include "engine/formula/point_values.h"
#include "engine/formula/range_evaluator.h"
#include "tests/support/problems.h"

namespace roadmap {
namespace {

/// A random expression in two variables, a box, and two points in it.
struct RandomExpression {
  explicit RandomExpression(Random random) {
    using enum Expressions::Operation;
    std::vector<Expressions::Node> nodes = {expressions.Variable(0), expressions.Variable(1),
                                            expressions.Pi()};
    for (int i = 0; i < 7; ++i) {
      const Expressions::Node a = random.Below(2) == 0 ? nodes.back() : nodes[random.Below(3 + i)];
      const Expressions::Node b = random.Below(3) == 0
                                      ? expressions.Constant(Rational(random.NonZero(20), 7))
                                      : nodes[random.Below(3 + i)];
      const auto operation = static_cast<Expressions::Operation>(3 + random.Below(11));
      const auto k = static_cast<std::uint32_t>(2 + random.Below(2));
      nodes.push_back(operation <= kMax     ? expressions.Binary(operation, a, b)
                      : operation == kPower ? expressions.Power(a, k)
                      : operation == kRoot  ? expressions.Root(a, k)
                                            : expressions.Unary(operation, a));
      if (operation == kDivide) divisors.push_back(b);
    }
    output = nodes.back();
    for (int i = 0; i < 2; ++i) {
      const double low = random.NonZero(24) / 8.0;
      const double width = std::ldexp(1, 1 - static_cast<int>(random.Below(8)));
      box.emplace_back(low, low + width);
      for (std::vector<double>& point : points) point.push_back(low + width * random.Below(9) / 8);
    }
  }

  /// Nothing if it may be undefined there.
  std::optional<Range> At(const std::vector<double>& point) const {
    RangeEvaluator evaluator(expressions, 2);
    evaluator.SetBox({point.begin(), point.end()});
    for (const Expressions::Node divisor : divisors) {
      if (Abs(evaluator.Value(divisor)).low < 1e-9) return std::nullopt;
    }
    return evaluator.Value(output);
  }

  Expressions expressions;
  Expressions::Node output;
  std::vector<Expressions::Node> divisors;
  std::vector<Interval> box;
  std::array<std::vector<double>, 2> points;
};

bool Meet(const Range& a, const Range& b) { return !Intersection(a, b).IsEmpty(); }
Range AsRange(Interval x) { return {x.low, x.high}; }

TEST(Enclosures, HoldValuesAndDifferencesInDoublesAndInArb) {
  const WorkingPrecision precision(200);
  int compared = 0;
  for (const std::uint64_t seed : testing::Trials(3000)) {
    const RandomExpression e{Random(seed)};
    const std::optional<Range> first = e.At(e.points[0]);
    const std::optional<Range> second = e.At(e.points[1]);
    if (!first || !second) continue;
    ++compared;
    const IntervalProgram program(e.expressions, 2, {&e.output, 1});
    Enclosures fast(program);
    fast.SetBox(e.box);
    RangeEvaluator plain(e.expressions, 2);
    plain.SetBox({AsRange(e.box[0]), AsRange(e.box[1])});
    ASSERT_TRUE(Meet(AsRange(fast.Value(0)), *first)) << seed;
    ASSERT_TRUE(Meet(AsRange(fast.CentredValue(0)), *first)) << seed;
    ASSERT_TRUE(Meet(plain.CentredValue(e.output), *first)) << seed;
    Range fast_change;
    Range plain_change;
    for (int i = 0; i < 2; ++i) {
      const Range step = e.points[1][i] - e.points[0][i];
      fast_change = fast_change + AsRange(fast.Gradient(0)[i]) * step;
      plain_change = plain_change + plain.Gradient(e.output)[i] * step;
    }
    ASSERT_TRUE(Meet(fast_change, *second - *first)) << seed;
    ASSERT_TRUE(Meet(plain_change, *second - *first)) << seed;
    PointValues values(program);
    values.SetPoint(e.points[0]);
    fast.SetPoint(e.points[0]);
    ASSERT_NEAR(values.Value(0), fast.Value(0).low, 2 * fast.Value(0).Width() + 1e-9) << seed;
  }
  EXPECT_GT(compared, 2500);
}

TEST(Enclosures, GiveBothSlopesOfAKinkOnAFace) {
  Expressions e;
  const Expressions::Node size = e.Unary(Expressions::Operation::kAbs, e.Variable(0));
  const IntervalProgram program(e, 1, {&size, 1});
  Enclosures enclosures(program);
  enclosures.SetBox(std::vector{Interval(0, 1)});
  EXPECT_EQ(enclosures.Gradient(0)[0], Interval(-1, 1));
  enclosures.SetBox(std::vector{Interval(0.5, 1)});
  EXPECT_EQ(enclosures.Gradient(0)[0], Interval(1));
}

}  // namespace
}  // namespace roadmap
