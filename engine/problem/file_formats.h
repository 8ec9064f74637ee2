// How other programs' files are known by their content, and what in them is passed over.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>

#include "engine/problem/lexer.h"

namespace roadmap {

/// A line of names between commas, a line with one whole number, and then polynomials.
bool IsMsolveFile(std::span<const Token> tokens);

/// The first number of a first line that has one or two whole numbers and nothing else; otherwise
/// 0.
std::size_t PhcpackEquationCount(std::span<const Token> tokens);

/// The format that the last token, a name, gives away, together with the text after it.
FileFormat FormatMarkedBy(std::span<const Token> tokens, std::string_view after);
/// Whether the text starts with a comment of Macaulay2, and not with two minus signs.
bool IsMacaulay2Heading(std::string_view text);

/// The next line, if the text starts with the three dots by which MATLAB and Bertini say that a
/// line goes on, and not with dots for terms, digits or names that are left out.
std::optional<std::string_view> AfterContinuation(std::string_view text,
                                                  std::span<const Token> before, bool is_spaced);

/// Removes a command that states nothing, such as an import, from the start of the text.
bool SkipPreamble(std::string_view& text);

/// @throws Error unless the token is the number 0 or names a field of that characteristic.
void RequireCharacteristicZero(const Token& field);

}  // namespace roadmap
