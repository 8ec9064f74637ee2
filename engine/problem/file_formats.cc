#include "engine/problem/file_formats.h"

#include <algorithm>
#include <string>

#include "engine/problem/lexemes.h"
#include "engine/problem/remarks.h"
#include "engine/problem/spelling.h"

namespace roadmap {
namespace {

/// As "x1," before the dots and "x5" after them, with a gap in the numbers and no operator.
bool MayBeRange(std::span<const Token> before, std::string_view after) {
  if (before.size() > 1 && before.back().Is(",")) before = before.first(before.size() - 1);
  if (after.starts_with(',')) after = WithoutSpaces(after.substr(1));
  const Token& first = before.back();
  if (!first.IsName() || after.empty()) return false;
  const std::optional<SpelledName> last = TakeName(after, first);
  const std::size_t stem = first.text.find_last_not_of("0123456789") + 1;
  if (!last || stem == first.text.size() || !last->text.starts_with(first.text.substr(0, stem)) ||
      WithoutSpaces(after).find_first_of("+-*/^=<>") == 0) {
    return false;
  }
  const std::string from(first.text.substr(stem));
  const std::string to = last->text.substr(stem);
  return !to.empty() && std::ranges::all_of(to, IsDigit) && std::max(from.size(), to.size()) < 10 &&
         std::stoul(to) > std::stoul(from) + 1;
}

}  // namespace

bool IsMsolveFile(std::span<const Token> tokens) {
  TokenCursor cursor(tokens);
  std::size_t names = 0;
  do {
    if (!cursor.Peek().IsName()) break;
    cursor.Take();
    ++names;
  } while (cursor.Accept(","));
  if (names == 0 || !cursor.Peek().IsInteger() || !cursor.Peek().starts_line ||
      !cursor.Peek(1).starts_line) {
    return false;
  }
  // One name and a number are also two statements, unless a polynomial in that name alone follows.
  return names > 1 || std::ranges::none_of(tokens, [&](const Token& token) {
           return token.IsRelation() || (token.IsName() && token.text != tokens.front().text);
         });
}

std::size_t PhcpackEquationCount(std::span<const Token> tokens) {
  const TokenCursor cursor(tokens);
  const std::size_t numbers = cursor.Peek(1).IsInteger() && !cursor.Peek(1).starts_line ? 2 : 1;
  if (!cursor.Peek().IsInteger() || cursor.Peek().text.size() > 9 ||
      !cursor.Peek(numbers).starts_line) {
    return 0;
  }
  return std::stoul(std::string(cursor.Peek().text));
}

FileFormat FormatMarkedBy(std::span<const Token> tokens, std::string_view after) {
  const Token& name = tokens.back();
  if (name.IsOneOf({"QQ", "RR", "ZZ", "CC"}) && WithoutSpaces(after).starts_with('['))
    return FileFormat::kMacaulay2;
  if (!name.starts_line && !tokens[tokens.size() - 2].Is(";")) return FileFormat::kOwn;
  const std::string_view next = WithoutSpaces(after);
  const bool names_something = !next.empty() && IsLetter(next.front());
  if (name.Is("ring") && names_something) return FileFormat::kSingular;
  const bool opens_block = tokens.size() == 1 && name.IsKeyword({"config", "input"}) &&
                           (after.find("END;") != after.npos || HasBertiniEnd(after));
  const bool declares =
      names_something && name.IsOneOf({"variable_group", "hom_variable_group", "function"});
  return opens_block || declares ? FileFormat::kBertini : FileFormat::kOwn;
}

bool IsMacaulay2Heading(std::string_view text) {
  return text.starts_with("-- ") && text.find("QQ[") != text.npos;
}

std::optional<std::string_view> AfterContinuation(std::string_view text,
                                                  std::span<const Token> before, bool is_spaced) {
  if (!text.starts_with("...") || before.empty()) return std::nullopt;
  const std::string_view tail = WithoutSpaces(text.substr(3));
  const std::size_t end = tail.find('\n');
  if (end == tail.npos || (end > 0 && tail.front() != '%' && tail.front() != '#'))
    return std::nullopt;
  const std::string_view next = WithoutSpaces(tail.substr(end + 1));
  const Token& last = before.back();
  if (next.empty() || (last.IsNumber() && !last.IsInteger() && !is_spaced)) return std::nullopt;
  const bool is_before_operator =
      std::string_view("+-*/^=<>,;)]&|").find(next.front()) != next.npos;
  if (last.IsOneOf({"+", "-", "*"}) && is_before_operator) return std::nullopt;
  if (MayBeRange(before, next)) return std::nullopt;
  const bool is_among_names =
      last.IsName() && before.size() > 1 && before[before.size() - 2].IsName();
  if (last.EndsOperand() && !is_before_operator && !is_among_names) return std::nullopt;
  return next;
}

bool SkipPreamble(std::string_view& text) {
  std::string_view rest = text;
  const Token word{.text = TakeLetters(rest)};
  const std::string_view argument = WithoutSpaces(rest);
  if (argument.empty()) return false;
  std::size_t end = 0;
  if ((word.IsOneOf({"from", "import", "using"}) && IsLetter(argument.front())) ||
      (word.IsOneOf({"LIB", "needsPackage", "loadPackage"}) && argument.front() == '"')) {
    end = rest.find_first_of(";\n");
  } else if ((word.Is("with") && rest.starts_with('(')) ||
             (word.Is("restart") && (rest.starts_with(':') || rest.starts_with(';')))) {
    end = rest.find_first_of(":;\n");
  } else if (word.IsOneOf({"In", "Out"}) && rest.starts_with('[')) {
    end = rest.find_first_not_of("[0123456789]:");
    if (end == rest.npos || rest[end] != '=') return false;
    ++end;
  } else {
    return false;
  }
  text = rest.substr(std::min(end, rest.size()));
  return true;
}

void RequireCharacteristicZero(const Token& field) {
  if (field.IsOneOf({"0", "QQ", "RR", "ZZ", "CC", "EX", "real", "integer"})) return;
  throw ErrorAt(field, "real points need characteristic 0, and " + field.Quoted() +
                           " names another field; state the system over the rationals");
}

}  // namespace roadmap
