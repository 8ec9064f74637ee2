// The problems that the benchmark finds in a folder, each with the command that it asks for.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace roadmap::testing {

struct Case {
  std::filesystem::path file;
  std::vector<std::string> command;  ///< What stands before the file's name, and then after it.
  bool may_be_refused = false;
};

/// The file itself, or the .poly and .smt2 files in a folder and all below it, in order.
///
/// A comment `# command solve --points simple` gives a file's command. For `path`, the ends are the
/// last two words of its first comment `# expect connected a b` or `# expect separated a b`.
/// Without one the command is `sample` for SMT-LIB, `components` for a file with any `# expect`,
/// and else `solve`. A folder with an expected.tsv, whose first columns are a file and its command,
/// has just the files listed there, and those may be faulty on purpose.
std::vector<Case> CasesIn(const std::filesystem::path& place);

/// The words after `start` on the first line of `text` that begins so.
std::vector<std::string> WordsAfter(const std::string& text, const std::string& start);

}  // namespace roadmap::testing
