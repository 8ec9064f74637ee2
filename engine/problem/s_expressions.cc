#include "engine/problem/s_expressions.h"

#include <algorithm>

#include "engine/problem/encoding.h"

namespace roadmap {
namespace {

/// Of the white space at the start, with the kinds that pasting brings in.
std::size_t BlankLength(std::string_view text) {
  std::string_view rest = text;
  const char32_t c = TakeCharacter(rest);
  const bool is_blank = c <= U' ' || c == 0xa0 || (c >= 0x2000 && c <= 0x200b) || c == 0x202f ||
                        c == 0x3000 || c == 0xfeff;
  return is_blank ? text.size() - rest.size() : 0;
}

/// Of white space or a comment.
std::size_t GapLength(std::string_view text) {
  return text.front() == ';' ? std::min(text.find('\n'), text.size()) : BlankLength(text);
}

std::size_t WordLength(std::string_view text) {
  std::size_t length = 0;
  while (length < text.size() && std::string_view("();\"|").find(text[length]) == text.npos &&
         BlankLength(text.substr(length)) == 0) {
    std::string_view rest = text.substr(length);
    TakeCharacter(rest);
    length = text.size() - rest.size();
  }
  return length;
}

std::string_view WithoutGaps(std::string_view text) {
  while (!text.empty() && GapLength(text) > 0) text.remove_prefix(GapLength(text));
  return text;
}

/// Sets the token's kind and text, and returns its length.
std::size_t ReadWord(std::string_view text, Token& token) {
  const char first = text.front();
  if (first != '|' && first != '"') {
    token.text = text.substr(0, WordLength(text));
    token.kind = first >= '0' && first <= '9' ? Token::Kind::kNumber : Token::Kind::kName;
    return token.text.size();
  }
  const std::size_t end = text.find(first, 1);
  if (end == text.npos)
    throw ErrorAt(token, std::string("this ") + first + " is never closed; add another");
  token.text = text.substr(1, end - 1);
  token.kind = first == '|' ? Token::Kind::kName : Token::Kind::kString;
  return end + 1;
}

}  // namespace

SExpressions::SExpressions(std::string_view text) {
  std::vector<SExpression*> open;
  for (Token place; !text.empty();) {
    std::size_t length = GapLength(text);
    if (length == 0 && text.front() == ')') {
      if (open.empty()) throw ErrorAt(place, "this bracket closes nothing; remove it");
      open.pop_back();
      length = 1;
    } else if (length == 0) {
      SExpression& item = store_.emplace_back(SExpression{place});
      (open.empty() ? top_ : open.back()->items).push_back(&item);
      item.token.kind = Token::Kind::kSymbol;
      item.token.text = "(";
      length = text.front() == '(' ? 1 : ReadWord(text, item.token);
      if (item.IsList()) open.push_back(&item);
    }
    for (const char c : text.substr(0, length)) {
      if (c == '\n') place = {.text = {}, .line = place.line + 1, .column = 0};
      if ((c & 0xc0) != 0x80) ++place.column;
    }
    text.remove_prefix(length);
  }
  if (!open.empty())
    throw ErrorAt(open.front()->token, "this bracket is never closed; is the file cut short?");
}

bool StartsAsSmtLib(std::string_view text) {
  text = WithoutGaps(text);
  if (!text.starts_with('(')) return false;
  text = WithoutGaps(text.substr(1));
  const Token word{.text = text.substr(0, WordLength(text))};
  const std::string_view next = WithoutGaps(text.substr(word.text.size()));
  // In a problem file, (set-info) is a difference of two variables, and so is (set-info + 1).
  return word.IsOneOf({"set-logic", "set-info", "set-option", "declare-fun", "declare-const",
                       "declare-sort", "define-fun", "define-const", "define-sort"}) &&
         !next.empty() && std::string_view(")+-*/^=<>,").find(next.front()) == next.npos;
}

}  // namespace roadmap
