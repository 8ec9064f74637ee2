// The elements of a URDF or an SRDF, with the lines that they stand on.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "client/robot_files/input.h"

namespace tinyxml2 {
class XMLElement;
}

namespace roadmap::client {

/// Copies share the document.
class Xml {
 public:
  /// The file's <robot>. Refuses bad syntax, entities, inclusions and xacro's macros.
  static Xml ReadRobot(const std::string& path);

  /// False for a child that is not there, which has no attributes and no children.
  explicit operator bool() const { return element_ != nullptr; }
  std::string tag() const;
  /// All of them if `tag` is null.
  std::vector<Xml> Children(const char* tag = nullptr) const;
  /// Refuses a second one.
  Xml Child(const char* tag) const;
  Xml RequiredChild(const char* tag) const;

  bool Has(const char* attribute) const;
  /// Refuses an absent attribute, unless there is a `fallback`.
  std::string Text(const char* attribute, const char* fallback = nullptr) const;
  std::string Number(const char* attribute, const char* fallback = nullptr) const;
  std::vector<std::string> Numbers(const char* attribute, std::size_t count) const;
  /// Refuses any attribute but these, which stand between spaces.
  void AllowOnly(const std::string& attributes) const;

  Place place() const;
  [[noreturn]] void Refuse(const std::string& message) const { place().Refuse(message); }

 private:
  struct Document;

  Xml(std::shared_ptr<const Document> document, const tinyxml2::XMLElement* element)
      : document_(std::move(document)), element_(element) {}

  void RefuseMacros() const;

  std::shared_ptr<const Document> document_;
  const tinyxml2::XMLElement* element_;
};

}  // namespace roadmap::client
