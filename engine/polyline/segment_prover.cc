#include "engine/polyline/segment_prover.h"

#include <algorithm>

namespace roadmap::polyline {
namespace {

constexpr std::size_t kMostPieces = 20'000;
constexpr double kShortestPiece = 0x1p-46;
/// Seams are looked for in lists up to this length.
constexpr std::size_t kLongestSeamList = 48;

std::uint64_t WorkOfPiece(const IntervalProgram& program) {
  const auto turns = std::ranges::count_if(program.steps(), [](const IntervalProgram::Step& step) {
    return step.operation >= Expressions::Operation::kSin;
  });
  return 60 + 40 * program.variables() + 200 * std::min<std::uint64_t>(turns, 64);
}

}  // namespace

SegmentProver::SegmentProver(const IndexedFormula& indexed)
    : indexed_(indexed),
      enclosures_(indexed.program()),
      piece_work_(WorkOfPiece(indexed.program())),
      start_(indexed.variables()),
      step_(start_.size()),
      hull_(start_.size()),
      first_radii_(start_.size()),
      last_radii_(start_.size()),
      box_(start_.size()),
      offsets_(start_.size()) {}

double SegmentProver::Walk(const Sides& from, const Sides& to, bool wants_reach) {
  for (std::size_t i = 0; i < start_.size(); ++i) {
    hull_[i] = Hull(from[i], to[i]);
    if (!(hull_[i].Magnitude() < 1e300)) return 0;
    start_[i] = from[i].Middle();
    const double finish = to[i].Middle();
    step_[i] = Interval(finish) - start_[i];
    first_radii_[i] = (from[i] - start_[i]).Magnitude();
    last_radii_[i] = (to[i] - finish).Magnitude();
  }
  wants_reach_ = wants_reach;
  reach_ = 0;
  shortest_ = kShortestPiece;
  pieces_ = 0;
  return ProvesPiece({0, 1, 0}, std::nullopt) ? 1 : reach_;
}

bool SegmentProver::Enclose(const Piece& piece) {
  double length = 0;
  double thickness = 0;
  for (std::size_t i = 0; i < start_.size(); ++i) {
    const Interval shares(piece.begin, piece.end);
    const double radius =
        (first_radii_[i] + shares * (Interval(last_radii_[i]) - first_radii_[i])).high;
    const Interval centre = start_[i] + Interval(-radius, radius);
    box_[i] = Intersection(centre + shares * step_[i], hull_[i]);
    offsets_[i] = centre + (piece.begin + piece.end) / 2 * step_[i] - box_[i].Middle();
    length = std::max(length, (piece.end - piece.begin) * step_[i].Magnitude());
    thickness = std::max(thickness, radius);
  }
  return length > thickness;
}

Truth SegmentProver::TruthOn(const Piece& piece, std::uint32_t atom) {
  const Relation relation = indexed_.formula().atoms[atom].relation;
  work_ += 30;
  const Truth plain = TruthOf(relation, enclosures_.Value(atom));
  if (plain != Truth::kUnknown) return plain;
  work_ += 60 + 40 * start_.size();
  const std::span<const Interval> gradient = enclosures_.Gradient(atom);
  Interval value = enclosures_.ValueAtMiddle(atom);
  Interval slope;
  for (std::size_t i = 0; i < start_.size(); ++i) {
    if (gradient[i].IsZero()) continue;
    slope = slope + gradient[i] * step_[i];
    value = value + gradient[i] * offsets_[i];
  }
  const double half = (piece.end - piece.begin) / 2;
  return TruthOf(relation, value + slope * Interval(-half, half));
}

bool SegmentProver::HoldsInEachCase(Clauses clauses, int depth) {
  if (clauses.size() > kLongestSeamList || depth == 0) return false;
  const auto seam_of = [&](Item item) {
    return item.is_atom() ? indexed_.SeamOf(item.detail).number : 0;
  };
  const auto shared = std::ranges::find_if(clauses, [&](Item item) {
    return seam_of(item) != 0 && std::ranges::count(clauses, seam_of(item), seam_of) > 1;
  });
  if (shared == clauses.end()) return false;
  ClauseList left;
  for (const int side : {0, -1, 1}) {
    const auto truth_of = [&](std::uint32_t atom) {
      const IndexedFormula::Seam seam = indexed_.SeamOf(atom);
      if (seam.number != seam_of(*shared)) return Truth::kUnknown;
      return TruthOf(indexed_.formula().atoms[atom].relation, Interval(side * seam.sign));
    };
    const Truth truth = Sift(clauses, truth_of, left);
    if (truth == Truth::kFalse || (truth == Truth::kUnknown && !HoldsInEachCase(left, depth - 1)))
      return false;
  }
  return true;
}

bool SegmentProver::ProvesPiece(const Piece& piece, std::optional<Clauses> clauses) {
  const double middle = (piece.begin + piece.end) / 2;
  const bool can_halve = Enclose(piece) && piece.end - piece.begin > shortest_;
  work_ += piece_work_;
  const IndexedFormula::Nearby near =
      clauses ? IndexedFormula::Nearby{*clauses, false} : indexed_.Near(box_);
  if (!near.shrinks || !can_halve || piece.depth > 12) {
    if (left_.size() <= piece.depth) left_.resize(piece.depth + 1);
    ClauseList& left = left_[piece.depth];
    enclosures_.SetBox(box_);
    const Truth truth =
        Sift(near.clauses, [&](std::uint32_t atom) { return TruthOn(piece, atom); }, left);
    if (truth == Truth::kFalse) return false;
    if (truth == Truth::kTrue || HoldsInEachCase(left, 3)) {
      reach_ = piece.end;
      return true;
    }
    if (!can_halve || ++pieces_ > kMostPieces) return false;
    const auto at_middle = [&](std::uint32_t atom) {
      return TruthOf(indexed_.formula().atoms[atom].relation, enclosures_.ValueAtMiddle(atom));
    };
    if (Sift(left, at_middle, unused_) == Truth::kFalse) {
      if (!wants_reach_) return false;
      shortest_ = std::max(shortest_, middle / 8);
      if (shortest_ < 1.0 / 512) return false;
    }
    clauses = left;
  }
  return ProvesPiece({piece.begin, middle, piece.depth + 1}, clauses) &&
         ProvesPiece({middle, piece.end, piece.depth + 1}, clauses);
}

}  // namespace roadmap::polyline
