#include "engine/lowering/elimination.h"

#include <algorithm>
#include <functional>
#include <map>
#include <ranges>
#include <utility>

#include "engine/polynomials/bounded_product.h"

namespace roadmap {
namespace {

constexpr std::size_t kMostRewrittenConditions = 20'000;

/// Whether it is evidently never negative, as a sum of squares is.
bool IsWrittenNonnegative(const Expressions& expressions, Expressions::Node top) {
  using enum Expressions::Operation;
  std::map<Expressions::Node, bool> known;
  for (const Expressions::Node node : expressions.Needed({&top, 1})) {
    const auto [operation, first, second] = expressions[node];
    bool& is = known[node];
    if (operation == kConstant) is = expressions.ValueOf(node) >= 0;
    if (operation == kPi || operation == kAbs) is = true;
    if (operation == kPower || operation == kRoot) is = second % 2 == 0 || known.at(first);
    if (operation == kAdd || operation == kMultiply || operation == kDivide || operation == kMin)
      is = (known.at(first) && known.at(second)) || (operation == kMultiply && first == second);
    if (operation == kMax) is = known.at(first) || known.at(second);
  }
  return known.at(top);
}

void ForEachCondition(const SignFormula& formula,
                      const std::function<void(const SignCondition&)>& visit) {
  if (formula.condition) visit(*formula.condition);
  for (const SignFormula& part : formula.parts) ForEachCondition(part, visit);
}

class Eliminator {
 public:
  Eliminator(const Lifting& lifting, const Context& context)
      : lifting_(lifting), context_(context) {}

  Eliminated Run(const Formula& formula) && {
    Eliminated result{FormulaOf(formula.root, formula)};
    for (const HiddenVariable& hidden : std::views::reverse(lifting_.hidden)) {
      hidden_ = &hidden;
      if (!MustKeep(result.formula)) {
        result.formula = Rewritten(std::move(result.formula));
        continue;
      }
      result.kept.insert(result.kept.begin(), hidden.index);
      result.formula = Definition() & std::move(result.formula);
    }
    for (const Polynomial& circle : lifting_.circles)
      result.formula = Stated({circle, kZero, 0}) & std::move(result.formula);
    return result;
  }

 private:
  using Kind = HiddenVariable::Kind;

  /// A polynomial A + B·s^power in the hidden variable s.
  struct Binomial {
    Polynomial a;
    Polynomial b;
    std::size_t power;
  };

  SignFormula FormulaOf(const Clause& clause, const Formula& formula) {
    if (clause.kind == Clause::Kind::kAtom) {
      const Atom& atom = formula.atoms[clause.atom];
      // As a wall, the radicand x² + y² would have a singular point.
      if (atom.relation == Relation::kGreaterOrEqual &&
          IsWrittenNonnegative(formula.expressions, atom.value))
        return Truth(true);
      line_ = atom.line;
      return Has(lifting_.values[clause.atom], SignsOf(atom.relation));
    }
    SignFormula whole{clause.kind};
    for (const Clause& part : clause.parts)
      whole = Combined(clause.kind, std::move(whole), FormulaOf(part, formula));
    return whole;
  }

  static SignFormula Combined(Clause::Kind kind, SignFormula a, SignFormula b) {
    return kind == Clause::Kind::kAll ? std::move(a) & std::move(b) : std::move(a) | std::move(b);
  }

  const HiddenVariable* HiddenAt(std::size_t variable) const {
    return variable < lifting_.declared ? nullptr : &lifting_.hidden[variable - lifting_.declared];
  }

  /// The signs that it may have, as far as its constants and its terms show at once.
  SignSet EvidentSigns(const Polynomial& polynomial) const {
    const WorkingPrecision precision(256 + polynomial.Bits());
    std::map<Exponents, Ball> coefficients;
    for (Term& term : polynomial.PrimitiveTerms(lifting_.variables())) {
      Ball value(polynomial.Content() * Rational(term.coefficient));
      for (const HiddenVariable& hidden : lifting_.hidden) {
        for (; hidden.value && term.exponents[hidden.index] > 0; --term.exponents[hidden.index])
          value = value * *hidden.value;
      }
      Ball& sum = coefficients[term.exponents];
      sum = sum + value;
    }
    SignSet signs = kZero;
    for (const auto& [exponents, value] : coefficients) {
      if (value.MayBeZero()) return kAnySign;
      for (std::size_t i = 0; i < exponents.size(); ++i) {
        if (exponents[i] % 2 == 1 && (HiddenAt(i) == nullptr || !HiddenAt(i)->IsNonnegative()))
          return kAnySign;
      }
      signs |= value.Sign() == 1 ? kPositive : kNegative;
    }
    const bool has_constant = coefficients.contains(Exponents(lifting_.variables()));
    return has_constant && signs != kAnySign ? signs & kNotZero : signs;
  }

