#include "engine/scene/facts.h"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "engine/formula/bounds.h"
#include "engine/points/point_text.h"
#include "engine/scene/rays.h"

namespace roadmap {
namespace {

/// Larger formulas, in operations times variables, are not looked into.
constexpr std::size_t kLargestFormula = 20'000;
constexpr std::size_t kMostSignClasses = 8;

/// Adds `value relation 0` to the constraints that must all hold.
void AddConstraint(Formula& formula, const Polynomial& value, Relation relation, const Axes& axes) {
  using enum Expressions::Operation;
  Expressions& e = formula.expressions;
  std::vector<Expressions::Node> variables;
  for (std::size_t i = 0; i < axes.size(); ++i) {
    const Expressions::Node x = e.Variable(i);
    variables.push_back(axes[i].is_angle ? e.Unary(kCos, x) : x);
    if (axes[i].is_angle) variables.push_back(e.Unary(kSin, x));
  }
  Expressions::Node sum = e.Constant(0);
  for (const Term& term : value.PrimitiveTerms(variables.size())) {
    Expressions::Node product = e.Constant(value.Content() * Rational(term.coefficient));
    for (std::size_t i = 0; i < variables.size(); ++i) {
      const std::uint32_t power = term.exponents[i];
      if (power == 0) continue;
      product =
          e.Binary(kMultiply, product, power == 1 ? variables[i] : e.Power(variables[i], power));
    }
    sum = e.Binary(kAdd, sum, product);
  }
  formula.root.parts.push_back({Clause::Kind::kAtom, formula.atoms.size()});
  formula.atoms.push_back({sum, relation, 0});
}

bool IsSmall(const Polynomial& value, const Axes& axes) {
  return value.TermCount() * axes.size() < kLargestFormula / 4;
}

/// Ranges do not see that x*x is never negative.
bool HidesASquare(const Formula& formula) {
  for (Expressions::Node node = 0; node < formula.expressions.size(); ++node) {
    const auto [operation, first, second] = formula.expressions[node];
    if (operation == Expressions::Operation::kMultiply && first == second) return true;
  }
  return false;
}

/// From the expanded constraints. Nothing if it would be large.
std::optional<Formula> FormulaOfRegion(const Region& region, const Axes& axes) {
  Formula formula;
  Polynomials circles;
  for (const Axis& axis : axes) {
    formula.wraps.push_back(axis.is_angle);
    const Polynomial c = Polynomial::Variable(axis.variable);
    const Polynomial s = Polynomial::Variable(axis.variable + 1);
    if (axis.is_angle) circles.push_back(c * c + s * s - 1);
  }
  for (const auto& [value, relation, line] : region.conditions()) {
    if (relation == Relation::kEqual && std::ranges::count(circles, value) > 0) continue;
    if (!IsSmall(value, axes) || formula.expressions.size() > kLargestFormula) return std::nullopt;
    AddConstraint(formula, value, relation, axes);
  }
  return formula;
}

bool IsProvedBounded(const Formula& formula, const Context& context) {
  const std::optional<std::vector<Interval>> bounds = ProveBounds(formula, context);
  for (std::size_t i = 0; bounds && i < bounds->size(); ++i) {
    if (!formula.wraps[i] && !(*bounds)[i].IsBounded()) return false;
  }
  return true;
}

bool HasFreeLine(const Formula& formula) {
  std::vector<bool> is_held = formula.wraps;
  std::vector<Expressions::Node> values;
  for (const Atom& atom : formula.atoms) values.push_back(atom.value);
  for (const Expressions::Node node : formula.expressions.Needed(values)) {
    const Expressions::Instruction& instruction = formula.expressions[node];
    if (instruction.operation == Expressions::Operation::kVariable)
      is_held[instruction.first] = true;
  }
  return std::ranges::count(is_held, false) > 0;
}

/// Each member fills in only what is still unknown.
class FactFinder {
 public:
  FactFinder(const Formula& formula, const Census& census, std::vector<ComponentFacts>& facts)
      : formula_(formula), samples_(census.samples), facts_(facts) {}

  /// A sample's text that lies in the set is its own nearest point, and so on its own component.
  void FindInteriors() {
    const bool is_open = std::ranges::none_of(
        formula_.atoms, [](const Atom& atom) { return Holds(atom.relation, 0); });
    RaySearch rays(formula_);
    for (std::size_t i = 0; i < facts_.size(); ++i) {
      if (!facts_[i].dimension && (is_open || rays.IsInterior(RationalsOf(samples_[i]))))
        facts_[i].dimension = formula_.variables();
    }
  }

