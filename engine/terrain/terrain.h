// A formula in the form that subdivision works on.
//
// A *surface* is a function whose sign matters, and a *literal* says on which side of it a point
// lies. `x + y > 1 and 2*x + 2*y <= 5 and x < 3` has the surfaces x + y - 1, x + y - 5/2 and x - 3.
// The first two differ by a constant, so they are of one *family*, and what each side of one means
// for the other is known exactly. The third is a *face*: it fixes one variable, and boxes are cut
// exactly there.
//
// A face's *place* is a double with no other double between it and the face's true position. As the
// end of a box, or as a point's coordinate, that double stands for the true position.
//
// The *height* of a point is the formula's value with min for "and" and max for "or", where a face
// counts as +∞ if it holds and -∞ if not. The set lies where the height is not negative.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/formula/interval_program.h"
#include "engine/runtime/context.h"

namespace roadmap::cells {

inline constexpr std::size_t kMostVariables = 26;

struct Surface {
  Expressions::Node value;
  std::uint32_t family;     ///< Its surfaces are consecutive, and each is less than the one before.
  std::uint32_t reads = 0;  ///< Bit i is set if it depends on variable i.
  int axis = -1;            ///< For a face, its variable.
  double place = 0;
  bool is_separable = false;  ///< No variable occurs twice, so plain intervals are sharp.
};

struct Literal {
  std::uint32_t code = 0;

  static Literal Of(std::uint32_t surface, bool is_above, bool is_strict) {
    return {surface * 4 + (is_above ? 2 : 0) + (is_strict ? 1 : 0)};
  }
  std::uint32_t surface() const { return code / 4; }
  bool is_above() const { return (code & 2) != 0; }
  bool is_strict() const { return (code & 1) != 0; }
  Literal operator!() const { return {code ^ 3}; }
  bool operator==(const Literal&) const = default;
};

/// Clauses in prefix order, all of which must hold. A token is an atom's index, or the head of a
/// clause, which tells how many further tokens belong to it.
struct Token {
  std::int32_t code = 0;

  static Token Head(bool is_any, std::size_t length) {
    return {~static_cast<std::int32_t>(length * 2 + (is_any ? 1 : 0))};
  }
  bool is_atom() const { return code >= 0; }
  bool is_any() const { return code < 0 && (~code & 1) != 0; }
  /// With the head.
  std::size_t size() const { return code >= 0 ? 1 : 1 + ~code / 2; }
};
using Tokens = std::span<const Token>;

/// Calls `visit` on each of the consecutive clauses until it returns false. Returns whether none
/// did.
template <class Visit>
bool AllClauses(Tokens clauses, const Visit& visit) {
  for (std::size_t i = 0; i < clauses.size(); i += clauses[i].size()) {
    if (!visit(clauses.subspan(i, clauses[i].size()))) return false;
  }
  return true;
}

class Terrain {
 public:
  struct Face {
    double place;
    Rational position;  ///< To 200 bits if it is not exact.
    bool is_exact;
  };

  /// A saved subdivision refers to this form, so a change to it is a new version of that format.
  /// @throws Error of kind kUnsupported if there are more than kMostVariables.
  Terrain(const Formula& formula, const Context& context);

  std::size_t variables() const { return wraps_.size(); }
  bool wraps(std::size_t variable) const { return wraps_[variable]; }
  const Expressions& expressions() const { return expressions_; }
  /// Output i is surface i.
  const IntervalProgram& program() const { return *program_; }
  const std::vector<Surface>& surfaces() const { return surfaces_; }
  const Surface& SurfaceOf(Literal literal) const { return surfaces_[literal.surface()]; }
  Tokens clauses() const { return clauses_; }
  Literal LiteralOf(Token atom) const { return literals_[atom.code]; }
  std::size_t LineOf(Token atom) const { return lines_[atom.code]; }
  /// Null if the number is no place.
  const Face* FaceAt(std::size_t axis, double place) const;

  /// By their family alone: no point satisfies both.
  bool Contradict(Literal a, Literal b) const { return Gap(a, b) > 0; }
  /// Nor is any point of one a limit of points of the other.
  bool AreApart(Literal a, Literal b) const { return Gap(a, b) > 1; }

 private:
  friend class TerrainBuilder;

  /// In steps from a surface to the space beside it.
  std::int64_t Gap(Literal a, Literal b) const {
    if (a.is_above() == b.is_above() || SurfaceOf(a).family != SurfaceOf(b).family) return 0;
    if (b.is_above()) std::swap(a, b);
    return 2 * (std::int64_t{a.surface()} - b.surface()) + a.is_strict() + b.is_strict();
  }

  std::vector<bool> wraps_;
  Expressions expressions_;
  std::optional<IntervalProgram> program_;
  std::vector<Surface> surfaces_;
  std::vector<Literal> literals_;
  std::vector<std::size_t> lines_;
  std::vector<Token> clauses_;
  std::vector<std::vector<Face>> faces_;
};

}  // namespace roadmap::cells
