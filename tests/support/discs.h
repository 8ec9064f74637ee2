// Random discs in the plane, and an exact test of segments among them.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "engine/arithmetic/rational.h"
#include "engine/runtime/random.h"

namespace roadmap::testing {

struct Discs {
  struct Disc {
    Rational x;
    Rational y;
    Rational radius;
  };

  /// With radii from 1/2 to 1, and centres in the square [0, side]².
  Discs(std::size_t count, slong square, Random& random) : side(square) {
    const auto draw = [&](slong most) { return Rational(random.Below(1000 * most), 1000); };
    while (all.size() < count) all.push_back({draw(side), draw(side), (1 + draw(1)) / 2});
  }

  /// The plane less the closed discs. Disc i is on line i + 2.
  std::string Text() const {
    std::string text = "variables x, y\n";
    for (const Disc& disc : all) {
      text += "(x - " + disc.x.ToString() + ")^2 + (y - " + disc.y.ToString() + ")^2 > (" +
              disc.radius.ToString() + ")^2\n";
    }
    return text;
  }
  std::string InSquare() const {
    return Text() + "0 < x < " + std::to_string(side) + "\n0 < y < " + std::to_string(side) + "\n";
  }

  bool AreMissedBy(const std::vector<Rational>& from, const std::vector<Rational>& to) const {
    const Rational dx = to[0] - from[0];
    const Rational dy = to[1] - from[1];
    const Rational length = dx * dx + dy * dy;
    return std::ranges::all_of(all, [&](const Disc& disc) {
      const Rational x = disc.x - from[0];
      const Rational y = disc.y - from[1];
      const Rational share =
          length == 0 ? 0 : std::clamp<Rational>((x * dx + y * dy) / length, 0, 1);
      return Power(x - share * dx, 2) + Power(y - share * dy, 2) > Power(disc.radius, 2);
    });
  }

  slong side;
  std::vector<Disc> all;
};

}  // namespace roadmap::testing
