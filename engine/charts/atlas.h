// A finished count: for each piece a tree whose wet leaves are labelled, and the anchors and links
// that show why.
//
// The components of a union of pieces are the classes of the pieces' own components, where two are
// joined if one meets the closure of the other. A settled meeting holds every such point, and from
// each a rising curve leads into both pieces. So it is enough to join at one point of each of its
// components.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "engine/charts/linker.h"
#include "engine/method/scene_words.h"

namespace roadmap::charts {

/// What is proved of one piece.
struct Sheet {
  /// One of the piece's components.
  struct Part {
    Index anchor;  ///< Well inside it.
    /// In a meeting, the parts of its two pieces that hold that anchor.
    Index first = kNone;
    Index second = kNone;
  };

  /// The distinct labels of the wet leaves that meet the cell, but for kNone.
  std::vector<Index> LabelsMeeting(const Cell& cell) const;

  BoxTree tree;
  std::vector<Point> anchors = {};
  std::vector<Link> links = {};
  std::vector<Part> parts = {};
};

struct Atlas {
  /// Sets `components` and `firsts` from the sheets.
  void Glue();

  std::unique_ptr<const Pieces> pieces;
  std::vector<Sheet> sheets = {};
  /// For each piece that is no meeting, the set's component that holds each of its parts.
  std::vector<std::vector<std::size_t>> components = {};
  /// For each component, its first piece and part.
  std::vector<std::pair<Index, Index>> firsts = {};
};

/// `status` is kept up to date with the bounds on the count that are proved, as a clause.
/// @pre The root is bounded. @throws Trouble, OutOfEffort
Atlas CountByCharts(std::unique_ptr<const Pieces> pieces, Budget& budget, std::string& status);

/// docs/charts.md describes the words.
void WriteAtlas(WordWriter& out, const Atlas& atlas);
/// It checks that the words fit together, and trusts the rest.
Atlas ReadAtlas(WordReader& in, const Formula& formula, const Context& context);

}  // namespace roadmap::charts
