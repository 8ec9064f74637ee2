// The words of a problem, and a cursor over them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>

#include "engine/runtime/error.h"

namespace roadmap {

struct Token {
  enum class Kind : std::uint8_t { kName, kNumber, kSymbol, kSuperscript, kString, kEnd };

  /// In one spelling of the many: "^" for "**", "theta_1" for "θ₁", "-2" for the superscript "⁻²".
  std::string_view text;
  std::uint32_t line = 1;
  std::uint32_t column = 1;
  std::uint32_t reach = 0;  ///< For an opening bracket, how many tokens further it closes.
  Kind kind = Kind::kEnd;
  bool is_spaced = false;  ///< Space or a line end comes before it.
  bool starts_line = false;

  bool Is(std::string_view word) const { return kind != Kind::kString && text == word; }
  bool IsOneOf(std::initializer_list<std::string_view> words) const {
    return kind != Kind::kString && std::ranges::find(words, text) != words.end();
  }
  /// In any case. @pre The keywords are in lower case.
  bool IsKeyword(std::initializer_list<std::string_view> keywords) const;
  bool IsName() const { return kind == Kind::kName; }
  bool IsNumber() const { return kind == Kind::kNumber; }
  bool IsInteger() const;
  bool IsEnd() const { return kind == Kind::kEnd; }
  bool Opens() const { return reach > 0; }
  bool Closes() const { return IsOneOf({")", "]", "}"}); }
  /// Whether an operator may come next.
  bool EndsOperand() const {
    return IsName() || IsNumber() || Closes() || Is("°") || kind == Kind::kSuperscript;
  }
  /// "or" or "and", in any spelling. Where an operand is due, the words are names.
  bool IsOr() const { return Is("∨") || IsKeyword({"or"}); }
  bool IsAnd() const { return Is("&") || IsKeyword({"and"}); }
  bool IsRelation() const { return IsOneOf({"=", "==", "!=", "<", "<=", ">", ">="}); }
  /// For messages.
  std::string Quoted() const;
};

/// The message after the token's line and column.
std::string Located(const Token& token, const std::string& message);
Error ErrorAt(const Token& token, const std::string& message, ErrorKind kind = ErrorKind::kBadInput,
              const std::string& reason = "SYNTAX_ERROR");

/// Beyond its tokens it sees one of kind kEnd.
class TokenCursor {
 public:
  explicit TokenCursor(std::span<const Token> tokens = {});

  bool AtEnd() const { return position_ >= tokens_.size(); }
  const Token& Peek(std::size_t ahead = 0) const;
  const Token& Behind(std::size_t back = 1) const;
  const Token& Take();
  void Skip(std::size_t count) { position_ += count; }
  /// Takes the next token if it has this text.
  bool Accept(std::string_view text);
  void Expect(std::string_view text);
  /// Takes a closing bracket of any kind. The error names what was `expected`.
  void ExpectClosing(std::string_view expected);
  void ExpectEnd() const;
  /// An error at the next token, which is not what was `expected`.
  Error Unexpected(const std::string& expected) const;

  /// Whether a token from `ahead` on satisfies `test`, outside further brackets and before the one
  /// that is open there closes.
  template <class Test>
  bool HasOnLevel(Test test, std::size_t ahead = 0) const {
    for (; !Peek(ahead).IsEnd() && !Peek(ahead).Closes(); ahead += Peek(ahead).reach + 1) {
      if (std::invoke(test, Peek(ahead))) return true;
    }
    return false;
  }

 private:
  std::span<const Token> tokens_;
  std::size_t position_ = 0;
  Token end_;
};

}  // namespace roadmap
