#include "engine/problem/spelling.h"

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "engine/problem/encoding.h"

namespace roadmap {
namespace {

using Spelling = std::pair<std::string_view, std::string_view>;

/// Longer spellings come before their beginnings.
constexpr auto kSymbolSpellings = std::to_array<Spelling>({{"+", "+"},
                                                           {"-", "-"},
                                                           {"**", "^"},
                                                           {"*", "*"},
                                                           {"^\\circ", "°"},
                                                           {"^{\\circ}", "°"},
                                                           {"^", "^"},
                                                           {"(", "("},
                                                           {")", ")"},
                                                           {",", ","},
                                                           {"//", "/"},
                                                           {"/", "/"},
                                                           {"=!=", "!="},
                                                           {"==", "=="},
                                                           {"=", "="},
                                                           {"!=", "!="},
                                                           {"<>", "!="},
                                                           {"~=", "!="},
                                                           {"<=", "<="},
                                                           {">=", ">="},
                                                           {"<", "<"},
                                                           {">", ">"},
                                                           {"[", "["},
                                                           {"]", "]"},
                                                           {"{", "{"},
                                                           {"}", "}"},
                                                           {"\\{", "{"},
                                                           {"\\}", "}"},
                                                           {":=", ":="},
                                                           {":", ":"},
                                                           {";", ";"},
                                                           {"&&", "&"},
                                                           {"&", "&"},
                                                           {".^", "^"},
                                                           {".*", "*"},
                                                           {"./", "/"},
                                                           {"...", ".."},
                                                           {"..", ".."},
                                                           {"…", ".."},
                                                           {"⋯", ".."},
                                                           {"≤", "<="},
                                                           {"⩽", "<="},
                                                           {"≦", "<="},
                                                           {"≥", ">="},
                                                           {"⩾", ">="},
                                                           {"≧", ">="},
                                                           {"≠", "!="},
                                                           {"⩵", "=="},
                                                           {"≔", ":="},
                                                           {"≈", "≈"},
                                                           {"∧", "&"},
                                                           {"°", "°"},
                                                           {"º", "°"},
                                                           {"∨", "∨"},
                                                           {"|", "|"},
                                                           {"∣", "|"},
                                                           {"\\|", "|"},
                                                           {"¬", "¬"},
                                                           {"!", "¬"},
                                                           {"~", "¬"},
                                                           {"√", "√"},
                                                           {"∛", "∛"},
                                                           {"∜", "∜"},
                                                           {"\\[Or]", "∨"},
                                                           {"\\[And]", "&"},
                                                           {"\\[Not]", "¬"},
                                                           {"\\[Degree]", "°"},
                                                           {"\\[LessEqual]", "<="},
                                                           {"\\[GreaterEqual]", ">="},
                                                           {"\\[NotEqual]", "!="}});

constexpr auto kCommandSpellings = std::to_array<Spelling>(
    {{"cdot", "*"},       {"times", "*"},      {"ast", "*"},        {"div", "/"},
     {"le", "<="},        {"leq", "<="},       {"leqslant", "<="},  {"leqq", "<="},
     {"ge", ">="},        {"geq", ">="},       {"geqslant", ">="},  {"geqq", ">="},
     {"ne", "!="},        {"neq", "!="},       {"lt", "<"},         {"gt", ">"},
     {"land", "&"},       {"wedge", "&"},      {"approx", "≈"},     {"coloneqq", ":="},
     {"dots", ".."},      {"ldots", ".."},     {"cdots", ".."},     {"lbrace", "{"},
     {"rbrace", "}"},     {"lbrack", "["},     {"rbrack", "]"},     {"frac", "\\frac"},
     {"dfrac", "\\frac"}, {"tfrac", "\\frac"}, {"cfrac", "\\frac"}, {"lor", "∨"},
     {"vee", "∨"},        {"neg", "¬"},        {"lnot", "¬"},       {"vert", "|"},
     {"lvert", "|"},      {"rvert", "|"},      {"sqrt", "√"},       {"degree", "°"}});

constexpr auto kVulgarFractions = std::to_array<Spelling>({{"½", "1/2"},
                                                           {"⅓", "1/3"},
                                                           {"⅔", "2/3"},
                                                           {"¼", "1/4"},
                                                           {"¾", "3/4"},
                                                           {"⅕", "1/5"},
                                                           {"⅙", "1/6"},
                                                           {"⅛", "1/8"}});

constexpr auto kStrayHints = std::to_array<Spelling>(
    {{"±", "state one sign at a time"},
     {"%", "a comment starts with #, and a percentage is written as a decimal"},
     {".", "write * for a product"},
     {"Â", "the text seems to have been converted to UTF-8 twice, so copy it again"},
     {"â", "the text seems to have been converted to UTF-8 twice, so copy it again"}});

/// In the order of Unicode, from α and from Α. The final sigma has no capital.
constexpr auto kGreekNames = std::to_array<std::string_view>(
    {"alpha", "beta",   "gamma",   "delta", "epsilon", "zeta",    "eta",  "theta", "iota",
     "kappa", "lambda", "mu",      "nu",    "xi",      "omicron", "pi",   "rho",   "sigma",
     "sigma", "tau",    "upsilon", "phi",   "chi",     "psi",     "omega"});

constexpr char32_t kInvisible = 0;

char32_t FoldedCharacter(char32_t c) {
  const auto is_in = [c](std::u32string_view set) { return set.find(c) != set.npos; };
  if (c < 0x80) return c == '\t' || c == '\f' || c == '\v' || c == 0x1a || c == 0 ? ' ' : c;
  if (is_in(U"\u00a0\u202f\u205f\u3000\u1680") || (c >= 0x2000 && c <= 0x200a)) return ' ';
  if (is_in(U"\u200b\u200c\u200d\u200e\u200f\u2060\u2061")) return kInvisible;
  if (is_in(U"−–—‐‑‒﹣")) return '-';
  if (is_in(U"·⋅×∗∙•⨯\u2062")) return '*';
  if (is_in(U"÷⁄∕")) return '/';
  if (c >= 0xff01 && c <= 0xff5e) return c - 0xff01 + '!';  // Full width.
  // The italic alphabets, as word processors set formulas.
  if (c >= 0x1d434 && c < 0x1d434 + 26) return c - 0x1d434 + 'A';
  if (c >= 0x1d44e && c < 0x1d44e + 26) return c - 0x1d44e + 'a';
  if (c >= 0x1d6e2 && c < 0x1d6e2 + 25) return c - 0x1d6e2 + U'Α';
  if (c >= 0x1d6fc && c < 0x1d6fc + 25) return c - 0x1d6fc + U'α';
  constexpr std::u32string_view kVariants = U"ℎℓˆ’′\u00b5ϵϑϕϱ\u2126∆𝜖𝜗𝜙";
  constexpr std::u32string_view kUsual = U"hl^''\u03bcεθφρ\u03a9\u0394εθφ";
  return is_in(kVariants) ? kUsual[kVariants.find(c)] : c;
}

std::optional<std::string_view> TakeListed(std::string_view& text, std::span<const Spelling> list) {
  for (const auto& [spelling, meaning] : list) {
    if (!text.starts_with(spelling.front()) || !text.starts_with(spelling)) continue;
    text.remove_prefix(spelling.size());
    return meaning;
  }
  return std::nullopt;
}

std::string TakeScript(std::string_view& text, std::u32string_view script, std::string_view ascii) {
  std::string run;
  for (std::string_view rest = text; !rest.empty() && (rest.front() & 0x80) != 0; text = rest) {
    const std::size_t index = script.find(TakeCharacter(rest));
    if (index == script.npos) break;
    run += ascii[index];
  }
  return run;
}

std::string WithInitial(std::string_view name, bool is_capital) {
  std::string word(name);
  if (!word.empty()) word[0] = static_cast<char>(is_capital ? word[0] & ~0x20 : word[0] | 0x20);
  return word;
}

/// For \theta, \vartheta, \[Theta], \[CurlyTheta] and \[CapitalTheta].
std::optional<std::string> TakeGreekCommand(std::string_view& text) {
  const bool is_bracketed = text.starts_with("\\[");
  std::string_view word = text.substr(is_bracketed ? 2 : 1);
  word = word.substr(0, std::ranges::find_if_not(word, IsLetter) - word.begin());
  const std::size_t length = word.size() + (is_bracketed ? 3 : 1);
  if (is_bracketed && text.substr(length - 1, 1) != "]") return std::nullopt;
  const bool is_capital = word.starts_with("Capital");
  for (const std::string_view prefix : {"var", "Curly", "Capital"}) {
    if (word.starts_with(prefix)) word.remove_prefix(prefix.size());
  }
  if (!IsGreekName(word)) return std::nullopt;
  text.remove_prefix(length);
  return is_bracketed ? WithInitial(word, is_capital) : std::string(word);
}

}  // namespace

FoldedText Fold(std::string_view text) {
  FoldedText folded;
  std::string& out = folded.text;
  out.reserve(text.size());
  for (bool in_comment = false; !text.empty();) {
    if (!in_comment && text.starts_with("\\\n") && !out.ends_with('\\')) {
      folded.splices.push_back(out.size());
      text.remove_prefix(2);
      const std::size_t next = text.find_first_not_of(" \t");
      if (!out.empty() && IsDigit(out.back()) && next != text.npos && IsDigit(text[next]))
        text.remove_prefix(next);
      continue;
    }
    if (text.starts_with("\x1b[")) {  // A terminal's colour code.
      const std::size_t end = text.find_first_not_of("0123456789;", 2);
      if (end != text.npos && (text[end] == 'm' || text[end] == 'K')) {
        text.remove_prefix(end + 1);
        continue;
      }
    }
    const char32_t character = FoldedCharacter(TakeCharacter(text));
    in_comment = character == '#' || character == '%' || (in_comment && character != '\n');
    if (character != kInvisible) out += ToUtf8(character);
  }
  return folded;
}

std::optional<std::string_view> TakeSymbol(std::string_view& text) {
  return TakeListed(text, kSymbolSpellings);
}

std::optional<std::string_view> TakeVulgarFraction(std::string_view& text) {
  return TakeListed(text, kVulgarFractions);
}

std::optional<std::string> TakeGreek(std::string_view& text) {
  if (text.empty()) return std::nullopt;
  if (text.front() == '\\') return TakeGreekCommand(text);
  std::string_view rest = text;
  const char32_t letter = TakeCharacter(rest);
  const bool is_capital = letter < U'α';
  const std::size_t index = letter - (is_capital ? U'Α' : U'α');
  if (index >= kGreekNames.size()) return std::nullopt;
  text = rest;
  return WithInitial(kGreekNames[index], is_capital);
}

std::string TakeSuperscript(std::string_view& text) {
  return TakeScript(text, U"⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-");
}

std::string TakeSubscript(std::string_view& text) {
  return TakeScript(text, U"₀₁₂₃₄₅₆₇₈₉₋ₐₑᵢⱼₖₘₙₓ", "0123456789_aeijkmnx");
}

std::optional<std::string_view> SymbolOfCommand(std::string_view command) {
  const auto* const found = std::ranges::find(kCommandSpellings, command, &Spelling::first);
  return found == kCommandSpellings.end() ? std::nullopt : std::optional(found->second);
}

bool IsGreekName(std::string_view name) {
  // SymPy spells lambda so, since that is a word of Python.
  return name == "lamda" || std::ranges::count(kGreekNames, WithInitial(name, false)) > 0;
}

std::string DescribeStrayCharacter(std::string_view text) {
  std::string_view rest = text;
  const char32_t character = TakeCharacter(rest);
  const bool is_visible = character > ' ' && (character < 0x7f || character > 0xad);
  const std::string name = is_visible ? "character '" + ToUtf8(character) + "'"
                                      : "character number " + std::to_string(character);
  const std::string_view usual =
      character < 0x80 ? "write polynomials with + - * / ^ and round brackets"
                       : "use Latin or Greek letters and + - * / ^, and save the file as UTF-8";
  return "unexpected " + name + "; " + std::string(TakeListed(text, kStrayHints).value_or(usual));
}

}  // namespace roadmap
