// A problem in the words of other solvers. Each gives nothing if the problem has no such form.
#pragma once

#include <optional>
#include <string>

namespace roadmap::testing {

/// For polynomial equations alone.
std::optional<std::string> InMsolveFormat(const std::string& problem);

/// Asks in QF_NRA whether the set has a point, with the expressions as they were written.
std::optional<std::string> InSmtLib(const std::string& problem);

}  // namespace roadmap::testing
