#include "engine/charts/round_solution.h"

#include "engine/polyline/exact_signs.h"

namespace roadmap::charts {
namespace {

Coordinate SimplestIn(Interval side) {
  const auto simplest = [](const Float& low, const Float& high) {
    return SimplestBetween(low.ToRational(), high.ToRational());
  };
  const WorkingPrecision precision(128);
  const Rational plain = simplest(side.low, side.high);
  const Float low = (Range(side.low) / Range::Pi()).high;
  const Float high = (Range(side.high) / Range::Pi()).low;
  if (low >= high) return {plain};
  // Numbers as people write them have few digits, and chance fits have many.
  constexpr slong kMostBitsOfTurns = 6;
  const Rational half_turns = simplest(low, high);
  const bool is_turn =
      half_turns.Bits() <= kMostBitsOfTurns && half_turns.Bits() + 2 < plain.Bits();
  return is_turn ? Coordinate{0, half_turns} : Coordinate{plain};
}

}  // namespace

std::optional<bool> TruthAtRoundSolution(const Pieces& pieces, const Piece& piece, const Sides& box,
                                         const Clause& clause) {
  // In a larger box it is too soon to suspect a coincidence.
  constexpr double kWidest = 0x1p-24;
  if (piece.equations.size() != box.size() || RelativeWidth(box, pieces.scale) > kWidest)
    return std::nullopt;
  std::vector<Coordinate> point;
  for (const Interval side : box) point.push_back(SimplestIn(side));
  const Signs signs = [&](Index surface) {
    return polyline::ExactSign(pieces.expressions, pieces.surfaces[surface], point);
  };
  if (!std::ranges::all_of(piece.equations, [&](Index surface) { return signs(surface) == 0; }))
    return std::nullopt;
  return TruthOf(pieces.literals, clause, signs);
}

}  // namespace roadmap::charts
