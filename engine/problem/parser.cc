#include "engine/problem/parser.h"

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "engine/arithmetic/decimal.h"
#include "engine/formula/constant_sign.h"
#include "engine/problem/assembly.h"
#include "engine/problem/constraint_parser.h"
#include "engine/problem/family_parser.h"
#include "engine/problem/file_formats.h"
#include "engine/problem/polynomial_form.h"
#include "engine/problem/smtlib.h"
#include "engine/problem/statements.h"

namespace roadmap {
namespace {

class Parser {
 public:
  Parser(std::string_view text, const Limits& limits)
      : limits_(limits), text_(Tokenize(text, limits)), statements_(SplitStatements(text_)) {
    scope_.style() = {text_.is_pasted || text_.is_typeset, text_.is_typeset,
                      text_.format == FileFormat::kSingular};
  }

  Problem Read() && {
    ReadHeader();
    ReadDeclarations();
    FindListedNames();
    const Statement* open_ended = nullptr;
    for (std::size_t i = 0; i < statements_.size(); ++i) {
      Statement& statement = statements_[i];
      for (; i + 1 < statements_.size() && GoesOn(statement, statements_[i + 1]); ++i) {
        const Statement& next = statements_[i + 1];
        statement = {{statement.tokens.begin(), next.tokens.end()}, next.is_terminated};
      }
      if (open_ended != nullptr && MayContinue(*open_ended, statement)) {
        scope_.Doubt(statement.tokens.front(),
                     "this line may be a new statement or go on from the last; end the last in "
                     "the operator to join them, or in a semicolon to part them");
      }
      const std::size_t points = problem_.point_statements.size();
      for (cursor_ = TokenCursor(statement.tokens); !cursor_.AtEnd();) ReadStatement();
      open_ended = problem_.point_statements.size() == points ? &statement : nullptr;
    }
    Finish();
    return std::move(problem_);
  }

 private:
  bool GoesOn(const Statement& statement, const Statement& next) const {
    if (!StartsWithConnective(next) || statement.tokens.end() != next.tokens.begin()) return false;
    const std::string_view word = next.tokens.front().text;
    const auto head = statement.tokens.first(std::min<std::size_t>(2, statement.tokens.size()));
    return !scope_.MayBeFactors(word) && std::ranges::count(head, word, &Token::text) == 0;
  }

  /// Removes what comes before the polynomials in another program's file.
  void ReadHeader() {
    std::size_t length = 0;
    if (text_.format == FileFormat::kMsolve) {
      TokenCursor names(statements_[0].tokens);
      declarations_.push_back({ReadNames(names, limits_)});
      RequireCharacteristicZero(statements_[1].tokens.front());
      length = 2;
    } else if (text_.format == FileFormat::kPhcpack) {
      length = 1;
    } else if (const std::size_t count = PhcpackEquationCount(text_.tokens);
               count > 0 && std::ranges::any_of(statements_, &Statement::is_terminated)) {
      throw WrongPhcpackCount();
    }
    statements_.erase(statements_.begin(),
                      statements_.begin() + static_cast<std::ptrdiff_t>(length));
  }

  Error WrongPhcpackCount() const {
    return ErrorAt(text_.tokens.front(),
                   "in PHCpack's format this line counts the polynomials, each ending in ';', and "
                   "then the unknowns if they are more or fewer; correct it or remove it");
  }

