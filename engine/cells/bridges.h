// Joining solid leaves by short proved polylines.
//
// Where a segment leaves the set, its middle is pushed sideways to where there is most room, and
// both halves are tried again. That follows a neck of width 1e-9 in some thirty steps.
#pragma once

#include <optional>
#include <vector>

#include "engine/cells/classes.h"
#include "engine/cells/segments.h"
#include "engine/terrain/least_step.h"

namespace roadmap::cells {

/// A point of the cell that is near `target` but well within its sides. Angles are taken the
/// short way round from the target.
Point PointToward(const Tree& tree, const Cell& cell, const Point& target);
/// A finite point near the cell's middle.
Point MiddleOf(const Cell& cell);

class Bridges {
 public:
  Bridges(const Subdivision& subdivision, Sieve& sieve)
      : subdivision_(subdivision), tree_(subdivision.tree), sieve_(sieve), prover_(tree_, sieve) {}

  /// Extends the polyline to a point of the solid leaf. After a failure it is worthless.
  bool Reach(Link& link, Index leaf);
  /// Extends it to a point about twice as far from the contact.
  bool Recede(Link& link, const Contact& contact);

  /// Joins the classes of consecutive solid leaves of a chain, and adds the links, until one pair
  /// fails. Returns the leaves of the chain from there on: none after a full success.
  /// @pre Its ends are solid.
  std::vector<Index> Span(const std::vector<Index>& chain, Classes& classes,
                          std::vector<Link>& links);

  std::uint64_t work() const { return prover_.work() + 20 * lifts_; }

 private:
  /// A surface near a point: the distance to it, and the unit normal.
  struct Bank {
    double distance;
    Direction normal;
  };

  bool Extend(Link& link, const Point& to);
  /// A point with more room, across from `at` as seen along the line from `from` to `to`.
  std::optional<Point> Lift(Point at, const Point& from, const Point& to);
  /// Appends the banks of the clause's best term, and returns the least distance among them.
  double BanksOf(Tokens clause, const Point& at, std::uint32_t frozen, std::vector<Bank>& banks);
  Point CentreOf(const Contact& contact, const Point& near) const;

  const Subdivision& subdivision_;
  const Tree& tree_;
  Sieve& sieve_;
  SegmentProver prover_;
  std::uint64_t lifts_ = 0;
  std::uint64_t most_lifts_ = 0;
};

}  // namespace roadmap::cells
