// The pieces of a lowered formula, each as a factor that the other methods can solve, and the way
// of a site onto the nearest of them.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "engine/lowering/lowering.h"
#include "engine/method/factor.h"

namespace roadmap {

/// A site of the formula's set, as a site of one piece.
struct Landing {
  std::size_t piece;
  Site site;
  /// If there are hidden variables, `site` is already on the piece, and this is how far it came.
  std::optional<Ball> moved = {};
  std::shared_ptr<const Placement> placement = {};  ///< Exactly where it then lies.
};

class PieceSet {
 public:
  /// The first `declared` of its axes are the formula's.
  PieceSet(Lowered lowered, std::size_t declared);
  /// Lowers the formula, and drops the bounds that are in the way and say nothing.
  static PieceSet Of(const Formula& formula, const Axes& axes, const SolverSetting& setting);

  const Lowered& lowered() const { return lowered_; }
  const Axes& axes() const { return lowered_.axes; }
  const Axes& declared() const { return declared_; }
  std::size_t size() const { return factors_.size(); }
  const Factor& operator[](std::size_t piece) const { return *factors_[piece]; }

  /// Where the site's nearest point lies, by the distance in the declared variables, and after it
  /// any other piece that may be as near.
  /// @throws Error of kind kBadInput if there is no such point within its snap.
  std::vector<Landing> Locate(const Site& site, const SolverSetting& setting) const;
  /// Without the hidden coordinates.
  Coordinates Projected(Coordinates lifted) const;
  /// What a piece's method said of a landing, for the formula's set.
  PlacedPart Projected(PlacedPart part, const Landing& landing) const;

 private:
  Lowered lowered_;
  Axes declared_;
  std::vector<std::unique_ptr<const Factor>> factors_;
};

}  // namespace roadmap
