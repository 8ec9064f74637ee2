#include "engine/problem/constraint_parser.h"

#include <algorithm>
#include <string>
#include <utility>

namespace roadmap {
namespace {

/// For a relation's sign, or SymPy's name for it.
std::optional<Relation> RelationOf(const Token& token) {
  if (token.IsOneOf({"=", "==", "Eq", "Equal"})) return Relation::kEqual;
  if (token.IsOneOf({"!=", "Ne", "Unequal"})) return Relation::kNotEqual;
  if (token.IsOneOf({"<", "Lt", "Less"})) return Relation::kLess;
  if (token.IsOneOf({"<=", "Le", "LessEqual"})) return Relation::kLessOrEqual;
  if (token.IsOneOf({">", "Gt", "Greater"})) return Relation::kGreater;
  if (token.IsOneOf({">=", "Ge", "GreaterEqual"})) return Relation::kGreaterOrEqual;
  return std::nullopt;
}

bool HasEquation(const Claim& claim) {
  return claim.kind == Clause::Kind::kAtom ? claim.relation == Relation::kEqual
                                           : std::ranges::any_of(claim.parts, HasEquation);
}

bool IsComma(const Token& token) { return token.Is(","); }

bool IsSeparator(const Token& token) {
  return token.IsEnd() || token.Closes() || token.IsOneOf({",", ";"}) || token.IsAnd() ||
         token.IsOr();
}

}  // namespace

bool ConstraintParser::AcceptSeparator(bool is_in_list) {
  const Token& separator = cursor_.Peek();
  if (separator.IsEnd() || separator.Closes()) return false;
  if (!IsSeparator(separator)) throw cursor_.Unexpected("an operator or the end of the statement");
  const bool is_among_digits = separator.Is(",") && cursor_.Behind().IsInteger() &&
                               cursor_.Peek(1).IsInteger() && !cursor_.Peek(1).is_spaced &&
                               !cursor_.Behind(2).Is("^");
  // Programs print lists without spaces, but never add or subtract 0.
  const bool is_doubtful =
      !is_in_list || (cursor_.Behind().Is("0") && !cursor_.Behind(2).IsRelation());
  if (is_among_digits && is_doubtful && !is_from_program_) {
    throw ErrorAt(separator,
                  "this comma may be part of a number; decimals take a point, thousands no mark, "
                  "and a comma between two equations a space after it");
  }
  scope_.style().is_pasted = true;
  cursor_.Take();
  while (cursor_.Accept(";") || cursor_.Accept("&")) {
  }
  return !cursor_.AtEnd() && !cursor_.Peek().Closes();
}

bool ConstraintParser::IsWholeItem(std::size_t ahead) const {
  const Token& opening = cursor_.Peek(ahead);
  return opening.Opens() && IsSeparator(cursor_.Peek(ahead + opening.reach + 1));
}

bool ConstraintParser::StartsWrapper(std::size_t ahead) const {
  const Token& name = cursor_.Peek(ahead);
  if (name.IsKeyword({"or", "implies", "inequality"}) && cursor_.Peek(ahead + 1).starts_line)
    return false;
  return name.IsName() && IsWholeItem(ahead + 1) && !scope_.IsStated(name.text) &&
         (RelationOf(name) ||
          name.IsKeyword({"ideal", "and", "or", "system", "list", "implies", "inequality"}));
}

bool ConstraintParser::StartsNamedSystem() const {
  const bool is_list =
      IsWholeItem(2) && (!cursor_.Peek(2).Is("(") || cursor_.HasOnLevel(IsComma, 3));
  return cursor_.Peek(1).Is("=") && (is_list || StartsWrapper(2));
}

ConstraintParser::Definition* ConstraintParser::NamedSystem() {
  const auto found = systems_.find(cursor_.Peek().text);
  return cursor_.Peek().IsName() && found != systems_.end() ? &definitions_[found->second]
                                                            : nullptr;
}

void ConstraintParser::CheckLoneName() {
  const Token& name = cursor_.Peek();
  if (!name.IsName() || !IsSeparator(cursor_.Peek(1)) || is_from_program_ || NamedSystem()) return;
  const bool is_new = scope_.Find(name.text) == nullptr;
  if ((cursor_.Peek(1).Is(",") || cursor_.Behind().Is(",")) && (is_new || IsVariable(name))) {
    throw ErrorAt(name, name.Quoted() +
                            " alone would mean that it is 0; write each constraint in "
                            "full, as 'x > 0, y > 0', or put 'variables' before a list of names");
  }
  if (is_new && name.text.size() > 3)
    scope_.Doubt(name, name.Quoted() + " alone means a variable that is 0; start a title with #");
}

bool ConstraintParser::IsVariable(const Token& name) const {
  const Value* value = scope_.Find(name.text);
  return std::ranges::any_of(problem_.axes,
                             [&](const Axis& axis) { return scope_.Find(axis.name) == value; });
}

void ConstraintParser::ReadItem(const std::function<bool()>& starts_statement) {
  const std::size_t count = claims_.size();
  Add(Either(false, starts_statement));
  if (cursor_.Behind().IsAnd() && (cursor_.AtEnd() || starts_statement())) return;
  const auto is_less = [](const Token& token) { return token.IsOneOf({"<", "<="}); };
  if (claims_.size() == count + 1 && cursor_.Behind(3).IsNumber() && is_less(cursor_.Behind(2)) &&
      cursor_.Behind().IsName() && cursor_.Peek().Is(",") && cursor_.Peek(1).IsName() &&
      is_less(cursor_.Peek(2))) {
    throw ErrorAt(cursor_.Peek(),
                  "'0 < x, y < 1' may bound each variable on one side or on both; "
                  "write one constraint a line");
  }
  AcceptSeparator(false);
}

void ConstraintParser::RequireNoRankSince(std::size_t count, const Token& connective) const {
  if (problem_.ranks.size() == count) return;
  throw ErrorAt(connective,
                "a rank condition cannot stand under 'or' or 'not'; write out its minors");
}

Claim ConstraintParser::Either(bool is_in_square_list,
                               const std::function<bool()>& starts_statement) {
  const Token& first = cursor_.Peek();
  const std::size_t ranks = problem_.ranks.size();
  Claims alternatives;
  Claims all;
  while (true) {
    if (starts_statement) CheckLoneName();
    all.push_back(Item(is_in_square_list));
    if (cursor_.Peek().IsOr()) {
      cursor_.Take();
      alternatives.push_back(AllOf(std::exchange(all, {})));
    } else if (!cursor_.Peek().IsAnd() || !AcceptSeparator(true) ||
               (starts_statement && starts_statement())) {
      break;
    }
  }
  alternatives.push_back(AllOf(std::move(all)));
  if (alternatives.size() > 1) {
    has_connectives_ = true;
    RequireNoRankSince(ranks, first);
  }
  return AnyOf(std::move(alternatives));
}

bool ConstraintParser::StartsNegation() {
  const Token& word = cursor_.Peek();
  if (!word.IsKeyword({"not"}) || scope_.MayBeFactors(word.text)) return word.Is("¬");
  const Token& next = cursor_.Peek(1);
  if (next.IsOneOf({"+", "-"})) {
    // Where names need no declaration, "not - x > 0" has always been a difference.
    if (scope_.IsClosed()) return true;
    if (!not_before_sign_) not_before_sign_ = word;
    return false;
  }
  return !IsSeparator(next) && (next.IsName() || next.IsNumber() || next.Opens() ||
                                next.IsOneOf({"¬", "|", "√", "∛", "∜", "\\frac"}));
}

Claim ConstraintParser::Item(bool is_in_square_list) {
  if (StartsNegation()) {
    const Token& word = cursor_.Peek();
    const std::size_t ranks = problem_.ranks.size();
    bool negates = false;
    for (; StartsNegation(); cursor_.Take()) negates = !negates;
    Claim claim = Item(is_in_square_list);
    RequireNoRankSince(ranks, word);
    has_connectives_ = true;
    return negates ? Negated(std::move(claim)) : std::move(claim);
  }
  if (IsWholeItem(0)) return AllOf(List());
  if (cursor_.Peek().IsKeyword({"rank"}) && cursor_.Peek(1).Opens() && cursor_.Peek(2).Opens()) {
    Rank();
    return {};
  }
  if (StartsWrapper(0)) return Wrapper();
  Definition* system = NamedSystem();
  if (system == nullptr) return Chain(is_in_square_list);
  // Repeats could double the constraints with each line.
  if (std::exchange(system->was_used, true))
    throw ErrorAt(cursor_.Peek(), system->name.Quoted() + " is used twice; use it once");
  cursor_.Take();
  return AllOf(std::move(system->claims));
}

Claim ConstraintParser::Wrapper() {
  scope_.style().is_pasted = true;
  if (RelationOf(cursor_.Peek())) return Comparison();
  const Token& name = cursor_.Take();
  if (name.IsKeyword({"inequality"})) return Inequality();
  const std::size_t ranks = problem_.ranks.size();
  Claims parts = List();
  if (!name.IsKeyword({"or", "implies"})) return AllOf(std::move(parts));
  RequireNoRankSince(ranks, name);
  has_connectives_ = true;
  if (name.IsKeyword({"implies"})) {
    if (parts.size() != 2) throw ErrorAt(name, name.Quoted() + " takes two arguments");
    parts.front() = Negated(std::move(parts.front()));
  }
  return AnyOf(std::move(parts));
}

Claims ConstraintParser::List() {
  const bool is_explicit = is_from_program_ || cursor_.Behind().IsKeyword({"ideal"});
  const Token& opening = cursor_.Take();
  scope_.style().is_pasted |= !opening.Is("(");
  scope_.style().calls_take_square_brackets |=
      opening.Is("{") && cursor_.HasOnLevel([](const Token& token) { return token.Is("=="); });
  Claims items;
  std::size_t variables = 0;
  do {
    const bool is_name = cursor_.Peek().IsName() && IsSeparator(cursor_.Peek(1)) &&
                         !cursor_.Peek(1).IsOr() && !NamedSystem();
    const Token& name = cursor_.Peek();
    items.push_back(Either(opening.Is("[")));
    if (is_name && IsVariable(name)) ++variables;
  } while (AcceptSeparator(true));
  cursor_.Take();
  // One expression in round brackets starts where they do.
  if (items.size() == 1 && opening.Is("(")) items[0].place.line = opening.line;
  if (items.size() > 1 && variables == items.size() && !is_explicit) {
    throw ErrorAt(opening,
                  "a list of variables would set each to 0; write '= 0' if that is meant, "
                  "or declare them with 'variables'");
  }
  return items;
}

Claim ConstraintParser::Comparison() {
  const Token& name = cursor_.Take();
  cursor_.Take();
  Value left = expressions_.Sum();
  cursor_.Expect(",");
  Value right = expressions_.Sum();
  cursor_.ExpectClosing("a closing bracket");
  return Compared(std::move(left), *RelationOf(name), std::move(right), name);
}

/// Mathematica's Inequality[0, Less, x, LessEqual, 1], from its bracket.
Claim ConstraintParser::Inequality() {
  const Token& opening = cursor_.Take();
  Claims links;
  Value left = expressions_.Sum();
  do {
    cursor_.Expect(",");
    const std::optional<Relation> relation = RelationOf(cursor_.Peek());
    if (!relation) throw cursor_.Unexpected("a relation such as Less");
    cursor_.Take();
    cursor_.Expect(",");
    links.push_back(Compared(std::move(left), *relation, expressions_.Sum(), opening));
    left = links.back().right;
  } while (!cursor_.Peek().Closes());
  cursor_.Take();
  return AllOf(std::move(links));
}

Claim ConstraintParser::Chain(bool is_in_square_list) {
  const Token& first = cursor_.Peek();
  ArithmeticBuilder& build = expressions_.builder();
  Value left = expressions_.Sum(is_in_square_list);
  if (!cursor_.Peek().IsRelation()) {
    if (!is_from_program_ && build.IsConstant(left)) {
      scope_.Doubt(first,
                   "a number alone would mean that it is 0; if it belongs to the line before, end "
                   "that in an operator, and if it follows a decimal comma, write a point");
    }
    return Compared(std::move(left), Relation::kEqual, build.Constant(0), first);
  }
  Claims links;
  while (cursor_.Peek().IsRelation()) {
    const Relation relation = *RelationOf(cursor_.Take());
    links.push_back(
        Compared(std::move(left), relation, expressions_.Sum(is_in_square_list), first));
    left = links.back().right;
  }
  return AllOf(std::move(links));
}

std::vector<StraightLineProgram::Node> ConstraintParser::MatrixRow() {
  if (!cursor_.Peek().IsOneOf({"[", "{"})) throw cursor_.Unexpected("'[' and a row of the matrix");
  const bool is_square = cursor_.Take().Is("[");
  std::vector<StraightLineProgram::Node> row;
  do {
    const Token& first = cursor_.Peek();
    row.push_back(expressions_.builder().Written(expressions_.Sum(is_square), first));
  } while (cursor_.Accept(","));
  cursor_.ExpectClosing("',' or ']'");
  return row;
}

void ConstraintParser::Rank() {
  RankCondition condition{{}, 0, cursor_.Take().line};
  const bool is_call = cursor_.Accept("(");
  cursor_.Take();
  do {
    const Token& opening = cursor_.Peek();
    const std::size_t entries = condition.rows.emplace_back(MatrixRow()).size();
    if (entries != condition.rows.front().size()) {
      throw ErrorAt(opening, "this row has " + std::to_string(entries) +
                                 " entries, but the first has " +
                                 std::to_string(condition.rows.front().size()));
    }
  } while (cursor_.Accept(","));
  cursor_.ExpectClosing("',' or ']'");
  if (is_call) cursor_.Expect(")");
  const bool is_strict = cursor_.Accept("<");
  if (!is_strict && !cursor_.Accept("<=")) throw cursor_.Unexpected("'<' or '<='");
  const Token& number = cursor_.Peek();
  const Rational bound = expressions_.Constant() + Rational(is_strict ? 0 : 1);
  const std::size_t full = std::min(condition.rows.size(), condition.rows.front().size());
  for (std::size_t size = 1; size <= full; ++size) {
    if (bound == Rational(static_cast<slong>(size))) condition.bound = size;
  }
  if (condition.bound == 0) {
    throw ErrorAt(number, "expected 'rank [...] < r' with a whole number r from 1 to " +
                              std::to_string(full) + ", the matrix's smaller side");
  }
  problem_.ranks.push_back(std::move(condition));
}

void ConstraintParser::ReadDefinition(const Token& name) {
  scope_.style().is_pasted = true;
  const bool is_list =
      (IsWholeItem(0) && !cursor_.Peek().Is("(")) || cursor_.HasOnLevel(IsComma) ||
      (IsWholeItem(0) && cursor_.HasOnLevel(IsComma, 1)) ||
      (StartsWrapper(0) && !RelationOf(cursor_.Peek()) && !cursor_.Peek().IsKeyword({"or"}));
  const bool is_system = is_list || StartsWrapper(0) || NamedSystem() ||
                         cursor_.HasOnLevel(&Token::IsRelation) || StartsNegation() ||
                         (IsWholeItem(0) && cursor_.HasOnLevel(&Token::IsRelation, 1));
  Definition definition{name, {}, is_system, is_list};
  if (is_system) {
    do {
      Conjoin(definition.claims, Either(false));
    } while (AcceptSeparator(true));
    if (scope_.Find(name.text) != nullptr ||
        !systems_.emplace(name.text, definitions_.size()).second)
      throw ErrorAt(name, name.Quoted() + " is already in use; choose another name");
  } else {
    const Value value = expressions_.Sum();
    scope_.Define(name, value);
    ArithmeticBuilder& build = expressions_.builder();
    if (!value.turns.empty() || build.IsConstant(value)) return;
    definition.claims = {Compared(value, Relation::kEqual, build.Constant(0), name)};
  }
  definitions_.push_back(std::move(definition));
}

void ConstraintParser::AdoptUnusedDefinitions() {
  std::erase_if(definitions_, [&](const Definition& definition) {
    return definition.is_system ? definition.was_used : scope_.WasUsed(definition.name.text);
  });
  const bool has_equations = std::ranges::any_of(claims_, HasEquation);
  const bool has_list = std::ranges::any_of(definitions_, &Definition::is_list);
  for (Definition& definition : definitions_) {
    if ((has_list && definitions_.size() > 1) || (has_equations && !definition.is_system)) {
      throw ErrorAt(definition.name,
                    definition.name.Quoted() +
                        " is defined but never used, so it may or may not be "
                        "a constraint; remove it, or list the names that are meant on a last line");
    }
    Add(AllOf(std::move(definition.claims)));
  }
}

Claims ConstraintParser::TakeClaims() {
  if (not_before_sign_ && has_connectives_) {
    throw ErrorAt(*not_before_sign_,
                  "'not' before a sign may be a variable; put what it denies in brackets, or "
                  "declare the variables");
  }
  return std::move(claims_);
}

}  // namespace roadmap
