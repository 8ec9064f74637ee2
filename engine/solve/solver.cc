#include "engine/solve/solver.h"

#include <algorithm>
#include <utility>

#include "engine/solve/guard.h"

namespace roadmap {
namespace {

Polynomials RowDependence(const Matrix<Polynomial>& rows, std::size_t first, Random random) {
  constexpr std::int64_t kChartSize = 1 << 16;
  Polynomials equations(rows.front().size());
  Polynomial chart(Rational(-kChartSize));
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Polynomial multiplier = Polynomial::Variable(first + i);
    chart = chart + multiplier * random.NonZero(kChartSize);
    // Rows of like size give multipliers of like size.
    Rational size = 0;
    for (const Polynomial& entry : rows[i]) {
      for (const Term& term : entry.PrimitiveTerms(entry.variables())) {
        const Rational coefficient = entry.Content() * Rational(term.coefficient);
        size = std::max({size, coefficient, -coefficient});
      }
    }
    const Polynomial weight = size == 0 ? multiplier : multiplier * (Rational(1) / size);
    for (std::size_t j = 0; j < equations.size(); ++j) {
      equations[j] = equations[j] + weight * rows[i][j];
    }
  }
  equations.push_back(chart);
  return equations;
}

}  // namespace

std::optional<RealSolutions> FindReal(const System& system, const SolverSetting& setting,
                                      const CertifiedRoots* sibling) {
  if (system.guard) return FindReal(WithCheckedGuard(system, setting), setting, sibling);
  if (auto solutions = SolveNumerically(system, setting, sibling)) return solutions;
  std::optional<Solutions> exact = Solve(system, setting);
  if (!exact) return std::nullopt;
  return RealPartOf(std::move(*exact));
}

RealSolutions RealPartOf(Solutions solutions) {
  return {static_cast<std::size_t>(solutions.parametrization.q.Degree()), std::move(solutions.real),
          solutions.all_simple};
}

System WhereDependent(const System& system, const Matrix<Polynomial>& rows,
                      const Polynomials& minors, Random random) {
  System part = system.With(minors);
  if (part.equations.size() > part.AllVariables()) {
    const System base{system.cover.empty() ? system.equations : system.cover, system.unknowns};
    part.cover = Joined(base.equations, RowDependence(rows, base.AllVariables(), random));
  }
  return part;
}

}  // namespace roadmap
