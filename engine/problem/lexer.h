// Splits a problem's text into tokens, each in one spelling.
#pragma once

#include <cstdint>
#include <list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/problem/token.h"
#include "engine/runtime/limits.h"

namespace roadmap {

/// The other programs' files that are known by their content.
enum class FileFormat : std::uint8_t { kOwn, kMsolve, kPhcpack, kBertini, kSingular, kMacaulay2 };

struct TokenizedText {
  /// Brackets are balanced.
  std::vector<Token> tokens;
  std::list<std::string> storage;  ///< What the tokens point into.
  FileFormat format = FileFormat::kOwn;
  /// It has a spelling that comes from another system, or from print.
  bool is_pasted = false;
  /// It has LaTeX, superscripts or subscripts, among which letters run together.
  bool is_typeset = false;
  /// The first remark after another solver's system that could be taken for a constraint.
  std::optional<Token> formula_in_remarks = {};
};

Error NestingTooDeep(const Token& at, const Limits& limits);

/// Takes any encoding that `DecodeText` knows. @throws Error at the first fault.
TokenizedText Tokenize(std::string_view bytes, const Limits& limits);

}  // namespace roadmap
