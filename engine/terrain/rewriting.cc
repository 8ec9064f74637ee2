#include "engine/terrain/rewriting.h"

#include <algorithm>

#include "engine/terrain/factors.h"

namespace roadmap::cells {
namespace {

Clause Constantly(bool holds) { return {holds ? Clause::Kind::kAll : Clause::Kind::kAny}; }

Clause Combined(bool is_any, std::vector<Clause> parts) {
  Clause whole = Constantly(!is_any);
  for (Clause& part : parts) {
    if (part.kind == whole.kind) {
      std::ranges::move(part.parts, std::back_inserter(whole.parts));
    } else if (part.kind != Clause::Kind::kAtom && part.parts.empty()) {
      return std::move(part);
    } else {
      whole.parts.push_back(std::move(part));
    }
  }
  return whole.parts.size() == 1 ? std::move(whole.parts[0]) : std::move(whole);
}

Clause Either(Clause a, Clause b) { return Combined(true, {std::move(a), std::move(b)}); }
Clause Both(Clause a, Clause b) { return Combined(false, {std::move(a), std::move(b)}); }

class Rewriter {
 public:
  using Node = Expressions::Node;
  using enum Expressions::Operation;

  Rewriter(const Formula& from, Formula& to, const Context& context)
      : from_(from), to_(to), e_(to.expressions), sums_(e_, to.variables()), context_(context) {}

  Clause Rewrite(const Clause& clause) {
    if (clause.kind != Clause::Kind::kAtom) {
      std::vector<Clause> parts;
      for (const Clause& part : clause.parts) parts.push_back(Rewrite(part));
      return Combined(clause.kind == Clause::Kind::kAny, std::move(parts));
    }
    context_.Checkpoint();
    const auto [value, relation, line] = from_.atoms[clause.atom];
    line_ = line;
    rules_left_ = 64;
    if (relation == Relation::kEqual || relation == Relation::kNotEqual) {
      return NonZeroOrZero(value, relation == Relation::kNotEqual);
    }
    return Positive(Holds(relation, 1) ? value : Minus(value), !Holds(relation, 0));
  }

 private:
  Node Minus(Node a) { return sums_.Times(-1, a); }
  Node Plus(Node a, Node b) { return e_.Binary(kAdd, a, b); }

  Clause NonZeroOrZero(Node value, bool is_nonzero) {
    return Combined(is_nonzero, {Positive(value, is_nonzero), Positive(Minus(value), is_nonzero)});
  }

  /// value > 0, or value ≥ 0.
  Clause Positive(Node value, bool strict) {
    const Sum sum = sums_.Of(value);
    if (sum.varying.empty()) {
      if (const auto sign = sums_.SignOf(sum.fixed)) return Constantly(*sign >= (strict ? 1 : 0));
    } else if (sum.fixed.constant.Sign() >= 0 && sum.varying[0].second.Sign() > 0 &&
               sums_.Enclose({0, {{value, 1}}}).low.Sign() >= (strict ? 1 : 0)) {
      // A sum of squares under a root would only add peaks.
      return Constantly(true);
    } else if (rules_left_-- > 0) {
      std::optional<Clause> simpler;
      if (sum.varying.size() == 1) simpler = Inverted(sum, strict);
      if (!simpler) simpler = WithoutKinkOrRoot(sum, strict);
      if (!simpler && MayFactor(sum)) {
        --factorings_left_;
        if (const auto factors = FactorSign(e_, sums_, value)) simpler = BySigns(*factors, strict);
      }
      if (simpler) return std::move(*simpler);
    }
    to_.atoms.push_back({value, strict ? Relation::kGreater : Relation::kGreaterOrEqual, line_});
    return {Clause::Kind::kAtom, to_.atoms.size() - 1};
  }

  /// sign·(u - bound) > 0.
  Clause Beyond(int sign, Node u, Node bound, bool strict) {
    return Positive(sums_.Times(sign, e_.Binary(kSubtract, u, bound)), strict);
  }

  Node RootOf(const AffineForm& radicand, std::uint32_t order) {
    if (radicand.terms.empty()) {
      const Rational root(
          Computed<Integer>(fmpz_root, fmpq_numref(radicand.constant.get()), order),
          Computed<Integer>(fmpz_root, fmpq_denref(radicand.constant.get()), order));
      if (Power(root, order) == radicand.constant) return e_.Constant(root);
    }
    return e_.Root(sums_.Build(radicand), order);
  }

