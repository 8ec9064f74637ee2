#include "client/robot_files/mesh.h"

#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <set>
#include <sstream>

#include "engine/problem/encoding.h"

namespace roadmap::client {
namespace {

using FilePath = std::filesystem::path;

std::vector<std::string> FoldersIn(const char* variable) {
  const char* folders = std::getenv(variable);
  return Words(folders == nullptr ? "" : folders, ":");
}

std::vector<FilePath> FoldersOfPackage(const std::string& name, const FilePath& near,
                                       const Packages& packages) {
  if (const auto named = packages.find(name); named != packages.end()) return {named->second};
  std::vector<FilePath> folders;
  for (FilePath above = near;; above = above.parent_path()) {
    folders.push_back(above / name);
    if (above == above.parent_path()) break;
  }
  for (const std::string& root : FoldersIn("ROS_PACKAGE_PATH")) {
    folders.push_back(FilePath(root) / name);
    if (FilePath(root).filename() == name) folders.emplace_back(root);
  }
  for (const std::string& prefix : FoldersIn("AMENT_PREFIX_PATH"))
    folders.push_back(FilePath(prefix) / "share" / name);
  return folders;
}

FilePath FindMesh(const std::string& address, const Place& place, const Packages& packages) {
  const FilePath near = std::filesystem::absolute(place.source).lexically_normal().parent_path();
  const std::size_t colon = address.find("://");
  const std::string scheme = colon == std::string::npos ? "file" : address.substr(0, colon);
  const std::string rest = colon == std::string::npos ? address : address.substr(colon + 3);
  const std::string lacking = "the collision mesh " + address + " is missing; ";
  std::error_code unknown;
  if (scheme == "file") {
    if (!is_regular_file(near / rest, unknown))
      place.Refuse(lacking + "put it at " + (near / rest).string());
    return near / rest;
  }
  if (scheme != "package")
    place.Refuse("the mesh " + address + " is not fetched; give a path, file:// or package://");
  const std::string name = rest.substr(0, rest.find('/'));
  for (const FilePath& folder : FoldersOfPackage(name, near, packages)) {
    FilePath path = folder.string() + rest.substr(name.size());
    if (is_regular_file(path, unknown)) return path;
  }
  place.Refuse(lacking + "say where its package is with --package " + name + "=FOLDER");
}

std::uint32_t LittleEndianAt(const std::string& bytes, std::size_t at) {
  std::uint32_t word = 0;
  for (int i = 3; i >= 0; --i) word = word << 8 | static_cast<unsigned char>(bytes[at + i]);
  return word;
}

/// Every digit of it, and a float has at most 112.
std::string ExactDecimal(float number) {
  std::array<char, 128> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), double{number},
                                     std::chars_format::general, 112)
                           .ptr};
}

constexpr std::size_t kStlHeadBytes = 84;
constexpr std::size_t kStlTriangleBytes = 50;

/// Many a binary file starts with "solid" too, so only its size tells.
bool IsBinaryStl(const std::string& bytes) {
  return bytes.size() >= kStlHeadBytes && (bytes.size() - kStlHeadBytes) / kStlTriangleBytes ==
                                              LittleEndianAt(bytes, kStlHeadBytes - 4);
}

std::vector<std::string> BinaryStlVertices(const std::string& bytes, const std::string& path) {
  std::vector<std::string> numbers;
  for (std::size_t at = kStlHeadBytes; at + kStlTriangleBytes <= bytes.size();
       at += kStlTriangleBytes) {
    // The first three numbers are the normal.
    for (std::size_t i = 3; i < 12; ++i) {
      const auto number = std::bit_cast<float>(LittleEndianAt(bytes, at + 4 * i));
      if (!std::isfinite(number)) Place{path}.Refuse("a vertex is not finite; export it again");
      numbers.push_back(ExactDecimal(number));
    }
  }
  return numbers;
}

/// The three numbers after each `keyword` that starts a line.
std::vector<std::string> TextVertices(const std::string& text, const std::string& keyword,
                                      const std::string& path) {
  std::vector<std::string> numbers;
  std::istringstream lines(text);
  Place place{path};
  for (std::string line; std::getline(lines, line);) {
    ++place.line;
    const std::vector<std::string> words = Words(line);
    if (words.empty() || Lowered(words[0]) != keyword) continue;
    if (words.size() < 4) place.Refuse("a vertex needs three numbers on its line");
    for (int i = 1; i <= 3; ++i) numbers.push_back(place.Number(words[i], "a coordinate"));
  }
  return numbers;
}

std::vector<std::string> VerticesIn(const FilePath& path, const Place& place) {
  const std::string ending = Lowered(path.extension());
  if (ending == ".dae") return ReadCollada(path);
  if (ending == ".obj") return TextVertices(DecodeText(ReadBytes(path)), "v", path);
  if (ending != ".stl")
    place.Refuse("the mesh " + path.string() +
                 " is of no known kind; export it as STL, OBJ or DAE");
  const std::string bytes = ReadBytes(path);
  if (IsBinaryStl(bytes)) return BinaryStlVertices(bytes, path);
  const std::string text = Lowered(DecodeText(bytes));
  const std::size_t end = text.rfind("endsolid");
  if (end == std::string::npos || text.find("vertex ", text.find('\n', end)) != std::string::npos)
    Place{path}.Refuse("this STL file is cut off or damaged; export it again");
  return TextVertices(text, "vertex", path);
}

}  // namespace

std::vector<std::string> ReadMesh(const std::string& address, const Place& place,
                                  const Packages& packages) {
  const FilePath path = FindMesh(address, place, packages);
  const std::vector<std::string> all = VerticesIn(path, place);
  if (all.empty()) Place{path}.Refuse("this mesh has no vertex; export it again");
  std::set<std::array<std::string_view, 3>> seen;
  std::vector<std::string> distinct;
  for (auto vertex = all.begin(); vertex != all.end(); vertex += 3) {
    if (seen.insert({vertex[0], vertex[1], vertex[2]}).second)
      distinct.insert(distinct.end(), vertex, vertex + 3);
  }
  return distinct;
}

}  // namespace roadmap::client
