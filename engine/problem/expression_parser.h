// Reads expressions.
//
//   sum     = product { ("+" | "-") product }
//   product = signed { ["*" | "/"] signed }
//   signed  = ("+" | "-") signed | atom [ "^" signed | "²" ]     exponents are rational constants
//   atom    = number | name | bracket | "\frac" bracket bracket | function atom | call
//
// A product may leave out its "*" only where every system that allows this reads it alike.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "engine/problem/arithmetic_builder.h"

namespace roadmap {

class ExpressionParser {
 public:
  using Node = Expressions::Node;

  ExpressionParser(TokenCursor& cursor, Scope& scope, Expressions& expressions,
                   const Limits& limits)
      : cursor_(cursor), scope_(scope), limits_(limits), build_(expressions, limits) {}

  ArithmeticBuilder& builder() { return build_; }

  /// Directly inside square brackets a space may part two items, and so it is no product.
  Value Sum(bool is_in_square_list = false);
  /// One factor, with its sign and its exponent.
  Value Signed();
  Rational Constant();
  /// A constant, which may have a multiple of π.
  Coordinate ConstantWithPi();

  /// Checks what only the whole text can tell.
  void Finish();

 private:
  Value Product(bool is_in_square_list);
  bool StartsFactor() const;
  /// Takes the ° or the word after a number of degrees.
  bool AcceptDegrees();
  void CheckJuxtaposition(bool is_in_square_list);
  Value Raised(Value base);
  Value Atom();
  Value Bracketed();
  Value Named();
  /// The value of x(1), if that is a variable.
  std::optional<Value> IndexedName();
  void CheckNameBeforeBracket(const Token& name);
  Value SympyCall();
  void SkipPolyOptions();

  // In functions.cc.
  bool StartsTrigonometric() const;
  Value Trigonometric();
  Value BareAngle();
  /// Nothing unless abs, min, max or a root comes next.
  std::optional<Value> Function();
  std::vector<Value> Arguments(const Token& function, std::size_t least, std::size_t most);
  Value Radicand(const Token& sign);

  TokenCursor& cursor_;
  Scope& scope_;
  const Limits& limits_;
  ArithmeticBuilder build_;
  std::size_t depth_ = 0;
  /// Names before a bracket: each is a factor if it stands alone elsewhere, and else a function.
  std::vector<Token> called_;
  std::set<std::string_view> alone_;
  /// Numbers such as 2e-1, by their letter, which may be a variable.
  std::map<std::string, Token> scientific_;
};

/// For a name that reads as a function that the grammar does not have.
Error UnknownFunction(const Token& name);

}  // namespace roadmap