  /// Declarations hold for the whole text, wherever they stand.
  void ReadDeclarations() {
    std::vector<Statement> others;
    for (const Statement& statement : statements_) {
      const TokenCursor cursor(statement.tokens);
      if (cursor.Peek().IsKeyword({"dialect"}) && cursor.Peek(1).IsName()) {
        if (!cursor.Peek(1).IsKeyword({"singular"}) || !cursor.Peek(2).IsEnd())
          throw ErrorAt(cursor.Peek(1), "the only dialect is 'singular'; others need no such line");
        scope_.style().has_short_monomials = true;
      } else if (std::optional<Declaration> declaration = ReadDeclaration(cursor, limits_)) {
        is_script_ |= declaration->is_script;
        declarations_.push_back(std::move(*declaration));
      } else {
        others.push_back(statement);
      }
    }
    statements_ = std::move(others);
    const auto lists = [&](const DeclaredName& name, bool of_angles) {
      return std::ranges::any_of(declarations_, [&](const Declaration& other) {
        return other.of_angles == of_angles &&
               std::ranges::count(other.names, name.text, &DeclaredName::text) > 0;
      });
    };
    for (const Declaration& declaration : declarations_) {
      if (!declaration.of_angles) scope_.Close();
      for (const DeclaredName& name : declaration.names) {
        // An angle that is also among the variables takes its place from there.
        if (!declaration.of_angles || !lists(name, false)) scope_.Declare(name, lists(name, true));
      }
    }
  }

  /// Finds the f and g of a statement that ends in "[f, g]", for which "f = ..." is an assignment.
  void FindListedNames() {
    for (const Statement& statement : statements_) {
      if (statement.tokens.front().IsKeyword({"point", "points", "rank"})) continue;
      TokenCursor cursor(statement.tokens);
      if (cursor.Peek(1).IsOneOf({"=", ":="})) cursor.Skip(2);
      if (cursor.Peek().IsKeyword({"ideal", "system"})) cursor.Take();
      while (cursor.Peek().Opens()) cursor.Take();
      if (!cursor.Behind().Opens() || !cursor.Peek(1).Is(",")) continue;
      do {
        if (cursor.Peek(1).Is(",") || cursor.Peek(1).Closes()) listed_.insert(cursor.Take().text);
      } while (cursor.Accept(","));
    }
  }

  /// A keyword is one only at the start of a statement and before a name, so it can name a
  /// variable.
  void ReadStatement() {
    const Token& first = cursor_.Peek();
    const bool names_something = cursor_.Peek(cursor_.Peek(1).Is(":") ? 2 : 1).IsName();
    if (names_something && first.IsKeyword({"point", "points"})) {
      ReadPoint();
    } else if (names_something && first.IsKeyword({"let"})) {
      cursor_.Take();
      cursor_.Accept(":");
      ReadLet();
    } else if (text_.format == FileFormat::kBertini && ReadBertiniStatement()) {
      return;
    } else if (names_something && first.IsOneOf({"poly", "ideal", "number", "int"}) &&
               cursor_.Peek(2).Is("=") && !scope_.IsStated(first.text)) {
      cursor_.Take();
      ReadAssignment();
    } else if (StartsAssignment()) {
      ReadAssignment();
    } else {
      return constraints_.ReadItem([this] { return StartsOtherStatement(); });
    }
    if (!cursor_.Accept(",")) cursor_.ExpectEnd();
  }

  bool StartsOtherStatement() const {
    const bool names_something = cursor_.Peek(cursor_.Peek(1).Is(":") ? 2 : 1).IsName();
    return (names_something && cursor_.Peek().IsKeyword({"point", "points", "let"})) ||
           StartsAssignment();
  }

  bool StartsAssignment() const {
    if (!cursor_.Peek().IsName()) return false;
    if (cursor_.Peek(1).Is(":=")) return true;
    const std::string_view name = cursor_.Peek().text;
    if (!cursor_.Peek(1).Is("=") || scope_.Find(name) != nullptr) return false;
    return constraints_.StartsNamedSystem() || listed_.contains(name) ||
           (is_script_ && !scope_.IsStated(name));
  }

  void ReadAssignment() {
    const Token& name = cursor_.Take();
    cursor_.Take();
    constraints_.ReadDefinition(name);
  }

  void ReadLet() {
    const Token& name = cursor_.Take();
    if (!cursor_.Accept(":=")) cursor_.Expect("=");
    scope_.Define(name, expressions_.Sum());
  }

