// Proved curves in a piece.
//
// A *post* is a point of the piece, known by its pin. A *stride* joins two posts that lie in one
// chart on whose image the piece's condition holds: that image is connected, and lies in the piece.
#pragma once

#include <optional>
#include <vector>

#include "engine/charts/sieve.h"

namespace roadmap::charts {

struct Post {
  Point at;   ///< On the equations, up to rounding.
  Sides pin;  ///< The condition holds all over it, unless the point is a round solution.
};

/// One for each thread. Angles may differ by whole turns from one post to the next.
class Walker {
 public:
  /// Both must outlive this.
  Walker(const Pieces& pieces, const Piece& piece)
      : pieces_(pieces), piece_(piece), sieve_(pieces, piece) {}

  std::optional<Post> PostAt(const Point& point);
  /// After Newton's method.
  std::optional<Post> PostNear(Point guess);

  /// Whether the box is a chart whose image lies in the piece. Then the solutions of the equations
  /// in the box are all in one component.
  bool IsInsideChart(const Sides& box);

  /// Appends the posts of a chain of at most `strides` strides, `to` last, each at most `longest`.
  /// It halves the way, and does not search round obstacles. If it fails, it appends nothing.
  bool Walk(const Post& from, const Post& to, std::size_t strides, std::vector<Post>& chain,
            double longest = kInfinity);

  /// A post within `reach` that is joined to a point of the piece, which may lie on its boundary.
  /// `place` is a tiny box that holds the point, and `signs` are those at it.
  std::optional<Post> Enter(const Sides& place, const Signs& signs, double reach);

  Sieve& sieve() { return sieve_; }

 private:
  bool IsStride(const Post& from, const Post& to);
  bool Halve(const Post& from, const Post& to, std::size_t& strides, std::vector<Post>& chain,
             double longest, int depth);
  /// A post that is joined to every solution of the equations in a tiny box.
  std::optional<Post> PostFor(const Sides& place);

  const Pieces& pieces_;
  const Piece& piece_;
  Sieve sieve_;
};

}  // namespace roadmap::charts
