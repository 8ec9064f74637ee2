#include "engine/contact/exact_point.h"

#include <algorithm>

#include "engine/formula/affine_form.h"

namespace roadmap::cells {
namespace {

constexpr slong kFieldBits = 512;

/// The value, and then the gradient.
using ExactJet = std::vector<Element>;
/// A cosine and a sine.
using Turn = std::pair<Element, Element>;

class ExactEvaluator {
 public:
  using enum Expressions::Operation;

  ExactEvaluator(const Germ& germ, const ExactPoint& point) : germ_(germ), point_(point) {
    for (Expressions::Node node = 0; node < germ.expressions.size(); ++node) {
      jets_.push_back(Compute(node));
    }
  }

  std::optional<std::vector<Element>> GradientAtZero(Expressions::Node node) const {
    if (const std::optional<ExactJet>& jet = jets_[node]) {
      if (!IsZero(jet->front())) return std::nullopt;
      return std::vector(jet->begin() + 1, jet->end());
    }
    // A sum of angles, such as q - π/2, is zero if a multiple is small and a whole number of turns.
    const AffineForm form = AffineFormOf(germ_.expressions, node);
    Rational scale = 1;
    for (const auto& term : form.terms) {
      scale = scale * Rational(Integer::CopyOf(fmpq_denref((term.second * scale).get())));
    }
    ExactJet slopes(germ_.size + 1);
    const std::optional<Turn> turn = TurnOf(form, scale, slopes);
    if (!turn || !IsZero(turn->second)) return std::nullopt;
    Range angle;
    const std::vector<Range> box = point_.Enclose();
    for (const auto& [term, factor] : form.terms) {
      const auto [operation, index, unused] = germ_.expressions[term];
      angle = angle + Range(factor * scale) * (operation == kPi ? Range::Pi() : box[index]);
    }
    if (Abs(angle).high > 1) return std::nullopt;
    return std::vector(slopes.begin() + 1, slopes.end());
  }

 private:
  Element PowerOf(const Element& base, std::uint32_t exponent) const {
    Element power(1);
    for (std::uint32_t k = 0; k < exponent; ++k) power = point_.Product(power, base);
    return power;
  }
  Element InverseOf(const Element& a) const { return a.InverseModulo(Element(point_.modulus)); }

  /// Of scale·form, if that is a sum of whole multiples of angles and of π/2. It sets the gradient
  /// of the form.
  std::optional<Turn> TurnOf(const AffineForm& form, const Rational& scale,
                             ExactJet& slopes) const {
    if (form.constant.Sign() != 0) return std::nullopt;
    Turn turn(Element(1), Element(0));
    for (const auto& [node, factor] : form.terms) {
      const auto [operation, index, unused] = germ_.expressions[node];
      const bool is_angle = operation == kVariable && point_.coordinates[index].sine;
      const Rational count = factor * scale * (operation == kPi ? 2 : 1);
      if ((!is_angle && operation != kPi) || !count.IsInteger() || count.Bits() > 10) {
        return std::nullopt;
      }
      Turn step(Element(0), Element(1));
      if (is_angle) {
        step = {point_.coordinates[index].value, *point_.coordinates[index].sine};
        slopes[index + 1] = Element(factor);
      }
      if (count.Sign() < 0) step.second = -step.second;
      for (slong k = std::labs(fmpz_get_si(fmpq_numref(count.get()))); k > 0; --k) {
        turn = {point_.Product(turn.first, step.first) + -point_.Product(turn.second, step.second),
                point_.Product(turn.first, step.second) + point_.Product(turn.second, step.first)};
      }
    }
    return turn;
  }

  /// The given value, with the gradient p·∇a + q·∇b.
  ExactJet Chain(const Element& value, const Element& p, const ExactJet& a, const Element& q = {},
                 const ExactJet& b = {}) const {
    ExactJet jet = {value};
    for (std::size_t i = 1; i < a.size(); ++i) {
      jet.push_back(point_.Product(p, a[i]) + (b.empty() ? Element() : point_.Product(q, b[i])));
    }
    return jet;
  }

  /// Nothing if it is not in the field, as π and angles are not.
  std::optional<ExactJet> Compute(Expressions::Node node) const {
    const auto [operation, first, second] = germ_.expressions[node];
    ExactJet jet(germ_.size + 1);
    if (operation == kConstant) {
      jet[0] = Element(germ_.expressions.ValueOf(node));
      return jet;
    }
    if (operation == kVariable && !point_.coordinates[first].sine) {
      jet[0] = point_.coordinates[first].value;
      jet[first + 1] = Element(1);
      return jet;
    }
    if (operation == kSin || operation == kCos) {
      const std::optional<Turn> turn = TurnOf(AffineFormOf(germ_.expressions, first), 1, jet);
      if (!turn) return std::nullopt;
      return operation == kSin ? Chain(turn->second, turn->first, jet)
                               : Chain(turn->first, -turn->second, jet);
    }
    const int operands = germ_.expressions[node].Operands();
    if (operands == 0 || !jets_[first] || (operands == 2 && !jets_[second])) return std::nullopt;
    return Combine(germ_.expressions[node], *jets_[first], *jets_[operands == 2 ? second : first]);
  }

