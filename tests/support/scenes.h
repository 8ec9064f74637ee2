// Lets tests alter a saved scene and still get past its checksum.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "tests/support/problems.h"

namespace roadmap::testing {

/// With the last line that docs/scenes.md prescribes, in place of any that it had.
inline std::string WithChecksum(const std::string& saved) {
  const std::string body = saved.substr(0, saved.rfind("checksum "));
  std::uint64_t hash = 14695981039346656037U;
  for (const char c : body) hash = (hash ^ static_cast<unsigned char>(c)) * 1099511628211U;
  return body + "checksum " + std::to_string(hash) + "\n";
}

/// The scene with one word of the first line that starts with `keyword` replaced.
inline std::string Forged(const std::string& saved, const std::string& keyword, int word,
                          const std::string& replacement) {
  std::size_t start = saved.find("\n" + keyword + " ");
  for (int i = 0; i < word; ++i) start = saved.find(' ', start + 1);
  const std::size_t end = saved.find_first_of(" \n", start + 1);
  return WithChecksum(saved.substr(0, start + 1) + replacement + saved.substr(end));
}

/// What opening and verifying the scene finds wrong with it.
inline std::optional<Error> FaultIn(const std::string& saved) {
  return ErrorOf([&] { Scene(saved).Verify(); });
}

}  // namespace roadmap::testing
