#include "engine/lowering/lifting.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <string>
#include <tuple>
#include <utility>

#include "engine/formula/constant_sign.h"
#include "engine/formula/linear_form.h"
#include "engine/problem/circles.h"
#include "engine/problem/polynomial_form.h"

namespace roadmap {
namespace {

constexpr std::size_t kMostHiddenVariables = 64;
/// The N of 2·cos(2π/N), which has the degree φ(N)/2. This is enough for whole degrees.
constexpr slong kMostTurnParts = 360;
constexpr slong kHiddenValueBits = 256;

Error NotAlgebraic(std::size_t line, const std::string& what) {
  return {ErrorKind::kUnsupported, "NOT_ALGEBRAIC",
          "line " + std::to_string(line) + ": " + what +
              " is not algebraic, and only subdivision takes that; bound every variable, and ask "
              "for components or a path"};
}

/// Rewrites expressions as others that `RecordPolynomials` takes.
class Lifter {
 public:
  Lifter(const Expressions& from, const Axes& axes, std::span<const slong> scales)
      : from_(from), axes_(axes), scales_(scales), declared_(VariableCount(axes)) {}

  Lifting Run(std::span<const Atom> atoms, const Context& context) && {
    const std::vector<std::pair<Node, std::size_t>> needed = NeededWithLines(atoms);
    for (const auto& [node, line] : needed) NoteOffset(node, line);
    for (const auto& [node, line] : needed) {
      line_ = line;
      images_[node] = Rewritten(node);
    }
    std::vector<Node> outputs = operands_;
    for (const Atom& atom : atoms) outputs.push_back(images_.at(atom.value));
    StraightLineProgram program;
    std::vector<StraightLineProgram::Node> nodes = RecordPolynomials(to_, outputs, axes_, program);
    for (const std::size_t cosine : AnglesOf(axes_)) nodes.push_back(RecordCircle(cosine, program));
    Polynomials all = program.Expand(nodes, declared_ + hidden_.size(), context);

    Problem circles;
    circles.axes = axes_;
    circles.variables.resize(VariableCount(axes_));
    for (std::size_t i = 0; i < outputs.size(); ++i) {
      for (std::size_t k = std::min(i, hidden_.size()); k-- > 0;) {
        if (hidden_[k].kind != HiddenVariable::Kind::kReciprocal)
          all[i] = Reduced(all[i], hidden_[k]);
      }
      all[i] = LoweredOnCircles(all[i], circles, context);
      if (i < hidden_.size()) Define(hidden_[i], all[i]);
    }
    const auto values = all.begin() + std::ssize(hidden_);
    const auto end = values + std::ssize(atoms);
    return {declared_, std::move(hidden_), {values, end}, {end, all.end()}};
  }

 private:
  using Node = Expressions::Node;
  using Kind = HiddenVariable::Kind;
  using enum Expressions::Operation;

  /// In increasing order, without what only sines and cosines read.
  std::vector<std::pair<Node, std::size_t>> NeededWithLines(std::span<const Atom> atoms) const {
    std::map<Node, std::size_t> lines;
    for (const Atom& atom : atoms) lines.emplace(atom.value, atom.line);
    for (auto entry = lines.end(); entry != lines.begin();) {
      const auto& [node, line] = *--entry;
      const Expressions::Instruction& step = from_[node];
      if (step.operation == kSin || step.operation == kCos) continue;
      if (step.Operands() > 0) lines.emplace(step.first, line);
      if (step.Operands() > 1) lines.emplace(step.second, line);
    }
    return {lines.begin(), lines.end()};
  }

  void NoteOffset(Node node, std::size_t line) {
    if (from_[node].operation != kSin && from_[node].operation != kCos) return;
    const std::optional<LinearForm> angle = LinearFormOf(from_, from_[node].first);
    if (!angle || angle->constant != 0)
      throw NotAlgebraic(line, "a sine or cosine of more than angles and multiples of pi");
    const fmpz* denominator = fmpq_denref(angle->half_turns.get());
    const bool is_small = fmpz_cmp_si(denominator, kMostTurnParts) <= 0;
    if (is_small) turn_parts_ = std::lcm(turn_parts_, 2 * fmpz_get_si(denominator));
    if (is_small && turn_parts_ <= kMostTurnParts) return;
    throw Error(ErrorKind::kUnsupported, "NOT_ALGEBRAIC",
                "line " + std::to_string(line) +
                    ": the sines and cosines of these constants have too high a degree; write "
                    "decimals for them, or bound every variable");
  }

