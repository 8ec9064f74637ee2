#include "engine/problem/statements.h"

#include <algorithm>

#include "engine/problem/declarations.h"

namespace roadmap {
namespace {

bool StartsPointStatement(const TokenCursor& cursor) {
  return cursor.Peek().IsKeyword({"point", "points"}) && cursor.Peek(1).IsName();
}

/// "Equations:" on a line of its own, or "f1:" before an equation.
bool StartsWithLabel(const TokenCursor& cursor) {
  const Token& name = cursor.Peek();
  if (!name.IsName() || !cursor.Peek(1).Is(":") || IsDeclarationKeyword(name)) return false;
  if (name.IsKeyword({"point", "points", "let"})) return false;
  return name.text.size() > 3 || !(cursor.Peek(2).starts_line || cursor.Peek(2).IsEnd());
}

/// At the first token of a line, whether the last ends in the operator "or" or "and".
bool FollowsConnective(const TokenCursor& cursor) {
  return cursor.Behind().IsKeyword({"or", "and"}) && cursor.Behind(2).EndsOperand() &&
         !cursor.Behind().starts_line && !cursor.Behind(2).IsAnd() &&
         !IsDeclarationKeyword(cursor.Peek()) && !cursor.Peek().IsKeyword({"dialect"}) &&
         !StartsWithLabel(cursor);
}

/// At the first token of a line.
bool LineGoesOn(const TokenCursor& cursor, FileFormat format) {
  const Token& last = cursor.Behind();
  if (format != FileFormat::kOwn && format != FileFormat::kMacaulay2)
    return !StartsPointStatement(cursor) && !last.IsKeyword({"input"});
  return (last.kind == Token::Kind::kSymbol && !last.Closes() && !last.Is("°")) ||
         cursor.Peek().IsOneOf({"*", "/", "^", "=", "==", "!=", "<=", ">=", ",", "&", "∨"}) ||
         (cursor.Peek().IsKeyword({"where"}) && cursor.Peek(1).IsName() &&
          !cursor.Peek(1).starts_line);
}

/// The number of tokens before the statement's end.
std::size_t StatementLength(TokenCursor cursor, FileFormat format, bool has_unions) {
  const bool declares = IsDeclarationKeyword(cursor.Peek()) || cursor.Peek().IsKeyword({"dialect"});
  bool assigns = false;
  for (std::size_t length = 0;;) {
    const Token& token = cursor.Peek();
    const bool ends_line = cursor.Peek(1).starts_line || cursor.Peek(1).IsEnd();
    const bool ends_heading = length == 1 && IsDeclarationKeyword(cursor.Behind());
    if (token.IsEnd() || token.Is(";") ||
        (token.Is(":") && (assigns || ends_line) && !ends_heading) ||
        (length > 0 && token.starts_line && !LineGoesOn(cursor, format) &&
         (declares || !has_unions || !FollowsConnective(cursor)))) {
      return length;
    }
    assigns |= token.Is(":=");
    length += token.reach + 1;
    cursor.Skip(token.reach + 1);
  }
}

}  // namespace

std::vector<Statement> SplitStatements(const TokenizedText& text) {
  std::vector<Statement> statements;
  std::span<const Token> rest = text.tokens;
  const auto cut = [&](std::size_t length, bool is_terminated) {
    if (length > 0) statements.push_back({rest.first(length), is_terminated});
    rest = rest.subspan(length);
  };
  if (text.format == FileFormat::kMsolve) {
    cut(std::ranges::find_if(rest, &Token::IsNumber) - rest.begin(), true);
    cut(1, true);
  } else if (text.format == FileFormat::kPhcpack) {
    cut(rest[1].starts_line ? 1 : 2, true);
  }
  // Otherwise a line that ends in "and" means the same whether it goes on or not.
  const bool has_unions = std::ranges::any_of(rest, [](const Token& token) {
    return token.IsOneOf({"∨", "¬"}) || token.IsKeyword({"or", "not"});
  });
  while (!rest.empty()) {
    const TokenCursor cursor(rest);
    if (text.format != FileFormat::kBertini && StartsWithLabel(cursor)) {
      rest = rest.subspan(2);
      continue;
    }
    const std::size_t length = StatementLength(cursor, text.format, has_unions);
    const bool is_terminated = cursor.Peek(length).IsOneOf({";", ":"});
    cut(length, is_terminated);
    if (is_terminated) rest = rest.subspan(1);
  }
  return statements;
}

bool StartsWithConnective(const Statement& statement) {
  const TokenCursor cursor(statement.tokens);
  const Token& next = cursor.Peek(1);
  return cursor.Peek().IsKeyword({"or", "and"}) && !next.IsAnd() &&
         (next.IsName() || next.IsNumber() || (next.Opens() && next.is_spaced) ||
          next.IsOneOf({"¬", "|", "√", "\\frac"}));
}

bool MayContinue(const Statement& first, const Statement& second) {
  const TokenCursor above(first.tokens);
  const TokenCursor below(second.tokens);
  const Token& sign = below.Peek();
  if (first.is_terminated || !sign.IsOneOf({"+", "-"})) return false;
  if (above.HasOnLevel(&Token::IsRelation) && below.HasOnLevel(&Token::IsRelation)) return false;
  return sign.Is("+") || below.Peek(1).is_spaced || sign.column > above.Peek().column;
}

}  // namespace roadmap
