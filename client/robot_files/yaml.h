// A YAML document as a tree that knows its lines, and keeps each scalar as text.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "client/robot_files/input.h"

namespace roadmap::client {

/// Copies share the document. What is absent reads as null, and null as an empty list or map. Any
/// other mismatch is refused with the line and the key.
class Yaml {
 public:
  struct Part;

  /// Refuses bad syntax, repeated keys, a second document, and aliases that expand far.
  static Yaml Parse(std::string_view bytes, const std::string& source);
  Yaml() = default;

  Yaml operator[](const std::string& key) const;
  /// The same, but refuses null.
  Yaml Required(const std::string& key) const;
  std::vector<Yaml> Items() const;
  /// Refuses any key but these, which stand between spaces. A misspelt one might hide an obstacle.
  void AllowOnly(std::string_view keys) const;

  bool IsNull() const;
  bool IsMap() const;
  /// Null, "", or a list or a map of nothing but empty things.
  bool IsEmpty() const;
  std::string Text() const;  ///< Empty for null.
  std::vector<std::string> Texts() const;
  bool Flag() const;
  std::string Number() const;
  /// One for each letter of `axes`, such as "xyz": from a list, or a map with those keys.
  std::vector<std::string> Vector(std::string_view axes) const;

  const Place& place() const { return place_; }
  [[noreturn]] void Refuse(const std::string& message) const { place_.Refuse(message); }

 private:
  Yaml Child(std::shared_ptr<const Part> node, const std::string& name) const;

  std::shared_ptr<const Part> node_;
  Place place_;
  std::string name_ = "the file";
};

}  // namespace roadmap::client
