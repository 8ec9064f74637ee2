#include "engine/charts/second_proof.h"

#include <utility>

#include "engine/charts/round_solution.h"

namespace roadmap::charts {
namespace {

std::vector<Range> InArb(const Sides& box) {
  std::vector<Range> ranges;
  for (const Interval side : box) ranges.emplace_back(side.low, side.high);
  return ranges;
}

Range Paired(const std::vector<Range>& a, const std::vector<Range>& b) {
  Range sum;
  for (std::size_t i = 0; i < a.size(); ++i) sum = sum + a[i] * b[i];
  return sum;
}

bool AllBounded(const std::vector<Range>& ranges) {
  return std::ranges::all_of(ranges, &Range::IsBounded);
}

/// Holds each w with |w| ≤ size + slack·|w|.
Range Slide(const Float& size, const Float& slack) {
  return Range(-size, size) / (1 - Range(slack, slack));
}

}  // namespace

SecondProof::SecondProof(const Pieces& pieces, const Piece& piece, Windows& windows)
    : pieces_(pieces),
      piece_(piece),
      windows_(windows),
      guide_(pieces.scale),
      over_box_(pieces.expressions, pieces.variables()),
      at_middle_(pieces.expressions, pieces.variables()) {}

void SecondProof::SetBox(const Sides& box, Cases cases) {
  over_box_.SetBox(InArb(box));
  middle_ = MiddleOf(box);
  cases_ = cases;
  is_linear_ = false;
  bounds_.clear();
}

bool SecondProof::Linearize() {
  const std::size_t m = piece_.equations.size();
  at_middle_.SetBox({middle_.begin(), middle_.end()});
  offsets_.clear();
  for (std::size_t i = 0; i < middle_.size(); ++i)
    offsets_.push_back(over_box_.box()[i] - middle_[i]);
  const auto equation = [&](std::size_t k) { return pieces_.surfaces[piece_.equations[k]]; };
  Sides rough;
  for (std::size_t k = 0; k < m; ++k) {
    for (const Range& slope : over_box_.Gradient(equation(k))) rough.push_back(Outward(slope));
    if (!at_middle_.Value(equation(k)).IsBounded()) return false;
  }
  if (!std::ranges::all_of(rough, &Interval::IsBounded)) return false;
  guide_.Fit(rough);
  rows_.assign(m, Vector(middle_.size()));
  residuals_.assign(m, {});
  row_slacks_.assign(m, {});
  slack_ = 0;
  for (std::size_t k = 0; k < m; ++k) {
    for (std::size_t j = 0; j <= k; ++j) {
      const Range factor = guide_.mix(k, j);
      const Vector& gradient = over_box_.Gradient(equation(j));
      for (std::size_t i = 0; i < gradient.size(); ++i)
        rows_[k][i] = rows_[k][i] + factor * gradient[i];
      residuals_[k] = residuals_[k] + factor * at_middle_.Value(equation(j));
    }
    for (std::size_t j = 0; j < m; ++j)
      row_slacks_[k] = row_slacks_[k] + Abs(Combined(rows_[k], j) - (j == k ? 1 : 0));
    slack_ = std::max(slack_, row_slacks_[k].high);
  }
  bounds_.clear();
  is_linear_ = true;
  return true;
}

Range SecondProof::Combined(const Vector& gradient, std::size_t k) const {
  Range sum;
  for (std::size_t i = 0; i < gradient.size(); ++i) sum = sum + gradient[i] * guide_.normal(k, i);
  return sum;
}

Range SecondProof::MakeTangent(Vector& gradient) const {
  Range taken;
  for (std::size_t k = 0; k < rows_.size(); ++k) {
    const Float share = Combined(gradient, k).Middle();
    const Range factor(share, share);
    for (std::size_t i = 0; i < gradient.size(); ++i)
      gradient[i] = gradient[i] - factor * rows_[k][i];
    taken = taken + factor * residuals_[k];
  }
  return taken;
}

const Range& SecondProof::BoundsOf(Index surface) {
  const auto [entry, is_new] = bounds_.try_emplace(surface);
  if (!is_new) return entry->second;
  const Expressions::Node node = pieces_.surfaces[surface];
  Range& bounds = entry->second = over_box_.Value(node);
  if (!is_linear_ || !AllBounded(over_box_.Gradient(node))) return bounds;
  Vector gradient = over_box_.Gradient(node);
  const Range centred = at_middle_.Value(node) + Paired(gradient, offsets_);
  const Range taken = MakeTangent(gradient);
  const Range reduced = at_middle_.Value(node) - taken + Paired(gradient, offsets_);
  const Range all = Intersection(Intersection(bounds, centred), reduced);
  return bounds = all.IsEmpty() ? reduced : all;
}

Range SecondProof::HeightOf(const Clause& clause) {
  if (clause.kind == Clause::Kind::kAtom) {
    const Literal& literal = pieces_.literals[clause.atom];
    if (cases_.Excludes(literal.wall, literal.sign)) return -kInfinity;
    return literal.sign < 0 ? -BoundsOf(literal.surface) : BoundsOf(literal.surface);
  }
  const bool is_any = clause.kind == Clause::Kind::kAny;
  Range height = is_any ? -kInfinity : kInfinity;
  for (const Clause& part : clause.parts) {
    const Range own = HeightOf(part);
    if (is_any == (own.low > height.low)) height.low = own.low;
    if (is_any == (own.high > height.high)) height.high = own.high;
  }
  return height;
}

Clause SecondProof::Attaining(const Clause& clause) {
  if (clause.parts.empty()) return clause;
  const Range whole = HeightOf(clause);
  Clause left{clause.kind};
  for (const Clause& part : clause.parts) {
    const Range own = HeightOf(part);
    const bool is_idle = clause.kind == Clause::Kind::kAny ? own.high < whole.low || own.high < 0
                                                           : own.low > whole.high;
    if (!is_idle) left.parts.push_back(Attaining(part));
  }
  return left;
}

Clause SecondProof::Undecided(const Clause& clause) {
  std::vector<Clause> parts;
  for (const Clause& part : clause.parts) parts.push_back(Undecided(part));
  if (clause.kind != Clause::Kind::kAtom) return Joined(clause.kind, std::move(parts));
  const int sign = HeightOf(clause).Sign().value_or(0);
  return sign == 0 ? clause : Always(sign > 0);
}

std::optional<bool> SecondProof::TruthOf(const Sides& box, const Clause& clause) {
  if (const int sign = HeightOf(clause).Sign().value_or(0); sign != 0) return sign > 0;
  const std::optional<bool> truth = TruthByCases(pieces_.literals, clause, [&](Index surface) {
    return BoundsOf(surface).MayBeZero() ? std::nullopt : BoundsOf(surface).Sign();
  });
  return truth || !is_regular() ? truth : TruthAtRoundSolution(pieces_, piece_, box, clause);
}

bool SecondProof::MissesEquations() {
  Range towards;
  Vector slopes(offsets_.size());
  for (std::size_t k = 0; k < rows_.size(); ++k) {
    if (!(residuals_[k] + Paired(rows_[k], offsets_)).MayBeZero()) return true;
    const Range weight(residuals_[k].Middle(), residuals_[k].Middle());
    towards = towards + weight * residuals_[k];
    for (std::size_t i = 0; i < slopes.size(); ++i) slopes[i] = slopes[i] + weight * rows_[k][i];
  }
  return !(towards + Paired(slopes, offsets_)).MayBeZero();
}

bool SecondProof::Rises(const std::vector<Index>& branch) {
  std::vector<Vector> gradients;
  Sides rough;
  for (const Index index : branch) {
    const Literal& literal = pieces_.literals[index];
    Vector& gradient =
        gradients.emplace_back(over_box_.Gradient(pieces_.surfaces[literal.surface]));
    if (!AllBounded(gradient)) return false;
    MakeTangent(gradient);
    for (Range& slope : gradient) {
      if (literal.sign < 0) slope = -slope;
      rough.push_back(Outward(slope));
    }
  }
  if (!std::ranges::all_of(rough, &Interval::IsBounded)) return false;
  return guide_.FindRising(rough, [&](const Point& direction) {
    const Vector v(direction.begin(), direction.end());
    Float off;
    for (const Vector& row : rows_) off = std::max(off, Abs(Paired(row, v)).high);
    const Range slide = Slide(off, slack_);
    return std::ranges::all_of(gradients, [&](const Vector& gradient) {
      Range rate = Paired(gradient, v);
      for (std::size_t k = 0; k < rows_.size(); ++k) rate = rate + Combined(gradient, k) * slide;
      return rate.low > 0;
    });
  });
}

Clause SecondProof::LeftIn(const Cell& cell, const Clause& clause) {
  SetBox(Widened(cell.box), cell.cases);
  return Attaining(clause);
}

bool SecondProof::Settles(const Cell& cell, const Clause& clause, bool may_rise,
                          const Sides* anchor, std::size_t depth) {
  constexpr std::size_t kMostBranches = 4096;
  if (anchor != nullptr && IsInsideChart(HullOf(Widened(cell.box), *anchor))) return true;
  const Sides box = Widened(cell.box);
  SetBox(box, cell.cases);
  const auto is_missed = [&](Index surface) { return !BoundsOf(surface).MayBeZero(); };
  if (!may_rise && std::ranges::any_of(piece_.equations, is_missed)) return true;
  Clause left = Attaining(clause);
  if (HeightOf(left).high < 0) return true;
  if (Linearize() && MissesEquations()) return true;
  left = Attaining(left);
  if (HeightOf(left).high < 0 || (!piece_.is_meeting() && TruthOf(box, left) == false)) return true;
  if (may_rise && is_regular()) {
    const auto branches = BranchesOf(left, kMostBranches);
    if (branches && std::ranges::all_of(*branches, [&](const auto& one) { return Rises(one); }))
      return true;
  }
  if (depth == 3 * pieces_.variables()) return false;
  const std::size_t axis = WidestSide(cell.box, pieces_.scale);
  return Settles({HalfOf(cell.box, axis, 0), cell.cases}, left, may_rise, anchor, depth + 1) &&
         Settles({HalfOf(cell.box, axis, 1), cell.cases}, left, may_rise, anchor, depth + 1);
}

Sides SecondProof::Image(const Sides& inner) const {
  Vector spread = InArb(inner);
  for (std::size_t i = 0; i < spread.size(); ++i) spread[i] = spread[i] - middle_[i];
  Float off;
  for (std::size_t k = 0; k < rows_.size(); ++k)
    off = std::max(off, Abs(residuals_[k] + Paired(rows_[k], spread)).high);
  const Range slide = Slide(off, slack_);
  Sides image;
  for (std::size_t i = 0; i < spread.size(); ++i) {
    Vector projection(spread.size());
    projection[i] = 1;
    Range side = middle_[i];
    for (std::size_t k = 0; k < rows_.size(); ++k) {
      const Range normal = guide_.normal(k, i);
      side = side + normal * (row_slacks_[k] * slide - residuals_[k]);
      for (std::size_t j = 0; j < spread.size(); ++j)
        projection[j] = projection[j] - normal * rows_[k][j];
    }
    image.push_back(Outward(side + Paired(projection, spread)));
  }
  return image;
}

bool SecondProof::HoldsOn(const Sides& box) {
  const auto sift = [&](const Sides& window, const Clause& clause) {
    SetBox(window, {});
    return Undecided(clause);
  };
  const Clause open = sift(box, windows_.Near(box, piece_.condition, pieces_.scale, sift));
  return TruthOf(box, open) == true || (Linearize() && TruthOf(box, open) == true);
}

bool SecondProof::IsInsideChart(const Sides& box) {
  Sides room = RoomFor(box, box);
  for (int attempt = 0; attempt <= kChartAttempts; ++attempt) {
    if (!std::ranges::all_of(room, &Interval::IsBounded)) break;
    SetBox(room, {});
    if (!Linearize() || !is_regular()) break;
    const Sides image = Image(box);
    if (IsWithin(image, room) && IsWithin(box, room)) return HoldsOn(room);
    room = RoomFor(box, image);
  }
  return false;
}

std::optional<Cell> SecondProof::Pin(const Point& point) {
  for (int attempt = 0; attempt < kPinAttempts; ++attempt) {
    Cell pin{PinAround(point, pieces_.scale, attempt)};
    SetBox(pin.box, {});
    if (!Linearize() || !is_regular()) break;
    if (!IsWithin(HullOf(Image(SidesAt(point)), SidesAt(point)), pin.box)) continue;
    if (!HoldsOn(pin.box)) break;
    for (Index wall = 0; wall < pieces_.walls.size(); ++wall) {
      const int sign = BoundsOf(pieces_.walls[wall]).Sign().value_or(0);
      if (sign != 0) pin.cases = pin.cases.With(wall, sign);
    }
    return pin;
  }
  return std::nullopt;
}

bool SecondProof::Joins(const Sides& from, Sides to, std::size_t depth) {
  constexpr std::size_t kMostHalvings = 3;
  for (std::size_t i = 0; i < to.size(); ++i) {
    const double turns = std::round((from[i].Middle() - to[i].Middle()) / kTurn);
    if (pieces_.wraps[i] && turns != 0)
      to[i] = Outward(Range(to[i].low, to[i].high) + Range::Pi() * (2 * turns));
  }
  if (IsInsideChart(HullOf(from, to))) return true;
  if (depth == kMostHalvings) return false;
  Point between = MiddleOf(HullOf(from, to));
  for (int step = 0; step < 8; ++step) {
    SetBox(SidesAt(between), {});
    if (!Linearize() || !is_regular()) return false;
    const Sides image = Image(SidesAt(between));
    if (!std::ranges::all_of(image, &Interval::IsBounded)) return false;
    between = MiddleOf(image);
  }
  const std::optional<Cell> pin = Pin(between);
  return pin && Joins(from, pin->box, depth + 1) && Joins(pin->box, to, depth + 1);
}

}  // namespace roadmap::charts
