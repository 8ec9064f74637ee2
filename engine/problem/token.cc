#include "engine/problem/token.h"

#include "engine/problem/spelling.h"

namespace roadmap {
namespace {

std::string HintAt(const Token& token) {
  if (token.Is(",")) return "; a comma separates items, and decimals take a point";
  if (token.Is("..")) return "; write out every term";
  if (token.kind == Token::Kind::kString) return "; remove the quotes";
  if (token.Is("¬")) return "; write != for 'not equal', and a factorial as its value";
  return "";
}

}  // namespace

bool Token::IsKeyword(std::initializer_list<std::string_view> keywords) const {
  return IsName() && std::ranges::any_of(keywords, [&](std::string_view keyword) {
           return std::ranges::equal(text, keyword, [](char a, char b) {
             return a == b || (IsLetter(b) && a == b - 'a' + 'A');
           });
         });
}

bool Token::IsInteger() const { return IsNumber() && std::ranges::all_of(text, IsDigit); }

std::string Token::Quoted() const {
  if (IsEnd()) return "the end of the statement";
  if (kind == Kind::kString) return "text in quotes";
  return "'" + std::string(text.substr(0, 40)) + "'";
}

std::string Located(const Token& token, const std::string& message) {
  return "line " + std::to_string(token.line) + ", column " + std::to_string(token.column) + ": " +
         message;
}

Error ErrorAt(const Token& token, const std::string& message, ErrorKind kind,
              const std::string& reason) {
  return {kind, reason, Located(token, message)};
}

TokenCursor::TokenCursor(std::span<const Token> tokens) : tokens_(tokens) {
  if (tokens.empty()) return;
  end_.line = tokens.back().line;
  end_.column = tokens.back().column + tokens.back().text.size();
}

const Token& TokenCursor::Peek(std::size_t ahead) const {
  return position_ + ahead < tokens_.size() ? tokens_[position_ + ahead] : end_;
}

const Token& TokenCursor::Behind(std::size_t back) const {
  return back <= position_ && position_ - back < tokens_.size() ? tokens_[position_ - back] : end_;
}

const Token& TokenCursor::Take() {
  ++position_;
  return Behind();
}

bool TokenCursor::Accept(std::string_view text) {
  if (!Peek().Is(text)) return false;
  ++position_;
  return true;
}

void TokenCursor::Expect(std::string_view text) {
  if (!Accept(text)) throw Unexpected("'" + std::string(text) + "'");
}

void TokenCursor::ExpectClosing(std::string_view expected) {
  if (!Peek().Closes()) throw Unexpected(std::string(expected));
  Take();
}

void TokenCursor::ExpectEnd() const {
  if (!AtEnd()) throw Unexpected("the end of the statement");
}

Error TokenCursor::Unexpected(const std::string& expected) const {
  return ErrorAt(Peek(), "expected " + expected + " but found " + Peek().Quoted() + HintAt(Peek()));
}

}  // namespace roadmap
