// How much further threads speed up a count at a single prime.
#pragma once

#include <string>

namespace roadmap::testing {

/// Prints the median times of one Gröbner basis of the equations, on one thread and on `threads`.
void ReportCount(const std::string& name, const std::string& problem, int threads, int repeats);

}  // namespace roadmap::testing
