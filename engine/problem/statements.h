// Where one statement ends and the next begins.
#pragma once

#include <span>
#include <vector>

#include "engine/problem/lexer.h"

namespace roadmap {

struct Statement {
  std::span<const Token> tokens;  ///< Not empty.
  bool is_terminated;             ///< By a semicolon or a colon, and not by a line end alone.
};

/// A statement ends at a semicolon, at Maple's colon or with its line. A line goes on inside
/// brackets, after an operator or a comma, and before an operator that cannot start a statement. In
/// other programs' files, a line end is mere space. Headings and labels are dropped.
std::vector<Statement> SplitStatements(const TokenizedText& text);

/// Whether it starts with "or" or "and" and an operand, and so goes on from the line before unless
/// that word is a variable.
bool StartsWithConnective(const Statement& statement);

/// Whether the two lines may as well be one sum that was broken before a sign.
bool MayContinue(const Statement& first, const Statement& second);

}  // namespace roadmap
