// Claims for tests, from a problem's text.
#pragma once

#include <cmath>
#include <string>

#include "engine/problem/parser.h"
#include "engine/reduction/translation.h"
#include "engine/runtime/random.h"

namespace roadmap::testing {

struct StatedClaim {
  explicit StatedClaim(const std::string& text)
      : problem(ParseProblem(text)),
        translation(reduction::Translate(problem.formula, problem.axes, budget).value()) {}

  /// A polynomial in the same variables.
  cylinders::Poly PolyOf(const std::string& text) const {
    std::string names;
    for (const Axis& axis : problem.axes)
      names += (names.empty() ? "variables " : ", ") + axis.name;
    const Problem own = ParseProblem(names + "\n" + text + " = 0");
    const auto node = own.constraints.back().difference;
    return cylinders::Poly::Of(translation.table.variables(),
                               own.program.Expand({&node, 1}, own.axes.size(), context).front());
  }

  Context context;
  cylinders::Budget budget{HUGE_VAL, context};
  Problem problem;
  reduction::Translation translation;
};

/// In the first `variables` of x, y and z, with so few and small terms that its zeros often
/// touch, cross or are singular.
inline std::string SparsePolynomial(std::size_t variables, Random& random) {
  std::string text = std::to_string(random.Below(3));
  for (std::size_t terms = 2 + random.Below(2); terms > 0; --terms) {
    text += " + " + std::to_string(random.NonZero(2));
    for (std::size_t degree = 1 + random.Below(2); degree > 0; --degree)
      text += std::string("*") + "xyz"[random.Below(variables)];
  }
  return text;
}

}  // namespace roadmap::testing
