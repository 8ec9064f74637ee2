// The part of `ArithmeticBuilder` that takes sines, cosines and tangents.
#include <algorithm>
#include <utility>

#include "engine/problem/arithmetic_builder.h"

namespace roadmap {

/// The sine or cosine of the angle as it stands.
Expressions::Node ArithmeticBuilder::Wave(Operation operation, const Value& angle,
                                          const Token& at) {
  bool is_polynomial = RationalOf({angle.node}) == 0;
  Rational degree;
  for (const auto& [axis, times] : angle.turns) {
    if (axis != Value::kPi && !times.IsInteger()) {
      uses_of_limits_.push_back(
          {expressions_.Variable(axis), UseOfLimits::Kind::kFractionOfAngle, at});
    }
    is_polynomial &= axis != Value::kPi && times.IsInteger();
    if (axis != Value::kPi) degree = degree + roadmap::Abs(times);
  }
  if (degree > static_cast<slong>(limits_.degree)) throw DegreeTooHigh(at, limits_);
  if (Facts(angle.node).has_variable)
    uses_of_limits_.push_back({angle.node, UseOfLimits::Kind::kAsAngle, at});
  const Node wave = expressions_.Unary(operation, SumOfTurns(angle, at));
  if (is_polynomial) Facts(wave) = {fmpz_get_ui(fmpq_numref(degree.get())), true};
  return wave;
}

Value ArithmeticBuilder::Cosine(Value angle, const Token& at) {
  // The angle becomes rest + quadrant·π/2, with a multiple of π in [0, 1/2) left in the rest.
  const Rational quarters = angle.turns[Value::kPi] * 2;
  const auto whole =
      Computed<Integer>(fmpz_fdiv_q, fmpq_numref(quarters.get()), fmpq_denref(quarters.get()));
  const ulong quadrant = fmpz_fdiv_ui(whole.get(), 4);
  const Rational left = (quarters - Rational(whole)) / 2;
  angle.turns[Value::kPi] = left;
  if (left == 0) angle.turns.erase(Value::kPi);

  const bool is_sine = quadrant % 2 == 1;
  const bool is_turn_alone = !angle.HasAngle() && RationalOf({angle.node}) == 0;
  Value value;
  if (is_turn_alone && left == 0) {
    value = Constant(is_sine ? 0 : 1);
  } else if (is_turn_alone && left == Rational(1, is_sine ? 6 : 3)) {
    value = Constant(Rational(1, 2));
  } else {
    value.node = Wave(is_sine ? Operation::kSin : Operation::kCos, angle, at);
  }
  return quadrant == 1 || quadrant == 2 ? Negate(value, at) : value;
}

Value ArithmeticBuilder::Sine(Value angle, const Token& at) {
  const Value quarter{expressions_.Constant(0), {{Value::kPi, Rational(1, 2)}}};
  return Cosine(Add(std::move(angle), quarter, true, at), at);
}

Value ArithmeticBuilder::Tangent(const Value& angle, const Token& at) {
  const bool is_half_angle = std::ranges::any_of(angle.turns, [](const auto& term) {
    return term.first != Value::kPi && !term.second.IsInteger();
  });
  if (!is_half_angle) {
    Value sine = Sine(angle, at);
    return Divide(std::move(sine), Cosine(angle, at), at);
  }
  // tan(q/2) has a meaning on the circle, though sin(q/2) has none.
  const Value twice = Multiply(angle, Constant(2), at);
  Value sine = Sine(twice, at);
  return Divide(std::move(sine), Add(Cosine(twice, at), Constant(1), false, at), at);
}

}  // namespace roadmap
