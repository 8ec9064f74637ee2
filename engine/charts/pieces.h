// A set as a union of *pieces*, on each of which the same equations hold:
//
//     (x² + y² = 1 or y = 0) and |x| < 2
//
// has a piece on the circle and one on the line. Where two pieces both hold is their *meeting*,
// which is treated as one more piece.
//
// The *height* of a piece is its condition with each literal as sign·surface, min for "all" and max
// for "any". A point of the equations is in the piece if its height is positive, and is not if that
// is negative.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/charts/windows.h"
#include "engine/formula/interval_program.h"
#include "engine/runtime/context.h"

namespace roadmap::charts {

struct Piece {
  std::vector<Index> equations;  ///< Surfaces, in increasing order.
  Clause condition;              ///< It has no equation.
  /// For a meeting, the two pieces.
  Index first = kNone;
  Index second = kNone;
  /// Of the condition, for the search.
  std::shared_ptr<Windows> windows = std::make_shared<Windows>();

  bool is_meeting() const { return first != kNone; }
};

/// The side of the first box for an angle that wraps. Its ends are the same *seam*.
inline const Interval kCircle(-3.1937, -3.1937 + kTurn);

/// A box that holds the set with a margin, and is unbounded where no bound is proved.
Sides RootOf(const Formula& formula, const Context& context);

struct Pieces {
  /// Only points in `box` matter. @pre It is bounded.
  /// @throws Error of kind kUnsupported if there are too many pieces.
  Pieces(const Formula& formula, Sides box, const Context& context);

  std::size_t variables() const { return root.size(); }
  /// `point`, with each angle within a half turn of that of `aim`.
  Point Beside(Point point, const Point& aim) const;
  /// Those of the clause's literals and of all equations, in increasing order.
  std::vector<std::size_t> LinesOf(const Clause& clause) const;

  std::vector<bool> wraps;
  Sides root;
  Point scale;              ///< For each axis, a length that counts as 1.
  Sides equations_bounds;   ///< A box that the equations prove by themselves.
  Expressions expressions;  ///< The formula's, and more.
  std::vector<Expressions::Node> surfaces;
  Literals literals;
  std::vector<Index> walls;
  Clause whole;            ///< The set, with its equations.
  std::vector<Piece> all;  ///< The meetings come last.
  std::size_t count = 0;   ///< Of those that are no meetings.
  /// Its outputs are the surfaces.
  std::unique_ptr<const IntervalProgram> program;
};

}  // namespace roadmap::charts
