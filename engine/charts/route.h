// Paths between two sites, from their places on the set to text.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "engine/charts/atlas.h"
#include "engine/method/method.h"
#include "engine/polyline/formula_point.h"

namespace roadmap::charts {

/// A site as it was placed, and the signs of the surfaces there. For one thread.
class Spot {
 public:
  /// The pieces must outlive this.
  Spot(const Pieces& pieces, const polyline::FormulaPoint& point);

  std::optional<int> SignOf(Index surface);
  /// A tiny box that holds it, with the signs of the walls.
  Cell AsCell();
  /// The pieces that may hold it. If just one is known to, that alone.
  std::vector<Index> Holders();

 private:
  const Pieces& pieces_;
  polyline::FormulaPoint point_;
  Sides box_;
  Enclosures enclosures_;
  RangeEvaluator evaluator_;
};

/// A component of one piece.
struct Address {
  Index piece;
  Index part;

  auto operator<=>(const Address&) const = default;
};

/// Those in which the spot may lie. It does lie in one of them.
std::vector<Address> AddressesOf(const Atlas& atlas, Spot& spot);

class Router {
 public:
  /// All must outlive this.
  Router(const polyline::IndexedFormula& indexed, const Pieces& pieces,
         const std::array<polyline::FormulaPoint, 2>& ends, const PathQuestion& question,
         Budget& budget);

  /// These two throw `Trouble` and `OutOfEffort`. Nothing unless one piece holds both ends. A path
  /// without points says that the piece has none within the root.
  std::optional<FactorPath> WithinOnePiece();
  /// @pre The ends are in one component.
  FactorPath Through(const Atlas& atlas);

 private:
  struct Leg {
    Index piece;
    std::vector<Post> posts;
  };

  /// A post of the piece that is joined to a point of it, and is very near.
  Post Enter(Index piece, const Sides& place, const Signs& signs) const;
  Post EnterFromEnd(Index piece, std::size_t end);
  Leg LegBetween(Index piece, const Post& from, const Post& to) const;
  /// With more posts where they are further apart than the step.
  void Fill(std::vector<Leg>& legs) const;
  FactorPath Along(std::vector<Leg> legs) const;

  const polyline::IndexedFormula& indexed_;
  const Pieces& pieces_;
  const std::array<polyline::FormulaPoint, 2>& ends_;
  std::optional<double> step_;
  Budget& budget_;
  std::array<Spot, 2> spots_;
};

}  // namespace roadmap::charts
