#include "engine/problem/smtlib_terms.h"

#include <algorithm>
#include <utility>

#include "engine/problem/spelling.h"
#include "engine/runtime/text.h"

namespace roadmap {
namespace {

using Case = SmtTerm::Case;
using Operands = std::span<const SmtTerm>;

constexpr std::size_t kMostCases = 32;
/// A formula is a tree, so a truth value that `let` shares is written out each time.
constexpr std::size_t kMostWrittenBytes = 16 << 20;
constexpr std::size_t kLongestUnnamed = 40;
constexpr std::string_view kAlways = "(0 = 0)";
constexpr std::string_view kNever = "(0 = 1)";

void RequireShort(const Token& at, std::size_t bytes) {
  if (bytes <= kMostWrittenBytes) return;
  throw ErrorAt(at,
                "written out, with its shared conditions repeated, the formula is past the limit "
                "of 16 MiB; split the problem",
                ErrorKind::kLimit, "FORMULA_TOO_LARGE");
}

std::string Negation(const std::string& truth) {
  if (truth == kAlways || truth == kNever) return std::string(truth == kAlways ? kNever : kAlways);
  return "(¬" + truth + ")";
}

/// An empty part is true.
std::string Junction(const Token& at, bool is_all, std::vector<std::string> parts) {
  std::ranges::replace(parts, std::string(), std::string(kAlways));
  if (std::ranges::count(parts, is_all ? kNever : kAlways) > 0)
    return std::string(is_all ? kNever : kAlways);
  std::erase(parts, is_all ? kAlways : kNever);
  if (parts.size() < 2) return parts.empty() ? std::string(is_all ? kAlways : kNever) : parts[0];
  std::string text;
  for (const std::string& part : parts) {
    text += (text.empty() ? "(" : is_all ? " ∧ " : " ∨ ") + part;
    RequireShort(at, text.size());
  }
  return text + ")";
}

std::string Choice(const Token& at, const std::string& test, const std::string& yes,
                   const std::string& no) {
  return Junction(at, false,
                  {Junction(at, true, {test, yes}), Junction(at, true, {Negation(test), no})});
}

std::string Related(const Token& at, const SmtTerm& a, std::string_view relation,
                    const SmtTerm& b) {
  if (!a.IsNumber()) {
    const std::string same = Choice(at, a.truth, b.truth, Negation(b.truth));
    return relation == "=" ? same : Negation(same);
  }
  std::vector<std::string> ways;
  for (const Case& left : a.cases) {
    for (const Case& right : b.cases) {
      const std::string atom =
          "(" + left.text + " " + std::string(relation) + " " + right.text + ")";
      ways.push_back(Junction(at, true, {left.condition, right.condition, atom}));
    }
  }
  return Junction(at, false, std::move(ways));
}

void RequireOperands(const Token& at, Operands operands, std::size_t least, bool are_numbers) {
  if (operands.size() < least)
    throw ErrorAt(at,
                  at.Quoted() + " takes at least " + std::to_string(least) + " operands; add one");
  if (std::ranges::all_of(operands, [&](const SmtTerm& t) { return t.IsNumber() == are_numbers; }))
    return;
  throw ErrorAt(at, "the operands of " + at.Quoted() + " must all be of the sort " +
                        (are_numbers ? "Real" : "Bool") + " here; mend the one that is not");
}

std::string Comparison(const Token& at, Operands operands) {
  const bool takes_truths = at.IsOneOf({"=", "distinct"}) && !operands.empty();
  RequireOperands(at, operands, 2, !takes_truths || operands.front().IsNumber());
  std::vector<std::string> parts;
  for (std::size_t j = 1; j < operands.size(); ++j) {
    for (std::size_t i = at.Is("distinct") ? 0 : j - 1; i < j; ++i) {
      parts.push_back(Related(at, operands[i], at.Is("distinct") ? "!=" : at.text, operands[j]));
      RequireShort(at, parts.size() * parts.back().size());
    }
  }
  return Junction(at, true, std::move(parts));
}

std::string Connection(const Token& at, Operands operands) {
  RequireOperands(at, operands, at.IsOneOf({"and", "or"}) ? 0 : at.Is("not") ? 1 : 2, false);
  if (at.Is("not") && operands.size() > 1)
    throw ErrorAt(at, "'not' takes one operand; remove the rest");
  std::vector<std::string> parts;
  for (const SmtTerm& operand : operands) {
    const bool is_premise = at.IsOneOf({"=>", "implies"}) && &operand != &operands.back();
    parts.push_back(is_premise || at.Is("not") ? Negation(operand.truth) : operand.truth);
  }
  // In pairs, since each level writes its operands twice.
  while (at.Is("xor") && parts.size() > 1) {
    parts.push_back(Choice(at, parts[0], Negation(parts[1]), parts[1]));
    parts.erase(parts.begin(), parts.begin() + 2);
  }
  return Junction(at, at.Is("and"), std::move(parts));
}

}  // namespace

void SmtWriter::State(const Token& at, const std::string& statement) {
  for (; line_ < at.line; ++line_) statements_ += '\n';
  statements_ += statement + "; ";
  RequireShort(at, statements_.size());
}

std::string SmtWriter::NewVariable(const Token& at, std::string_view name) {
  if (variables_.size() == limits_.variables) {
    throw ErrorAt(at,
                  "the variables are past the limit of " + std::to_string(limits_.variables) +
                      "; split the problem",
                  ErrorKind::kLimit, "TOO_MANY_VARIABLES");
  }
  std::string fit;
  for (const char c : name) {
    const bool is_plain = IsLetter(c) || IsDigit(c);
    if (is_plain || (!fit.empty() && fit.back() != '_')) fit += is_plain ? c : '_';
  }
  if (fit.ends_with('_')) fit.pop_back();
  if (fit.empty() || IsDigit(fit.front())) fit = "v" + fit;
  const Token word{.text = fit, .kind = Token::Kind::kName};
  const bool is_reserved =
      word.IsKeyword({"abs",      "and",      "or",       "not",       "let",        "point",
                      "points",   "rank",     "where",    "near",      "angle",      "angles",
                      "var",      "vars",     "variable", "variables", "unknowns",   "syms",
                      "ideal",    "system",   "input",    "config",    "end",        "ring",
                      "function", "constant", "dialect",  "deg",       "degree",     "degrees",
                      "from",     "import",   "using",    "with",      "restart",    "qq",
                      "rr",       "zz",       "cc",       "implies",   "inequality", "list"}) ||
      fit.starts_with("term_");
  const std::string stem = fit.starts_with("term_") ? "v" + fit : fit;
  for (int copy = is_reserved ? 1 : 0;; ++copy) {
    fit = copy == 0 ? stem : stem + "_" + std::to_string(copy);
    if (taken_.insert(fit).second) break;
  }
  return variables_.emplace_back(fit);
}

SmtTerm SmtWriter::Declare(const Token& at, std::string_view name, bool is_number) {
  const std::string variable = NewVariable(at, name);
  if (is_number) return {{{"", variable}}};
  State(at, variable + " = 0 ∨ " + variable + " = 1");
  return {{}, "(" + variable + " = 1)"};
}

SmtTerm SmtWriter::Number(const Rational& value) {
  const std::string text = value.ToString();
  return {{{"", value.IsInteger() && value.Sign() >= 0 ? text : "(" + text + ")", value}}};
}

std::string SmtWriter::Named(const Token& at, std::string expression) {
  if (expression.size() <= kLongestUnnamed) return "(" + expression + ")";
  const auto [place, is_new] =
      names_.try_emplace(std::move(expression), "term_" + std::to_string(names_.size() + 1));
  if (is_new) State(at, "let " + place->second + " = " + place->first);
  return place->second;
}

/// SMT-LIB lets a/0 be any number, which may depend on a but on nothing else.
Case SmtWriter::Divided(const Token& at, const Case& a, const Case& b) {
  for (const Quotient& known : quotients_) {
    if (known.dividend.text == a.text && known.divisor.text == b.text) return {"", known.name};
  }
  const std::string name = NewVariable(at, "quotient");
  State(at, b.text + " = 0 ∨ " + name + "*" + b.text + " = " + a.text);
  for (const Quotient& other : quotients_) {
    State(at, b.text + " != 0 ∨ " + other.divisor.text + " != 0 ∨ " + a.text +
                  " != " + other.dividend.text + " ∨ " + name + " = " + other.name);
  }
  quotients_.push_back({a, b, name});
  warnings_.push_back(Located(
      at, "in SMT-LIB a quotient by zero may be any number, so this one is the further variable " +
              name));
  return {"", name};
}

Case SmtWriter::Combined(const Token& at, const Case& a, const Case& b) {
  if (at.Is("/") && b.constant.value_or(0) == 0) return Divided(at, a, b);
  if (!a.constant || !b.constant) return {"", Named(at, a.text + std::string(at.text) + b.text)};
  if (static_cast<std::size_t>(a.constant->Bits() + b.constant->Bits()) > limits_.number_bits) {
    throw ErrorAt(at,
                  "a number is past the limit of " + std::to_string(limits_.number_bits) +
                      " bits; rescale the problem",
                  ErrorKind::kLimit, "NUMBER_TOO_LARGE");
  }
  const Rational& x = *a.constant;
  const Rational& y = *b.constant;
  return Number(at.Is("+") ? x + y : at.Is("-") ? x - y : at.Is("*") ? x * y : x / y).cases.front();
}

SmtTerm SmtWriter::WithFewCases(const Token& at, SmtTerm term) {
  if (term.cases.size() <= kMostCases) return term;
  const SmtTerm variable = Declare(at, "choice", true);
  State(at, Related(at, variable, "=", term));
  warnings_.push_back(Located(
      at, "this term has too many cases, so it is the further variable " + variable.cases[0].text));
  return variable;
}

SmtTerm SmtWriter::Arithmetic(const Token& at, Operands operands) {
  RequireOperands(at, operands, at.Is("/") ? 2 : 1, true);
  const bool negates = at.Is("-") && operands.size() == 1;
  SmtTerm result = negates ? Number(0) : operands.front();
  for (const SmtTerm& operand : operands.subspan(negates ? 0 : 1)) {
    SmtTerm next;
    for (const Case& a : result.cases) {
      for (const Case& b : operand.cases) {
        next.cases.push_back(Combined(at, a, b));
        if (!a.condition.empty() || !b.condition.empty())
          next.cases.back().condition = Junction(at, true, {a.condition, b.condition});
      }
    }
    result = WithFewCases(at, std::move(next));
  }
  return result;
}

SmtTerm SmtWriter::Raised(const Token& at, Operands operands) {
  RequireOperands(at, operands, at.Is("abs") ? 1 : 2, true);
  const Case& last = operands.back().cases.front();
  const bool has_exponent = operands.size() == 2 && operands[1].cases.size() == 1 &&
                            last.constant && last.constant->IsInteger() &&
                            last.constant->Sign() > 0;
  if (at.Is("abs") ? operands.size() > 1 : !has_exponent) {
    throw ErrorAt(at,
                  at.Is("abs")
                      ? "'abs' takes one operand; remove the rest"
                      : "a power takes a base and a positive whole number; write it as a product");
  }
  SmtTerm result = operands.front();
  for (Case& own : result.cases) {
    const std::string& x = own.text;
    own = {own.condition, Named(at, at.Is("abs") ? "abs(" + x + ")" : x + "^" + last.text)};
  }
  return result;
}

SmtTerm SmtWriter::Chosen(const Token& at, Operands operands) {
  if (operands.size() != 3) throw ErrorAt(at, "'ite' takes a condition and two terms; give three");
  RequireOperands(at, operands.first(1), 1, false);
  RequireOperands(at, operands.subspan(1), 2, operands[1].IsNumber());
  const std::string& test = operands[0].truth;
  if (!operands[1].IsNumber()) return {{}, Choice(at, test, operands[1].truth, operands[2].truth)};
  SmtTerm result;
  for (const std::size_t branch : {1, 2}) {
    for (Case own : operands[branch].cases) {
      own.condition = Junction(at, true, {branch == 1 ? test : Negation(test), own.condition});
      if (own.condition != kNever) result.cases.push_back(std::move(own));
    }
  }
  return WithFewCases(at, std::move(result));
}

std::optional<SmtTerm> SmtWriter::Apply(const Token& at, Operands operands) {
  if (operands.empty() && at.IsOneOf({"true", "false"}))
    return SmtTerm{{}, std::string(at.Is("true") ? kAlways : kNever)};
  if (at.IsOneOf({"+", "-", "*", "/"})) return Arithmetic(at, operands);
  if (at.IsOneOf({"^", "abs"})) return Raised(at, operands);
  if (at.Is("ite")) return Chosen(at, operands);
  if (at.Is("to_real") && operands.size() == 1) return operands.front();
  if (at.IsOneOf({"=", "distinct", "<", "<=", ">", ">="}))
    return SmtTerm{{}, Comparison(at, operands)};
  if (at.IsOneOf({"and", "or", "not", "xor", "=>", "implies"}))
    return SmtTerm{{}, Connection(at, operands)};
  return std::nullopt;
}

void SmtWriter::Assert(const Token& at, const SmtTerm& term) {
  RequireOperands(at, {&term, 1}, 1, false);
  if (term.truth != kAlways) State(at, term.truth);
}

std::string SmtWriter::Text() {
  // A problem needs a variable.
  if (variables_.empty()) State({}, NewVariable({}, "unused") + " = 0");
  return "variables " + JoinedText(variables_, ", ") + "; " + statements_ + "\n";
}

}  // namespace roadmap
