#include "engine/certify/taylor_models.h"

#include <gtest/gtest.h>

#include "tests/support/systems.h"

namespace roadmap::testing {
namespace {

template <class Real>
Ball SeriesAt(const std::vector<Real>& series, double s) {
  Ball sum;
  for (std::size_t power = series.size(); power-- > 0;)
    sum = sum * Ball(Float(s)) + Ball(Float(series[power]));
  return sum;
}

/// By turns the remainder comes from rounding alone, from truncation, and from the radius.
template <class Real>
void ExpectEnclosures(slong bits, std::uint64_t seed) {
  SCOPED_TRACE(seed);
  Random random(seed);
  const Polynomial f = SystemOf(Declaration(3) + DensePolynomial(3, 4, random)).equations[0];
  const MonomialProgram program = MonomialProgram::Unscaled({f}, 3);
  const WorkingPrecision working(bits);
  Matrix<Real> arc(3, std::vector<Real>(seed % 3 == 1 ? 3 : 9));
  for (std::vector<Real>& series : arc) {
    for (std::size_t power = 0; power < 3; ++power) series[power] = DrawDouble(random);
  }
  const double radius = seed % 3 == 2 ? 0x1p-10 : 0;
  TaylorModels<Real> models(program, bits);
  models.SetArc(arc);
  models.SetRadius(std::vector<Real>(3, radius));
  for (std::size_t form = 0; form < 4; ++form) {
    const std::vector<Real> expansion = models.Expansion(form);
    const Float remainder = models.Remainder(form);
    if (seed % 3 == 0) {
      EXPECT_TRUE(remainder < Shifted(1.0, 22 - bits));
    }
    const WorkingPrecision exact(2048);
    for (const double s : {-1.0, 1.0, DrawDouble(random)}) {
      Box point;
      for (const std::vector<Real>& series : arc)
        point.push_back(SeriesAt(series, s) + Ball(Float(random.Below(2) == 0 ? radius : -radius)));
      const Ball value = (form == 0 ? f : f.Derivative(form - 1))(point);
      EXPECT_TRUE((value - SeriesAt(expansion, s)).AbsUpper() <= remainder) << form << " at " << s;
    }
  }
}

TEST(TaylorBounds, HoldWhatArbComputesInDoubles) {
  for (const std::uint64_t seed : Trials(30)) ExpectEnclosures<double>(kDoubleBits, seed);
}

TEST(TaylorBounds, HoldWhatArbComputesAtHigherPrecision) {
  for (const std::uint64_t seed : Trials(9)) ExpectEnclosures<Float>(128, seed);
}

TEST(TaylorBounds, FailEveryTestAfterAnOverflow) {
  const MonomialProgram program({InPlane("x^2 - y^2")}, 2);
  TaylorModels<double> models(program, kDoubleBits);
  models.SetArc({{1e200, 1}, {1e200, 1}});
  EXPECT_FALSE(models.Remainder(0) < 1e300);
}

}  // namespace
}  // namespace roadmap::testing
