#include "engine/problem/lexer.h"

#include <algorithm>
#include <utility>

#include "engine/problem/bars.h"
#include "engine/problem/encoding.h"
#include "engine/problem/file_formats.h"
#include "engine/problem/lexemes.h"
#include "engine/problem/remarks.h"
#include "engine/problem/spelling.h"

namespace roadmap {
namespace {

class Lexer {
 public:
  Lexer(std::string_view bytes, const Limits& limits) : limits_(limits) {
    FoldedText folded = Fold(DecodeText(bytes));
    rest_ = text_ = result_.storage.emplace_back(std::move(folded.text));
    splices_ = std::move(folded.splices);
    next_.starts_line = next_.is_spaced = true;
    // Formulas have a token for about every two characters.
    tokens().reserve(std::min<std::size_t>(text_.size() / 2, 1 << 20));
  }

  TokenizedText Run() && {
    while (!rest_.empty()) {
      Locate();
      if (!SkipBlank() && !SkipRemark() && !SkipComment() && !SkipContinuation()) Scan();
    }
    if (!open_.empty()) {
      throw ErrorAt(tokens()[open_.back()],
                    "this bracket is never closed; add the closing bracket");
    }
    if (has_bars_) tokens() = WithBarsResolved(tokens());
    if (IsMsolveFile(tokens())) result_.format = FileFormat::kMsolve;
    return std::move(result_);
  }

 private:
  using Kind = Token::Kind;

  std::vector<Token>& tokens() { return result_.tokens; }

  /// Brings the next token's line and column up to the rest of the text.
  void Locate() {
    for (const std::size_t end = text_.size() - rest_.size();; ++located_) {
      for (; splice_ < splices_.size() && splices_[splice_] <= located_; ++splice_) NextLine();
      if (located_ == end) return;
      if (text_[located_] == '\n') {
        NextLine();
      } else if ((text_[located_] & 0xc0) != 0x80) {
        ++next_.column;
      }
    }
  }

  void NextLine() {
    ++next_.line;
    next_.column = 1;
  }

  void Emit(Kind kind, std::string_view text) {
    next_.kind = kind;
    next_.text = text;
    tokens().push_back(next_);
    next_.is_spaced = next_.starts_line = false;
  }

  /// Keeps a copy of the text, unless it stands so in the problem from `start` on.
  void EmitSpelled(Kind kind, std::string text, std::string_view start) {
    start.remove_suffix(rest_.size());
    if (text == start) return Emit(kind, start);
    result_.is_pasted = true;
    Emit(kind, result_.storage.emplace_back(std::move(text)));
  }

  void EmitSymbol(std::string_view symbol) {
    Emit(Kind::kSymbol, symbol);
    const Token& token = tokens().back();
    if (token.IsOneOf({"(", "[", "{"})) Open();
    if (token.Closes()) Close();
    has_bars_ |= token.Is("|");
    if (token.IsOneOf({";", ":", ":=", "{", "&"})) result_.is_pasted = true;
    if (token.Is(";") && result_.format != FileFormat::kBertini &&
        ++semicolons_ == PhcpackEquationCount(tokens()))
      EndPhcpackSystem();
  }

  void Open() {
    if (open_.size() > limits_.nesting + 2) throw NestingTooDeep(tokens().back(), limits_);
    open_.push_back(tokens().size() - 1);
  }

  void Close() {
    const Token& closing = tokens().back();
    if (open_.empty()) {
      throw ErrorAt(closing, "this bracket closes nothing; remove it or add its opening");
    }
    Token& opening = tokens()[open_.back()];
    if (std::string_view("([{").find(opening.text) != std::string_view(")]}").find(closing.text)) {
      throw ErrorAt(closing, "this bracket does not match the " + opening.Quoted() + " on line " +
                                 std::to_string(opening.line) + "; close that one first");
    }
    opening.reach = tokens().size() - 1 - open_.back();
    open_.pop_back();
  }

  void EndPhcpackSystem() {
    result_.format = FileFormat::kPhcpack;
    // One more polynomial is no remark, and shows that the count is wrong.
    if (!GoesOnWithPolynomial(rest_)) is_after_system_ = true;
  }

  /// After a name in Bertini's format.
  void SkipBertiniSection() {
    const Token& word = tokens().back();
    if (tokens().size() == 1 && word.IsKeyword({"config"})) {
      rest_ = AfterBertiniSettings(rest_);
      tokens().back().text = "INPUT";
      return EmitSymbol(";");
    }
    const std::string_view after = WithoutSpaces(rest_);
    if (!word.IsKeyword({"end"}) || tokens().size() == 1 || is_after_system_ ||
        !(after.empty() || after.starts_with(';') || after.starts_with('\n'))) {
      return;
    }
    const Token& last = tokens()[tokens().size() - 2];
    if (!last.Is(";") && !(word.starts_line && last.EndsOperand())) return;
    tokens().pop_back();
    EmitSymbol(";");
    rest_ = after.substr(after.starts_with(';') ? 1 : 0);
    if (!HasBertiniEnd(rest_)) is_after_system_ = true;
  }

