#include "engine/problem/bars.h"

#include <algorithm>
#include <cstdint>

namespace roadmap {
namespace {

/// Whether no expression goes on through it.
bool IsBetweenExpressions(const Token& token) {
  return token.IsRelation() || token.IsOneOf({"&", "∨", "¬", ";", ":", ":="}) ||
         token.IsKeyword({"or", "and"}) || token.IsOneOf({"Eq", "Ne", "Lt", "Le", "Gt", "Ge"});
}

class BarReader {
 public:
  explicit BarReader(std::span<const Token> tokens) : cursor_(tokens) {}

  std::vector<Token> Run() && {
    while (!cursor_.AtEnd()) {
      const Token& token = cursor_.Peek();
      if (token.Is("|")) {
        ReadBar();
        continue;
      }
      if (IsInsideBars() && (token.Closes() || token.IsRelation())) throw NeverClosed();
      if (token.Opens()) open_.push_back({result_.size(), false});
      result_.push_back(cursor_.Take());
      if (token.Closes()) Close();
    }
    if (IsInsideBars()) throw NeverClosed();
    return std::move(result_);
  }

 private:
  struct Opening {
    std::size_t index;
    bool is_bar;
  };

  bool IsInsideBars() const { return !open_.empty() && open_.back().is_bar; }

  Error NeverClosed() const {
    return ErrorAt(result_[open_.back().index],
                   "this bar is never closed; write abs(...) for an absolute value, and 'or' for a "
                   "union");
  }

  static Error Ambiguous(const Token& bar) {
    return ErrorAt(bar, "these bars can be paired in two ways; write abs(...), or * for a product");
  }

  void Close() {
    const std::size_t opening = open_.back().index;
    result_[opening].reach = static_cast<std::uint32_t>(result_.size() - 1 - opening);
    open_.pop_back();
  }

  void Emit(Token token, std::string_view text) {
    token.text = text;
    result_.push_back(token);
  }

  bool FollowsOperand() const {
    if (result_.empty()) return false;
    const Token& last = result_.back();
    return last.EndsOperand() && !last.IsKeyword({"or", "and", "not"});
  }

  /// Whether another bar follows the next token within the same expression.
  bool HasPartner() const {
    for (std::size_t ahead = 1, depth = 0;; ++ahead) {
      const Token& token = cursor_.Peek(ahead);
      if (token.IsEnd() || IsBetweenExpressions(token)) return false;
      if (depth == 0 && (token.Closes() || token.Is(",") || token.starts_line)) return false;
      if (depth == 0 && token.Is("|")) return true;
      if (token.Opens()) ++depth;
      if (token.Closes()) --depth;
    }
  }

  /// At a bar after an operand, outside other bars.
  bool JoinsClaims() const {
    const Token& next = cursor_.Peek(1);
    if (!next.Is("|")) return !HasPartner();
    // A new line may also start with ||x| - 1|.
    return !cursor_.Peek().starts_line || next.is_spaced || cursor_.Peek(2).is_spaced ||
           cursor_.Peek(2).Opens();
  }

  void ReadBar() {
    Token bar = cursor_.Peek();
    const Token& next = cursor_.Peek(1);
    if (FollowsOperand() && IsInsideBars()) {
      // As in |2|x| - 1|.
      if ((next.IsName() || next.IsNumber() || next.Opens()) && !next.starts_line && HasPartner())
        throw Ambiguous(bar);
      Emit(bar, ")");
      Close();
    } else if (FollowsOperand() && JoinsClaims()) {
      Emit(bar, "∨");
      if (next.Is("|") && !next.is_spaced) cursor_.Take();
    } else {
      if (FollowsOperand() && !bar.starts_line && next.IsOneOf({"+", "-"})) throw Ambiguous(bar);
      Emit(bar, "|");
      open_.push_back({result_.size(), true});
      bar.is_spaced = bar.starts_line = false;
      Emit(bar, "(");
    }
    cursor_.Take();
  }

  TokenCursor cursor_;
  std::vector<Token> result_;
  std::vector<Opening> open_;
};

}  // namespace

std::vector<Token> WithBarsResolved(std::span<const Token> tokens) {
  return BarReader(tokens).Run();
}

}  // namespace roadmap
