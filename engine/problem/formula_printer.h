// A formula as text, which the parser reads back as the same set.
#pragma once

#include <string>
#include <vector>

#include "engine/problem/problem.h"

namespace roadmap {

/// A decimal if that is exact and short.
std::string NumberText(const Rational& number);
/// As "1/2*pi + 0.3", where `pi` spells π.
std::string CoordinateText(const Coordinate& coordinate, const std::string& pi = "pi");

/// `let` statements for the long parts, and then one line for each part of the root, in space
/// proportional to the formula's. `names` are its variables'.
std::string FormulaText(const Formula& formula, const std::vector<std::string>& names);

/// The text of each node. Long parts get names that start with `stem`, and statements in `lets`.
std::vector<std::string> ExpressionTexts(const Formula& formula,
                                         const std::vector<Expressions::Node>& nodes,
                                         const std::vector<std::string>& names,
                                         const std::string& stem, std::string& lets);

}  // namespace roadmap
