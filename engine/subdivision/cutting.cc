#include "engine/subdivision/cutting.h"

#include <array>

namespace roadmap::cells {
namespace {

/// The width of a side's image on a circle, which is finite.
double ChordalWidth(const Side& side) { return std::atan(side.high) - std::atan(side.low); }

}  // namespace

void Cutting::Consider(const Cell& cell, Tokens left) {
  cell_ = &cell;
  left_ = left;
  curved_.clear();
  faces_.clear();
  AppendOpenLiterals(terrain_, cell, left, curved_);
  variables_ = 0;
  std::erase_if(curved_, [&](Literal literal) {
    const Surface& surface = terrain_.SurfaceOf(literal);
    variables_ |= surface.reads;
    if (surface.axis >= 0) faces_.push_back(literal);
    return surface.axis >= 0;
  });
  for (const Literal literal : cell.literals) variables_ |= terrain_.SurfaceOf(literal).reads;
}

Index Cutting::Fineness() const {
  Index fineness = variables_ == 0 ? 0 : 2;
  for (std::size_t i = 0; i < cell_->sides.size() && fineness > 0; ++i) {
    if ((variables_ >> i & 1) == 0) continue;
    const Side& side = cell_->sides[i];
    const double root = tree_.root.sides[i].Width();
    const double share = side.Width() / (root < kInfinity ? root : 8 + std::fabs(side.low));
    fineness = std::min<Index>(fineness, share < 0x1p-32 ? 2 : share < 0x1p-20 ? 1 : 0);
  }
  return fineness;
}

std::optional<Literal> Cutting::Face() const {
  if (faces_.empty()) return std::nullopt;
  // A face that must hold cuts off a part that is outside.
  std::optional<Literal> best;
  AllClauses(left_, [&](Tokens clause) {
    if (!clause[0].is_atom() || HoldsByFaces(terrain_, *cell_, clause)) return true;
    const Literal literal = terrain_.LiteralOf(clause[0]);
    if (terrain_.SurfaceOf(literal).axis >= 0) best = literal;
    return !best;
  });
  if (best || (curved_.size() > 12 && curved_.size() > faces_.size() / 2)) return best;
  double most = -1;
  for (const Literal literal : faces_) {
    const Surface& face = terrain_.SurfaceOf(literal);
    const Side& side = cell_->sides[face.axis];
    const double smaller_part = std::min(face.place - side.low, side.high - face.place);
    if (smaller_part > most) {
      most = smaller_part;
      best = literal;
    }
  }
  return best;
}

std::optional<Node> Cutting::Halving(std::uint32_t only) const {
  const std::size_t n = cell_->sides.size();
  const std::uint32_t allowed = only != 0 ? only : variables_;
  std::array<double, kMostVariables> widths;
  std::array<double, kMostVariables> scores;
  bool is_bounded = true;
  for (std::size_t i = 0; i < n; ++i) {
    widths[i] = (allowed >> i & 1) != 0 ? cell_->sides[i].Width() : 0;
    is_bounded = is_bounded && widths[i] < kInfinity;
    scores[i] = 0;
  }
  for (std::size_t i = 0; i < n && !is_bounded; ++i) {
    if (widths[i] > 0) widths[i] = ChordalWidth(cell_->sides[i]) + 0x1p-200;
  }
  bool has_scores = is_bounded && only == 0 && !curved_.empty() && curved_.size() <= 16;
  for (std::size_t k = 0; k < curved_.size() && has_scores; ++k) {
    const std::span<const Interval> gradient = sieve_.enclosures().Gradient(curved_[k].surface());
    for (std::size_t i = 0; i < n; ++i) {
      scores[i] += gradient[i].Magnitude() * widths[i];
      has_scores = has_scores && scores[i] < kInfinity;
    }
  }
  if (!has_scores) std::copy_n(widths.begin(), n, scores.begin());
  const auto first = scores.begin();
  const double top = *std::max_element(first, first + n);
  // A side that is too narrow to halve gives way to one that matters about as much.
  for (std::size_t tried = 0; tried < n; ++tried) {
    const auto axis = static_cast<std::uint8_t>(std::max_element(first, first + n) - first);
    if (!(scores[axis] > top / 4)) break;
    if (const std::optional<double> middle = tree_.Middle(axis, cell_->sides[axis])) {
      return Node{.cut = *middle, .kind = Kind::kHalve, .axis = axis};
    }
    if (!is_bounded) break;
    scores[axis] = 0;
  }
  return std::nullopt;
}

template <class Test>
std::optional<std::pair<Literal, Literal>> Cutting::CoveringPair(const Test& test) {
  if (curved_.size() > 12) return std::nullopt;
  const auto is_undecided = [&](Literal literal) {
    return std::ranges::none_of(
               cell_->literals,
               [&](Literal known) { return known.surface() == literal.surface(); }) &&
           sieve_.Bounds(literal).low <= 0;
  };
  for (std::size_t i = 1; i < curved_.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const Literal a = curved_[i];
      const Literal b = curved_[j];
      if (!test(a, b) || !is_undecided(a) || !is_undecided(b)) {
        continue;
      }
      Cell neither = *cell_;
      neither.literals.insert(neither.literals.end(), {!a, !b});
      if (sieve_.Sift(neither, left_, Keep::kMembership, unused_).is_outside()) return {{a, b}};
    }
  }
  return std::nullopt;
}

std::optional<std::pair<Literal, Literal>> Cutting::Wall(bool of_one_family) {
  return CoveringPair([&](Literal a, Literal b) {
    return of_one_family ? terrain_.AreApart(a, b) : sieve_.AreApart(a, b);
  });
}

bool Cutting::HasThinGap() {
  const auto seem_apart = [&](Literal a, Literal b) {
    const Interval sum = sieve_.Combination(a, b);
    return sum.low + sum.high < 0 && sum.Width() < sieve_.Bounds(a).Width();
  };
  return CoveringPair(seem_apart).has_value();
}

}  // namespace roadmap::cells
