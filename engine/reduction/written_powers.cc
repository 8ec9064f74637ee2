#include "engine/reduction/written_powers.h"

#include <algorithm>
#include <bitset>
#include <cmath>
#include <map>
#include <numeric>

#include "engine/formula/affine_form.h"
#include "engine/formula/linear_form.h"

namespace roadmap::reduction {
namespace {

using Node = Expressions::Node;
using enum Expressions::Operation;

/// Products are followed no deeper, as the walk recurses and does not remember shared factors.
constexpr int kMostFactorVisits = 2000;
constexpr std::uint32_t kLeastNamedExponent = 8;

/// The real root, if it is rational.
std::optional<Rational> RationalRoot(const Rational& x, std::uint32_t order) {
  if (x.Sign() < 0 && order % 2 == 0) return std::nullopt;
  const Rational root(Computed<Integer>(fmpz_root, fmpq_numref(x.get()), order),
                      Computed<Integer>(fmpz_root, fmpq_denref(x.get()), order));
  return Power(root, order) == x ? std::optional(root) : std::nullopt;
}

/// Gives the atoms of `to` the values that they have in `from`. `apply` makes each operation, whose
/// operands are already those of `to`.
template <class Apply>
void CopyAtoms(const Formula& from, Formula& to, Apply apply) {
  std::vector<Node> outputs;
  for (const Atom& atom : from.atoms) outputs.push_back(atom.value);
  std::vector<Node> images(from.expressions.size());
  for (const Node node : from.expressions.Needed(outputs)) {
    Expressions::Instruction step = from.expressions[node];
    if (step.operation == kConstant)
      images[node] = to.expressions.Constant(from.expressions.ValueOf(node));
    if (step.operation == kPi) images[node] = to.expressions.Pi();
    if (step.operation == kVariable) images[node] = to.expressions.Variable(step.first);
    if (step.Operands() == 0) continue;
    step.first = images[step.first];
    if (step.Operands() > 1) step.second = images[step.second];
    images[node] = apply(step);
  }
  for (Atom& atom : to.atoms) atom.value = images[atom.value];
}

class PowerLowering {
 public:
  explicit PowerLowering(Expressions& expressions) : expressions_(expressions) {}

  Node WithSameSign(Node node) {
    if (++visits_ > kMostFactorVisits) return node;
    const auto [operation, first, second] = expressions_[node];
    if (operation == kPower) return Raised(WithSameSign(first), 2 - second % 2);
    if (operation == kMultiply) {
      const Node left = WithSameSign(first);
      return expressions_.Binary(kMultiply, left, WithSameSign(second));
    }
    return operation == kAdd || operation == kSubtract ? OfBinomial(node).value_or(node) : node;
  }

 private:
  Node Raised(Node base, std::uint32_t exponent) {
    return exponent == 1 ? base : expressions_.Power(base, exponent);
  }

  /// Of the powers in a product.
  std::uint32_t SharedExponent(Node node) {
    const auto [operation, first, second] = expressions_[node];
    if (operation != kMultiply || ++visits_ > kMostFactorVisits)
      return operation == kPower ? second : 1;
    const std::uint32_t left = SharedExponent(first);
    return std::gcd(left, SharedExponent(second));
  }

  /// @pre The order divides its `SharedExponent`, and is not 1.
  Node RootOf(Node node, std::uint32_t order) {
    const auto [operation, first, second] = expressions_[node];
    if (operation == kPower) return Raised(first, second / order);
    const Node left = RootOf(first, order);
    return expressions_.Binary(kMultiply, left, RootOf(second, order));
  }

  /// c·(A^k - (r·B)^k) has the sign of c·(A - r·B) for an odd k, and for an even one if A and B are
  /// squares.
  std::optional<Node> OfBinomial(Node node) {
    const AffineForm form = AffineFormOf(expressions_, node);
    if (form.terms.size() + (form.constant.Sign() != 0 ? 1 : 0) != 2) return std::nullopt;
    std::uint32_t shared = 0;
    for (const auto& [term, factor] : form.terms) {
      shared = std::gcd(shared, SharedExponent(term));
    }
    const std::uint32_t order = shared % 2 == 0 ? shared / 2 : shared;
    const Rational& scale = form.terms.front().second;
    const Rational ratio = -(form.terms.size() == 2 ? form.terms[1].second : form.constant) / scale;
    const std::optional<Rational> root = order > 1 ? RationalRoot(ratio, order) : std::nullopt;
    if (!root) return std::nullopt;
    const Node left = RootOf(form.terms[0].first, order);
    Node right = expressions_.Constant(*root);
    if (form.terms.size() == 2)
      right = expressions_.Binary(kMultiply, right, RootOf(form.terms[1].first, order));
    return scale.Sign() > 0 ? expressions_.Binary(kSubtract, left, right)
                            : expressions_.Binary(kSubtract, right, left);
  }

