#include "engine/problem/smtlib.h"

#include <algorithm>
#include <map>
#include <utility>

#include "engine/problem/encoding.h"
#include "engine/problem/lexer.h"
#include "engine/problem/parser.h"
#include "engine/problem/s_expressions.h"
#include "engine/problem/smtlib_terms.h"
#include "engine/problem/spelling.h"

namespace roadmap {
namespace {

/// Functions that call functions could take any time.
constexpr std::size_t kMostSmtTerms = 20'000'000;
/// Each use of a name copies its conditions.
constexpr std::size_t kMostCopiedBytes = 256 << 20;

Error OutsideTheLogic(const Token& at, const std::string& what) {
  return ErrorAt(at,
                 what +
                     " is outside QF_NRA, the logic of polynomials in real variables without "
                     "quantifiers; state the problem in that, or use an SMT solver",
                 ErrorKind::kUnsupported, "SMT_LOGIC");
}

void RequireForm(bool holds, const SExpression& list, std::string_view form) {
  if (!holds) throw ErrorAt(list.token, "this is not well formed; write " + std::string(form));
}

/// As 12 or 0.5, or as -3 and 1e-6, which are not standard but often written.
bool IsNumeral(std::string_view text) {
  if (text.starts_with('-')) text.remove_prefix(1);
  const std::size_t mark = text.find_first_of("eE");
  std::string_view exponent = mark == text.npos ? "0" : text.substr(mark + 1);
  if (exponent.starts_with('-') || exponent.starts_with('+')) exponent.remove_prefix(1);
  text = text.substr(0, mark);
  return !text.empty() && IsDigit(text.front()) && std::ranges::count(text, '.') <= 1 &&
         text.find_first_not_of("0123456789.") == text.npos && !exponent.empty() &&
         std::ranges::all_of(exponent, IsDigit);
}

class SmtReader {
 public:
  explicit SmtReader(const Limits& limits) : limits_(limits), writer_(limits) {}

  SmtLibProblem Read(const SExpressions& file) && {
    for (const SExpression* command : file.top()) {
      RequireForm(!command->items.empty() && command->items[0]->token.IsName(), *command,
                  "a command in brackets, such as (assert (> x 0))");
      if (command->Applies("exit")) break;
      Obey(*command);
    }
    std::string text = writer_.Text();
    return {std::move(text), writer_.warnings()};
  }

 private:
  using Bindings = std::map<std::string_view, std::vector<SmtTerm>>;

  void Obey(const SExpression& command) {
    const Token& word = command.items[0]->token;
    const std::size_t size = command.items.size();
    if (word.text.starts_with("get-") || word.IsOneOf({"set-info", "set-option", "echo", "eval"}))
      return;
    if (word.IsOneOf({"push", "pop", "reset", "reset-assertions"}) ||
        (is_checked_ && word.IsOneOf({"assert", "check-sat-assuming"}))) {
      throw ErrorAt(word,
                    word.Quoted() +
                        " makes this a script of several problems; give each in a file of its own",
                    ErrorKind::kUnsupported, "SMT_SCRIPT");
    }
    if (word.Is("set-logic")) {
      RequireForm(size == 2, command, "(set-logic QF_NRA)");
      const Token& logic = command.items[1]->token;
      // The others are parts of it, or leave the logic to what the file uses.
      if (!logic.IsOneOf({"QF_NRA", "QF_LRA", "QF_RDL", "ALL"}))
        throw OutsideTheLogic(logic, "the logic " + logic.Quoted());
    } else if (word.Is("assert")) {
      RequireForm(size == 2, command, "(assert TERM)");
      Assert(word, *command.items[1]);
    } else if (word.IsOneOf({"check-sat", "check-sat-using", "check-sat-assuming"})) {
      if (word.Is("check-sat-assuming")) {
        RequireForm(size == 2 && command.items[1]->IsList(), command,
                    "(check-sat-assuming (TERM ...))");
        for (const SExpression* term : command.items[1]->items) Assert(word, *term);
      }
      is_checked_ = true;
    } else if (word.Is("define-sort")) {
      RequireForm(size == 4 && command.items[2]->items.empty(), command,
                  "(define-sort NAME () Real)");
      sorts_[command.items[1]->token.text] = IsReal(*command.items[3]);
    } else if (word.IsOneOf({"declare-fun", "declare-const", "define-fun", "define-const"})) {
      Introduce(command);
    } else {
      throw OutsideTheLogic(word, "the command " + word.Quoted());
    }
  }

