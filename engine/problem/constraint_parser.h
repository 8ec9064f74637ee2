// Reads constraints, however they are listed, wrapped and named.
//
//   items  = either { "," either }
//   either = both { "or" both }
//   both   = item { "and" item }
//   item   = sum { relation sum } | "not" item | [ "ideal" | "And" | "Or" ] bracket of items
//          | "Eq(" sum "," sum ")" | "rank" matrix "<" number | the name of a system
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string_view>
#include <vector>

#include "engine/problem/claims.h"
#include "engine/problem/expression_parser.h"

namespace roadmap {

class ConstraintParser {
 public:
  /// In a file that a program wrote, no comma is a decimal one and no constant is a slip.
  ConstraintParser(TokenCursor& cursor, Scope& scope, ExpressionParser& expressions,
                   Problem& problem, bool is_from_program)
      : cursor_(cursor),
        scope_(scope),
        expressions_(expressions),
        problem_(problem),
        is_from_program_(is_from_program) {}

  /// The claims up to a comma, which join the problem, and that comma. They also end after an "and"
  /// if `starts_statement` then holds.
  void ReadItem(const std::function<bool()>& starts_statement);
  void Add(Claim claim) { Conjoin(claims_, std::move(claim)); }
  /// Whether the next tokens are "F = " and a list or a wrapper.
  bool StartsNamedSystem() const;
  /// The right side of an assignment: a polynomial, or a system.
  void ReadDefinition(const Token& name);
  /// If the definitions that nothing uses are all that was stated, they are the constraints.
  /// @throws Error if it is not clear whether they are meant.
  void AdoptUnusedDefinitions();
  /// All that was stated, each of which must hold.
  Claims TakeClaims();

 private:
  struct Definition {
    Token name;
    Claims claims;
    bool is_system;
    bool is_list;
    bool was_used = false;
  };

  void CheckLoneName();
  bool IsVariable(const Token& name) const;
  bool AcceptSeparator(bool is_in_list);
  /// Whether a bracket opens `ahead` tokens on, and the item ends with it.
  bool IsWholeItem(std::size_t ahead) const;
  bool StartsWrapper(std::size_t ahead) const;
  Definition* NamedSystem();
  bool StartsNegation();
  Claim Either(bool is_in_square_list, const std::function<bool()>& starts_statement = {});
  Claim Item(bool is_in_square_list);
  Claim Wrapper();
  Claims List();
  Claim Comparison();
  Claim Inequality();
  Claim Chain(bool is_in_square_list);
  void RequireNoRankSince(std::size_t count, const Token& connective) const;
  void Rank();
  std::vector<StraightLineProgram::Node> MatrixRow();

  TokenCursor& cursor_;
  Scope& scope_;
  ExpressionParser& expressions_;
  Problem& problem_;
  bool is_from_program_;
  Claims claims_;
  bool has_connectives_ = false;          ///< "or" or "not".
  std::optional<Token> not_before_sign_;  ///< The first that was read as a variable.
  std::vector<Definition> definitions_;
  std::map<std::string_view, std::size_t> systems_;
};

}  // namespace roadmap
