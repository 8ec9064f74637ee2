#include "engine/subdivision/rising.h"

namespace roadmap::cells {

bool RisingTest::Passes(const Cell& cell, Tokens left, std::span<const Interval> further) {
  if (left.size() > 64) return false;
  cell_ = &cell;
  further_ = further;
  terms_left_ = 256;
  term_.clear();
  return ForEachTerm(left, nullptr);
}

bool RisingTest::ForEachTerm(Tokens clauses, const Rest* rest) {
  for (; !clauses.empty() && !clauses[0].is_any(); clauses = clauses.subspan(1)) {
    if (!clauses[0].is_atom()) continue;
    const Literal literal = terrain_.LiteralOf(clauses[0]);
    for (const Literal other : term_) {
      if (terrain_.Contradict(literal, other)) return true;
    }
    term_.push_back(literal);
  }
  if (clauses.empty()) {
    return rest ? ForEachTerm(rest->clauses, rest->next)
                : terms_left_-- > 0 && Find(term_, further_, {});
  }
  const Rest after{clauses.subspan(clauses[0].size()), rest};
  Tokens branches = clauses.subspan(1, clauses[0].size() - 1);
  // Every point of the cell satisfies a branch that holds by faces, so no other is needed.
  AllClauses(branches, [&](Tokens branch) {
    if (!HoldsByFaces(terrain_, *cell_, branch)) return true;
    branches = branch;
    return false;
  });
  const std::size_t size = term_.size();
  return AllClauses(branches, [&](Tokens branch) {
    term_.resize(size);
    return ForEachTerm(branch, &after);
  });
}

bool RisingTest::Find(std::span<const Literal> literals, std::span<const Interval> further,
                      Barred barred) {
  gradients_.assign(further.begin(), further.end());
  for (const Literal literal : literals) {
    const int axis = terrain_.SurfaceOf(literal).axis;
    if (axis < 0) {
      sieve_.AppendGradient(literal, gradients_);
    } else {
      (literal.is_above() ? barred.down : barred.up) |= 1U << axis;
    }
  }
  const std::size_t n = terrain_.variables();
  if (gradients_.empty()) {
    direction_.fill(0);
    return true;
  }
  if (!GuessRise(n, gradients_, barred, direction_)) return false;
  for (std::size_t row = 0; row < gradients_.size(); row += n) {
    Interval slope;
    for (std::size_t i = 0; i < n; ++i) slope = slope + gradients_[row + i] * direction_[i];
    if (!(slope.low > 0)) return false;
  }
  return true;
}

}  // namespace roadmap::cells
