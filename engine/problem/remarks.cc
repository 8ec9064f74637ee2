#include "engine/problem/remarks.h"

#include <algorithm>

#include "engine/problem/lexemes.h"
#include "engine/problem/spelling.h"

namespace roadmap {
namespace {

/// Removes the first line, and returns it without its comment and the spaces about it.
std::string_view TakeLine(std::string_view& text) {
  std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  line = WithoutSpaces(line.substr(0, line.find_first_of("%#")));
  return line.substr(0, line.find_last_not_of(' ') + 1);
}

bool IsWord(std::string_view text, std::initializer_list<std::string_view> words) {
  return Token{.text = text, .kind = Token::Kind::kName}.IsKeyword(words);
}

}  // namespace

std::string_view AfterBertiniSettings(std::string_view text) {
  while (!text.empty()) {
    if (text.front() == '%' || text.front() == '#') {
      TakeLine(text);
    } else if (!IsLetter(text.front())) {
      text.remove_prefix(1);
    } else if (IsWord(TakeLetters(text), {"end"})) {
      break;
    }
  }
  return text;
}

bool HasBertiniEnd(std::string_view text) {
  for (TakeLine(text); !text.empty();) {
    std::string_view line = TakeLine(text);
    if (IsWord(TakeLetters(line), {"end"}) && WithoutSpaces(line) == ";") return true;
  }
  return false;
}

bool IsPointStatement(std::string_view text) {
  std::string_view line = TakeLine(text);
  if (!IsWord(TakeLetters(line), {"point", "points"})) return false;
  line.remove_prefix(std::min(line.find_first_not_of(" :"), line.size()));
  const std::size_t name = line.find_first_of(" =:");
  if (name == 0 || name == line.npos) return false;
  line = WithoutSpaces(line.substr(name));
  if (line.starts_with("≈")) return true;
  if (!line.starts_with('=') && !line.starts_with(':') && !IsWord(TakeLetters(line), {"near"}))
    return false;
  line.remove_prefix(std::min(line.find_first_not_of(" =:"), line.size()));
  if (line.empty()) return true;
  // "Point a = (1, 0) is singular" is prose.
  return std::string_view("([{").find(line.front()) != line.npos &&
         (!IsLetter(line.back()) || line.find("where") != line.npos);
}

bool LooksLikeFormula(std::string_view text) {
  const std::string_view line = TakeLine(text);
  if (line.find_first_of("+-*^<>") == line.npos || line.find(':') != line.npos ||
      std::ranges::none_of(line, IsLetter)) {
    return false;
  }
  for (std::size_t gap = line.find(' '); gap != line.npos; gap = line.find(' ', gap + 1)) {
    if (IsLetter(line[gap - 1]) && IsLetter(WithoutSpaces(line.substr(gap)).front())) return false;
  }
  return true;
}

bool GoesOnWithPolynomial(std::string_view text) {
  std::string_view line = TakeLine(text);
  if (line.empty()) line = TakeLine(text);
  return LooksLikeFormula(line) && line.ends_with(';');
}

}  // namespace roadmap
