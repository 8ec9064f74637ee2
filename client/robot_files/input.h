// What all readers of robots' files share: places, refusals, numbers and names.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "engine/runtime/error.h"

namespace roadmap::client {

using Warnings = std::vector<std::string>;

/// Where something was written: a file and a line, or a flag.
struct Place {
  std::string source;
  int line = 0;  ///< From 1; 0 if there is none.

  /// "arm.urdf, line 3: " and the message.
  std::string With(const std::string& message) const;
  /// @throws Error of kind kBadInput.
  [[noreturn]] void Refuse(const std::string& message) const;
  /// The decimal number in plain spelling, as "0.5" for "+.5". It refuses any other text.
  std::string Number(std::string_view text, const std::string& what) const;
  /// Exactly `count` of them, between spaces.
  std::vector<std::string> Numbers(std::string_view text, std::size_t count,
                                   const std::string& what) const;
};

/// "-" is standard input.
std::string ReadBytes(const std::string& path);

/// The pieces between any of the separators, without blanks at their ends. None is empty.
std::vector<std::string> Words(std::string_view text, std::string_view separators = " \t\n\r");
std::string Lowered(std::string text);
/// With commas, and cut off if they are many.
std::string Listed(const std::vector<std::string>& names);
/// In quotes, cut off if it is long, and without control characters.
std::string Quoted(std::string_view text);

/// Whether two results of `Place::Number` are exactly equal.
bool AreEqual(const std::string& first, const std::string& second);

}  // namespace roadmap::client
