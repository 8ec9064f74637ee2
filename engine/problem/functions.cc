// The part of `ExpressionParser` that reads functions, as each system names them.
#include <limits>
#include <string>
#include <utility>

#include "engine/problem/expression_parser.h"

namespace roadmap {

bool ExpressionParser::StartsTrigonometric() const {
  const Token& name = cursor_.Peek();
  if (!name.IsKeyword({"sin", "cos", "tan", "cot", "sec", "csc"}) || scope_.IsStated(name.text))
    return false;
  std::size_t ahead = cursor_.Peek(1).kind == Token::Kind::kSuperscript ? 2 : 1;
  if (cursor_.Peek(1).Is("^")) ahead = 3 + cursor_.Peek(2).reach;
  const Token& argument = cursor_.Peek(ahead);
  if (!name.IsKeyword({"sin", "cos"}) && !scope_.IsClosed()) {
    // Where names need no declaration, tan^2 (x + 1) is a product unless it holds an angle.
    const auto is_angle = [&](const Token& token) {
      const Value* value = scope_.Find(token.text);
      return value != nullptr && value->HasAngle();
    };
    const bool has_angle = argument.Opens()
                               ? cursor_.HasOnLevel(is_angle, ahead + 1)
                               : is_angle(cursor_.Peek(ahead + (argument.IsNumber() ? 1 : 0)));
    if (!has_angle && (ahead > 1 || !argument.Opens())) return false;
  }
  return argument.Opens() || argument.IsName() || argument.IsNumber();
}

Value ExpressionParser::Trigonometric() {
  const Token& function = cursor_.Take();
  std::optional<Value> exponent;
  if (cursor_.Accept("^")) {
    exponent = Atom();
  } else if (cursor_.Peek().kind == Token::Kind::kSuperscript) {
    if (cursor_.Peek().text.find('-') != std::string_view::npos) throw UnknownFunction(function);
    exponent = build_.Number(cursor_.Take().text, function);
  }
  const bool is_bracketed = cursor_.Peek().Opens();
  const Value angle = is_bracketed ? Bracketed() : BareAngle();
  Value value = function.IsKeyword({"cos", "sec", "cot"}) ? build_.Cosine(angle, function)
                : function.IsKeyword({"tan"})             ? build_.Tangent(angle, function)
                                                          : build_.Sine(angle, function);
  if (function.IsKeyword({"sec", "csc"}))
    value = build_.Divide(build_.Constant(1), value, function);
  if (function.IsKeyword({"cot"}))
    value = build_.Divide(value, build_.Sine(angle, function), function);
  if (exponent) {
    // sin^-1 is the arcsine as often as it is the reciprocal.
    if (build_.RationalOf(*exponent) < 0) throw UnknownFunction(function);
    return build_.Power(value, *exponent, function);
  }
  return Raised(std::move(value));
}

/// The argument of \sin 2\theta.
Value ExpressionParser::BareAngle() {
  const Token& first = cursor_.Peek();
  Value angle = first.IsNumber() ? Atom() : build_.Number("1", first);
  if (angle.turns.empty()) {
    if (!cursor_.Peek().IsName()) throw cursor_.Unexpected("an angle");
    for (const Scope::Factor& factor : scope_.Resolve(cursor_.Take(), false))
      angle = build_.Multiply(std::move(angle), *factor.value, first);
  }
  const Token& next = cursor_.Peek();
  if ((StartsFactor() && !StartsTrigonometric()) || next.IsOneOf({"^", "/"}) ||
      next.kind == Token::Kind::kSuperscript) {
    throw ErrorAt(first, "it is not clear where this angle ends; put it in brackets");
  }
  return angle;
}

std::vector<Value> ExpressionParser::Arguments(const Token& function, std::size_t least,
                                               std::size_t most) {
  if (!cursor_.Peek().Opens()) throw cursor_.Unexpected("'('");
  cursor_.Take();
  // As in max([a, b]) or Max[{a, b}].
  const bool is_listed = cursor_.Peek().Opens() && cursor_.Peek(cursor_.Peek().reach + 1).Closes();
  if (is_listed) cursor_.Take();
  std::vector<Value> arguments;
  do {
    arguments.push_back(Sum());
  } while (cursor_.Accept(","));
  cursor_.ExpectClosing("an operator or a closing bracket");
  if (is_listed) cursor_.Take();
  if (arguments.size() < least || arguments.size() > most) {
    throw ErrorAt(function,
                  function.Quoted() + " takes " + (least == 1 ? "one argument" : "two arguments") +
                      (most > least ? " or more" : "") + ", with a point in each decimal");
  }
  return arguments;
}

/// What follows a root's sign, as in √2 or \sqrt{x + 1}.
Value ExpressionParser::Radicand(const Token& sign) {
  if (cursor_.Peek().Opens()) return Bracketed();
  const Token& first = cursor_.Peek();
  Value radicand;
  if (first.IsNumber()) {
    radicand = Atom();
  } else if (first.IsName()) {
    const std::vector<Scope::Factor> factors = scope_.Resolve(cursor_.Take(), false);
    if (factors.size() == 1 && factors.front().exponent.empty()) {
      radicand = *factors.front().value;
    } else {
      throw ErrorAt(sign, "it is not clear where this root ends; put what is under it in brackets");
    }
  } else {
    throw cursor_.Unexpected("a number, a name or '('");
  }
  const Token& next = cursor_.Peek();
  if ((StartsFactor() && !next.is_spaced && next.kind != Token::Kind::kSymbol) || next.Is("^") ||
      next.kind == Token::Kind::kSuperscript) {
    throw ErrorAt(sign, "it is not clear where this root ends; put what is under it in brackets");
  }
  return radicand;
}

std::optional<Value> ExpressionParser::Function() {
  const Token& name = cursor_.Peek();
  const auto root = [&](const Value& radicand, const Value& order) {
    const std::optional<Rational> n = build_.RationalOf(order);
    if (!n || !n->IsInteger() || *n < 1)
      throw ErrorAt(name, "a root's order must be a positive whole number, as in root(x, 3)");
    return build_.Power(radicand, build_.Constant(1 / *n), name);
  };
  if (name.IsOneOf({"√", "∛", "∜"})) {
    cursor_.Take();
    const bool has_order =
        name.Is("√") && cursor_.Peek().Is("[") && cursor_.Peek(cursor_.Peek().reach + 1).Is("{");
    const Value order = has_order ? Bracketed()
                                  : build_.Constant(name.Is("√")   ? 2
                                                    : name.Is("∛") ? 3
                                                                   : 4);
    return root(Radicand(name), order);
  }
  if (!cursor_.Peek(1).Opens()) return std::nullopt;
  // A variable may have a function's name, and then a bracket after it is a factor.
  const auto is_comma = [](const Token& token) { return token.Is(","); };
  const auto is_called = [&](std::initializer_list<std::string_view> names) {
    if (!name.IsKeyword(names) ||
        (scope_.Find(name.text) != nullptr && !cursor_.HasOnLevel(is_comma, 2)))
      return false;
    cursor_.Take();
    return true;
  };
  if (cursor_.Accept("|") || is_called({"abs", "realabs", "fabs"}))
    return build_.Abs(Arguments(name, 1, 1).front(), name);
  if (is_called({"sqrt"})) return root(Arguments(name, 1, 1).front(), build_.Constant(2));
  if (is_called({"cbrt", "cuberoot"}))
    return root(Arguments(name, 1, 1).front(), build_.Constant(3));
  // Mathematica's Root is a root of a polynomial.
  if (!name.Is("Root") && is_called({"root", "surd", "real_root", "nthroot"})) {
    const std::vector<Value> arguments = Arguments(name, 2, 2);
    return root(arguments[0], arguments[1]);
  }
  if (!is_called({"min", "max"})) return std::nullopt;
  const auto operation =
      name.IsKeyword({"min"}) ? Expressions::Operation::kMin : Expressions::Operation::kMax;
  const std::vector<Value> arguments = Arguments(name, 2, std::numeric_limits<std::size_t>::max());
  Value extreme = arguments.front();
  for (std::size_t i = 1; i < arguments.size(); ++i)
    extreme = build_.Extreme(operation, extreme, arguments[i], name);
  return extreme;
}

}  // namespace roadmap