  /// After another solver's system, only named points are read.
  bool SkipRemark() {
    if (!is_after_system_ || !open_.empty() || rest_.starts_with('#')) return false;
    const Token& last = tokens().back();
    std::string_view line = rest_;
    const bool goes_on = !next_.starts_line || !last.EndsOperand() || TakeLetters(line) == "where";
    if ((goes_on && !last.Is(";")) || IsPointStatement(rest_)) return false;
    if (!result_.formula_in_remarks && LooksLikeFormula(rest_)) result_.formula_in_remarks = next_;
    rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
    return true;
  }

  bool SkipContinuation() {
    const std::optional<std::string_view> next =
        AfterContinuation(rest_, tokens(), next_.is_spaced);
    if (!next) return false;
    rest_ = *next;
    return next_.is_spaced = true;
  }

  void BreakLine() { next_.starts_line = next_.is_spaced = true; }

  bool SkipBlank() {
    if (rest_.front() == '\n' || rest_.front() == '$') {
      BreakLine();
    } else if (rest_.front() == ' ' || (rest_.front() == '~' && result_.is_typeset)) {
      next_.is_spaced = true;
    } else {
      return false;
    }
    result_.is_typeset |= rest_.front() == '$';
    rest_.remove_prefix(1);
    return true;
  }

  bool SkipComment() {
    for (const auto& [opening, closing] : {std::pair("(*", "*)"), std::pair("/*", "*/")}) {
      if (!rest_.starts_with(opening)) continue;
      const std::size_t end = rest_.find(closing, 2);
      if (end == rest_.npos)
        throw ErrorAt(next_, std::string("this comment never ends; add ") + closing);
      if (rest_.substr(0, end).find('\n') != rest_.npos) BreakLine();
      rest_.remove_prefix(end + 2);
      return next_.is_spaced = true;
    }
    const bool is_between = next_.starts_line || tokens().back().IsOneOf({";", ",", ":"});
    const bool is_comment = rest_.starts_with('#') ||
                            (is_between && (rest_.starts_with('%') || rest_.starts_with("//") ||
                                            rest_.starts_with("```"))) ||
                            (rest_.starts_with('%') && result_.format == FileFormat::kBertini) ||
                            (rest_.starts_with("--") && result_.format == FileFormat::kMacaulay2) ||
                            (next_.starts_line && tokens().empty() && IsMacaulay2Heading(rest_));
    if (is_comment) rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
    return is_comment || (is_between && open_.empty() && SkipPreamble(rest_));
  }

  void Scan() {
    const std::string_view start = rest_;
    if (std::optional<std::string> number = TakeNumber(rest_)) {
      EmitSpelled(Kind::kNumber, std::move(*number), start);
    } else if (std::optional<SpelledName> name = TakeName(rest_, next_)) {
      ScanName(std::move(*name), start);
    } else if (IsAlignmentMark() || IsFullStop()) {
      rest_.remove_prefix(1);
    } else if (const std::optional<std::string_view> symbol = TakeSymbol(rest_)) {
      EmitSymbol(*symbol);
    } else if (rest_.front() == '\\') {
      ScanCommand();
    } else if (rest_.front() == '"' || rest_.front() == '\'') {
      ScanString();
    } else if (std::string raised = TakeSuperscript(rest_); !raised.empty()) {
      result_.is_typeset = true;
      EmitSpelled(Kind::kSuperscript, std::move(raised), start);
    } else if (const std::optional<std::string_view> fraction = TakeVulgarFraction(rest_)) {
      EmitDigitFraction(fraction->substr(0, 1), fraction->substr(2));
    } else {
      throw ErrorAt(next_, DescribeStrayCharacter(rest_));
    }
  }

  void ScanName(SpelledName name, std::string_view start) {
    result_.is_typeset |= name.is_typeset;
    EmitSpelled(Kind::kName, std::move(name.text), start);
    if (result_.format == FileFormat::kOwn && open_.empty())
      result_.format = FormatMarkedBy(tokens(), rest_);
    if (result_.format == FileFormat::kBertini && open_.empty()) SkipBertiniSection();
    if (!name.exponent.empty())
      Emit(Kind::kSuperscript, result_.storage.emplace_back(std::move(name.exponent)));
  }

  void ScanString() {
    const std::size_t end = rest_.find_first_of(std::string{rest_.front(), '\n'}, 1);
    if (end == rest_.npos || rest_[end] == '\n')
      throw ErrorAt(next_, DescribeStrayCharacter(rest_));
    Emit(Kind::kString, rest_.substr(1, end - 1));
    rest_.remove_prefix(end + 1);
  }

