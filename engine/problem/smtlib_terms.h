// Writes the terms of an SMT-LIB file in the problem's own grammar.
//
// A number may depend on conditions, through `ite`. It is then kept as *cases*, and a comparison
// becomes an "or" over them: (< (ite c a b) 0) is (c and a < 0) or (not c and b < 0). What cases
// cannot state gets a further variable, and a constraint that defines it.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "engine/arithmetic/rational.h"
#include "engine/problem/token.h"
#include "engine/runtime/limits.h"

namespace roadmap {

struct SmtTerm {
  struct Case {
    std::string condition;  ///< Empty if it is the only one.
    std::string text;
    std::optional<Rational> constant = {};
  };

  std::vector<Case> cases = {};  ///< None for a truth value.
  std::string truth = {};

  bool IsNumber() const { return !cases.empty(); }
};

/// Each member throws an Error at `at` if the operands do not fit, or a limit is passed.
class SmtWriter {
 public:
  explicit SmtWriter(const Limits& limits) : limits_(limits) {}

  /// Its name is made fit for a problem file. A truth value is a variable that is 0 or 1.
  SmtTerm Declare(const Token& at, std::string_view name, bool is_number);
  static SmtTerm Number(const Rational& value);
  /// Nothing if the logic has no function of that name.
  std::optional<SmtTerm> Apply(const Token& at, std::span<const SmtTerm> operands);
  void Assert(const Token& at, const SmtTerm& term);

  /// Each statement stands on the line of the command that it comes from.
  std::string Text();
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  struct Quotient {
    SmtTerm::Case dividend;
    SmtTerm::Case divisor;
    std::string name;
  };

  void State(const Token& at, const std::string& statement);
  std::string NewVariable(const Token& at, std::string_view name);
  /// A short name for a long expression.
  std::string Named(const Token& at, std::string expression);
  SmtTerm::Case Combined(const Token& at, const SmtTerm::Case& a, const SmtTerm::Case& b);
  SmtTerm::Case Divided(const Token& at, const SmtTerm::Case& a, const SmtTerm::Case& b);
  /// With a variable in place of too many cases.
  SmtTerm WithFewCases(const Token& at, SmtTerm term);
  SmtTerm Arithmetic(const Token& at, std::span<const SmtTerm> operands);
  SmtTerm Raised(const Token& at, std::span<const SmtTerm> operands);
  SmtTerm Chosen(const Token& at, std::span<const SmtTerm> operands);

  const Limits& limits_;
  std::vector<std::string> variables_;
  std::set<std::string> taken_;
  std::map<std::string, std::string> names_;
  std::vector<Quotient> quotients_;
  std::string statements_;
  std::size_t line_ = 1;
  std::vector<std::string> warnings_;
};

}  // namespace roadmap
