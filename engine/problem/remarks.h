// The parts of other solvers' files that state nothing: Bertini's settings, and whatever follows
// the system in Bertini's and PHCpack's files. Named points may stand among those remarks.
#pragma once

#include <string_view>

namespace roadmap {

/// The text after the END of a CONFIG section. @pre The text follows the word CONFIG.
std::string_view AfterBertiniSettings(std::string_view text);
/// Whether a later line holds END alone.
bool HasBertiniEnd(std::string_view text);

/// Each of these looks at the text's first line.
bool IsPointStatement(std::string_view text);
/// Whether it has an operator, and no two words in a row.
bool LooksLikeFormula(std::string_view text);
/// Whether a formula starts on this line or the next, and ends in a semicolon.
bool GoesOnWithPolynomial(std::string_view text);

}  // namespace roadmap
