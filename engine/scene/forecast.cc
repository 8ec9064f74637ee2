#include "engine/scene/forecast.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "engine/geometry/critical_count.h"

namespace roadmap {
namespace {

/// With more, no degree matters.
constexpr std::size_t kMostForecastAtoms = 200;
constexpr slong kMostForecastDegree = 10'000;

/// In the variables, or in the cosines and sines of angles. A root or a kink counts as squared out.
std::vector<slong> DegreesOf(const Expressions& expressions) {
  using enum Expressions::Operation;
  std::vector<slong> degrees(expressions.size());
  // How many times a node reads a variable, which for a sum of angles is the degree of its cosine.
  std::vector<slong> reads(expressions.size());
  for (Expressions::Node node = 0; node < expressions.size(); ++node) {
    const Expressions::Instruction& step = expressions[node];
    const slong a = step.Operands() > 0 ? degrees[step.first] : 0;
    const slong b = step.Operands() > 1 ? degrees[step.second] : 0;
    reads[node] = step.operation == kVariable ? 1 : 0;
    if (step.Operands() > 0) reads[node] += reads[step.first];
    if (step.Operands() > 1) reads[node] += reads[step.second];
    slong degree = step.operation == kVariable ? 1 : std::max(a, b);
    if (step.operation == kMultiply || step.operation == kDivide) degree = a + b;
    if (step.operation == kPower || step.operation == kRoot) degree = a * step.second;
    if (step.operation == kAbs || step.operation == kMin || step.operation == kMax) degree *= 2;
    if (step.operation == kSin || step.operation == kCos) degree = reads[node];
    degrees[node] = std::min(degree, kMostForecastDegree);
    reads[node] = std::min(reads[node], kMostForecastDegree);
  }
  return degrees;
}

}  // namespace

Forecast ForecastFor(const Formula& formula) {
  Forecast forecast;
  forecast.equations = std::ranges::count(formula.atoms, Relation::kEqual, &Atom::relation);
  forecast.removed = std::ranges::count(formula.atoms, Relation::kNotEqual, &Atom::relation);
  forecast.inequalities = formula.atoms.size() - forecast.equations;
  forecast.critical_points = HUGE_VAL;
  if (formula.atoms.size() > kMostForecastAtoms) return forecast;

  const std::size_t circles = std::ranges::count(formula.wraps, true);
  CriticalDegrees degrees{.objective = 2, .equations = std::vector<slong>(circles, 2)};
  const std::vector<slong> of_node = DegreesOf(formula.expressions);
  for (const Atom& atom : formula.atoms) {
    if (of_node[atom.value] == 0) continue;
    (atom.relation == Relation::kEqual ? degrees.equations : degrees.inequalities)
        .push_back(of_node[atom.value]);
  }
  forecast.critical_points =
      Ball(CriticalPointBound(std::move(degrees), formula.variables() + circles))
          .Middle()
          .ToDouble();
  return forecast;
}

}  // namespace roadmap
