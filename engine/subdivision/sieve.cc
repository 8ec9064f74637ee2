#include "engine/subdivision/sieve.h"

namespace roadmap::cells {
namespace {

constexpr Height kNowhere = {-kInfinity, -kInfinity, -kInfinity};
constexpr Height kEverywhere = {kInfinity, kInfinity, kInfinity};

/// With more atoms than this a cell will be cut anyway, and gradients would be wasted.
constexpr std::size_t kMostForCentring = 96;

}  // namespace

void Sieve::SetBox(std::span<const Side> sides) {
  box_.resize(sides.size());
  for (std::size_t i = 0; i < sides.size(); ++i) box_[i] = sides[i].Widened();
  enclosures_.SetBox(box_);
}

Interval Sieve::Bounds(Literal literal) {
  const Interval value = terrain_.SurfaceOf(literal).is_separable
                             ? enclosures_.Value(literal.surface())
                             : enclosures_.CentredValue(literal.surface());
  return literal.is_above() ? value : -value;
}

void Sieve::AppendGradient(Literal literal, std::vector<Interval>& gradients) {
  for (const Interval slope : enclosures_.Gradient(literal.surface())) {
    gradients.push_back(literal.is_above() ? slope : -slope);
  }
}

Height Sieve::OfAtom(Token atom) {
  const Literal literal = terrain_.LiteralOf(atom);
  blame_ = atom.code;
  for (const Literal known : cell_->literals) {
    if (terrain_.Contradict(known, literal)) return kNowhere;
    if (sharper_ && terrain_.Contradict(known, !literal)) return kEverywhere;
  }
  const Surface& surface = terrain_.SurfaceOf(literal);
  if (surface.axis >= 0) {
    const Truth truth = TruthOn(cell_->sides[surface.axis], literal, surface.place);
    if (truth == Truth::kFails) return kNowhere;
    if (truth == Truth::kHoldsAround) return kEverywhere;
    left_->push_back(atom);
    return {truth == Truth::kHolds ? kInfinity : -kInfinity, kInfinity, -kInfinity};
  }
  Interval value = enclosures_.Value(literal.surface());
  if (sharper_ && value.Contains(0)) {
    value = (*sharper_)(literal.surface());
  } else if (!surface.is_separable) {
    wants_centred_ = true;
    if (is_centred_) value = enclosures_.CentredValue(literal.surface());
  }
  if (!literal.is_above()) value = -value;
  if (value.high < 0) return kNowhere;
  if (value.low > 0 && keep_ == Keep::kMembership) return kEverywhere;
  left_->push_back(atom);
  return {value.low, value.high, value.low};
}

std::size_t Sieve::DropAbove(std::size_t first, double most) {
  std::vector<Token>& left = *left_;
  std::size_t kept = 0;
  std::size_t to = first < parts_.size() ? parts_[first].begin : left.size();
  for (std::size_t i = first; i < parts_.size(); ++i) {
    if (parts_[i].bound > most) continue;
    const std::size_t end = i + 1 < parts_.size() ? parts_[i + 1].begin : left.size();
    for (std::size_t from = parts_[i].begin; from < end; ++from) left[to++] = left[from];
    ++kept;
  }
  left.resize(to);
  parts_.resize(first);
  return kept;
}

Height Sieve::OfAll(Tokens parts) {
  const std::size_t first = parts_.size();
  Height all = kEverywhere;
  for (std::size_t i = 0; i < parts.size(); i += parts[i].size()) {
    const std::size_t begin = left_->size();
    const Height part =
        parts[i].is_atom() ? OfAtom(parts[i]) : OfClause(parts.subspan(i, parts[i].size()));
    if (part.is_outside()) {
      parts_.resize(first);
      return kNowhere;
    }
    all = {std::min(all.low, part.low), std::min(all.high, part.high),
           std::min(all.around, part.around)};
    if (part.around < kInfinity) parts_.push_back({begin, part.around});
  }
  kept_ = DropAbove(first, all.high);
  return all;
}

Height Sieve::OfAny(Tokens parts) {
  const std::size_t first = parts_.size();
  Height any = kNowhere;
  for (std::size_t i = 0; i < parts.size(); i += parts[i].size()) {
    const std::size_t begin = left_->size();
    const Height part = OfClause(parts.subspan(i, parts[i].size()));
    if (part.around == kInfinity) {
      parts_.resize(first);
      return kEverywhere;
    }
    any = {std::max(any.low, part.low), std::max(any.high, part.high),
           std::max(any.around, part.around)};
    if (!part.is_outside()) parts_.push_back({begin, -part.high});
  }
  kept_ = DropAbove(first, -any.around);
  return any;
}

Height Sieve::OfClause(Tokens clause) {
  if (clause[0].is_atom()) return OfAtom(clause[0]);
  std::vector<Token>& left = *left_;
  const std::size_t head = left.size();
  left.emplace_back();
  const bool is_any = clause[0].is_any();
  const Height height = is_any ? OfAny(clause.subspan(1)) : OfAll(clause.subspan(1));
  if (height.is_outside() || height.around == kInfinity) {
    left.resize(head);
  } else if (kept_ == 1) {
    left.erase(left.begin() + static_cast<std::ptrdiff_t>(head));
  } else {
    left[head] = Token::Head(is_any, left.size() - head - 1);
  }
  return height;
}

Height Sieve::Sift(const Cell& cell, Tokens clauses, Keep keep, std::vector<Token>& left,
                   const Sharper* sharper) {
  cell_ = &cell;
  sharper_ = sharper;
  left_ = &left;
  keep_ = keep;
  is_centred_ = wants_centred_ = false;
  blame_ = kNoIndex;
  left.clear();
  double least_literal = kInfinity;
  for (const Literal literal : cell.literals) {
    const Interval bounds = Bounds(literal);
    if (bounds.high < 0) return kNowhere;
    if (!sharper) least_literal = std::min(least_literal, bounds.low);
  }
  Height height = OfAll(clauses);
  if (wants_centred_ && !height.is_outside() && !sharper && left.size() <= kMostForCentring) {
    is_centred_ = true;
    first_pass_.swap(left);
    left.clear();
    height = OfAll(first_pass_);
  }
  if (least_literal <= 0) height.low = std::min(height.low, least_literal);
  return height;
}

bool Sieve::AreApart(Literal a, Literal b) {
  if (terrain_.SurfaceOf(a).family == terrain_.SurfaceOf(b).family) return terrain_.AreApart(a, b);
  return Combination(a, b).high < 0;
}

Interval Sieve::Combination(Literal a, Literal b) {
  const std::span<const Interval> first = enclosures_.Gradient(a.surface());
  const std::span<const Interval> second = enclosures_.Gradient(b.surface());
  double product = 0;
  double square = 0;
  for (std::size_t i = 0; i < box_.size(); ++i) {
    if (!first[i].IsBounded() || !second[i].IsBounded() || !box_[i].IsBounded())
      return Interval::Whole();
    product += first[i].Middle() * second[i].Middle();
    square += second[i].Middle() * second[i].Middle();
  }
  const double weight = -product / square;
  if (!std::isfinite(weight) || (weight > 0) != (a.is_above() == b.is_above()))
    return Interval::Whole();
  Interval sum =
      enclosures_.ValueAtMiddle(a.surface()) + weight * enclosures_.ValueAtMiddle(b.surface());
  for (std::size_t i = 0; i < box_.size(); ++i) {
    sum = sum + (first[i] + weight * second[i]) * (box_[i] - box_[i].Middle());
  }
  return a.is_above() ? sum : -sum;
}

bool Sieve::AreParted(const Cell& a, const Cell& b, int seam) {
  if (a.literals.empty() && b.literals.empty()) return false;
  common_.resize(a.sides.size());
  for (std::size_t i = 0; i < common_.size(); ++i) {
    common_[i] = {std::max(a.sides[i].low, b.sides[i].low),
                  std::min(a.sides[i].high, b.sides[i].high)};
  }
  if (seam >= 0) common_[seam].low = common_[seam].high = a.sides[seam].high;
  SetBox(common_);
  for (const Literal mine : a.literals) {
    for (const Literal theirs : b.literals) {
      if (AreApart(mine, theirs)) return true;
    }
  }
  const auto fails = [&](Literal literal) { return Bounds(literal).high < 0; };
  return std::ranges::any_of(a.literals, fails) || std::ranges::any_of(b.literals, fails);
}

bool HoldsByFaces(const Terrain& terrain, const Cell& cell, Tokens clause) {
  if (clause[0].is_atom()) {
    const Literal literal = terrain.LiteralOf(clause[0]);
    const Surface& face = terrain.SurfaceOf(literal);
    return face.axis >= 0 && TruthOn(cell.sides[face.axis], literal, face.place) >= Truth::kHolds;
  }
  const bool is_any = clause[0].is_any();
  return is_any != AllClauses(clause.subspan(1), [&](Tokens part) {
           return HoldsByFaces(terrain, cell, part) != is_any;
         });
}

void AppendOpenLiterals(const Terrain& terrain, const Cell& cell, Tokens clauses,
                        std::vector<Literal>& literals) {
  for (std::size_t i = 0; i < clauses.size();) {
    const std::size_t size = clauses[i].size();
    if (HoldsByFaces(terrain, cell, clauses.subspan(i, size))) {
      i += size;
    } else if (clauses[i++].is_atom()) {
      literals.push_back(terrain.LiteralOf(clauses[i - 1]));
    }
  }
}

}  // namespace roadmap::cells
