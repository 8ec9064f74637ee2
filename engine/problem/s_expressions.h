// The bracketed lists in which an SMT-LIB file is written.
#pragma once

#include <deque>
#include <string_view>
#include <vector>

#include "engine/problem/token.h"

namespace roadmap {

/// A word, or a list and its opening bracket.
struct SExpression {
  Token token;
  std::vector<const SExpression*> items = {};

  bool IsList() const { return token.kind == Token::Kind::kSymbol; }
  /// Whether it is a list that starts with this word.
  bool Applies(std::string_view word) const {
    return !items.empty() && items.front()->token.IsName() && items.front()->token.Is(word);
  }
};

/// Lists may be nested to any depth, so all are owned by one flat store.
class SExpressions {
 public:
  /// The text must outlive this. A symbol between bars loses them.
  /// @throws Error with the line and column of a fault.
  explicit SExpressions(std::string_view text);

  const std::vector<const SExpression*>& top() const { return top_; }

 private:
  std::deque<SExpression> store_;
  std::vector<const SExpression*> top_;
};

/// After any comments, whether it starts with a bracket and a command of SMT-LIB.
bool StartsAsSmtLib(std::string_view text);

}  // namespace roadmap