  /// A failed search for bounds costs the most, so it is left out once it cannot succeed.
  void FindBounds(const Context& context) {
    if (Count(std::nullopt) == 0) return;
    if (HasFreeLine(formula_)) return SetTheRest(false);
    RaySearch rays(formula_);
    for (std::size_t i = 0; i < facts_.size(); ++i) {
      if (!facts_[i].is_bounded && rays.EscapesFrom(RationalsOf(samples_[i])))
        facts_[i].is_bounded = false;
    }
    is_unbounded_ = Count(false) > 0 || RaySearch(formula_).ReachesInfinity();
    if (!is_unbounded_ && IsProvedBounded(formula_, context)) SetTheRest(true);
  }

  /// @pre The walls have the same signs at each sample's text as at the sample.
  void FindBoundsBySigns(const Region& region, const Axes& axes, const Context& context) {
    if (Count(std::nullopt) == 0 || region.walls().empty()) return;
    std::map<std::vector<int>, Indices> classes;
    const WorkingPrecision precision(256);
    for (std::size_t i = 0; i < facts_.size(); ++i) {
      const Box point = InVariables(Enclose(RationalsOf(samples_[i])), axes);
      std::vector<int> signs(region.walls().size());
      for (std::size_t k = 0; k < signs.size(); ++k) {
        const Polynomial& wall = region.walls()[k];
        if (region.IsSolid(k) && IsSmall(wall, axes)) signs[k] = wall(point).Sign().value_or(0);
      }
      classes[signs].push_back(i);
    }
    if (classes.size() == 1) return;
    for (std::size_t tries = 0; const auto& [signs, members] : classes) {
      const auto is = [&](std::optional<bool> bounded) {
        return [this, bounded](std::size_t i) { return facts_[i].is_bounded == bounded; };
      };
      if (std::ranges::any_of(members, is(false)) || std::ranges::all_of(members, is(true)))
        continue;
      if (++tries > kMostSignClasses) return;
      Formula part = formula_;
      for (std::size_t k = 0; k < signs.size(); ++k) {
        if (signs[k] != 0)
          AddConstraint(part, region.walls()[k] * Rational(signs[k]), Relation::kGreater, axes);
      }
      if (!IsProvedBounded(part, context)) continue;
      for (const std::size_t i : members) facts_[i].is_bounded = true;
    }
  }

  /// There are finitely many components, so one of an unbounded set is unbounded.
  void FindTheLastOne() {
    if (is_unbounded_ && Count(false) == 0 && Count(std::nullopt) == 1) SetTheRest(false);
  }

 private:
  std::ptrdiff_t Count(std::optional<bool> is_bounded) const {
    return std::ranges::count(facts_, is_bounded, &ComponentFacts::is_bounded);
  }

  void SetTheRest(bool is_bounded) {
    for (ComponentFacts& one : facts_) one.is_bounded = one.is_bounded.value_or(is_bounded);
  }

  const Formula& formula_;
  const std::vector<Coordinates>& samples_;
  std::vector<ComponentFacts>& facts_;
  bool is_unbounded_ = false;
};

}  // namespace

std::vector<ComponentFacts> FactsOf(const Factor& factor, const SolvedFactor& solved,
                                    const Context& context) {
  std::vector<ComponentFacts> facts = solved.census().facts;
  facts.resize(solved.census().samples.size());
  for (ComponentFacts& one : facts) {
    if (one.dimension == 0U) one.is_bounded = true;
  }
  if (std::ranges::all_of(facts, [](const auto& one) { return one.dimension && one.is_bounded; }))
    return facts;

  // These two have expanded the region, and print a sample so that no wall lies between.
  const bool is_by_algebra = factor.is_region() && (solved.method() == Method::kDescent ||
                                                    solved.method() == Method::kRoadmap);
  std::optional<Formula> restated;
  if (factor.formula() == nullptr || (is_by_algebra && HidesASquare(*factor.formula())))
    restated = FormulaOfRegion(factor.region(context), factor.axes());
  const Formula* formula = restated ? &*restated : factor.formula();
  if (formula == nullptr) return facts;
  if (std::ranges::count(formula->wraps, false) == 0) {
    for (ComponentFacts& one : facts) one.is_bounded = true;
  }
  if (formula->expressions.size() * formula->variables() > kLargestFormula) return facts;

  FactFinder finder(*formula, solved.census(), facts);
  finder.FindInteriors();
  finder.FindBounds(context);
  if (is_by_algebra) finder.FindBoundsBySigns(factor.region(context), factor.axes(), context);
  finder.FindTheLastOne();
  return facts;
}

std::vector<ComponentFacts> FactsOfProduct(const std::vector<ComponentFacts>& first,
                                           const std::vector<ComponentFacts>& second) {
  std::vector<ComponentFacts> products;
  for (const ComponentFacts& a : first) {
    for (const ComponentFacts& b : second) {
      ComponentFacts& both = products.emplace_back();
      if (a.dimension && b.dimension) both.dimension = *a.dimension + *b.dimension;
      if (a.is_bounded == true && b.is_bounded == true) both.is_bounded = true;
      if (a.is_bounded == false || b.is_bounded == false) both.is_bounded = false;
    }
  }
  return products;
}

}  // namespace roadmap
