#include "client/cli/files.h"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "client/cli/exit_status.h"
#include "engine/problem/encoding.h"

namespace roadmap::cli {
namespace {

bool StartsAName(char c) {
  return std::isalpha(static_cast<unsigned char>(c)) != 0 || c == '_' || (c & 0x80) != 0;
}

/// Cells lie between semicolons, or else commas, or else spaces. Empty ones at the end are dropped.
std::vector<std::string> CellsOf(std::string row) {
  std::erase(row, '"');
  const std::size_t first = row.find_first_not_of(" \t");
  const std::size_t last = row.find_last_not_of(" \t\r");
  row = last == std::string::npos ? "" : row.substr(first, last + 1 - first);
  if ((row.starts_with('(') && row.ends_with(')')) ||
      (row.starts_with('[') && row.ends_with(']'))) {
    row = row.substr(1, row.size() - 2);
  }
  std::vector<std::string> cells;
  std::istringstream in(row);
  if (row.find_first_of(";,") == std::string::npos) {
    for (std::string cell; in >> cell;) cells.push_back(cell);
    return cells;
  }
  for (std::string cell; std::getline(in, cell, row.find(';') == std::string::npos ? ',' : ';');) {
    cell.erase(0, cell.find_first_not_of(" \t"));
    cells.push_back(cell.substr(0, cell.find_last_not_of(" \t") + 1));
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

v1::QueryPoint PointFrom(const std::vector<std::string>& cells, const std::string& place) {
  // A spreadsheet may mean -1 by (1).
  if (cells.empty() ||
      std::ranges::any_of(cells, [](const std::string& cell) { return cell.starts_with('('); })) {
    throw Exit(ExitStatus::kBadInput,
               place + " is no point; write coordinates such as (0.5, -1/3)");
  }
  v1::QueryPoint point;
  for (const std::string& cell : cells) point.add_coordinates(cell);
  return point;
}

}  // namespace

std::string ReadWholeFile(const std::string& path) {
  constexpr std::size_t kMaxBytes = 64 << 20;
  std::FILE* file = path == "-" ? stdin : std::fopen(path.c_str(), "rb");
  std::string text;
  std::array<char, 1 << 16> block{};
  while (file != nullptr && std::feof(file) == 0 && std::ferror(file) == 0 &&
         text.size() <= kMaxBytes) {
    text.append(block.data(), std::fread(block.data(), 1, block.size(), file));
  }
  const int error = file == nullptr || std::ferror(file) != 0 ? errno : 0;
  if (file != nullptr) std::fclose(file);
  if (error != 0)
    throw Exit(ExitStatus::kBadInput, "cannot read " + path + ": " + std::strerror(error));
  if (text.size() > kMaxBytes)
    throw Exit(ExitStatus::kStopped, path + " is past the limit of 64 MiB");
  return text;
}

void ReplaceFile(const std::string& path, const std::string& contents) {
  // A device or a link must not be renamed over.
  std::error_code unknown;
  const auto status = std::filesystem::symlink_status(path, unknown);
  const bool is_direct = exists(status) && !is_regular_file(status);
  const std::string draft = is_direct ? path : path + "." + std::to_string(getpid()) + ".part";
  std::ofstream file(draft, std::ios::binary);
  file << contents;
  file.close();
  if (file && (is_direct || std::rename(draft.c_str(), path.c_str()) == 0)) return;
  const std::string cause = std::strerror(errno);
  if (!is_direct) std::remove(draft.c_str());
  throw Exit(ExitStatus::kBadInput, "cannot write " + path + ": " + cause);
}

v1::QueryPoint ReadPoint(const std::string& text) {
  if (text.empty() || !StartsAName(text.front())) return PointFrom(CellsOf(text), "'" + text + "'");
  v1::QueryPoint point;
  point.set_name(text);
  return point;
}

std::vector<v1::QueryPoint> ReadPoints(const std::string& path) {
  return PointsIn(ReadWholeFile(path), path);
}

std::vector<v1::QueryPoint> PointsIn(const std::string& text, const std::string& path) {
  std::istringstream lines(DecodeText(text));
  std::vector<v1::QueryPoint> points;
  std::vector<std::string> header;
  std::size_t number = 0;
  for (std::string line; std::getline(lines, line);) {
    const std::string place = path + ", line " + std::to_string(++number);
    const std::vector<std::string> cells = CellsOf(line);
    if (cells.empty() || line == "#" || line.starts_with("# ")) continue;
    if (points.empty() && header.empty() && std::ranges::all_of(cells, [](const std::string& cell) {
          return cell.empty() || StartsAName(cell.front());
        })) {
      header = cells;
      continue;
    }
    points.push_back(PointFrom(cells, place));
    for (const std::string& name : header) points.back().add_variables(name);
  }
  if (points.empty()) throw Exit(ExitStatus::kBadInput, path + " holds no point");
  return points;
}

}  // namespace roadmap::cli
