// Operations on values, each checked against the limits before it is added to the expressions.
// Operations on rationals are carried out at once, if the result is rational.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string_view>
#include <vector>

#include "engine/problem/scope.h"

namespace roadmap {

/// An expression that has a meaning only if each variable in it, outside further sines and cosines,
/// has limits: the q of q^2 or of cos(q/2), or the x of cos(x).
struct UseOfLimits {
  enum class Kind : std::uint8_t { kAsNumber, kFractionOfAngle, kAsAngle };

  Expressions::Node node;
  Kind kind;
  Token place;
};

/// Each operation takes the token at which a fault is reported.
class ArithmeticBuilder {
 public:
  using Node = Expressions::Node;
  using Operation = Expressions::Operation;

  ArithmeticBuilder(Expressions& expressions, const Limits& limits)
      : expressions_(expressions), limits_(limits) {}

  /// @pre The digits are those of a number token, perhaps after a minus sign.
  Value Number(std::string_view digits, const Token& at);
  Value Constant(const Rational& value) { return {expressions_.Constant(value)}; }
  Value Degrees(const Value& number, const Token& at);
  Value Add(Value a, const Value& b, bool subtracts, const Token& at);
  Value Negate(const Value& a, const Token& at);
  Value Multiply(Value a, Value b, const Token& at);
  Value Divide(Value a, const Value& b, const Token& at);
  /// The exponent is rational. Odd roots of negative numbers are real.
  Value Power(const Value& base, const Value& exponent, const Token& at);
  Value Abs(const Value& a, const Token& at);
  /// @pre The operation is kMin or kMax.
  Value Extreme(Operation operation, const Value& a, const Value& b, const Token& at);
  /// Multiples of π/2 are turned away, so that cos(q + π/2) is -sin(q).
  Value Cosine(Value angle, const Token& at);
  Value Sine(Value angle, const Token& at);
  Value Tangent(const Value& angle, const Token& at);

  /// The value as one node, with its angles as real numbers.
  Node Written(const Value& value, const Token& at);
  /// Nothing if it has a variable or is not seen to be rational.
  std::optional<Rational> RationalOf(const Value& value) const;
  bool IsConstant(const Value& value);
  /// Whether it is a polynomial over Q in the variables, and in the angles' cosines and sines.
  bool IsPolynomial(const Value& value) {
    return value.turns.empty() && Facts(value.node).is_polynomial;
  }
  /// @throws Error, which names the `role` of the value, unless it is such a polynomial.
  Node PolynomialOf(const Value& value, std::string_view role, const Token& at);
  /// The a of a value abs(a), if a has an angle; otherwise null.
  const Value* AngleInsideAbs(const Value& value) const;
  const std::vector<UseOfLimits>& uses_of_limits() const { return uses_of_limits_; }

 private:
  struct NodeFacts {
    std::uint64_t degree = 0;  ///< As written.
    bool has_variable = false;
    bool is_polynomial = true;
    bool is_partial = false;  ///< It may be undefined somewhere.
  };

  NodeFacts& Facts(Node node);
  const Rational* RationalAt(Node node) const;
  Node Checked(Node node, const Token& at);
  Node Checked(const Rational& value, const Token& at);
  Node Combine(Operation operation, Node a, Node b, const Token& at);
  Node SumOfTurns(const Value& value, const Token& at);
  Node Root(Node radicand, const Rational& order, const Token& at);
  /// @throws Error if it cannot be told.
  int SignOf(Node constant, const Token& at) const;
  Node Wave(Operation operation, const Value& angle, const Token& at);

  Expressions& expressions_;
  const Limits& limits_;
  std::vector<NodeFacts> facts_;
  std::vector<UseOfLimits> uses_of_limits_;
  std::map<Node, Value> angles_inside_abs_;
  slong number_bits_ = 0;
};

Error NumberTooLarge(const Token& at, const Limits& limits);
Error DegreeTooHigh(const Token& at, const Limits& limits);

}  // namespace roadmap