  Node Hide(Kind kind, Node operand, std::size_t order, std::optional<Ball> value) {
    const auto [entry, is_new] =
        known_.try_emplace({kind, operand, order}, to_.Variable(axes_.size()));
    if (!is_new) return entry->second;
    if (hidden_.size() == kMostHiddenVariables) {
      throw Error(ErrorKind::kUnsupported, "TOO_MANY_PIECES",
                  "the formula has more than " + std::to_string(kMostHiddenVariables) +
                      " roots, quotients and absolute values, which only subdivision takes; bound "
                      "every variable");
    }
    const std::size_t index = declared_ + hidden_.size();
    hidden_.push_back({kind, index, Polynomial(), Polynomial(), order, std::move(value), line_});
    operands_.push_back(operand);
    axes_.push_back({"", index, false});
    return entry->second;
  }

  /// Nothing if the node has a variable.
  std::optional<Ball> ValueOf(Node node) const {
    const auto is_variable = [&](Node part) { return from_[part].operation == kVariable; };
    if (std::ranges::any_of(from_.Needed({&node, 1}), is_variable)) return std::nullopt;
    const WorkingPrecision precision(kHiddenValueBits);
    return EncloseConstant(from_, node);
  }

  void Define(HiddenVariable& hidden, const Polynomial& operand) const {
    const Polynomial self = Polynomial::Variable(hidden.index);
    hidden.operand = operand;
    if (hidden.kind == Kind::kReciprocal) hidden.equation = self * operand - 1;
    if (hidden.kind == Kind::kAbs) hidden.equation = self * self - operand * operand;
    if (hidden.kind == Kind::kRoot) hidden.equation = Raised(self, hidden.order) - operand;
    if (hidden.kind == Kind::kCosine)
      hidden.equation = Polynomial::InVariable(Minimal(), hidden.index);
  }

  /// That of 2·cos(2π/N).
  RationalPolynomial Minimal() const {
    return RationalPolynomial(Computed<IntegerPolynomial>(fmpz_poly_cos_minpoly, turn_parts_));
  }

  /// cos(half_turns·π), by 2·cos((k + 1)t) = 2·cos t · 2·cos(kt) - 2·cos((k - 1)t).
  Node CosineOfConstant(const Rational& half_turns) {
    const Rational parts = half_turns * (turn_parts_ / 2);
    const RationalPolynomial minimal = Minimal();
    const RationalPolynomial minus_one(Rational(-1));
    RationalPolynomial generator;
    fmpq_poly_set_coeff_si(generator.get(), 1, 1);
    RationalPolynomial current(Rational(2));
    RationalPolynomial before = generator;
    for (ulong k = fmpz_fdiv_ui(fmpq_numref(parts.get()), turn_parts_); k > 0; --k)
      before = std::exchange(current, (generator * current + minus_one * before) % minimal);
    Node sum = to_.Constant(current.Coefficient(std::max<slong>(current.Degree(), 0)) / 2);
    for (slong k = current.Degree() - 1; k >= 0; --k)
      sum = to_.Binary(kAdd, to_.Binary(kMultiply, sum, Generator(minimal)),
                       to_.Constant(current.Coefficient(k) / 2));
    return sum;
  }

  /// 2·cos(2π/N) is the largest root, and the next is at most 2·cos(4π/N).
  Node Generator(const RationalPolynomial& minimal) {
    const WorkingPrecision precision(kHiddenValueBits);
    const auto twice_cosine = [&](const Rational& parts) {
      const Rational half_turns = parts * 2 / turn_parts_;
      return Computed<Ball>(arb_cos_pi_fmpq, half_turns.get(), kHiddenValueBits) *
             Ball(Rational(2));
    };
    const Rational between = SimplestBetween(twice_cosine(Rational(7, 4)).Upper().ToRational(),
                                             twice_cosine(Rational(5, 4)).Lower().ToRational());
    return Hide(Kind::kCosine, to_.Constant(between), minimal.Degree(), twice_cosine(1));
  }

  Node Wave(Node node) {
    const LinearForm angle = LinearFormOf(from_, from_[node].first).value();
    // sin(t) is cos(t - π/2).
    const Rational offset = angle.half_turns - Rational(from_[node].operation == kSin ? 1 : 0, 2);
    if (angle.slopes.empty()) return CosineOfConstant(offset);
    Node sum = to_.Constant(0);
    for (const auto& [axis, slope] : angle.slopes) {
      const Rational times = slope * (scales_.empty() ? 1 : scales_[axis]);
      if (!axes_[axis].is_angle || !times.IsInteger())
        throw NotAlgebraic(line_, "this sine or cosine of " + axes_[axis].name);
      sum = to_.Binary(kAdd, sum, to_.Binary(kMultiply, to_.Constant(times), to_.Variable(axis)));
    }
    if (angle.half_turns == 0) return to_.Unary(from_[node].operation, sum);
    const Node cosines = to_.Binary(kMultiply, to_.Unary(kCos, sum), CosineOfConstant(offset));
    const Node sine_of_offset = CosineOfConstant(offset - Rational(1, 2));
    return to_.Binary(kSubtract, cosines,
                      to_.Binary(kMultiply, to_.Unary(kSin, sum), sine_of_offset));
  }