  /// LaTeX's &, as against the one that joins two constraints.
  bool IsAlignmentMark() {
    if (rest_.front() != '&' || rest_.starts_with("&&")) return false;
    std::string_view after = WithoutSpaces(rest_.substr(1));
    Token following{.text = TakeSymbol(after).value_or("")};
    if (following.text.empty() && after.starts_with('\\'))
      following.text = SymbolOfCommand(TakeLetters(after = after.substr(1))).value_or("");
    return next_.starts_line || tokens().back().IsRelation() || tokens().back().Is(";") ||
           following.IsRelation();
  }

  bool IsFullStop() const {
    if (rest_.front() != '.') return false;
    const std::string_view after = WithoutSpaces(rest_.substr(1));
    return after.empty() || after.front() == '\n' || after.front() == '$' ||
           after.starts_with("\\]") || after.starts_with("\\end");
  }

  void EmitDigitFraction(std::string_view numerator, std::string_view denominator) {
    EmitSymbol("\\frac");
    for (const std::string_view digit : {numerator, denominator}) {
      EmitSymbol("{");
      Emit(Kind::kNumber, digit);
      EmitSymbol("}");
    }
  }

  void ScanCommand() {
    result_.is_typeset = true;
    rest_.remove_prefix(1);
    const std::string_view command = TakeLetters(rest_);
    const Token word{.text = command};
    if (command.empty()) return ScanControlSymbol();
    if (const std::optional<std::string_view> symbol = SymbolOfCommand(command)) {
      const std::string_view digits = WithoutSpaces(rest_).substr(0, 2);
      if (symbol != "\\frac" || std::ranges::count_if(digits, IsDigit) < 2)
        return EmitSymbol(*symbol);
      rest_ = WithoutSpaces(rest_).substr(2);
      EmitDigitFraction(digits.substr(0, 1), digits.substr(1));
    } else if (command == "right" && rest_.starts_with('.')) {
      rest_.remove_prefix(1);
      EmitSymbol("}");
    } else if (word.IsOneOf({"begin", "end"})) {
      SkipEnvironmentMark(command == "begin");
    } else if (word.IsOneOf({"label", "tag"})) {
      TakeBraced(rest_);
    } else if (word.IsOneOf({"quad", "qquad"})) {
      BreakLine();
    } else if (word.IsOneOf(
                   {"sin", "cos", "tan", "cot", "sec", "csc", "min", "max", "exp", "log", "ln"})) {
      next_.is_spaced = true;
      Emit(Kind::kName, command);
    } else if (!word.IsOneOf({"left", "right", "big", "bigl", "bigr", "Big", "Bigl", "Bigr", "bigg",
                              "biggl", "biggr", "displaystyle", "textstyle", "nonumber",
                              "notag"})) {
      throw ErrorAt(next_, "the LaTeX command " + word.Quoted() +
                               " is not understood; write a formula with plain names");
    }
  }

  void SkipEnvironmentMark(bool begins) {
    std::string_view name = TakeBraced(rest_).value_or("");
    if (name.ends_with('*')) name.remove_suffix(1);
    if (!Token{.text = name}.IsOneOf({"equation", "displaymath", "align", "aligned", "gather",
                                      "gathered", "eqnarray", "split", "cases", "array"})) {
      throw ErrorAt(next_, "this LaTeX environment is not understood; write one equation a line");
    }
    if (begins && name == "array") TakeBraced(rest_);
    BreakLine();
  }

  void ScanControlSymbol() {
    const char c = rest_.empty() ? '\0' : rest_.front();
    if (c == '\\' && !open_.empty()) {
      EmitSymbol(";");
    } else if (std::string_view("\\[]()").find(c) != std::string_view::npos) {
      BreakLine();
    } else if (std::string_view(" ,;:!").find(c) != std::string_view::npos) {
      next_.is_spaced = true;
    } else {
      throw ErrorAt(next_, DescribeStrayCharacter("\\"));
    }
    rest_.remove_prefix(1);
  }

  const Limits& limits_;
  TokenizedText result_;
  std::string_view text_;
  std::string_view rest_;
  std::vector<std::size_t> splices_;
  std::size_t splice_ = 0;
  std::size_t located_ = 0;
  std::size_t semicolons_ = 0;
  bool is_after_system_ = false;
  bool has_bars_ = false;
  Token next_;  ///< Where the next token stands.
  std::vector<std::size_t> open_;
};

}  // namespace

Error NestingTooDeep(const Token& at, const Limits& limits) {
  return ErrorAt(at,
                 "nesting is past the limit of " + std::to_string(limits.nesting) +
                     "; name inner parts with let",
                 ErrorKind::kLimit, "NESTING_TOO_DEEP");
}

TokenizedText Tokenize(std::string_view bytes, const Limits& limits) {
  return Lexer(bytes, limits).Run();
}

}  // namespace roadmap