  bool IsReal(const SExpression& sort) const {
    if (const auto known = sorts_.find(sort.token.text); known != sorts_.end())
      return known->second;
    const Token& name = sort.items.empty()
                            ? sort.token
                            : sort.items[sort.Applies("_") && sort.items.size() > 1 ? 1 : 0]->token;
    throw OutsideTheLogic(name, "the sort " + name.Quoted());
  }

  void RequireNew(const Token& name) const {
    if (globals_.contains(name.text) || functions_.contains(name.text))
      throw ErrorAt(name, name.Quoted() + " is declared twice; rename one");
  }

  void Introduce(const SExpression& command) {
    const std::string_view word = command.items[0]->token.text;
    const bool has_list = word.ends_with("fun");
    const bool has_body = word.starts_with("define");
    const std::size_t sort = has_list ? 3 : 2;
    RequireForm(command.items.size() == sort + (has_body ? 2 : 1) &&
                    command.items[1]->token.IsName() && (!has_list || command.items[2]->IsList()),
                command,
                "(" + std::string(word) + " NAME " + (has_list ? "() " : "") +
                    (has_body ? "Real TERM)" : "Real)"));
    const Token& name = command.items[1]->token;
    RequireNew(name);
    const bool is_real = IsReal(*command.items[sort]);
    if (has_list && !command.items[2]->items.empty()) {
      if (!has_body) throw OutsideTheLogic(name, "the uninterpreted function " + name.Quoted());
      for (const SExpression* parameter : command.items[2]->items) {
        RequireForm(parameter->items.size() == 2, *parameter, "(NAME Real)");
        IsReal(*parameter->items[1]);
      }
      functions_[name.text] = &command;
      return;
    }
    Bindings none;
    globals_[name.text] = has_body ? OfSort(TermOf(*command.items.back(), none, 0), is_real, name)
                                   : writer_.Declare(name, name.text, is_real);
  }

  static SmtTerm OfSort(SmtTerm term, bool is_real, const Token& at) {
    if (term.IsNumber() == is_real) return term;
    throw ErrorAt(at, std::string("a term of the sort ") + (is_real ? "Real" : "Bool") +
                          " is due here; mend the term or the sort");
  }

  /// Each part of a conjunction keeps its own line.
  void Assert(const Token& word, const SExpression& term) {
    Bindings none;
    for (std::vector<const SExpression*> waiting = {&term}; !waiting.empty();) {
      const SExpression& next = *waiting.back();
      waiting.pop_back();
      if (next.Applies("and")) {
        waiting.insert(waiting.end(), next.items.rbegin(), next.items.rend() - 1);
        continue;
      }
      writer_.Assert(next.IsList() ? next.token : word,
                     OfSort(TermOf(next, none, 0), false, next.token));
    }
  }

  /// Programs nest thousands of `let`, so those do not recurse.
  SmtTerm TermOf(const SExpression& whole, Bindings& bound, std::size_t depth) {
    if (depth > limits_.nesting) throw NestingTooDeep(whole.token, limits_);
    if (++terms_ > kMostSmtTerms || copied_ > kMostCopiedBytes) {
      throw ErrorAt(whole.token,
                    "with its names written out, the file has too many terms; split the problem",
                    ErrorKind::kLimit, "FORMULA_TOO_LARGE");
    }
    std::vector<std::string_view> names;
    const SExpression* term = &whole;
    for (; term->Applies("let"); term = term->items[2]) {
      RequireForm(term->items.size() == 3 && term->items[1]->IsList(), *term,
                  "(let ((NAME TERM)) TERM)");
      std::vector<SmtTerm> values;
      for (const SExpression* binding : term->items[1]->items) {
        RequireForm(binding->items.size() == 2 && binding->items[0]->token.IsName(), *binding,
                    "(NAME TERM)");
        values.push_back(TermOf(*binding->items[1], bound, depth + 1));
      }
      for (std::size_t k = 0; k < values.size(); ++k) {
        names.push_back(term->items[1]->items[k]->items[0]->token.text);
        bound[names.back()].push_back(std::move(values[k]));
      }
    }
    SmtTerm value =
        term->IsList() ? Application(*term, bound, depth + 1) : Leaf(term->token, bound);
    if (!term->IsList()) {
      copied_ += value.truth.size();
      for (const SmtTerm::Case& own : value.cases)
        copied_ += own.condition.size() + own.text.size();
    }
    for (const std::string_view name : names) bound[name].pop_back();
    return value;
  }

