#include "engine/solve/reconstruction.h"

#include <gtest/gtest.h>

#include "engine/solve/solver.h"
#include "tests/support/systems.h"

namespace roadmap::testing {
namespace {

using FromCertifiedRoots = WithSetting;

TEST_F(FromCertifiedRoots, ReconstructsTheSameParametrization) {
  setting_.route = Route::kNumeric;
  Random random(2);
  const System system = SystemOf(DenseSystem({2, 3, 4}, random));
  const RealSolutions found = SolveNumerically(system, setting_, nullptr).value();
  bool succeeded = false;
  const Shortcut watched = [&](TracedSystem& traced, std::span<const std::int64_t> form) {
    auto result = Reconstruction(*found.roots, false, context_)(traced, form);
    succeeded = result.has_value();
    return result;
  };
  const Parametrization rebuilt = Parametrize(system, setting_, watched).value().parametrization;
  const Parametrization lifted = Solve(system, setting_).value().parametrization;
  EXPECT_TRUE(succeeded);
  EXPECT_TRUE(fmpz_poly_equal(rebuilt.q.get(), lifted.q.get()));
  for (std::size_t i = 0; i < 3; ++i) {
    EXPECT_TRUE(fmpz_poly_equal(rebuilt.v[i].get(), lifted.v[i].get()));
  }
}

TEST_F(FromCertifiedRoots, TellFormsThatCannotSeparate) {
  setting_.route = Route::kNumeric;
  const RealSolutions found =
      SolveNumerically(SystemOf("x^2 = 2\ny^2 + 3 = 0"), setting_, nullptr).value();
  EXPECT_FALSE(SeparatesRoots(*found.roots)(std::vector<std::int64_t>{0, 1}));
  EXPECT_TRUE(SeparatesRoots(*found.roots)(std::vector<std::int64_t>{1, 1}));
}

}  // namespace
}  // namespace roadmap::testing
