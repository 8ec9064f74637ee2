#include "engine/terrain/factors.h"

#include <map>

#include "engine/polynomials/polynomial.h"
#include "engine/runtime/error.h"

namespace roadmap::cells {
namespace {

struct Fraction {
  Polynomial top;
  Polynomial bottom{1};

  bool IsSmall() const {
    return top.TermCount() + bottom.TermCount() <= 60 && top.Degree() + bottom.Degree() <= 12 &&
           top.Bits() + bottom.Bits() <= 1000;
  }
};

/// In the variables `leaves`, which it extends.
std::optional<Fraction> Expand(const Expressions& expressions, Sums& sums, Expressions::Node last,
                               std::vector<Expressions::Node>& leaves) {
  using enum Expressions::Operation;
  const std::vector<Expressions::Node> nodes = expressions.Needed({&last, 1});
  if (nodes.size() > 200) return std::nullopt;
  std::map<Expressions::Node, Fraction> known;
  for (const Expressions::Node node : nodes) {
    const auto [operation, first, second] = expressions[node];
    Fraction result;
    if (operation == kConstant) {
      result.top = Polynomial(expressions.ValueOf(node));
    } else if (operation == kPower && second <= 12) {
      const Fraction& base = known.at(first);
      result = base;
      for (std::uint32_t k = 1; k < second && result.IsSmall(); ++k) {
        result = {result.top * base.top, result.bottom * base.bottom};
      }
    } else if (operation == kAdd || operation == kSubtract || operation == kMultiply ||
               (operation == kDivide && (expressions[second].operation == kConstant ||
                                         sums.Enclose({0, {{second, 1}}}).MayBeZero()))) {
      const auto& [a, b] = known.at(first);
      const auto& [c, d] = known.at(second);
      const Polynomial term = operation == kAdd ? c : -c;
      result = operation == kMultiply ? Fraction{a * c, b * d}
               : operation == kDivide ? Fraction{a * d, b * c}
               : b == d               ? Fraction{a + term, b}
                                      : Fraction{a * d + term * b, b * d};
    } else {
      result.top = Polynomial::Variable(leaves.size());
      leaves.push_back(node);
    }
    if (!result.IsSmall() || leaves.size() > 24) return std::nullopt;
    known.emplace(node, std::move(result));
  }
  return known.at(last);
}

/// @pre The factor is irreducible and divides `whole`.
int Multiplicity(const Polynomial& factor, Polynomial whole) {
  const std::size_t variable = factor.UsedVariables().front();
  int count = 0;
  do {
    whole = whole.Derivative(variable);
    ++count;
  } while ((whole * factor).SquarefreePart().Degree() == whole.SquarefreePart().Degree());
  return count;
}

Expressions::Node AsExpression(Expressions& expressions, Sums& sums, const Polynomial& polynomial,
                               const std::vector<Expressions::Node>& leaves) {
  AffineForm form;
  for (const Term& term : polynomial.PrimitiveTerms(leaves.size())) {
    Expressions::Node product = expressions.Constant(1);
    bool is_first = true;
    for (std::size_t i = 0; i < leaves.size(); ++i) {
      if (term.exponents[i] == 0) continue;
      const Expressions::Node power = expressions.Power(leaves[i], term.exponents[i]);
      product = std::exchange(is_first, false)
                    ? power
                    : expressions.Binary(Expressions::Operation::kMultiply, product, power);
    }
    form.terms.emplace_back(product, Rational(term.coefficient) * polynomial.Content());
  }
  return sums.Build(form);
}

}  // namespace

std::optional<SignFactors> FactorSign(Expressions& expressions, Sums& sums,
                                      Expressions::Node node) {
  std::vector<Expressions::Node> leaves;
  const std::optional<Fraction> fraction = Expand(expressions, sums, node, leaves);
  if (!fraction) return std::nullopt;
  const Polynomial whole = fraction->top * fraction->bottom;
  if (whole.IsZero()) return SignFactors{0, {}, {}};
  const std::vector<Polynomial> factors = whole.IrreducibleFactors();
  if (factors.size() == 1 && factors[0].Degree() == whole.Degree() &&
      fraction->bottom.Degree() == 0) {
    return std::nullopt;
  }
  SignFactors result;
  Polynomial product(1);
  for (const Polynomial& factor : factors) {
    const int count = Multiplicity(factor, whole);
    for (int k = 0; k < count; ++k) product = product * factor;
    (count % 2 == 1 ? result.odd : result.even)
        .push_back(AsExpression(expressions, sums, factor, leaves));
  }
  const auto leading = [&](const Polynomial& p) {
    return Rational(p.PrimitiveTerms(leaves.size() + 1).front().coefficient) * p.Content();
  };
  const Rational ratio = leading(whole) / leading(product);
  Ensure(product * ratio == whole, "a polynomial is the product of its factors");
  result.sign = ratio.Sign();
  return result;
}

}  // namespace roadmap::cells
