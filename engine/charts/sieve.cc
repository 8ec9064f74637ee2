#include "engine/charts/sieve.h"

#include <utility>

#include "engine/charts/round_solution.h"

namespace roadmap::charts {
namespace {

constexpr double kHighest = std::numeric_limits<double>::max();
/// With more literals than this, a box is too large for gradients to pay.
constexpr std::size_t kFewLiterals = 24;
constexpr std::size_t kFewBranches = 32;

std::size_t CountLiterals(const Clause& clause) {
  std::size_t count = 0;
  ForEachLiteral(clause, [&](std::size_t /*literal*/) { ++count; });
  return count;
}

}  // namespace

Sieve::Sieve(const Pieces& pieces, const Piece& piece)
    : pieces_(pieces),
      piece_(piece),
      frame_(pieces, pieces.scale),
      bounds_(pieces.surfaces.size()) {}

void Sieve::Begin(Frame& frame, Cases cases, bool on_set) {
  source_ = &frame;
  cases_ = cases;
  on_set_ = on_set;
  ++pass_;
}

Interval Sieve::BoundsOf(Index surface) {
  auto& [pass, bounds] = bounds_[surface];
  if (pass != pass_) bounds = on_set_ ? source_->ValueOnSet(surface) : source_->Value(surface);
  pass = pass_;
  return bounds;
}

Interval Sieve::HeightOf(const Clause& clause) {
  if (clause.kind == Clause::Kind::kAtom) {
    const Literal& literal = pieces_.literals[clause.atom];
    if (cases_.Excludes(literal.wall, literal.sign)) return -kHighest;
    return literal.sign > 0 ? BoundsOf(literal.surface) : -BoundsOf(literal.surface);
  }
  const bool is_all = clause.kind == Clause::Kind::kAll;
  Interval height = is_all ? kHighest : -kHighest;
  for (const Clause& part : clause.parts)
    height = is_all ? Min(height, HeightOf(part)) : Max(height, HeightOf(part));
  // The smallest of nothing is not bounded, whatever stood for it.
  if (height.high == kHighest) height.high = kInfinity;
  return height;
}

std::optional<bool> Sieve::TruthOf(const Clause& clause) {
  const Interval height = HeightOf(clause);
  if (height.low > 0 || height.high < 0) return height.low > 0;
  bool has_opposite = false;
  ForEachLiteral(clause, [&](std::size_t index) {
    has_opposite = has_opposite || pieces_.literals[index].has_opposite;
  });
  if (!has_opposite) return std::nullopt;
  return TruthByCases(pieces_.literals, clause, [&](Index surface) -> std::optional<int> {
    const Interval bounds = BoundsOf(surface);
    if (bounds.Contains(0)) return std::nullopt;
    return bounds.low > 0 ? 1 : -1;
  });
}

Clause Sieve::Attaining(const Clause& clause) {
  if (clause.kind == Clause::Kind::kAtom) return clause;
  const Interval height = HeightOf(clause);
  Clause left{clause.kind};
  for (const Clause& part : clause.parts) {
    const Interval own = HeightOf(part);
    if (clause.kind == Clause::Kind::kAll ? own.low <= height.high
                                          : own.high >= std::max(height.low, 0.0)) {
      left.parts.push_back(Attaining(part));
    }
  }
  if (left.parts.size() == 1) return std::move(left.parts.front());
  return left;
}

Clause Sieve::Undecided(const Clause& clause) {
  if (clause.kind == Clause::Kind::kAtom) {
    const Interval height = HeightOf(clause);
    return height.Contains(0) ? clause : Always(height.low > 0);
  }
  std::vector<Clause> parts;
  parts.reserve(clause.parts.size());
  for (const Clause& part : clause.parts) parts.push_back(Undecided(part));
  return Joined(clause.kind, std::move(parts));
}

Index Sieve::Blame(const Clause& clause) {
  for (const Clause& part : clause.parts) {
    if (clause.kind == Clause::Kind::kAll && HeightOf(part).high < 0) return Blame(part);
  }
  std::optional<Index> line;
  ForEachLiteral(clause, [&](std::size_t index) {
    const auto own = static_cast<Index>(pieces_.literals[index].line);
    line = line.value_or(own) == own ? own : kNone;
  });
  return line.value_or(kNone);
}

Sight Sieve::Look(const Sides& box, Cases cases, const Clause& clause) {
  frame_.SetBox(box);
  is_linear_ = false;
  for (const Index surface : piece_.equations) {
    if (!frame_.Value(surface).Contains(0)) return {true};
  }
  Begin(frame_, cases, false);
  if (HeightOf(clause).high < 0) return {true, false, Blame(clause)};
  is_linear_ = frame_.Linearize(piece_.equations);
  if (is_linear_ && frame_.MissesEquations()) return {true};
  Sight sight{.left = Attaining(clause)};
  if (is_linear_ && (frame_.is_regular() && !piece_.equations.empty()
                         ? CountLiterals(sight.left) <= 4 * kFewLiterals
                         : CountLiterals(sight.left) <= kFewLiterals)) {
    Begin(frame_, cases, true);
    if (HeightOf(sight.left).high < 0) return {true, false, Blame(sight.left)};
    sight.left = Attaining(sight.left);
  }
  std::optional<bool> truth = TruthOf(sight.left);
  if (!truth && frame_.is_regular()) truth = TruthAtRoundSolution(pieces_, piece_, box, sight.left);
  if (truth == false && !piece_.is_meeting()) return {true, false, Blame(sight.left)};
  sight.is_inside = truth == true;
  sight.least_height = HeightOf(sight.left).low;
  return sight;
}

bool Sieve::Rises(const Clause& left) {
  if (!is_linear_ || !frame_.is_regular()) return false;
  const auto branches = BranchesOf(left, kFewBranches);
  return branches && std::ranges::all_of(*branches, [&](const std::vector<Index>& branch) {
           return branch.size() <= 4 * kFewLiterals && frame_.RisingDirection(branch).has_value();
         });
}

Clause Sieve::OpenPart(const Sides& box) {
  const Clause& near = piece_.windows->Near(box, piece_.condition, pieces_.scale,
                                            [&](const Sides& window, const Clause& clause) {
                                              if (!wide_) wide_.emplace(pieces_, pieces_.scale);
                                              wide_->SetBox(window);
                                              Begin(*wide_, {}, false);
                                              return Undecided(clause);
                                            });
  Begin(frame_, {}, false);
  return Undecided(near);
}

bool Sieve::HoldsOn(const Sides& box, bool on_set) {
  const Clause open = OpenPart(box);
  if (on_set) Begin(frame_, {}, true);
  const std::optional<bool> truth = TruthOf(open);
  return truth ? *truth : TruthAtRoundSolution(pieces_, piece_, box, open) == true;
}

}  // namespace roadmap::charts
