#include "engine/structure/convexity.h"

#include <algorithm>
#include <map>
#include <utility>

#include "engine/arithmetic/matrix.h"
#include "engine/formula/affine_form.h"
#include "engine/reduction/written_powers.h"

namespace roadmap::structure {
namespace {

using Node = Expressions::Node;
using enum Expressions::Operation;

constexpr int kMostRuleDepth = 100;

/// The coefficient of x_i·x_j at (i, j), with i ≤ j. The index `kOne` stands for the number 1.
using Quadratic = std::map<std::pair<std::size_t, std::size_t>, Rational>;
constexpr std::size_t kOne = -1;

void AddMultiple(Quadratic& sum, const Quadratic& part, const Rational& factor) {
  for (const auto& [place, value] : part) {
    Rational& entry = sum[place];
    entry = entry + value * factor;
    if (entry.Sign() == 0) sum.erase(place);
  }
}

bool IsAffine(const Quadratic& form) {
  return std::ranges::all_of(form, [](const auto& term) { return term.first.second == kOne; });
}

/// Of its terms of degree two or, `with_one`, of all as a form in (x, 1), so that it is nowhere
/// negative. By symmetric elimination.
bool IsSemidefinite(const Quadratic& form, bool with_one) {
  std::map<std::size_t, std::map<std::size_t, Rational>> upper;
  for (const auto& [place, value] : form) {
    if (with_one || place.second != kOne)
      upper[place.first][place.second] = place.first == place.second ? value : value / 2;
  }
  for (auto& [i, row] : upper) {
    const Rational pivot = row[i];
    row.erase(i);
    std::erase_if(row, [](const auto& entry) { return entry.second.Sign() == 0; });
    if (pivot.Sign() < 0 || (pivot.Sign() == 0 && !row.empty())) return false;
    for (auto a = row.begin(); a != row.end(); ++a) {
      const Rational share = a->second / pivot;
      std::map<std::size_t, Rational>& later = upper[a->first];
      for (auto b = a; b != row.end(); ++b) later[b->first] = later[b->first] - share * b->second;
    }
  }
  return true;
}

class Curvatures {
 public:
  explicit Curvatures(const Expressions& expressions) : expressions_(expressions) {}

  /// Nothing if it is not written as one.
  const std::optional<Quadratic>& QuadraticOf(Node node, int depth = 0) {
    if (const auto known = quadratics_.find(node); known != quadratics_.end()) return known->second;
    std::optional<Quadratic> found =
        depth > kMostRuleDepth ? std::nullopt : Expanded(node, depth + 1);
    return quadratics_[node] = std::move(found);
  }

  /// Whether sign·node is convex wherever the formula is defined.
  bool IsConvex(Node node, int sign, int depth = 0) {
    if (depth > kMostRuleDepth) return false;
    const std::pair key(node, sign);
    if (const auto known = convex_.find(key); known != convex_.end()) return known->second;
    Quadratic sum;
    for (const auto& [term, factor] : AffineFormOf(expressions_, node).terms) {
      if (const std::optional<Quadratic>& own = QuadraticOf(term)) {
        AddMultiple(sum, *own, factor * sign);
      } else if (!IsConvexTerm(term, factor.Sign() * sign, depth + 1)) {
        return convex_[key] = false;
      }
    }
    return convex_[key] = IsSemidefinite(sum, false);
  }

  bool IsNeverNegative(Node node, int depth = 0) {
    if (const std::optional<Quadratic>& own = QuadraticOf(node)) return IsSemidefinite(*own, true);
    const auto [operation, first, second] = expressions_[node];
    if (operation == kAbs || ((operation == kPower || operation == kRoot) && second % 2 == 0))
      return true;
    const AffineForm form = AffineFormOf(expressions_, node);
    return depth < 3 && form.constant.Sign() >= 0 &&
           std::ranges::all_of(
               form.terms,
               [&](const auto& term) {
                 return term.second.Sign() > 0 && IsNeverNegative(term.first, depth + 1);
               });
  }

  bool IsLinear(Node node) { return QuadraticOf(node) && IsAffine(*QuadraticOf(node)); }

