#include "engine/geometry/critical_count.h"

#include <algorithm>
#include <functional>
#include <limits>

namespace roadmap {

Rational CriticalPointBound(CriticalDegrees degrees, std::size_t variables) {
  std::ranges::sort(degrees.equations, std::greater());
  degrees.equations.resize(std::min(degrees.equations.size(), variables));
  std::vector<Rational> series(variables - degrees.equations.size() + 1);
  series[0] = 1;
  const auto divide = [&](slong degree) {
    for (std::size_t k = 1; degree > 1 && k < series.size(); ++k)
      series[k] = series[k] + series[k - 1] * (degree - 1);
  };
  divide(degrees.objective);
  Rational bezout = 1;
  for (const slong degree : degrees.equations) {
    bezout = bezout * degree;
    divide(degree);
  }
  for (const slong degree : degrees.inequalities) {
    for (std::size_t k = series.size(); k-- > 1;) series[k] = series[k] + series[k - 1];
    divide(degree);
  }
  return bezout * series.back();
}

double PredictedCriticalPoints(const Polynomials& equations, std::size_t variables) {
  CriticalDegrees degrees;
  for (const Polynomial& f : equations) {
    if (f.IsZero()) continue;
    if (f.Degree() == 0) return 0;
    degrees.equations.push_back(f.Degree());
  }
  const Rational bound = CriticalPointBound(degrees, variables);
  if (bound.Bits() >= std::numeric_limits<double>::max_exponent)
    return std::numeric_limits<double>::infinity();
  return fmpq_get_d(bound.get());
}

}  // namespace roadmap
