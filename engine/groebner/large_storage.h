// Growth of long lists of residues. The first touch of fresh memory can cost more than the
// arithmetic on it, and far less with huge pages.
#pragma once

#include <cstddef>

#include "engine/arithmetic/prime_field.h"

namespace roadmap {

/// Makes room for `count` residues, at least doubling it, and asks for huge pages if it is large.
void ReserveLarge(Residues& residues, std::size_t count);

}  // namespace roadmap