 private:
  std::optional<Quadratic> Expanded(Node node, int depth) {
    const auto [operation, first, second] = expressions_[node];
    if (operation == kVariable) return Quadratic{{{first, kOne}, 1}};
    const AffineForm form = AffineFormOf(expressions_, node);
    Quadratic sum;
    if (form.terms.size() != 1 || form.terms.front().first != node) {
      AddMultiple(sum, {{{kOne, kOne}, 1}}, form.constant);
      for (const auto& [term, factor] : form.terms) {
        if (!QuadraticOf(term, depth)) return std::nullopt;
        AddMultiple(sum, *QuadraticOf(term), factor);
      }
      return sum;
    }
    if (operation != kMultiply && (operation != kPower || second != 2)) return std::nullopt;
    const std::optional<Quadratic>& a = QuadraticOf(first, depth);
    const std::optional<Quadratic>& b = QuadraticOf(operation == kPower ? first : second, depth);
    if (!a || !b || !IsAffine(*a) || !IsAffine(*b)) return std::nullopt;
    for (const auto& [left, factor] : *a) {
      for (const auto& [right, value] : *b)
        AddMultiple(sum, {{std::minmax(left.first, right.first), value}}, factor);
    }
    return sum;
  }

  bool IsConvexTerm(Node node, int sign, int depth) {
    const auto [operation, first, second] = expressions_[node];
    if (operation == (sign > 0 ? kMax : kMin))
      return IsConvex(first, sign, depth) && IsConvex(second, sign, depth);
    if (operation == kRoot && second % 2 == 0 && sign < 0) return IsConvex(first, -1, depth);
    if (sign < 0 || (operation != kRoot && operation != kAbs && operation != kPower)) return false;
    if (operation == kRoot) return second == 2 && QuadraticOf(first) && IsNeverNegative(first);
    if ((operation == kAbs || second % 2 == 0) && IsLinear(first)) return true;
    return IsConvex(first, 1, depth) && IsNeverNegative(first);
  }

  const Expressions& expressions_;
  std::map<Node, std::optional<Quadratic>> quadratics_;
  std::map<std::pair<Node, int>, bool> convex_;
};

/// Whether there is no "or", and every atom passes.
template <class Test>
bool AllAtomsPass(const Clause& clause, const Formula& formula, const Test& passes) {
  if (clause.kind == Clause::Kind::kAtom) {
    const Atom& atom = formula.atoms[clause.atom];
    return atom.relation != Relation::kNotEqual && passes(atom);
  }
  return (clause.kind == Clause::Kind::kAll || clause.parts.size() == 1) &&
         std::ranges::all_of(
             clause.parts, [&](const Clause& part) { return AllAtomsPass(part, formula, passes); });
}

bool HasOnlyAtoms(const Formula& formula) {
  return std::ranges::count(formula.wraps, true) == 0 &&
         AllAtomsPass(formula.root, formula, [](const Atom&) { return true; });
}

bool PassesRules(const Formula& formula) {
  Curvatures curvatures(formula.expressions);
  return AllAtomsPass(formula.root, formula, [&](const Atom& atom) {
    if (atom.relation == Relation::kEqual) return curvatures.IsLinear(atom.value);
    // As the radicand of a norm is said to be.
    return curvatures.IsConvex(atom.value, -1) ||
           (atom.relation == Relation::kGreaterOrEqual && curvatures.IsNeverNegative(atom.value));
  });
}

}  // namespace

bool IsConvex(const Formula& formula) {
  return HasOnlyAtoms(formula) && PassesRules(reduction::WithProductsAsPowers(formula));
}

std::optional<std::vector<reduction::LinearRow>> RowsOf(const Formula& formula) {
  Curvatures curvatures(formula.expressions);
  std::vector<reduction::LinearRow> rows;
  const auto add_row = [&](const Atom& atom) {
    if (!curvatures.IsLinear(atom.value)) return false;
    const Quadratic& form = *curvatures.QuadraticOf(atom.value);
    Integer scale = 1;
    for (const auto& [place, value] : form)
      fmpz_lcm(scale.get(), scale.get(), fmpq_denref(value.get()));
    rows.push_back({std::vector<Integer>(formula.variables()), 0, atom.relation});
    for (const auto& [place, value] : form) {
      (place.first == kOne ? rows.back().constant : rows.back().slopes[place.first]) =
          Integer::CopyOf(fmpq_numref((value * Rational(scale)).get()));
    }
    return true;
  };
  if (!HasOnlyAtoms(formula) || !AllAtomsPass(formula.root, formula, add_row)) return std::nullopt;
  return rows;
}

}  // namespace roadmap::structure
