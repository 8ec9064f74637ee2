#include "engine/problem/scope.h"

#include <algorithm>
#include <utility>

#include "engine/problem/lexemes.h"
#include "engine/problem/spelling.h"

namespace roadmap {
namespace {

constexpr std::size_t kMostWarnings = 5;
constexpr std::size_t kLongestProductName = 80;

/// "x1_2" for "x_1_2", "x__1__2" and "x1_2".
std::string BareName(std::string_view name) {
  std::string bare;
  for (std::size_t i = 0; i < name.size(); ++i) {
    const char next = i + 1 < name.size() ? name[i + 1] : ' ';
    const bool joins_index = !bare.empty() && IsLetter(bare.back()) && IsDigit(next);
    if (name[i] != '_' || (next != '_' && !joins_index)) bare += name[i];
  }
  return bare;
}

/// Whether it could be a product or a word of prose: all but one letter, or a Greek letter's name,
/// with an index.
bool IsWordy(std::string_view name) {
  const std::string_view stem = TakeLetters(name);
  const auto* const digit_then_letter =
      std::ranges::adjacent_find(name, [](char a, char b) { return IsDigit(a) && IsLetter(b); });
  return (stem.size() > 1 && !IsGreekName(stem)) || digit_then_letter != name.end();
}

std::string MayBeProduct(const Token& name) {
  return name.Quoted() +
         " may be one variable or a product; write * between factors, or declare the variables "
         "with a line such as 'variables x, y'";
}

}  // namespace

Scope::Meaning& Scope::Add(const std::string& name, const Token& place, Value value) {
  const auto [meaning, is_new] = meanings_.try_emplace(name, Meaning{std::move(value)});
  if (!is_new) throw ErrorAt(place, "'" + name + "' is already in use; choose another name");
  return meaning->second;
}

Scope::Meaning& Scope::AddVariable(const std::string& name, const Token& place, bool is_angle) {
  std::vector<std::string>& variables = problem_.variables;
  const std::size_t index = variables.size();
  if (index + (is_angle ? 2 : 1) > limits_.variables) throw TooManyVariables(place, limits_);
  if (name.ends_with('\'')) throw ErrorAt(place, "a variable's name takes no prime; rename it");
  Expressions& expressions = problem_.formula.expressions;
  const std::size_t axis = problem_.axes.size();
  problem_.axes.push_back({name, index, is_angle, place.line});
  by_bare_name_.emplace(BareName(name), name);
  if (!is_angle) {
    variables.push_back(name);
    return Add(name, place, {expressions.Variable(axis)});
  }
  variables.push_back("cos(" + name + ")");
  variables.push_back("sin(" + name + ")");
  return Add(name, place, {expressions.Constant(0), {{axis, 1}}});
}

void Scope::Declare(const DeclaredName& name, bool is_angle) {
  AddVariable(name.text, name.place, is_angle);
}

void Scope::Define(const Token& name, Value value) {
  Add(std::string(name.text), name, std::move(value));
}

std::optional<std::string> Scope::KnownAs(std::string_view name) const {
  if (meanings_.contains(name)) return std::string(name);
  const auto [first, last] = by_bare_name_.equal_range(BareName(name));
  if (std::distance(first, last) != 1 || meanings_.at(first->second).first_use) return std::nullopt;
  return first->second;
}

const Value* Scope::Find(std::string_view name) const {
  const std::optional<std::string> known = KnownAs(name);
  return known ? &meanings_.at(*known).value : nullptr;
}

bool Scope::WasUsed(std::string_view name) const { return meanings_.find(name)->second.was_used; }

bool Scope::IsStated(std::string_view name) const {
  const std::optional<std::string> known = KnownAs(name);
  return known ? !meanings_.at(*known).first_use : is_closed_ && !Cuts(name).empty();
}

std::vector<std::vector<std::string>> Scope::Cuts(std::string_view name) const {
  if (name.size() > kLongestProductName) return {};
  // The cuts of each beginning of the name.
  std::vector<std::vector<std::vector<std::string>>> cuts(name.size() + 1);
  cuts[0].emplace_back();
  for (std::size_t start = 0; start < name.size(); ++start) {
    for (std::size_t end = start + 1; !cuts[start].empty() && end <= name.size(); ++end) {
      const std::optional<std::string> piece = KnownAs(name.substr(start, end - start));
      if (!piece || end - start == name.size()) continue;
      for (std::size_t i = 0; i < cuts[start].size() && cuts[end].size() < 2; ++i)
        cuts[end].emplace_back(cuts[start][i]).push_back(*piece);
    }
  }
  return cuts.back();
}

Scope::Factor Scope::Use(const std::string& name) {
  Meaning& meaning = meanings_.at(name);
  meaning.was_used = true;
  return {&meaning.value};
}

std::vector<Scope::Factor> Scope::ResolveShortMonomial(const Token& name) {
  std::vector<Factor> factors;
  for (std::string_view rest = name.text; !rest.empty();) {
    const std::string letter(1, rest.front());
    if (!meanings_.contains(letter)) {
      if (is_closed_ || !IsLetter(rest.front())) throw Undeclared(name);
      AddVariable(letter, name, false);
    }
    const std::size_t end = std::min(rest.find_first_not_of("0123456789", 1), rest.size());
    factors.push_back({Use(letter).value, rest.substr(1, end - 1)});
    rest.remove_prefix(end);
  }
  return factors;
}

Error Scope::Undeclared(const Token& name) const {
  if (name.IsOneOf({"I", "E", "e"})) {
    return ErrorAt(name, name.Quoted() +
                             " is not declared, and as a constant it is not rational; "
                             "write a decimal, or add it to the variables line");
  }
  const bool may_be_power =
      name.text.size() > 1 && IsDigit(name.text[1]) && meanings_.contains(name.text.substr(0, 1));
  return ErrorAt(name, name.Quoted() + " is not declared; add it to the variables line" +
                           (may_be_power ? ", write ^ for a power, or add the line 'dialect "
                                           "singular' if digits after a letter are powers"
                                         : ""));
}

std::vector<Scope::Factor> Scope::Resolve(const Token& name, bool is_juxtaposed) {
  std::optional<std::string> known = KnownAs(name.text);
  if (!known && name.IsOneOf({"pi", "Pi", "PI"})) {
    if (!pi_) pi_ = {problem_.formula.expressions.Constant(0), {{Value::kPi, 1}}};
    return {{&*pi_}};
  }
  if (!known && style_.has_short_monomials) return ResolveShortMonomial(name);
  if (!known && is_closed_) {
    const std::vector<std::vector<std::string>> cuts = Cuts(name.text);
    if (cuts.empty()) throw Undeclared(name);
    if (cuts.size() > 1) {
      throw ErrorAt(name, name.Quoted() + " is a product in two ways; write * between its factors");
    }
    std::vector<Factor> factors;
    for (const std::string& piece : cuts.front()) factors.push_back(Use(piece));
    return factors;
  }
  if (!known) AddVariable(known.emplace(name.text), name, false).first_use = name;
  if (is_juxtaposed && meanings_.at(*known).first_use && IsWordy(name.text))
    throw ErrorAt(name, MayBeProduct(name));
  return {Use(*known)};
}

void Scope::Doubt(const Token& at, const std::string& message) {
  if (doubts_.size() < kMostWarnings) doubts_.push_back(Located(at, message));
}

void Scope::Warn(const Token& at, const std::string& message) {
  if (problem_.warnings.size() < kMostWarnings) problem_.warnings.push_back(Located(at, message));
}

bool Scope::MayBePower(std::string_view name) const {
  if (name.size() < 2 || !std::ranges::all_of(name.substr(1), IsDigit)) return false;
  const std::string letter(name.substr(0, 1));
  const auto is_numbered = [&](const Axis& axis) {
    return axis.name.size() == 2 && (axis.name[1] == '0' || axis.name[1] == '1');
  };
  return meanings_.contains(letter) || std::ranges::none_of(problem_.axes, is_numbered);
}

void Scope::ReviewUndeclared(const Token& name) {
  const std::string bare = BareName(name.text);
  std::string_view rest = name.text;
  const std::string_view stem = TakeLetters(rest);
  const bool may_be_power = MayBePower(name.text);
  if (name.IsOneOf({"I", "E", "im", "ii", "oo", "zoo"}) ||
      name.IsKeyword({"inf", "infinity", "nan", "true", "false"}) ||
      (name.Is("e") && !meanings_.contains("d"))) {
    Doubt(name, name.Quoted() +
                    " may be a variable or a constant that is not rational; declare "
                    "it if it is a variable");
  } else if (by_bare_name_.count(bare) > 1) {
    Doubt(name, name.Quoted() +
                    " is also written with its index in another way; use one spelling, "
                    "or declare the variables");
  } else if (may_be_power && style_.runs_letters_together) {
    Doubt(name, name.Quoted() +
                    " may be a variable or a power; write ^, declare the variables, "
                    "or add the line 'dialect singular'");
  } else if ((bare.starts_with("sin") || bare.starts_with("cos")) && problem_.AngleCount() > 0 &&
             Find(name.text.substr(3)) != nullptr) {
    Doubt(name, name.Quoted() + " may be a variable or a function; put the angle in brackets");
  } else if (name.starts_line && Token{.text = stem}.IsOneOf({"f", "F", "eq", "expr", "poly"})) {
    Warn(name, name.Quoted() + " is read as a variable; to name a polynomial write :=");
  } else if (!IsWordy(name.text)) {
    if (may_be_power) Warn(name, name.Quoted() + " is read as a variable; for a power write ^");
  } else if (style_.runs_letters_together || !Cuts(name.text).empty()) {
    Doubt(name, MayBeProduct(name));
  } else if (stem.size() <= 4) {
    Warn(name, name.Quoted() + " is read as one variable; declare it, or write * for a product");
  }
}

void Scope::SettleDoubts() {
  for (const Axis& axis : problem_.axes) {
    if (const std::optional<Token>& use = meanings_.at(axis.name).first_use) ReviewUndeclared(*use);
  }
  if (!doubts_.empty() && style_.is_pasted)
    throw Error(ErrorKind::kBadInput, "AMBIGUOUS_INPUT", doubts_.front());
  problem_.warnings.insert(problem_.warnings.begin(), doubts_.begin(), doubts_.end());
}

}  // namespace roadmap
