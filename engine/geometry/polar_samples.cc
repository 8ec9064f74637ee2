#include "engine/geometry/polar_samples.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "engine/geometry/lagrange_system.h"
#include "engine/geometry/redraw.h"
#include "engine/polynomials/fingerprint.h"
#include "engine/polynomials/jacobian.h"
#include "engine/solve/finite_sets.h"

namespace roadmap {
namespace {

/// Each is uniform among at least `size` values. The paper's are 1, 2, ...; its argument needs only
/// their number, and these lie between -1 and 1, which keeps the samples of moderate size.
std::vector<Rational> DrawAmong(const Rational& size, std::size_t count, Random& random) {
  std::vector<Rational> values(count);
  const slong words = size.Bits() / 16 + 1;
  for (Rational& value : values) {
    for (slong i = 0; i < words; ++i)
      value = (value + static_cast<slong>(random.Below(1 << 16))) / (1 << 16);
    value = value * 2 - 1;
  }
  return values;
}

void RequireSmooth(const Polynomials& equations, std::size_t variables,
                   const SolverSetting& setting) {
  const Polynomials minors = DependentGradients(equations, variables, setting.context);
  if (DimensionOf({Joined(equations, minors), variables}, setting) < 0) return;
  throw Error(
      ErrorKind::kUnsupported, "NOT_SMOOTH",
      "--epsilon needs a radical ideal whose complex zeros are smooth, with one equation for each "
      "unit of codimension, "
      "but the gradients of these equations are dependent at a complex zero; leave out --epsilon");
}

/// The paper runs its solver `rounds` times and keeps the largest output. Here each further round
/// checks the one output at fresh primes: its points solve the equations, and are all the
/// solutions.
Parametrization SolveSurely(const System& system, std::size_t rounds,
                            const SolverSetting& setting) {
  // Multipliers stay until the checks are done.
  const System whole{system.equations, system.AllVariables()};
  const std::optional<Solutions> found = Parametrize(whole, setting, {});
  if (!found) throw UnluckyDraw("a Lagrange system is not finite");
  const Parametrization& set = found->parametrization;
  setting.context.ParallelFor(rounds, [&](std::size_t round) {
    SolverSetting fresh = setting;
    fresh.random = setting.random.Fork(round + 1);
    if (CountSolutions(whole, fresh) != static_cast<std::size_t>(set.q.Degree()) ||
        !AllVanishOn(set, whole.equations, fresh)) {
      throw UnluckyDraw("a Lagrange system has a multiple solution, or a prime was bad");
    }
  });
  return Projection(set, system.unknowns, setting);
}

}  // namespace

std::array<Rational, 3> SampleSizes(std::size_t variables, std::size_t degree, double epsilon) {
  const auto n = static_cast<slong>(variables);
  const auto d = static_cast<slong>(std::max<std::size_t>(degree, 2));
  const Rational exact = 4 / Float(epsilon).ToRational();
  const Rational scale(
      Computed<Integer>(fmpz_cdiv_q, fmpq_numref(exact.get()), fmpq_denref(exact.get())));
  return {scale * 5 * Power(n, 3) * Power(2 * d, 5 * n), scale * n * Power(d, 4 * n),
          scale * n * Power(d, 2 * n)};
}

std::vector<Parametrization> PolarSamples(const Polynomials& equations, std::size_t variables,
                                          double epsilon, const SolverSetting& setting) {
  RequireSmooth(equations, variables, setting);
  if (equations.size() > variables) return {};
  slong degree = 0;
  for (const Polynomial& equation : equations) degree = std::max(degree, equation.Degree());
  const std::array<Rational, 3> sizes = SampleSizes(variables, degree, epsilon);
  const auto rounds = static_cast<std::size_t>(
      std::ceil(std::log2(4.0 * static_cast<double>(variables)) - std::log2(epsilon)));
  return WithRedraws([&](int draw) {
    Random random = Fingerprint(setting.random.WithKey(0), equations).Draws().Fork(draw);
    Matrix<Rational> change(variables);
    for (std::vector<Rational>& row : change) row = DrawAmong(sizes[0], variables, random);
    const std::vector<Rational> values = DrawAmong(sizes[1], variables, random);
    const std::vector<Rational> chart = DrawAmong(sizes[2], equations.size(), random);
    const LagrangeSystem set(equations, change);
    SolverSetting drawn = setting;
    drawn.random = random;
    std::vector<Parametrization> samples(variables - equations.size() + 1);
    for (std::size_t i = 0; i < samples.size(); ++i) {
      setting.context.Report("polar varieties", i, samples.size());
      const LagrangeSystem fiber = set.Fiber(std::span(values).first(i));
      // Without an equation there is no multiplier, and the last fiber is one point.
      const System system = (equations.empty() && i == variables ? fiber : fiber.Polar(1, chart))
                                .Expand(setting.context);
      samples[i] = ChangeVariables(SolveSurely(system, rounds, drawn), change, drawn);
    }
    return samples;
  });
}

}  // namespace roadmap