  SignFormula Has(Polynomial value, SignSet signs) {
    context_.Checkpoint();
    if (++conditions_ > kMostRewrittenConditions) throw TooManyPieces();
    for (const HiddenVariable& hidden : std::views::reverse(lifting_.hidden)) {
      // The later ones are gone, or are being defined by this very polynomial.
      if (hidden_ != nullptr && hidden.index < hidden_->index && hidden.kind != Kind::kReciprocal)
        value = Reduced(value, hidden);
    }
    const SignSet evident = EvidentSigns(value);
    if ((evident & signs) == 0 || (evident & ~signs) == 0) return Truth((evident & signs) != 0);
    return Stated({std::move(value), signs, line_});
  }

  Polynomial Times(const Polynomial& a, const Polynomial& b) const {
    if (std::cmp_greater(a.Degree() + b.Degree(), context_.limits().degree)) throw TooManyPieces();
    return BoundedProduct(a, b, context_);
  }

  Polynomial Power(const Polynomial& base, std::size_t exponent) const {
    Polynomial power(1);
    for (std::size_t i = 0; i < exponent; ++i) power = Times(power, base);
    return power;
  }

  /// Nothing if it has two powers of the variable.
  std::optional<Binomial> AsBinomial(const Polynomial& value) const {
    const Polynomials coefficients = CoefficientsIn(value, hidden_->index);
    if (coefficients.size() == 1) return Binomial{value, Polynomial(), 0};
    if (!std::all_of(coefficients.begin() + 1, coefficients.end() - 1,
                     [](const Polynomial& c) { return c.IsZero(); }))
      return std::nullopt;
    return Binomial{coefficients.front(), coefficients.back(), coefficients.size() - 1};
  }

  bool MustKeep(const SignFormula& formula) const {
    if (hidden_->kind == Kind::kReciprocal || hidden_->kind == Kind::kAbs) return false;
    bool must = false;
    ForEachCondition(formula, [&](const SignCondition& condition) {
      const std::optional<Binomial> form = AsBinomial(condition.value);
      if (form && form->power == 0) return;
      // Squaring y = x·sqrt(x + 1) gives a curve that crosses itself where x = y = 0.
      must |= hidden_->value || !form ||
              ((condition.signs & kZero) != 0 && !form->a.IsZero() &&
               (EvidentSigns(form->a) & kZero) != 0 && (EvidentSigns(form->b) & kZero) != 0);
    });
    return must;
  }

  /// Nothing here may be simplified, for the evident signs rest on it.
  SignFormula Definition() const {
    const Polynomial self = Polynomial::Variable(hidden_->index);
    const std::size_t line = hidden_->line;
    SignFormula equation = Stated({hidden_->equation, kZero, line});
    if (hidden_->kind == Kind::kCosine)
      return std::move(equation) & Stated({self - hidden_->operand, kPositive, line});
    if (!hidden_->IsNonnegative()) return equation;
    const bool is_positive = hidden_->value && hidden_->value->Sign() == 1;
    return std::move(equation) & Stated({self, is_positive ? kPositive : kNonnegative, line});
  }

  SignFormula Rewritten(SignFormula formula) {
    if (!formula.condition) {
      SignFormula whole{formula.kind};
      for (SignFormula& part : formula.parts)
        whole = Combined(formula.kind, std::move(whole), Rewritten(std::move(part)));
      return whole;
    }
    auto& [value, signs, line] = *formula.condition;
    if (std::ranges::count(value.UsedVariables(), hidden_->index) == 0) return formula;
    line_ = line;
    if (hidden_->kind == Kind::kReciprocal) return WithoutReciprocal(value, signs);
    if ((signs & kNotZero) == kNegative) {
      value = -value;
      signs = Mirrored(signs);
    }
    const Binomial form = AsBinomial(value).value();
    return hidden_->kind == Kind::kAbs ? WithoutAbs(form, signs) : WithoutRoot(form, signs);
  }

