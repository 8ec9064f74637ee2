// Sets that are built so that their count is known, and then moved by a random affine map.
#include <gtest/gtest.h>

#include <array>

#include "engine/runtime/partition.h"
#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

std::size_t GluedCount(const std::vector<std::string>& names, const std::string& constraints,
                       Random& random) {
  return ComputeComponents(AffineChange(names, random) + constraints, {.method = Method::kGluing})
      .samples.size();
}

/// A sphere or, with radius 0, the plane x = centre[0]. In two variables, a circle or a line.
struct RoundShape {
  std::array<slong, 2> centre;
  slong radius;
  bool is_shrunk;  ///< By so little that it only matters where it would have touched.

  std::string Text(bool in_space) const {
    std::string x = "(x - " + std::to_string(centre[0]) + ")";
    if (radius == 0) return x;
    return "(" + x + "^2 + (y - " + std::to_string(centre[1]) + ")^2" + (in_space ? " + z^2" : "") +
           " - (" + std::to_string(radius) + (is_shrunk ? " - 1e-12" : "") + ")^2)";
  }

  bool Meets(const RoundShape& other) const {
    if (radius == 0 && other.radius != 0) return other.Meets(*this);
    const auto size = [](const RoundShape& shape) {
      return shape.radius - (shape.is_shrunk && shape.radius > 0 ? Power(10, -12) : 0);
    };
    const slong across = centre[0] - other.centre[0];
    const slong along = centre[1] - other.centre[1];
    if (other.radius == 0) return Abs(Rational(across)) <= size(*this);
    const Rational squared = across * across + along * along;
    return squared <= Power(size(*this) + size(other), 2) &&
           squared >= Power(size(*this) - size(other), 2);
  }
};

TEST(KnownAnswers, OfShapesThatCrossTouchOrJustMiss) {
  for (const std::uint64_t seed : Trials(8)) {
    Random random(seed);
    const auto below = [&](std::uint64_t bound) { return static_cast<slong>(random.Below(bound)); };
    const bool in_space = seed % 2 == 0;
    std::vector<RoundShape> shapes;
    Partition classes(3);
    std::string product = "1";
    for (std::size_t i = 0; i < 3; ++i) {
      shapes.push_back({{below(5), 3 * below(2)}, below(3), below(2) == 0});
      product += "*" + shapes[i].Text(in_space);
      for (std::size_t j = 0; j < i; ++j) {
        if (shapes[i].Meets(shapes[j])) classes.Join(i, j);
      }
    }
    const std::size_t count = std::ranges::max(classes.Labels()) + 1;
    const std::vector<std::string> space = {"x", "y", "z"};
    // Without z in them, the shapes are cylinders, or curves in the plane z = 0.
    EXPECT_EQ(GluedCount(space, product + " = 0", random), count) << product;
    if (in_space) continue;
    const std::string f = "let f = " + product + "\n";
    for (const char* same : {"f = 0\nz = 0", "f^2 + z = 0\nz^2 = 0", "f = 0\nz = 0\nx*z + y*f = 0"})
      EXPECT_EQ(GluedCount(space, f + same, random), count) << product << same;
    EXPECT_EQ(GluedCount(space, f + "f = 0\nz^2 = 1", random), 2 * count) << product;
  }
}

TEST(KnownAnswers, SurviveASumOfSquares) {
  for (const std::uint64_t seed : Trials(3)) {
    Random random(seed);
    const std::uint64_t level = random.Below(3);
    // Two planes, each of which cuts the sphere, touches it or misses it.
    const std::string squares =
        "(x^2 + y^2 + z^2 - 1)^2 + ((z - " + std::to_string(level) + ")*(2*z + 1))^2 = 0";
    EXPECT_EQ(GluedCount({"x", "y", "z"}, squares, random), level < 2 ? 2 : 1) << squares;
  }
}

/// A union of sets that compare u and v with 0 and 1. It is a union of the 25 open faces of that
/// grid, whose points (i/2, j/2) stand for them.
class GridFormula {
 public:
  GridFormula(std::size_t pieces, Random& random) {
    for (std::size_t piece = 0; piece < pieces; ++piece) {
      std::array<bool, kFaces> holds{};
      holds.fill(true);
      text_ += piece == 0 ? "(" : " or (";
      for (int atom = 0; atom < 3; ++atom)
        text_ += (atom == 0 ? "" : " and ") + Atom(holds, random);
      text_ += ")";
      for (std::size_t face = 0; face < kFaces; ++face) faces_[face] = faces_[face] || holds[face];
    }
  }

  const std::string& text() const { return text_; }

  std::size_t Components() const {
    const auto is_in_closure = [](int low, int high) {
      return low == high || (high % 2 != 0 && std::abs(low - high) == 1);
    };
    Partition classes(kFaces);
    std::size_t count = std::ranges::count(faces_, true);
    for (std::size_t a = 0; a < kFaces; ++a) {
      for (std::size_t b = 0; b < kFaces; ++b) {
        if (faces_[a] && faces_[b] && is_in_closure(Twice(a, 0), Twice(b, 0)) &&
            is_in_closure(Twice(a, 1), Twice(b, 1)) && classes.Join(a, b))
          --count;
      }
    }
    return count;
  }

 private:
  static constexpr std::size_t kFaces = 25;

  static int Twice(std::size_t face, std::size_t axis) {
    return static_cast<int>(axis == 0 ? face / 5 : face % 5) - 1;
  }

  static std::string Atom(std::array<bool, kFaces>& holds, Random& random) {
    std::array<int, kFaces> values{};
    values.fill(1);
    std::string text = "1";
    for (std::uint64_t factors = 1 + random.Below(2); factors > 0; --factors) {
      const std::size_t axis = random.Below(2);
      const int level = static_cast<int>(random.Below(2));
      text += (axis == 0 ? "*(u - " : "*(v - ") + std::to_string(level) + ")";
      for (std::size_t face = 0; face < kFaces; ++face)
        values[face] *= Twice(face, axis) - 2 * level;
    }
    // One bit each for negative, zero and positive.
    const std::array relations = {"", " < 0", " = 0", " <= 0", " > 0", " != 0", " >= 0"};
    const std::uint64_t allowed = 1 + random.Below(6);
    for (std::size_t face = 0; face < kFaces; ++face) {
      const int bit = values[face] < 0 ? 0 : (values[face] == 0 ? 1 : 2);
      holds[face] = holds[face] && (allowed >> bit) % 2 == 1;
    }
    return text + relations[allowed];
  }

  std::string text_;
  std::array<bool, kFaces> faces_{};
};

TEST(KnownAnswers, OfOpenClosedAndHalfOpenPolygons) {
  for (const std::uint64_t seed : Trials(9)) {
    Random random(seed);
    const GridFormula formula(1 + seed % 3, random);
    // The second map is a homeomorphism that gives the line v = 0 a cusp at a corner.
    for (const char* map : {"let u = a\nlet v = b\n", "let u = a\nlet v = b^3 - a^2\n"}) {
      EXPECT_EQ(GluedCount({"a", "b"}, map + formula.text(), random), formula.Components())
          << map << formula.text();
    }
  }
}

}  // namespace
}  // namespace roadmap::testing
