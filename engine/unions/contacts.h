// Where two pieces hold together.
//
// A component C of one piece and a component D of another lie in one component of their union just
// if one meets the closure of the other, or a chain of such meetings links them. A *contact* is a
// point that shows a meeting. There are two kinds.
//
// - C and D have a point in common. Each component of the pieces' intersection lies in one C and
//   one D, so a sample of each finds all of these. Between two open pieces, or two closed ones,
//   there is nothing more to find.
// - D holds a point on the edge of C, where walls of C's piece vanish that its strict inequalities
//   exclude, as x = 0 does for x > 0. Take the part of D on which just those walls vanish. If their
//   gradients and the equations' are independent all over it, then near each of its points the
//   walls cut the equations' zeros into orthants, which go on along the part. So it is enough to
//   step from a sample of each component of the part into each orthant. If they are dependent,
//   polar curves find the contacts (gluing/limit_contacts.h).
#pragma once

#include <array>
#include <cstddef>
#include <functional>

#include "engine/points/proved_text.h"
#include "engine/unions/piece_set.h"

namespace roadmap {

struct Contact {
  std::array<std::size_t, 2> pieces;
  /// A point of each. They are one point, or all but, and a short curve in the union joins them.
  std::array<Coordinates, 2> texts;
  AlgebraicPointPtr point = {};  ///< The point in common, if it was found exactly.
};

/// Returns whether more contacts are wanted.
using ContactVisitor = std::function<bool(Contact)>;

struct ContactSearch {
  const PieceSet& set;
  std::array<std::size_t, 2> pieces;
  std::array<Others, 2> others;
  const SolverSetting& setting;

  /// Those of the first kind. With `exact`, each has its point.
  void VisitCommonPoints(bool exact, const ContactVisitor& visit) const;
  /// Those in the second piece and on the edge of the first.
  void VisitEdgePoints(const ContactVisitor& visit) const;
};

}  // namespace roadmap
