#include "engine/problem/expression_parser.h"

#include <algorithm>
#include <utility>

#include "engine/problem/file_formats.h"
#include "engine/problem/spelling.h"

namespace roadmap {
namespace {

bool IsOtherFunction(const Token& name) {
  return name.IsKeyword({"sqrt",   "cbrt", "root", "exp",  "log",  "ln",   "abs",    "tan",
                         "cot",    "sec",  "csc",  "asin", "acos", "atan", "arcsin", "arccos",
                         "arctan", "sinh", "cosh", "tanh", "min",  "max",  "sign",   "floor"});
}

/// As Fortran's 1.0d-3 and Julia's 1f0, at the letter.
bool LooksLikeForeignExponent(const TokenCursor& cursor) {
  const std::string_view name = cursor.Peek().text;
  if (std::string_view("dDfp").find(name.front()) == name.npos ||
      cursor.Behind().text.find('.') == name.npos) {
    return false;
  }
  if (name.size() > 1) return IsDigit(name[1]);
  return cursor.Peek(1).IsOneOf({"+", "-"}) && !cursor.Peek(1).is_spaced &&
         cursor.Peek(2).IsNumber() && !cursor.Peek(2).is_spaced;
}

}  // namespace

Error UnknownFunction(const Token& name) {
  std::string remedy = "for a product write *";
  if (name.IsKeyword({"solve", "nsolve", "reduce", "matrix", "groebner", "expand"})) {
    remedy = "paste only the formulas";
  } else if (IsOtherFunction(name)) {
    remedy = "write a decimal for a constant, and brackets about an argument";
  }
  return ErrorAt(name, name.Quoted() +
                           " reads as a function, and those that are understood are abs, min, max, "
                           "roots, sin, cos and tan; " +
                           remedy);
}

Value ExpressionParser::Sum(bool is_in_square_list) {
  struct Summand {
    Value value;
    bool is_negative;
  };
  const Token& first = cursor_.Peek();
  std::vector<Summand> summands = {{Product(is_in_square_list), false}};
  while (cursor_.Peek().IsOneOf({"+", "-"})) {
    const bool is_negative = cursor_.Take().Is("-");
    summands.push_back({Product(is_in_square_list), is_negative});
  }
  // Adding in pairs keeps the expansion of a long sum from taking quadratic time.
  for (std::size_t width = 1; width < summands.size(); width *= 2) {
    for (std::size_t i = 0; i + width < summands.size(); i += 2 * width) {
      Summand& left = summands[i];
      const Summand& right = summands[i + width];
      left.value = build_.Add(std::move(left.value), right.value,
                              left.is_negative != right.is_negative, first);
    }
  }
  return std::move(summands.front().value);
}

Coordinate ExpressionParser::ConstantWithPi() {
  const Token& first = cursor_.Peek();
  Value value = Sum();
  const std::optional<Rational> rational = build_.RationalOf({value.node});
  if (!rational || value.HasAngle())
    throw ErrorAt(first, "expected a rational number, without variables");
  return {*rational, value.turns[Value::kPi]};
}

Rational ExpressionParser::Constant() {
  const Token& first = cursor_.Peek();
  Coordinate value = ConstantWithPi();
  if (value.half_turns != 0) throw ErrorAt(first, "pi is not rational; write a decimal");
  return std::move(value.rational);
}

Value ExpressionParser::Product(bool is_in_square_list) {
  Value product = Signed();
  for (bool has_divided = false; true;) {
    const Token& next = cursor_.Peek();
    const bool is_written = cursor_.Accept("*") || cursor_.Accept("/");
    if (!is_written && !StartsFactor()) return product;
    if (!is_written) CheckJuxtaposition(is_in_square_list);
    Value factor = Signed();
    const bool is_tight = !next.is_spaced && !scope_.style().has_short_monomials;
    if (!is_written && has_divided && (is_tight || build_.RationalOf({factor.node}))) {
      throw ErrorAt(next, "a/bc may mean (a/b)*c or a/(b*c); write * or brackets");
    }
    has_divided = next.Is("/");
    product = has_divided ? build_.Divide(std::move(product), factor, next)
                          : build_.Multiply(std::move(product), std::move(factor), next);
  }
}

bool ExpressionParser::StartsFactor() const {
  const Token& next = cursor_.Peek();
  if (next.IsKeyword({"and", "or", "where"})) return false;
  return next.IsName() || next.IsNumber() || next.Opens() ||
         next.IsOneOf({"\\frac", "|", "√", "∛", "∜"});
}

bool ExpressionParser::AcceptDegrees() {
  const Token& word = cursor_.Peek();
  if (!word.IsKeyword({"deg", "degree", "degrees"}) || word.starts_line) return cursor_.Accept("°");
  if (scope_.MayBeFactors(word.text)) return false;
  cursor_.Take();
  return true;
}

void ExpressionParser::CheckJuxtaposition(bool is_in_square_list) {
  const Token& last = cursor_.Behind();
  const Token& next = cursor_.Peek();
  const auto refuse = [&](const std::string& remedy) {
    return ErrorAt(next, "an operator is missing before " + next.Quoted() + "; " + remedy);
  };
  if (next.starts_line || (next.is_spaced && is_in_square_list))
    throw refuse("write a comma between two items, or * for a product");
  if (next.IsNumber() || next.text.starts_with('_'))
    throw refuse("write * for a product, ^ for a power, and a number without gaps");
  // 0.1(6), an equation's number, or 1½.
  if ((next.Opens() && next.reach == 2 && cursor_.Peek(1).IsNumber()) ||
      (last.IsInteger() && next.Is("\\frac") && cursor_.Peek(2).IsNumber() &&
       cursor_.Peek(3).Closes() && !cursor_.Behind(2).Is("^"))) {
    throw refuse("write * for a product, or + for a sum");
  }
  if (next.is_spaced && ((last.starts_line && last.IsNumber() && last.text.ends_with('.')) ||
                         (cursor_.Behind(3).starts_line && cursor_.Behind(3).reach == 2 &&
                          cursor_.Behind(2).IsInteger()))) {
    throw refuse("remove the line's number, or write * if it is a factor");
  }
  if (last.IsNumber() && next.IsName() && !next.is_spaced && !scope_.IsStated(next.text)) {
    if (next.IsOneOf({"i", "j"}))
      throw refuse("an imaginary number is not rational, and a product takes *");
    if (LooksLikeForeignExponent(cursor_)) throw refuse("write e for a power of ten, or *");
  }
  scope_.style().is_pasted = true;
  scope_.style().runs_letters_together |= !next.is_spaced;
}

Value ExpressionParser::Signed() {
  const Token& first = cursor_.Peek();
  if (++depth_ > limits_.nesting) throw NestingTooDeep(first, limits_);
  Value value;
  if (cursor_.Accept("+")) {
    value = Signed();
  } else if (cursor_.Accept("-")) {
    value = build_.Negate(Signed(), first);
  } else {
    value = first.IsName() ? Named() : Raised(Atom());
  }
  --depth_;
  return value;
}

Value ExpressionParser::Raised(Value base) {
  const Token& next = cursor_.Peek();
  if (cursor_.Accept("^")) return build_.Power(base, Signed(), next);
  if (next.kind != Token::Kind::kSuperscript) return base;
  if (next.is_spaced || next.text.find('-', 1) != next.text.npos || next.Is("-"))
    throw ErrorAt(next, "this superscript is no exponent of what stands before it; write ^");
  return build_.Power(base, build_.Number(cursor_.Take().text, next), next);
}

Value ExpressionParser::Atom() {
  const Token& first = cursor_.Peek();
  if (first.IsNumber()) {
    if (const std::size_t marker = first.text.find_first_of("eE"); marker != first.text.npos) {
      const std::string_view tail = first.text.substr(marker);
      scientific_.try_emplace(std::string(IsDigit(tail[1]) ? tail : tail.substr(0, 1)), first);
    }
    const Value number = build_.Number(cursor_.Take().text, first);
    return AcceptDegrees() ? build_.Degrees(number, first) : number;
  }
  if (std::optional<Value> value = first.Opens() ? std::nullopt : Function())
    return std::move(*value);
  if (!cursor_.Accept("\\frac")) return Bracketed();
  Value numerator = Bracketed();
  return build_.Divide(std::move(numerator), Bracketed(), first);
}

Value ExpressionParser::Bracketed() {
  if (!cursor_.Peek().Opens()) throw cursor_.Unexpected("a number, a name or '('");
  cursor_.Take();
  Value inner = Sum();
  cursor_.ExpectClosing("an operator or a closing bracket");
  return inner;
}

Value ExpressionParser::Named() {
  if (StartsTrigonometric()) return Trigonometric();
  if (std::optional<Value> value = Function()) return Raised(std::move(*value));
  if (std::optional<Value> indexed = IndexedName()) return Raised(std::move(*indexed));
  if (cursor_.Peek().IsOneOf({"Poly", "Rational", "Integer", "S", "QQ"}) &&
      cursor_.Peek(1).Opens() && !cursor_.Peek(1).is_spaced &&
      scope_.Find(cursor_.Peek().text) == nullptr) {
    return Raised(SympyCall());
  }
  const Token& last = cursor_.Behind();
  const bool follows_factor =
      last.IsName() || last.IsNumber() || last.Closes() || last.kind == Token::Kind::kSuperscript;
  const Token& name = cursor_.Take();
  if (cursor_.Peek().Opens()) {
    CheckNameBeforeBracket(name);
  } else {
    if (StartsFactor() && IsOtherFunction(name) && scope_.Find(name.text) == nullptr)
      throw UnknownFunction(name);
    alone_.insert(name.text);
  }
  const bool is_juxtaposed =
      (follows_factor && !last.IsKeyword({"and", "or", "not"})) || StartsFactor();
  std::vector<Value> factors;
  for (const auto& [value, exponent] : scope_.Resolve(name, is_juxtaposed)) {
    factors.push_back(exponent.empty() ? *value
                                       : build_.Power(*value, build_.Number(exponent, name), name));
  }
  const bool is_compound = factors.size() > 1 || scope_.Find(name.text) == nullptr ||
                           (last.IsNumber() && !name.is_spaced);
  if (scope_.style().has_short_monomials && is_compound && cursor_.Peek().Is("^"))
    throw ErrorAt(name, "Singular raises a whole short monomial to the power; write * or brackets");
  if (factors.size() > 1 && last.IsOneOf({"/", "^"}))
    throw ErrorAt(name, "this product may or may not belong together; write * or brackets");
  Value product = Raised(std::move(factors.back()));
  for (factors.pop_back(); !factors.empty(); factors.pop_back())
    product = build_.Multiply(std::move(factors.back()), std::move(product), name);
  return product;
}

std::optional<Value> ExpressionParser::IndexedName() {
  const Token& opening = cursor_.Peek(1);
  if (!opening.Is("(") || opening.is_spaced || opening.reach % 2 != 0) return std::nullopt;
  std::string name(cursor_.Peek().text);
  for (std::size_t i = 2; i <= opening.reach; i += 2) {
    if (!cursor_.Peek(i).IsInteger() || !cursor_.Peek(i + 1).IsOneOf({",", ")"}))
      return std::nullopt;
    name.append("_").append(cursor_.Peek(i).text);
  }
  if (!scope_.IsStated(name) || scope_.Find(name) == nullptr) return std::nullopt;
  cursor_.Skip(opening.reach + 2);
  return *scope_.Find(name);
}

void ExpressionParser::CheckNameBeforeBracket(const Token& name) {
  const Token& opening = cursor_.Peek();
  const bool is_known = scope_.Find(name.text) != nullptr;
  if (!is_known && IsOtherFunction(name)) throw UnknownFunction(name);
  if (opening.reach == 2 && cursor_.Peek(1).IsInteger() && name.text.size() == 1) {
    throw ErrorAt(name, name.Quoted() +
                            " and its bracket may be an indexed name, a product or a "
                            "function; write x[1] or x*1, or declare the variable x(1)");
  }
  const bool has_arguments = cursor_.HasOnLevel([](const Token& t) { return t.Is(","); }, 1);
  if (has_arguments || (!opening.is_spaced && (opening.Is("[") || opening.reach == 2)))
    throw UnknownFunction(name);
  if (scope_.IsStated(name.text) || name.IsKeyword({"pi"})) return;
  if (std::ranges::count_if(name.text, IsLetter) > 1 && !IsGreekName(name.text) && !is_known)
    throw UnknownFunction(name);
  if (!opening.is_spaced) called_.push_back(name);
}

/// Rational(1, 3), S(1) or Poly(x**2 - 1, x, domain='ZZ').
Value ExpressionParser::SympyCall() {
  const Token& function = cursor_.Take();
  cursor_.Take();
  scope_.style().is_pasted = true;
  Value value = Sum();
  if (function.Is("Poly")) {
    SkipPolyOptions();
  } else if (!build_.RationalOf(value)) {
    throw UnknownFunction(function);
  } else if (function.IsOneOf({"Rational", "QQ"}) && cursor_.Accept(",")) {
    value = build_.Divide(std::move(value), Sum(), function);
  }
  cursor_.ExpectClosing("a closing bracket");
  return value;
}

void ExpressionParser::SkipPolyOptions() {
  while (cursor_.Accept(",")) {
    if (!cursor_.Peek(1).Is("=")) {
      Sum();
      continue;
    }
    const bool is_domain = cursor_.Take().IsOneOf({"domain", "modulus"});
    cursor_.Take();
    Token field = cursor_.Take();
    field.kind = Token::Kind::kName;
    field.text = field.text.substr(0, field.text.find_first_of("[("));
    if (!is_domain || !std::ranges::all_of(field.text, IsNameCharacter))
      throw ErrorAt(field, "this option of Poly is not read; remove it");
    RequireCharacteristicZero(field);
  }
}

void ExpressionParser::Finish() {
  for (const Token& name : called_) {
    if (alone_.contains(name.text) || scope_.style().calls_take_square_brackets) continue;
    throw ErrorAt(name, name.Quoted() +
                            " may be a function or a factor; "
                            "write * for a product, or declare the variables");
  }
  for (const auto& [letter, number] : scientific_) {
    if (scope_.Find(letter) == nullptr) continue;
    const std::string message = number.Quoted() + " may be a number, or hold the variable " +
                                letter + "; write * for a product, or 10^ for a power of ten";
    if (scope_.style().runs_letters_together) throw ErrorAt(number, message);
    scope_.Warn(number, message);
  }
}

}  // namespace roadmap
