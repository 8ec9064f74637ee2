// For tests of the reader: what a text is understood as, and random formulas.
#pragma once

#include <gmock/gmock.h>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "engine/problem/parser.h"
#include "engine/problem/printer.h"
#include "tests/support/problems.h"

namespace roadmap::testing {

using TextPairs = std::vector<std::pair<std::string, std::string>>;

inline Polynomials PolynomialsIn(const Problem& problem) {
  return problem.program.Expand(OutputsOf(problem), problem.variables.size(), Context());
}

/// The problem as it is printed, or its fault.
inline std::string Understood(const std::string& text) {
  try {
    const Problem problem = ParseProblem(text);
    return problem.is_plain ? ExpandedText(problem, PolynomialsIn(problem))
                            : UnexpandedText(problem);
  } catch (const Error& error) {
    return error.what() + (" in " + text);
  }
}

inline void ExpectAlike(const TextPairs& spellings) {
  for (const auto& [pasted, clean] : spellings) EXPECT_EQ(Understood(pasted), Understood(clean));
}

/// Each text is bad input, with a place and a message that matches its pattern.
inline void ExpectRefused(const TextPairs& faults) {
  for (const auto& [text, message] : faults) {
    const std::optional<Error> error = ErrorOf([&, &problem = text] { ParseProblem(problem); });
    ASSERT_TRUE(error) << text;
    EXPECT_EQ(error->kind(), ErrorKind::kBadInput) << text;
    EXPECT_THAT(error->what(), ::testing::ContainsRegex("^line [0-9]+, column [0-9]+: ")) << text;
    EXPECT_THAT(error->what(), ::testing::ContainsRegex(message)) << text;
  }
}

inline bool IsTrueOfConstants(const Formula& formula, const Clause& clause) {
  const auto holds = [&](const Clause& part) { return IsTrueOfConstants(formula, part); };
  if (clause.kind == Clause::Kind::kAll) return std::ranges::all_of(clause.parts, holds);
  if (clause.kind == Clause::Kind::kAny) return std::ranges::any_of(clause.parts, holds);
  const Atom& atom = formula.atoms[clause.atom];
  Ensure(formula.expressions[atom.value].operation == Expressions::Operation::kConstant,
         "a constant is decided");
  return Holds(atom.relation, formula.expressions.ValueOf(atom.value).Sign());
}

/// Whether constraints in x and y hold at a point, exactly: they are read with numbers for the
/// names.
inline bool HoldsAt(const std::string& constraints, const Rational& x, const Rational& y) {
  try {
    const Problem problem = ParseProblem("variables unused\nlet x = " + x.ToString() +
                                         "\nlet y = " + y.ToString() + "\n" + constraints);
    return IsTrueOfConstants(problem.formula, problem.formula.root);
  } catch (const Error& error) {
    if (std::string(error.what()).find("undefined everywhere") == std::string::npos) throw;
    return false;
  }
}

/// In x and y. It always has a variable, so that it is never an undefined constant.
inline std::string RandomFunction(int depth, Random& random) {
  const std::vector<std::string> leaves = {"x",         "y",     "(x - 1)",  "(x + y)",
                                           "(2*y + 1)", "(x*y)", "(y - x^2)"};
  if (depth == 0) return leaves[random.Below(leaves.size())];
  const std::string a = RandomFunction(depth - 1, random);
  const std::string b = RandomFunction(static_cast<int>(random.Below(depth)), random);
  const std::vector<std::string> forms = {"abs(" + a + ")",
                                          "sqrt(" + a + ")",
                                          "cbrt(" + a + ")",
                                          "min(" + a + ", " + b + ")",
                                          "max(" + a + ", " + b + ")",
                                          "(" + a + "/" + b + ")",
                                          "(" + a + " - " + b + ")",
                                          "(" + a + "*" + b + ")",
                                          "(" + a + " + " + b + ")",
                                          "(" + a + "^(3/2))"};
  return forms[random.Below(forms.size())];
}

inline std::string RandomComparison(int depth, Random& random) {
  const std::vector<std::string> relations = {" = ", " != ", " < ", " <= ", " > ", " >= "};
  const std::string left = RandomFunction(depth, random);
  const std::string& relation = relations[random.Below(relations.size())];
  return left + relation +
         (random.Below(2) == 0 ? RandomFunction(0, random) : std::to_string(random.Below(3)));
}

/// Halves from -2 to 2, among which many comparisons tie.
inline std::vector<std::pair<Rational, Rational>> GridOfHalves() {
  std::vector<std::pair<Rational, Rational>> grid;
  for (slong i = -4; i <= 4; ++i) {
    for (slong j = -4; j <= 4; ++j) grid.emplace_back(Rational(i, 2), Rational(j, 2));
  }
  return grid;
}

}  // namespace roadmap::testing