  Expressions& expressions_;
  int visits_ = 0;
};

}  // namespace

std::optional<Formula> WithLowerPowers(const Formula& formula) {
  bool has_power = false;
  for (Node node = 0; node < formula.expressions.size(); ++node)
    has_power |=
        formula.expressions[node].operation == kPower && formula.expressions[node].second > 2;
  if (!has_power) return std::nullopt;
  Formula lowered = formula;
  for (Atom& atom : lowered.atoms)
    atom.value = PowerLowering(lowered.expressions).WithSameSign(atom.value);
  if (std::ranges::equal(lowered.atoms, formula.atoms, {}, &Atom::value, &Atom::value))
    return std::nullopt;
  return lowered;
}

Formula WithProductsAsPowers(const Formula& formula) {
  constexpr std::uint32_t kMostMergedExponent = 10'000;
  Formula merged{formula.wraps, {}, formula.atoms, formula.root};
  Expressions& to = merged.expressions;
  const auto as_power = [&](Node node) {
    return to[node].operation == kPower ? std::pair(to[node].first, to[node].second)
                                        : std::pair(node, std::uint32_t{1});
  };
  const auto product = [&](Node a, Node b) {
    const auto [base, exponent] = as_power(b);
    // As in (c·x)·x, which is how a monomial reads from the left.
    const bool is_nested = to[a].operation == kMultiply && as_power(a).first != base;
    const auto [last, earlier] = as_power(is_nested ? to[a].second : a);
    if (last != base || exponent + earlier > kMostMergedExponent) return to.Binary(kMultiply, a, b);
    const Node power = to.Power(base, exponent + earlier);
    return is_nested ? to.Binary(kMultiply, to[a].first, power) : power;
  };
  CopyAtoms(formula, merged, [&](const Expressions::Instruction& step) {
    return step.operation == kMultiply ? product(step.first, step.second)
                                       : to.Binary(step.operation, step.first, step.second);
  });
  return merged;
}

std::optional<Formula> WithNamedBases(const Formula& formula) {
  if (formula.variables() == 1) return std::nullopt;
  Formula named{formula.wraps, {}, formula.atoms, formula.root};
  Expressions& to = named.expressions;
  std::map<Node, Node> names;
  std::vector<Atom> definitions;
  CopyAtoms(formula, named, [&](Expressions::Instruction step) {
    const bool is_high = step.operation == kPower && step.second >= kLeastNamedExponent &&
                         to[step.first].operation != kVariable;
    const std::optional<LinearForm> form = is_high ? LinearFormOf(to, step.first) : std::nullopt;
    if (form && !form->slopes.empty() && form->half_turns == 0) {
      const auto [name, is_new] = names.try_emplace(step.first);
      if (is_new) {
        name->second = to.Variable(named.wraps.size());
        named.wraps.push_back(false);
        definitions.push_back(
            {to.Binary(kSubtract, name->second, step.first), Relation::kEqual, 0});
      }
      step.first = name->second;
    }
    return to.Binary(step.operation, step.first, step.second);
  });
  if (definitions.empty() || definitions.size() > formula.variables()) return std::nullopt;
  for (const Atom& definition : definitions) {
    named.root.parts.push_back({Clause::Kind::kAtom, named.atoms.size()});
    named.atoms.push_back(definition);
  }
  return named;
}

double ExpansionWork(const Formula& formula) {
  struct Size {
    double terms = 1;
    double degree = 0;
    std::bitset<256> variables;
  };
  const auto choose = [](double n, double k) {
    double ways = 1;
    for (double i = 1; i <= std::min(k, n - k) && ways < 1e30; ++i) ways *= (n + 1 - i) / i;
    return ways;
  };
  std::vector<Node> outputs;
  for (const Atom& atom : formula.atoms) outputs.push_back(atom.value);
  std::vector<Size> sizes(formula.expressions.size());
  const double each = std::ranges::count(formula.wraps, true) > 0 ? 2 : 1;
  double work = 0;
  for (const Node node : formula.expressions.Needed(outputs)) {
    const Expressions::Instruction& step = formula.expressions[node];
    const Size a = step.Operands() > 0 ? sizes[step.first] : Size();
    const Size b = step.Operands() > 1 ? sizes[step.second] : Size();
    Size size{a.terms + b.terms, std::max(a.degree, b.degree), a.variables | b.variables};
    if (step.Operands() == 0) size.terms = 1;
    if (step.operation == kVariable) size = {1, 1, size.variables.set(step.first % 256)};
    if (step.operation == kMultiply || step.operation == kDivide)
      size = {a.terms * b.terms, a.degree + b.degree, size.variables};
    if (step.operation == kPower || step.operation == kRoot)
      size = {choose(a.terms + step.second - 1, step.second), a.degree * step.second, a.variables};
    if (step.operation == kSin || step.operation == kCos)
      size = {std::exp2(std::min(a.terms, 99.0)), a.terms, a.variables};
    const double products = size.terms;
    const double count = each * static_cast<double>(size.variables.count());
    size.terms = std::min({size.terms, choose(size.degree + count, count), 1e30});
    work += 20 + (step.operation == kPower ? size.terms * size.terms / 4 : products);
    sizes[node] = size;
  }
  return work;
}

}  // namespace roadmap::reduction