  bool ReadBertiniStatement() {
    const Token& first = cursor_.Peek();
    if (cursor_.Peek(1).IsEnd() && first.IsKeyword({"input"})) {
      cursor_.Take();
    } else if (cursor_.Peek(1).Is("=")) {
      ReadLet();
    } else if (first.IsOneOf({"function", "constant", "subfunction"})) {
      cursor_.Take();
      for (DeclaredName& name : ReadNames(cursor_, limits_)) {
        if (first.Is("function")) bertini_functions_.push_back(std::move(name));
      }
    } else if (cursor_.Peek(1).IsName() && scope_.Find(first.text) == nullptr) {
      throw ErrorAt(first, "Bertini's " + first.Quoted() +
                               " does not state a real affine set; "
                               "use variable_group, and give each parameter a value as a constant");
    } else {
      return false;
    }
    cursor_.ExpectEnd();
    return true;
  }

  void ReadPoint() {
    const bool is_family =
        cursor_.Take().IsKeyword({"points"}) ||
        cursor_.HasOnLevel([](const Token& t) { return t.IsKeyword({"where"}); }, 1);
    cursor_.Accept(":");
    const Token& name = cursor_.Take();
    if (!point_names_.emplace(name.text, name).second) {
      throw ErrorAt(name, "point " + name.Quoted() + " is given twice; rename one");
    }
    PointStatement point{std::string(name.text), name.line};
    point.is_exact = !cursor_.Peek().IsKeyword({"near"}) && !cursor_.Peek().Is("≈");
    if (point.is_exact ? !cursor_.Peek().IsOneOf({"=", ":=", "==", ":"}) : is_family)
      throw cursor_.Unexpected(is_family ? "'='" : "'=' or 'near'");
    cursor_.Take();
    if (is_family) {
      point.family = ReadFamily(cursor_, scope_, expressions_.builder(), limits_);
    } else {
      ReadCoordinates(point);
    }
    problem_.point_statements.push_back(std::move(point));
  }

  void ReadCoordinates(PointStatement& point) {
    constexpr slong kDigits = 60;
    if (!cursor_.Peek().Opens()) throw cursor_.Unexpected("'('");
    ArithmeticBuilder& build = expressions_.builder();
    const Expressions& nodes = problem_.formula.expressions;
    bool is_rational = true;
    do {
      const Token& first = cursor_.Peek(1);
      cursor_.Take();
      Value value = expressions_.Sum();
      if (!build.IsConstant(value)) throw ErrorAt(first, "expected a number, without variables");
      point.written.push_back(build.Written(value, first));
      std::optional<Rational> rest = build.RationalOf({value.node});
      is_rational = is_rational && rest;
      if (!rest) rest = RoundToDecimal(NearConstant(nodes, value.node, 4 * kDigits), kDigits).value;
      point.coordinates.push_back({*rest, value.turns[Value::kPi]});
    } while (cursor_.Peek().Is(","));
    cursor_.ExpectClosing("',' or ')'");
    if (is_rational) point.written.clear();
  }

  void CheckPoint(const PointStatement& point) const {
    const Token& name = point_names_.at(point.name);
    const std::size_t given =
        point.family ? point.family->coordinates.size() : point.coordinates.size();
    const std::size_t wanted = point.family ? problem_.variables.size() : problem_.axes.size();
    if (given != wanted) {
      throw ErrorAt(
          name,
          "point " + point.name + " has " + std::to_string(given) + " coordinates, but there are " +
              std::to_string(wanted) + " variables; give one for each" +
              (wanted > problem_.axes.size() ? ", an angle's cosine and sine being two" : ""));
    }
    if (!point.written.empty() && point.is_exact && problem_.AngleCount() > 0) {
      throw ErrorAt(
          name, "beside angles, an exact point takes rationals and multiples of pi; write 'point " +
                    point.name + " near (...)'");
    }
    for (std::size_t i = 0; i < point.coordinates.size(); ++i) {
      if (point.coordinates[i].half_turns == 0 || problem_.axes[i].is_angle) continue;
      throw ErrorAt(name, "pi is not rational, and " + problem_.axes[i].name +
                              " is no angle; write a decimal");
    }
  }