  std::optional<ExactJet> Combine(const Expressions::Instruction& instruction, const ExactJet& a,
                                  const ExactJet& b) const {
    const auto [operation, unused, k] = instruction;
    const Element one(1);
    if (operation == kAdd) return Chain(a[0] + b[0], one, a, one, b);
    if (operation == kSubtract) return Chain(a[0] + -b[0], one, a, -one, b);
    if (operation == kMultiply) return Chain(point_.Product(a[0], b[0]), b[0], a, a[0], b);
    if (operation == kPower) {
      const Element lower = PowerOf(a[0], k - 1);
      return Chain(point_.Product(lower, a[0]), lower * Element(k), a);
    }
    if (operation == kDivide) {
      if (IsZero(b[0])) return std::nullopt;
      const Element inverse = InverseOf(b[0]);
      const Element quotient = point_.Product(a[0], inverse);
      return Chain(quotient, inverse, a, -point_.Product(quotient, inverse), b);
    }
    if (operation == kRoot) {
      for (const Element& root : point_.roots) {
        if (IsZero(root) || !IsZero(PowerOf(root, k) + -a[0])) continue;
        if (k % 2 == 0 && point_.Enclose(root).Sign() != 1) continue;
        return Chain(root, InverseOf(PowerOf(root, k - 1) * Element(k)), a);
      }
      return std::nullopt;
    }
    const int sign = point_.Enclose(operation == kAbs ? a[0] : a[0] + -b[0]).Sign().value_or(0);
    if (sign == 0) return std::nullopt;
    if (operation == kAbs) return Chain(a[0] * Element(sign), Element(sign), a);
    return (sign < 0) == (operation == kMin) ? a : b;
  }

  const Germ& germ_;
  const ExactPoint& point_;
  std::vector<std::optional<ExactJet>> jets_;
};

}  // namespace

bool ExactPoint::IsValid() const {
  if (modulus.Degree() < 1 || !theta.IsBounded() || theta.IsEmpty()) return false;
  const std::vector<IntegerPolynomial> factors = modulus.IrreducibleFactors();
  if (factors.size() != 1 || factors[0].Degree() != modulus.Degree()) return false;
  const WorkingPrecision precision(4 * kFieldBits);
  const std::optional<int> first = modulus(Ball(theta.low)).Sign();
  const std::optional<int> last = modulus(Ball(theta.high)).Sign();
  const auto is_reduced = [&](const Element& a) { return a.Degree() < modulus.Degree(); };
  return first && last && *first * *last <= 0 && std::ranges::all_of(roots, is_reduced) &&
         std::ranges::all_of(coordinates, [&](const Coordinate& x) {
           return is_reduced(x.value) &&
                  (!x.sine ||
                   (is_reduced(*x.sine) && std::isfinite(x.near) &&
                    IsZero(Product(x.value, x.value) + Product(*x.sine, *x.sine) + Element(-1))));
         });
}

Range ExactPoint::Enclose(const Element& element) const {
  const WorkingPrecision precision(element.Degree() > 0 ? kFieldBits : 160);
  Range sum;
  for (slong k = element.Degree(); k >= 0; --k) sum = sum * theta + Range(element.Coefficient(k));
  return sum;
}

std::vector<Range> ExactPoint::Enclose() const {
  const WorkingPrecision precision(160);
  std::vector<Range> box;
  for (const Coordinate& x : coordinates) {
    box.push_back(Enclose(x.value));
    if (!x.sine) continue;
    const Range cosine = box.back();
    const Range sine = Enclose(*x.sine);
    const Ball across = (sine * Cos(x.near) - cosine * Sin(x.near)).ToBall();
    const Ball along = (cosine * Cos(x.near) + sine * Sin(x.near)).ToBall();
    box.back() = x.near + Range(Computed<Ball>(arb_atan2, across.get(), along.get(), 160));
  }
  return box;
}

std::optional<Matrix<Element>> GradientsAtCommonZero(const Germ& germ, const ExactPoint& point) {
  const ExactEvaluator evaluator(germ, point);
  Matrix<Element> gradients;
  for (const Expressions::Node function : germ.functions) {
    std::optional<std::vector<Element>> gradient = evaluator.GradientAtZero(function);
    if (!gradient) return std::nullopt;
    gradients.push_back(std::move(*gradient));
  }
  return gradients;
}

}  // namespace roadmap::cells