  SmtTerm Leaf(const Token& word, Bindings& bound) {
    if (word.IsName()) {
      if (const std::vector<SmtTerm>& own = bound[word.text]; !own.empty()) return own.back();
      if (const auto known = globals_.find(word.text); known != globals_.end())
        return known->second;
      if (word.IsOneOf({"true", "false"})) return *writer_.Apply(word, {});
    }
    if (word.kind == Token::Kind::kString || !IsNumeral(word.text))
      throw ErrorAt(
          word, word.Quoted() +
                    " is neither a number nor declared; add (declare-const NAME Real) before it");
    try {
      return SmtWriter::Number(ParseNumber(word.text));
    } catch (const Error& error) {
      throw ErrorAt(word, "this number is too long; rescale the problem", error.kind(),
                    error.reason());
    }
  }

  SmtTerm Application(const SExpression& list, Bindings& bound, std::size_t depth) {
    RequireForm(list.items.size() > 1 || list.Applies("and") || list.Applies("or"), list,
                "(FUNCTION TERM ...)");
    const Token& word = list.items[0]->token;
    if (!word.IsName() || word.IsOneOf({"forall", "exists", "match", "_", "as"}))
      throw OutsideTheLogic(word, word.IsName() ? word.Quoted() : "this function");
    if (word.Is("!")) {
      const SmtTerm value = TermOf(*list.items[1], bound, depth);
      for (std::size_t k = 2; k + 1 < list.items.size(); ++k) {
        if (list.items[k]->token.Is(":named"))
          globals_.try_emplace(list.items[k + 1]->token.text, value);
      }
      return value;
    }
    std::vector<SmtTerm> operands;
    for (const SExpression* item : std::span(list.items).subspan(1))
      operands.push_back(TermOf(*item, bound, depth));
    const auto defined = functions_.find(word.text);
    if (defined == functions_.end()) {
      if (std::optional<SmtTerm> value = writer_.Apply(word, operands)) return std::move(*value);
      throw OutsideTheLogic(word, "the function " + word.Quoted());
    }
    const std::vector<const SExpression*>& definition = defined->second->items;
    const std::vector<const SExpression*>& parameters = definition[2]->items;
    if (parameters.size() != operands.size())
      throw ErrorAt(word, word.Quoted() + " takes " + std::to_string(parameters.size()) +
                              " operands; give that many");
    Bindings own;
    for (std::size_t k = 0; k < operands.size(); ++k) {
      own[parameters[k]->items[0]->token.text].push_back(OfSort(
          std::move(operands[k]), IsReal(*parameters[k]->items[1]), list.items[k + 1]->token));
    }
    return OfSort(TermOf(*definition[4], own, depth), IsReal(*definition[3]), definition[1]->token);
  }

  const Limits& limits_;
  SmtWriter writer_;
  std::map<std::string_view, bool> sorts_ = {{"Real", true}, {"Bool", false}};
  std::map<std::string_view, SmtTerm> globals_;
  std::map<std::string_view, const SExpression*> functions_;
  std::size_t terms_ = 0;
  std::size_t copied_ = 0;
  bool is_checked_ = false;
};

}  // namespace

std::optional<SmtLibProblem> ReadSmtLib(std::string_view bytes, const Limits& limits) {
  const std::string text = DecodeText(bytes);
  if (!StartsAsSmtLib(text)) return std::nullopt;
  return SmtReader(limits).Read(SExpressions(text));
}

}  // namespace roadmap