  void CheckPhcpackSystem(std::size_t equations) const {
    const Token& unknowns = text_.tokens[text_.tokens[1].starts_line ? 0 : 1];
    for (const Token& token : text_.tokens) {
      if (!token.IsOneOf({"i", "I"})) continue;
      throw ErrorAt(token, "PHCpack's imaginary unit is not rational; give real coefficients");
    }
    if (equations != PhcpackEquationCount(text_.tokens) ||
        unknowns.text != std::to_string(problem_.variables.size())) {
      throw WrongPhcpackCount();
    }
  }

  void Finish() {
    for (const DeclaredName& name : bertini_functions_) {
      const Value* value = scope_.Find(name.text);
      if (value == nullptr) throw ErrorAt(name.place, "this function has no definition; add one");
      constraints_.Add(
          Compared(*value, Relation::kEqual, expressions_.builder().Constant(0), name.place));
    }
    constraints_.AdoptUnusedDefinitions();
    expressions_.Finish();
    Claims claims = constraints_.TakeClaims();
    if (text_.format == FileFormat::kPhcpack) {
      CheckPhcpackSystem(claims.size());
    } else {
      scope_.SettleDoubts();
    }
    if (text_.formula_in_remarks) {
      scope_.Warn(*text_.formula_in_remarks,
                  "the system has ended, so this is passed over as a remark; move it into the "
                  "system if it is a constraint");
    }
    if (problem_.variables.empty()) {
      throw Error(
          ErrorKind::kBadInput, "EMPTY_PROBLEM",
          "the problem is empty: it has no variable; write an equation such as x^2 + y^2 = 1");
    }
    Assemble(std::move(claims), expressions_.builder(), problem_);
    for (const PointStatement& point : problem_.point_statements) CheckPoint(point);
  }

  Limits limits_;
  TokenizedText text_;
  std::vector<Statement> statements_;
  TokenCursor cursor_;
  Problem problem_;
  Scope scope_{problem_, limits_};
  ExpressionParser expressions_{cursor_, scope_, problem_.formula.expressions, limits_};
  ConstraintParser constraints_{cursor_, scope_, expressions_, problem_,
                                text_.format != FileFormat::kOwn};
  std::vector<Declaration> declarations_;
  bool is_script_ = false;
  std::set<std::string_view> listed_;
  std::vector<DeclaredName> bertini_functions_;
  std::map<std::string_view, Token> point_names_;
};

/// Calls `read(expressions, problem)` on a text that is one expression, in the given variables.
template <class Read>
auto ParseAlone(std::string_view text, std::initializer_list<const char*> variables, Read read) {
  const Limits limits;
  const TokenizedText tokenized = Tokenize(text, limits);
  TokenCursor cursor(tokenized.tokens);
  Problem scratch;
  Scope scope(scratch, limits);
  for (const char* name : variables) scope.Declare({name, {}}, false);
  scope.Close();
  ExpressionParser expressions(cursor, scope, scratch.formula.expressions, limits);
  auto value = read(expressions, scratch);
  cursor.ExpectEnd();
  return value;
}

}  // namespace

Problem ParseProblem(std::string_view text, const Limits& limits) {
  std::optional<SmtLibProblem> script = ReadSmtLib(text, limits);
  if (!script) return Parser(text, limits).Read();
  Problem problem = Parser(script->text, limits).Read();
  problem.warnings = std::move(script->warnings);
  problem.asks_for_one_point = true;
  return problem;
}

Rational ParseNumber(std::string_view text) {
  return ParseAlone(text, {}, [](ExpressionParser& in, const auto&) { return in.Constant(); });
}

Coordinate ParseCoordinate(std::string_view text) {
  return ParseAlone(text, {},
                    [](ExpressionParser& in, const auto&) { return in.ConstantWithPi(); });
}

Polynomial ParsePolynomialInT(std::string_view text) {
  return ParseAlone(text, {"T"}, [](ExpressionParser& in, Problem& problem) {
    const std::array outputs = {in.builder().PolynomialOf(in.Sum(), "this", {})};
    const auto nodes =
        RecordPolynomials(problem.formula.expressions, outputs, problem.axes, problem.program);
    return problem.program.Expand(nodes, 1, Context()).front();
  });
}

}  // namespace roadmap
