// What is left of a piece's condition in a box. Of a thousand obstacles only those near it are
// left, and smaller boxes start from those.
#pragma once

#include <optional>
#include <vector>

#include "engine/charts/frame.h"

namespace roadmap::charts {

/// What enclosures show of a piece in a box.
struct Sight {
  bool is_outside = false;  ///< The box misses the piece. For a meeting, its height is negative.
  bool is_inside = false;   ///< All solutions of the equations in the box are in the piece.
  /// If outside: 0 by the equations alone, else the line that is to blame beside them, or kNone.
  Index blame = 0;
  /// On the equations in the box it has the piece's height, where either is not negative.
  Clause left = {};
  double least_height = 0;
};

/// One for each thread.
class Sieve {
 public:
  /// Both must outlive this.
  Sieve(const Pieces& pieces, const Piece& piece);

  /// At the points of the box where the walls have the signs of `cases`. `clause` is what was left
  /// in a larger box. The frame is left on the box, and is linearized if `is_linear`.
  Sight Look(const Sides& box, Cases cases, const Clause& clause);
  /// Whether the height has no local maximum on the equations in the box of the last look, where it
  /// is not negative: each branch of what was left has a rising direction.
  bool Rises(const Clause& left);

  /// Whether the condition holds on the equations in the frame's box. Without `on_set` it must hold
  /// all over the box, or at a round solution. @pre The frame is regular.
  bool HoldsOn(const Sides& box, bool on_set);
  /// What of the condition the frame's box does not decide.
  Clause OpenPart(const Sides& box);

  Frame& frame() { return frame_; }
  bool is_linear() const { return is_linear_; }
  std::uint64_t work() const { return frame_.work(); }

 private:
  /// Starts a pass, in which each surface is enclosed once.
  void Begin(Frame& frame, Cases cases, bool on_set);
  Interval BoundsOf(Index surface);
  Interval HeightOf(const Clause& clause);
  std::optional<bool> TruthOf(const Clause& clause);
  /// The parts that can attain the height.
  Clause Attaining(const Clause& clause);
  /// The parts whose truth is not known.
  Clause Undecided(const Clause& clause);
  Index Blame(const Clause& clause);

  const Pieces& pieces_;
  const Piece& piece_;
  Frame frame_;
  bool is_linear_ = false;
  std::optional<Frame>
      wide_;  ///< For windows. Its work depends on other threads, and is not counted.

  Frame* source_ = nullptr;
  Cases cases_;
  bool on_set_ = false;
  std::uint64_t pass_ = 0;
  std::vector<std::pair<std::uint64_t, Interval>> bounds_;
};

}  // namespace roadmap::charts
