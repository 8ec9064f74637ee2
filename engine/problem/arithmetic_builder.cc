#include "engine/problem/arithmetic_builder.h"

#include <algorithm>
#include <string>
#include <utility>

#include "engine/formula/constant_sign.h"

namespace roadmap {
namespace {

constexpr std::size_t kNumbersInAll = 1000;

/// @pre `digits` is a nonempty run of digits, perhaps after a sign.
Integer ReadInteger(std::string digits) {
  std::erase(digits, '+');
  return Computed<Integer>(fmpz_set_str, digits.c_str(), 10);
}

/// base^exponent, once its size is known to be within the limit. @pre base ≠ 0 if exponent < 0.
Rational BoundedPower(const Rational& base, const Rational& exponent, const Token& at,
                      const Limits& limits) {
  if (Abs(exponent) * std::max<slong>(base.Bits() - 1, 1) > static_cast<slong>(limits.number_bits))
    throw NumberTooLarge(at, limits);
  return Power(base, fmpz_get_si(fmpq_numref(exponent.get())));
}

Error UndefinedConstant(const Token& at, const std::string& cause) {
  return ErrorAt(at, cause + ", so this is undefined everywhere; correct the constant");
}

}  // namespace

Error NumberTooLarge(const Token& at, const Limits& limits) {
  return ErrorAt(at,
                 "numbers are too large: the limit is " + std::to_string(limits.number_bits) +
                     " bits for one and " + std::to_string(kNumbersInAll * limits.number_bits) +
                     " for all; rescale the problem",
                 ErrorKind::kLimit, "NUMBER_TOO_LARGE");
}

Error DegreeTooHigh(const Token& at, const Limits& limits) {
  return ErrorAt(at,
                 "the degree is past the limit of " + std::to_string(limits.degree) + "; lower it",
                 ErrorKind::kLimit, "DEGREE_TOO_HIGH");
}

ArithmeticBuilder::NodeFacts& ArithmeticBuilder::Facts(Node node) {
  using enum Expressions::Operation;
  while (facts_.size() <= node) {
    const Expressions::Instruction& step = expressions_[static_cast<Node>(facts_.size())];
    const NodeFacts a = step.Operands() > 0 ? facts_[step.first] : NodeFacts();
    const NodeFacts b = step.Operands() > 1 ? facts_[step.second] : NodeFacts();
    NodeFacts facts{std::max(a.degree, b.degree), a.has_variable || b.has_variable,
                    a.is_polynomial && b.is_polynomial, a.is_partial || b.is_partial};
    if (step.operation == kVariable) facts = {1, true};
    if (step.operation == kMultiply) facts.degree = a.degree + b.degree;
    if (step.operation == kPower) facts.degree *= step.second;
    if (step.operation == kDivide || step.operation == kRoot) facts.is_partial = facts.has_variable;
    if (step.operation == kPi || (step.operation > kMultiply && step.operation != kPower))
      facts.is_polynomial = false;
    facts_.push_back(facts);
  }
  return facts_[node];
}

const Rational* ArithmeticBuilder::RationalAt(Node node) const {
  return expressions_[node].operation == Operation::kConstant ? &expressions_.ValueOf(node)
                                                              : nullptr;
}

Expressions::Node ArithmeticBuilder::Checked(Node node, const Token& at) {
  if (Facts(node).degree > limits_.degree) throw DegreeTooHigh(at, limits_);
  return node;
}

Expressions::Node ArithmeticBuilder::Checked(const Rational& value, const Token& at) {
  number_bits_ += value.Bits();
  if (std::cmp_greater(value.Bits(), limits_.number_bits) ||
      std::cmp_greater(number_bits_, kNumbersInAll * limits_.number_bits)) {
    throw NumberTooLarge(at, limits_);
  }
  return expressions_.Constant(value);
}

std::optional<Rational> ArithmeticBuilder::RationalOf(const Value& value) const {
  const Rational* rational = value.turns.empty() ? RationalAt(value.node) : nullptr;
  return rational != nullptr ? std::optional(*rational) : std::nullopt;
}

bool ArithmeticBuilder::IsConstant(const Value& value) {
  return !value.HasAngle() && !Facts(value.node).has_variable;
}

Expressions::Node ArithmeticBuilder::PolynomialOf(const Value& value, std::string_view role,
                                                  const Token& at) {
  if (IsPolynomial(value)) return value.node;
  throw ErrorAt(at, std::string(role) +
                        " must be a polynomial with rational coefficients; give the other parts as "
                        "further variables");
}

int ArithmeticBuilder::SignOf(Node constant, const Token& at) const {
  if (const std::optional<int> sign = SignOfConstant(expressions_, constant)) return *sign;
  throw ErrorAt(at, "this constant cannot be told from zero, so it may be undefined; simplify it",
                ErrorKind::kUnsupported, "UNDECIDED_CONSTANT");
}

/// For a sum, a difference or a product.
Expressions::Node ArithmeticBuilder::Combine(Operation operation, Node a, Node b, const Token& at) {
  const Rational* x = RationalAt(a);
  const Rational* y = RationalAt(b);
  const bool multiplies = operation == Operation::kMultiply;
  if (x != nullptr && y != nullptr)
    return Checked(multiplies ? *x * *y : operation == Operation::kAdd ? *x + *y : *x - *y, at);
  const Rational neutral = multiplies ? 1 : 0;
  if (y != nullptr && *y == neutral) return a;
  if (x != nullptr && *x == neutral && operation != Operation::kSubtract) return b;
  return Checked(expressions_.Binary(operation, a, b), at);
}

Expressions::Node ArithmeticBuilder::SumOfTurns(const Value& value, const Token& at) {
  Node sum = expressions_.Constant(0);
  for (const auto& [axis, times] : value.turns) {
    const Node angle = axis == Value::kPi ? expressions_.Pi() : expressions_.Variable(axis);
    Facts(angle).is_polynomial = false;
    const Node size = expressions_.Constant(roadmap::Abs(times));
    sum = Combine(times > 0 ? Operation::kAdd : Operation::kSubtract, sum,
                  Combine(Operation::kMultiply, size, angle, at), at);
  }
  return Combine(Operation::kAdd, sum, value.node, at);
}

Expressions::Node ArithmeticBuilder::Written(const Value& value, const Token& at) {
  if (value.turns.empty()) return value.node;
  for (const auto& [axis, times] : value.turns) {
    if (axis != Value::kPi)
      uses_of_limits_.push_back({expressions_.Variable(axis), UseOfLimits::Kind::kAsNumber, at});
  }
  return SumOfTurns(value, at);
}

Value ArithmeticBuilder::Number(std::string_view digits, const Token& at) {
  if (digits.size() > limits_.number_bits) throw NumberTooLarge(at, limits_);
  if (digits.find_first_of(".eE") == digits.npos)
    return {Checked(Rational(ReadInteger(std::string(digits))), at)};
  const std::size_t marker = digits.find_first_of("eE");
  std::string mantissa(digits.substr(0, marker));
  Rational exponent;
  if (marker != std::string_view::npos)
    exponent = Rational(ReadInteger(std::string(digits.substr(marker + 1))));
  if (const std::size_t point = mantissa.find('.'); point != std::string::npos) {
    mantissa.erase(point, 1);
    exponent = exponent - static_cast<slong>(mantissa.size() - point);
  }
  const Rational value = Rational(ReadInteger(mantissa)) * BoundedPower(10, exponent, at, limits_);
  return {Checked(value, at)};
}

Value ArithmeticBuilder::Degrees(const Value& number, const Token& at) {
  return Multiply(number, {expressions_.Constant(0), {{Value::kPi, Rational(1, 180)}}}, at);
}

Value ArithmeticBuilder::Add(Value a, const Value& b, bool subtracts, const Token& at) {
  a.node = Combine(subtracts ? Operation::kSubtract : Operation::kAdd, a.node, b.node, at);
  for (const auto& [angle, times] : b.turns) {
    Rational& sum = a.turns[angle];
    sum = subtracts ? sum - times : sum + times;
    if (std::cmp_greater(sum.Bits(), limits_.number_bits)) throw NumberTooLarge(at, limits_);
    if (sum == 0) a.turns.erase(angle);
  }
  return a;
}

Value ArithmeticBuilder::Negate(const Value& a, const Token& at) {
  return Add(Constant(0), a, true, at);
}

Value ArithmeticBuilder::Multiply(Value a, Value b, const Token& at) {
  if (!b.turns.empty() && RationalOf(a)) std::swap(a, b);
  const std::optional<Rational> factor = a.turns.empty() ? std::nullopt : RationalOf(b);
  if (!factor) {
    const Node left = Written(a, at);
    return {Combine(Operation::kMultiply, left, Written(b, at), at)};
  }
  Value product{Combine(Operation::kMultiply, a.node, b.node, at)};
  if (*factor == 0) return product;
  for (auto& [angle, times] : a.turns) times = times * *factor;
  return Add(std::move(product), {expressions_.Constant(0), std::move(a.turns)}, false, at);
}

Value ArithmeticBuilder::Divide(Value a, const Value& b, const Token& at) {
  const Node divisor = Written(b, at);
  if (IsConstant(b) && SignOf(divisor, at) == 0) throw UndefinedConstant(at, "division by zero");
  if (const std::optional<Rational> rational = RationalOf(b))
    return Multiply(std::move(a), Constant(1 / *rational), at);
  // As in 30°/pi*180.
  const auto half_turns = [this](const Value& value) {
    const bool is_multiple =
        !value.turns.empty() && !value.HasAngle() && RationalOf({value.node}) == 0;
    return is_multiple ? &value.turns.begin()->second : nullptr;
  };
  if (half_turns(a) != nullptr && half_turns(b) != nullptr)
    return {Checked(*half_turns(a) / *half_turns(b), at)};
  return {expressions_.Binary(Operation::kDivide, Written(a, at), divisor)};
}

Expressions::Node ArithmeticBuilder::Root(Node radicand, const Rational& order, const Token& at) {
  if (order == 1) return radicand;
  if (order > static_cast<slong>(limits_.degree)) throw DegreeTooHigh(at, limits_);
  const slong n = fmpz_get_si(fmpq_numref(order.get()));
  if (!Facts(radicand).has_variable) {
    const int sign = SignOf(radicand, at);
    if (sign == 0) return expressions_.Constant(0);
    if (sign < 0 && n % 2 == 0)
      throw UndefinedConstant(at, "an even root of a negative number is not real");
  }
  if (const Rational* value = RationalAt(radicand)) {
    const Rational root(Computed<Integer>(fmpz_root, fmpq_numref(value->get()), n),
                        Computed<Integer>(fmpz_root, fmpq_denref(value->get()), n));
    if (roadmap::Power(root, n) == *value) return expressions_.Constant(root);
  }
  return expressions_.Root(radicand, n);
}

Value ArithmeticBuilder::Power(const Value& base, const Value& exponent, const Token& at) {
  const std::optional<Rational> ratio = RationalOf(exponent);
  if (!ratio) {
    throw ErrorAt(at,
                  "an exponent must be a rational constant, such as 2 or 1/3; exponentials are not "
                  "algebraic, so approximate this one by a polynomial");
  }
  if (*ratio == 1) return base;
  const Node root =
      Root(Written(base, at), Rational(Integer::CopyOf(fmpq_denref(ratio->get()))), at);
  const Rational times = roadmap::Abs(Rational(Integer::CopyOf(fmpq_numref(ratio->get()))));
  Value power;
  if (const Rational* value = RationalAt(root)) {
    power.node = Checked(BoundedPower(*value, times, at, limits_), at);
  } else if (times > static_cast<slong>(limits_.degree)) {
    throw DegreeTooHigh(at, limits_);
  } else if (times == 0 && Facts(root).is_partial) {
    // It is 1 only where the base is defined.
    power = Add(Constant(1), Multiply(Constant(0), {root}, at), false, at);
  } else {
    power.node = Checked(expressions_.Power(root, fmpz_get_ui(fmpq_numref(times.get()))), at);
  }
  return ratio->Sign() < 0 ? Divide(Constant(1), power, at) : power;
}

Value ArithmeticBuilder::Abs(const Value& a, const Token& at) {
  const Node operand = Written(a, at);
  if (const std::optional<int> sign =
          IsConstant(a) ? SignOfConstant(expressions_, operand) : std::nullopt) {
    return *sign < 0 ? Negate(a, at) : a;
  }
  const Node size = expressions_.Unary(Operation::kAbs, operand);
  if (a.HasAngle()) angles_inside_abs_.emplace(size, a);
  return {size};
}

const Value* ArithmeticBuilder::AngleInsideAbs(const Value& value) const {
  const auto found = angles_inside_abs_.find(value.node);
  return value.turns.empty() && found != angles_inside_abs_.end() ? &found->second : nullptr;
}

Value ArithmeticBuilder::Extreme(Operation operation, const Value& a, const Value& b,
                                 const Token& at) {
  if (IsConstant(a) && IsConstant(b)) {
    const std::optional<int> sign = SignOfConstant(expressions_, Written(Add(a, b, true, at), at));
    if (sign) return (*sign < 0) == (operation == Operation::kMin) ? a : b;
  }
  const Node left = Written(a, at);
  return {expressions_.Binary(operation, left, Written(b, at))};
}

}  // namespace roadmap
