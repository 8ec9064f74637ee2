// The decimal text in which robots and their worlds are given.
#pragma once

#include <string>
#include <string_view>

#include "engine/arithmetic/rational.h"
#include "engine/runtime/error.h"

namespace roadmap::robots {

inline Error BadRobot(const std::string& message) {
  return {ErrorKind::kBadInput, "BAD_ROBOT", message};
}

/// The double nearest to a decimal such as "-1.5e-3", which is the `role` of `owner`.
/// @throws Error if it is no decimal, or is above a million in size.
double ReadNumber(std::string_view text, std::string_view role, std::string_view owner);
/// @throws Error as `ReadNumber` does.
Rational ExactNumber(std::string_view text);
/// Whether a < b, exactly. @pre Both can be read.
bool IsBelow(std::string_view a, std::string_view b);

/// The shortest text that reads back as `x`.
std::string NumberText(double x);
/// Rounded to nearest.
std::string NumberText(double x, int digits);
/// The same number as `text`, without a plus sign, a bare point or needless zeros.
std::string PlainText(std::string_view text);

}  // namespace roadmap::robots