  /// Multiplies by an even power of the divisor, or by any if its sign is known or does not matter.
  SignFormula WithoutReciprocal(const Polynomial& value, SignSet signs) {
    const Polynomial& divisor = hidden_->operand;
    const Polynomials coefficients = CoefficientsIn(value, hidden_->index);
    Polynomial cleared;
    for (const Polynomial& coefficient : coefficients)
      cleared = Times(cleared, divisor) + coefficient;
    const SignSet evident = EvidentSigns(divisor) & kNotZero;
    if (coefficients.size() % 2 == 1 || signs == Mirrored(signs) || evident == kPositive)
      return Has(cleared, signs);
    return Has(evident == kNegative ? -cleared : Times(cleared, divisor), signs);
  }

  /// A + B·|a| is the larger of A ± B·a where B ≥ 0, and the smaller where B ≤ 0.
  SignFormula WithoutAbs(const Binomial& form, SignSet signs) {
    const Polynomial& inner = hidden_->operand;
    const Polynomial plus = form.a + Times(form.b, inner);
    const Polynomial minus = form.a - Times(form.b, inner);
    if (signs == kNotZero)
      return WithoutAbs(form, kPositive) | WithoutAbs({-form.a, -form.b, 1}, kPositive);
    if (signs == kZero) {
      if (form.a.IsZero()) return Has(plus, kZero);
      // The other side must then have the right sign, which a constant has or has not.
      if (form.a.Degree() == 0 && form.b.Degree() == 0)
        return Has(Times(form.a, -form.b), kPositive) & (Has(plus, kZero) | Has(minus, kZero));
      return (Has(inner, kNonnegative) & Has(plus, kZero)) |
             (Has(-inner, kNonnegative) & Has(minus, kZero));
    }
    const SignSet evident = EvidentSigns(form.b) & kNotZero;
    if (evident == kPositive) return Has(plus, signs) | Has(minus, signs);
    SignFormula both = Has(plus, signs) & Has(minus, signs);
    if (evident == kNegative) return both;
    return std::move(both) | (Has(form.b, signs) & (Has(plus, signs) | Has(minus, signs)));
  }

  /// For a root of order n, compares A^n with (-B·s^k)^n.
  SignFormula WithoutRoot(const Binomial& form, SignSet signs) {
    const auto& [a, b, power] = form;
    const Polynomial& radicand = hidden_->operand;
    if (a.IsZero() && !hidden_->IsNonnegative())
      return Has(Times(b, Power(radicand, 2 - power % 2)), signs);
    if (a.IsZero() && signs == kPositive) return Has(b, kPositive) & Has(radicand, kPositive);
    if (a.IsZero() && signs == kNonnegative) return Has(b, kNonnegative) | Has(radicand, kZero);
    if (a.IsZero()) return Has(Times(b, radicand), signs);
    const Polynomial gap =
        Power(a, hidden_->order) - Times(Power(-b, hidden_->order), Power(radicand, power));
    if (!hidden_->IsNonnegative()) return Has(gap, signs);
    // The gap has the sign of |A| - |B·s^k|.
    const SignSet of_b = EvidentSigns(b);
    const SignSet of_a = EvidentSigns(a);
    const Polynomial agreement = of_b == kPositive   ? a
                                 : of_b == kNegative ? -a
                                 : of_a == kPositive ? b
                                 : of_a == kNegative ? -b
                                                     : Times(a, b);
    if (signs == kZero) return Has(gap, kZero) & Has(-agreement, kNonnegative);
    if (signs == kNotZero) return Has(gap, kNotZero) | Has(agreement, kPositive);
    if (of_b == kPositive) return Has(a, signs) | Has(-gap, signs);
    if (of_a == kPositive) return Has(b, signs) | Has(gap, signs);
    return (Has(a, signs) & Has(gap, signs)) | (Has(b, signs) & Has(-gap, signs)) |
           (Has(a, signs) & Has(b, signs));
  }

  static constexpr SignSet kNonnegative = kZero | kPositive;

  const Lifting& lifting_;
  const Context& context_;
  const HiddenVariable* hidden_ = nullptr;  ///< The one that is being removed.
  std::size_t line_ = 0;
  std::size_t conditions_ = 0;
};

}  // namespace

Eliminated EliminateHidden(const Formula& formula, const Lifting& lifting, const Context& context) {
  return Eliminator(lifting, context).Run(formula);
}

Error TooManyPieces() {
  return {ErrorKind::kUnsupported, "TOO_MANY_PIECES",
          "the formula has too many cases to be solved one by one; bound every variable, so that "
          "subdivision can take it"};
}

}  // namespace roadmap
