// Runs cases through `roadmap` and through others, and prints a table for each folder.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "tests/benchmark/cases.h"

namespace roadmap::testing {

struct Comparison {
  std::vector<std::string> flags;
  std::string against;              ///< Another build of `roadmap`, or empty.
  std::filesystem::path originals;  ///< A folder of SMT-LIB files, or empty.
  int threads = 2;
  int repeats = 3;
  double timeout = 60;
  bool exact = false;
  bool alone = false;

  /// Returns whether `roadmap` answered all of them.
  bool Run(const std::vector<Case>& cases) const;
};

}  // namespace roadmap::testing
