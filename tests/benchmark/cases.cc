#include "tests/benchmark/cases.h"

#include <algorithm>
#include <iterator>
#include <sstream>

#include "tests/support/process.h"

namespace roadmap::testing {
namespace {

Case CaseOf(const std::filesystem::path& file) {
  if (file.extension() == ".smt2") return {file, {"sample"}};
  const std::string text = ReadFile(file);
  std::vector<std::string> command = WordsAfter(text, "# command ");
  if (command.empty()) command = {WordsAfter(text, "# expect ").empty() ? "solve" : "components"};
  for (const char* start : {"# expect connected ", "# expect separated "}) {
    if (command != std::vector<std::string>{"path"}) break;
    std::ranges::copy(WordsAfter(text, start), std::back_inserter(command));
  }
  return {file, command};
}

std::vector<Case> ListedCases(const std::filesystem::path& table) {
  std::vector<Case> cases;
  std::istringstream lines(ReadFile(table));
  std::string line;
  for (std::getline(lines, line); std::getline(lines, line);) {
    std::istringstream columns(line);
    std::string file;
    std::string command;
    if (columns >> file >> command) cases.push_back({table.parent_path() / file, {command}, true});
  }
  return cases;
}

}  // namespace

std::vector<std::string> WordsAfter(const std::string& text, const std::string& start) {
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    if (!line.starts_with(start)) continue;
    std::istringstream words(line.substr(start.size()));
    return {std::istream_iterator<std::string>(words), {}};
  }
  return {};
}

std::vector<Case> CasesIn(const std::filesystem::path& place) {
  if (!is_directory(place)) return {CaseOf(place)};
  if (exists(place / "expected.tsv")) return ListedCases(place / "expected.tsv");
  std::vector<std::filesystem::path> entries(std::filesystem::directory_iterator(place), {});
  std::ranges::sort(entries, {},
                    [](const auto& path) { return std::pair(is_directory(path), path); });
  std::vector<Case> cases;
  for (const std::filesystem::path& entry : entries) {
    if (is_directory(entry) || entry.extension() == ".poly" || entry.extension() == ".smt2")
      std::ranges::move(CasesIn(entry), std::back_inserter(cases));
  }
  return cases;
}

}  // namespace roadmap::testing