  Node Rewritten(Node node) {
    const auto [operation, first, second] = from_[node];
    if (operation == kConstant) return to_.Constant(from_.ValueOf(node));
    if (operation == kPi) throw NotAlgebraic(line_, "pi, outside a sine or cosine,");
    if (operation == kVariable && axes_[first].is_angle)
      throw NotAlgebraic(line_,
                         "a limit or other use of the angle " + axes_[first].name + " as a number");
    if (operation == kVariable) return to_.Variable(first);
    if (operation == kSin || operation == kCos) return Wave(node);
    const Node a = images_.at(first);
    if (operation == kPower) return to_.Power(a, second);
    if (operation == kRoot) return Hide(Kind::kRoot, a, second, ValueOf(node));
    if (operation == kAbs) return Hide(Kind::kAbs, a, 2, std::nullopt);
    const Node b = images_.at(second);
    if (operation == kDivide) {
      const WorkingPrecision precision(kHiddenValueBits);
      std::optional<Ball> value = ValueOf(second);
      if (value) value = Ball(Rational(1)) / *value;
      return to_.Binary(kMultiply, a, Hide(Kind::kReciprocal, b, 1, std::move(value)));
    }
    if (operation != kMin && operation != kMax) return to_.Binary(operation, a, b);
    const Node gap = Hide(Kind::kAbs, to_.Binary(kSubtract, a, b), 2, std::nullopt);
    const Node twice =
        to_.Binary(operation == kMax ? kAdd : kSubtract, to_.Binary(kAdd, a, b), gap);
    return to_.Binary(kMultiply, to_.Constant(Rational(1, 2)), twice);
  }

  const Expressions& from_;
  Axes axes_;  ///< The declared ones, and then one for each hidden variable.
  std::span<const slong> scales_;
  std::size_t declared_;
  Expressions to_;
  std::map<Node, Node> images_;
  std::map<std::tuple<Kind, Node, std::size_t>, Node> known_;
  std::vector<HiddenVariable> hidden_;
  std::vector<Node> operands_;
  slong turn_parts_ = 4;
  std::size_t line_ = 0;
};

}  // namespace

Lifting Lift(const Expressions& expressions, std::span<const Atom> atoms, const Axes& axes,
             const Context& context, std::span<const slong> scales) {
  return Lifter(expressions, axes, scales).Run(atoms, context);
}

bool IsOnRightSheet(const AlgebraicPoint& point, const Lifting& lifting) {
  return std::ranges::all_of(lifting.hidden, [&](const HiddenVariable& hidden) {
    if (hidden.kind != HiddenVariable::Kind::kCosine)
      return !hidden.IsNonnegative() || point.Enclosure(kInitialBits)[hidden.index].Sign() != -1;
    // The other roots are far off.
    return CertainlyLess(Ball(hidden.operand.Content()),
                         point.Enclosure(kInitialBits)[hidden.index]);
  });
}

Polynomial Raised(const Polynomial& base, std::size_t exponent) {
  Polynomial power(1);
  for (std::size_t i = 0; i < exponent; ++i) power = power * base;
  return power;
}

Polynomials CoefficientsIn(Polynomial polynomial, std::size_t variable) {
  if (std::ranges::count(polynomial.UsedVariables(), variable) == 0) return {std::move(polynomial)};
  // Those of the derivative give all but the first.
  Polynomials coefficients = CoefficientsIn(polynomial.Derivative(variable), variable);
  Polynomial power(1);
  for (std::size_t k = 0; k < coefficients.size(); ++k) {
    coefficients[k] = coefficients[k] * Rational(1, static_cast<slong>(k + 1));
    power = power * Polynomial::Variable(variable);
    polynomial = polynomial - coefficients[k] * power;
  }
  coefficients.insert(coefficients.begin(), std::move(polynomial));
  return coefficients;
}

Polynomial Reduced(const Polynomial& polynomial, const HiddenVariable& hidden) {
  Polynomials coefficients = CoefficientsIn(polynomial, hidden.index);
  if (coefficients.size() <= hidden.order) return polynomial;
  const Polynomials divisor = CoefficientsIn(hidden.equation, hidden.index);
  for (; coefficients.size() > hidden.order; coefficients.pop_back()) {
    for (std::size_t k = 0; k < hidden.order; ++k) {
      Polynomial& entry = coefficients[coefficients.size() - 1 - hidden.order + k];
      entry = entry - coefficients.back() * divisor[k];
    }
  }
  Polynomial sum;
  for (; !coefficients.empty(); coefficients.pop_back())
    sum = sum * Polynomial::Variable(hidden.index) + coefficients.back();
  return sum;
}

}  // namespace roadmap
