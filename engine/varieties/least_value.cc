#include "engine/varieties/least_value.h"

#include <algorithm>

#include "engine/runtime/error.h"
#include "engine/solve/finite_solver.h"
#include "engine/solve/numeric_solver.h"
#include "engine/varieties/decomposition.h"

namespace roadmap {
namespace {

Float LeastAt(const std::vector<AlgebraicPointPtr>& points, const Polynomial& function) {
  Float least = 1.0;
  for (const AlgebraicPointPtr& point : points) {
    for (slong bits = kInitialBits;; bits = Doubled(bits)) {
      const WorkingPrecision precision(bits + 32);
      const Ball value = function(point->Enclosure(bits));
      if (value.MayBeZero() || value.AccurateBits() < 4) continue;
      least = std::min(least, Shifted(value.AbsLower(), -1));
      break;
    }
  }
  return least;
}

}  // namespace

Float LeastValue(const System& system, const Polynomial& function, const SolverSetting& setting) {
  const std::size_t count = system.AllVariables();
  if (const auto found = SolveNumerically({system.equations, count}, setting, nullptr))
    return LeastAt(found->real, function);

  // The value is the one unknown, so that nothing else is lifted to Q.
  Indices order = IndicesBelow(count + 1);
  std::ranges::rotate(order, order.end() - 1);
  System values{{}, 1};
  for (const Polynomial& equation :
       Joined(system.equations, {Polynomial::Variable(count) - function}))
    values.equations.push_back(equation.InVariables(order));
  Random random = DrawsFor(values.equations, setting);
  Float least = 1.0;
  for (std::optional<Solutions> finite; !finite;) {
    finite = Solve(values, setting);
    System slice = values;
    for (int left = finite ? 0 : DimensionOf(values, setting); left > 0; --left) {
      slice.equations.push_back(Polynomial::Linear(GenericForm(values.AllVariables(), random)) -
                                random.Generic());
    }
    const Solutions found = finite ? *finite : SolveGeneric(slice, setting, "a function's values");
    least = std::min(least, LeastAt(found.real, Polynomial::Variable(0)));
    if (finite) break;
    const System rest =
        Excluding(values, Polynomial::InVariable(RationalPolynomial(found.parametrization.q), 0));
    if (DimensionOf(rest, setting) >= DimensionOf(values, setting))
      throw UnluckyDraw("a function has infinitely many critical values");
    values = rest;
  }
  return least;
}

}  // namespace roadmap
