// Whether two posts of a piece are joined, without a count: a linker with just those two anchors,
// on a tree of its own that is cut only where the way is in doubt. So a tangency or a singular
// point elsewhere does no harm.
#pragma once

#include <vector>

#include "engine/charts/budget.h"
#include "engine/charts/walker.h"

namespace roadmap::charts {

struct Passage {
  /// A short chain of strides from the one to the other. Empty if there is no path within the root.
  std::vector<Post> posts = {};
  /// Then, lines whose constraints alone part the two, if the root holds the piece.
  std::vector<std::size_t> blocking_lines = {};
};

/// @throws Trouble, OutOfEffort
Passage FindPassage(const Pieces& pieces, const Piece& piece, const Post& from, const Post& to,
                    Budget& budget);

/// Of the line through the posts, the short way round each angle.
double LengthOf(const Pieces& pieces, std::span<const Post> posts);

/// The lines of all the set's constraints.
std::vector<std::size_t> AllLines(const Pieces& pieces);

}  // namespace roadmap::charts