  /// Compares one power, root or product with a constant.
  std::optional<Clause> Inverted(const Sum& sum, bool strict) {
    const auto [operation, u, second] = e_[sum.varying[0].first];
    if (operation != kPower && operation != kRoot && operation != kMultiply &&
        operation != kDivide) {
      return std::nullopt;
    }
    const int sign = sum.varying[0].second.Sign();
    const AffineForm bound = sum.fixed * (-1 / sum.varying[0].second);
    const std::optional<int> bound_sign = sums_.SignOf(bound);
    if (!bound_sign) return std::nullopt;
    if (operation == kMultiply || operation == kDivide) {
      if (*bound_sign == 0) return BySigns(FactorsAsWritten(sum.varying[0].first, sign), strict);
      const bool is_first = operation == kMultiply && sums_.IsFixed(u);
      const Node scale = is_first ? u : second;
      const int turn = sums_.IsFixed(scale) ? sums_.SignOf({0, {{scale, 1}}}).value_or(0) : 0;
      if (turn == 0) return std::nullopt;
      return Beyond(
          sign * turn, is_first ? second : u,
          e_.Binary(operation == kDivide ? kMultiply : kDivide, sums_.Build(bound), scale), strict);
    }
    if (second % 2 == 0 && (*bound_sign < 0 || (*bound_sign == 0 && strict == (sign < 0)))) {
      return Constantly(sign > 0);
    }
    if (operation == kRoot) {
      if (bound.constant.Bits() * second > 100'000) return std::nullopt;
      return Beyond(sign, u,
                    bound.terms.empty() ? e_.Constant(Power(bound.constant, second))
                                        : e_.Power(sums_.Build(bound), second),
                    strict);
    }
    const Node root = RootOf(bound, second);
    if (second % 2 == 1) return Beyond(sign, u, root, strict);
    return Combined(sign > 0,
                    {Beyond(sign, u, root, strict), Beyond(sign, Minus(u), root, strict)});
  }

  std::optional<Clause> WithoutKinkOrRoot(const Sum& sum, bool strict) {
    std::vector<std::size_t> kinks;
    std::vector<std::size_t> roots;
    for (std::size_t i = 0; i < sum.varying.size(); ++i) {
      const auto [operation, first, second] = e_[sum.varying[i].first];
      if (operation == kAbs || operation == kMin || operation == kMax) kinks.push_back(i);
      if (operation == kRoot && second == 2) roots.push_back(i);
    }
    if (kinks.empty() ? roots.size() != 1 : kinks.size() > 4) return std::nullopt;
    const auto& [chosen, factor] = sum.varying[kinks.empty() ? roots[0] : kinks[0]];
    AffineForm others = sum.fixed;
    for (const auto& term : sum.varying) {
      if (term.first != chosen) others.terms.push_back(term);
    }
    const Node rest = sums_.Build(others);
    const auto [operation, a, b] = e_[chosen];
    if (operation == kRoot) {
      if (sum.varying.size() == 1) return std::nullopt;
      return Combined(factor.Sign() > 0, {Positive(rest, strict),
                                          Beyond(factor.Sign(), sums_.Times(factor * factor, a),
                                                 e_.Power(rest, 2), strict)});
    }
    return Combined(
        (factor.Sign() > 0) == (operation != kMin),
        {Positive(Plus(rest, sums_.Times(factor, a)), strict),
         Positive(Plus(rest, sums_.Times(factor, operation == kAbs ? Minus(a) : b)), strict)});
  }

  /// Planes and balls, which come in thousands, are not worth the attempt.
  bool MayFactor(const Sum& sum) const {
    const auto is_variable = [&](const std::pair<Node, Rational>& term) {
      return e_[term.first].operation == kVariable;
    };
    const auto is_square = [&](const std::pair<Node, Rational>& term) {
      return e_[term.first].operation == kPower && e_[term.first].second == 2 &&
             term.second.Sign() == sum.varying[0].second.Sign();
    };
    return factorings_left_ > 0 && !std::ranges::all_of(sum.varying, is_variable) &&
           !std::ranges::all_of(sum.varying, is_square);
  }

  SignFactors FactorsAsWritten(Node product, int sign) {
    SignFactors factors{sign, {product}, {}};
    for (std::size_t i = 0; i < factors.odd.size() && factors.odd.size() <= kMostFactors;) {
      const auto [operation, a, b] = e_[factors.odd[i]];
      if (operation == kMultiply || operation == kDivide) {
        factors.odd[i] = a;
        factors.odd.push_back(b);
      } else {
        ++i;
      }
    }
    return factors;
  }

  std::optional<Clause> BySigns(const SignFactors& factors, bool strict) {
    if (factors.sign == 0) return Constantly(!strict);
    if (factors.odd.size() > kMostFactors) return std::nullopt;
    std::vector<Clause> parts = {ProductPositive(factors.sign, factors.odd, strict)};
    for (const Node factor : factors.even) parts.push_back(NonZeroOrZero(factor, strict));
    return Combined(!strict, std::move(parts));
  }

  Clause ProductPositive(int sign, std::span<const Node> factors, bool strict) {
    if (factors.empty()) return Constantly(sign > 0);
    if (factors.size() == 1) return Positive(sums_.Times(sign, factors[0]), strict);
    const auto with_first = [&](int first) {
      Clause head = Positive(sums_.Times(first, factors[0]), strict);
      return Both(std::move(head), ProductPositive(sign * first, factors.subspan(1), strict));
    };
    Clause positive = with_first(1);
    return Either(std::move(positive), with_first(-1));
  }

  static constexpr std::size_t kMostFactors = 5;

  const Formula& from_;
  Formula& to_;
  Expressions& e_;
  Sums sums_;
  const Context& context_;
  std::size_t line_ = 0;
  int rules_left_ = 0;  ///< For the atom at hand, since a rule may double it.
  int factorings_left_ = 200;
};

}  // namespace

Formula Rewritten(const Formula& formula, const Context& context) {
  Formula result{formula.wraps, formula.expressions, {}, {}};
  Clause root = Rewriter(formula, result, context).Rewrite(formula.root);
  if (root.kind == Clause::Kind::kAll) {
    result.root = std::move(root);
  } else {
    result.root.parts.push_back(std::move(root));
  }
  return result;
}

}  // namespace roadmap::cells
