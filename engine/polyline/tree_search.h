// A search for a polyline between two points: a tree grows from each towards random places, and
// after each step the other tree tries to reach it (Kuffner and LaValle, "RRT-Connect").
//
// Places are drawn at all scales from the distance of the ends up to the extent of the trees, so
// the set need not be bounded. Failure shows nothing.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "engine/polyline/corner.h"
#include "engine/runtime/random.h"

namespace roadmap::polyline {

class TreeSearch {
 public:
  /// The prover must outlive this. It draws only places that a path shorter than `longest` can
  /// pass.
  TreeSearch(SegmentProver& prover, const Corner& from, const Corner& to, Random random,
             double longest = kInfinity);

  /// Goes on for about so many more nanoseconds' worth, with branches that keep `margin` from the
  /// boundary. The polyline starts with `from`, and its angles go on without a jump. Its segments
  /// are proved, but for the last, which ends within rounding of `to` plus whole turns.
  std::optional<Polyline> Advance(std::uint64_t more, double margin, const Context& context);

  /// With that of the prover.
  std::uint64_t work() const { return work_ + prover_.work(); }

 private:
  struct Tree {
    Corner root;
    std::vector<double> places = {};  ///< Of each node in turn. Angles that wrap are in [-π, π].
    std::vector<std::size_t> parents = {};
  };

  double Uniform() { return static_cast<double>(random_.Next() >> 11) * 0x1p-53; }
  Point PlaceOf(const Tree& tree, std::size_t node) const;
  /// `place` with the whole turns that bring it nearest to `near`.
  Point Lifted(Point place, const Point& near) const;
  std::size_t Nearest(const Tree& tree, const Point& place);
  void Add(Tree& tree, const Point& place, std::size_t parent);
  /// A place, and how far to go towards it.
  std::pair<Point, double> Draw(const Tree& tree);
  /// Adds a branch from the node if it reaches `least` of the way. Returns the share that it can.
  double Grow(Tree& tree, std::size_t node, const Point& target, double least, double margin);
  /// Through the newest node of each tree, which are at one place.
  std::optional<Polyline> Joined();

  SegmentProver& prover_;
  const std::vector<bool>& wraps_;
  Random random_;
  double longest_;
  std::array<Tree, 2> trees_;
  Point middle_;
  double distance_;
  double extent_;  ///< How far the trees have come from the middle.
  std::uint64_t work_ = 0;
};

}  // namespace roadmap::polyline
