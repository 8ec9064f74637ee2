// Repeats a randomized computation until its genericity checks pass.
#pragma once

#include <string>

#include "engine/runtime/error.h"

namespace roadmap {

/// Returns attempt(0), or attempt(1) if that throws UnluckyDraw, and so on.
/// @throws Error of kind kLimit when every attempt fails.
template <class Attempt>
auto WithRedraws(Attempt attempt) {
  constexpr int kMaxDraws = 8;
  for (int draw = 0;; ++draw) {
    try {
      return attempt(draw);
    } catch (const UnluckyDraw& failure) {
      if (draw + 1 < kMaxDraws) continue;
      throw Error(ErrorKind::kLimit, "NOT_GENERIC",
                  "none of " + std::to_string(kMaxDraws) +
                      " random draws was generic for this set (" + failure.what() +
                      "); try another --seed or simpler equations");
    }
  }
}

}  // namespace roadmap
