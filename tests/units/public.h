// What the generated files of this test share. An exact match for an int would hide these
// functions.
#pragma once

struct Pair {
  int one = 1;
};

inline int Weight(double /*x*/) { return 1; }
inline int operator+(Pair /*pair*/, double /*x*/) { return 1; }

namespace heavy {
inline int Weight(int /*x*/) { return 2; }
}  // namespace heavy
