// A problem as clean text, which the parser reads back as the same problem.
#pragma once

#include <string>
#include <vector>

#include "engine/problem/problem.h"

namespace roadmap {

/// Expanded, as "3/2*x^2*y - 1".
std::string PolynomialText(const Polynomial& polynomial, const std::vector<std::string>& names);
/// A `points` statement, without a line end.
std::string FamilyText(const std::string& name, const PointFamily& family);

/// The constraints' differences, and then the entries of the rank conditions, row by row.
std::vector<StraightLineProgram::Node> OutputsOf(const Problem& problem);
/// `outputs` are those nodes, expanded.
std::string ExpandedText(const Problem& problem, const Polynomials& outputs);
/// With `let` statements, in space proportional to the program's or the formula's. This is the only
/// text of a problem that is not plain.
std::string UnexpandedText(const Problem& problem);

/// msolve's input, with integer coefficients and names such as cos_q1. @pre None is zero.
std::string MsolveText(const Polynomials& equations, const std::vector<std::string>& names);

/// `stem` with as many underscores before it as keep it from starting any of `names`.
std::string UnusedPrefix(std::string stem, const std::vector<std::string>& names);

}  // namespace roadmap
