// SMT-LIB files in the logic QF_NRA, as problems. The set is that of the values of the declared
// constants that meet every assertion:
//
//     (declare-const x Real) (assert (< (* x x) 2))     is     variables x; x*x < 2
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/runtime/limits.h"

namespace roadmap {

struct SmtLibProblem {
  std::string text;  ///< In the problem's own grammar, line for line.
  std::vector<std::string> warnings;
};

/// Nothing if the bytes are no SMT-LIB file. They may be in any encoding that `DecodeText` knows.
/// @throws Error with the line and column of a fault, and of kind kUnsupported for another logic.
std::optional<SmtLibProblem> ReadSmtLib(std::string_view bytes, const Limits& limits);

}  // namespace roadmap
