#include "engine/polyline/indexed_formula.h"

#include <deque>
#include <map>
#include <utility>

#include "engine/formula/affine_form.h"
#include "engine/formula/bounds.h"

namespace roadmap::polyline {
namespace {

/// A list of this many items is not worth dividing.
constexpr std::size_t kShortList = 10;
/// Dividing stops after so many evaluations for each item of the formula.
constexpr std::size_t kEvaluationsPerItem = 96;

void AppendFlat(const Clause& clause, bool is_required, ClauseList& list) {
  if (clause.kind == Clause::Kind::kAtom) {
    list.push_back({clause.kind, static_cast<std::uint32_t>(clause.atom)});
    return;
  }
  const bool needs_head = !is_required || clause.kind == Clause::Kind::kAny;
  const std::size_t start = list.size();
  if (needs_head) list.push_back({clause.kind});
  for (const Clause& part : clause.parts) AppendFlat(part, !needs_head, list);
  if (needs_head) list[start].detail = list.size() - start - 1;
}

struct Halving {
  double cut = 0;
  double half = kInfinity;  ///< An unbounded side loses a stretch as long as its end is large.
};

Halving HalvingOf(Interval side) {
  if (side.IsBounded()) return {side.Middle(), side.Width() / 2};
  if (side == Interval::Whole()) return {};
  const bool runs_up = side.low > -kInfinity;
  const double end = runs_up ? side.low : side.high;
  const double half = std::max(1.0, std::fabs(end));
  return {runs_up ? end + half : end - half, half};
}

bool IsWithin(Interval inner, Interval outer) {
  return outer.low <= inner.low && inner.high <= outer.high;
}

}  // namespace

IndexedFormula::IndexedFormula(const Formula& formula, const Context& context)
    : formula_(formula),
      program_(formula),
      bounds_(ProveBounds(formula, context).value_or(Sides(formula.variables(), Interval(0, 1)))) {
  AppendFlat(formula.root, true, clauses_);
  FindSeams();
  Divide(context);
}

void IndexedFormula::FindSeams() {
  using Function = std::pair<decltype(AffineForm::terms), Rational>;
  seams_.resize(formula_.atoms.size());
  std::map<Function, std::vector<std::uint32_t>> multiples;
  for (Clauses rest = clauses_; !rest.empty();) {
    for (const std::uint32_t atom : AtomsIn(TakeClause(rest).subspan(1))) {
      AffineForm form = AffineFormOf(formula_.expressions, formula_.atoms[atom].value);
      if (form.terms.empty()) continue;
      const Rational lead = form.terms.front().second;
      for (auto& term : form.terms) term.second = term.second / lead;
      seams_[atom].sign = lead.Sign();
      multiples[{std::move(form.terms), form.constant / lead}].push_back(atom);
    }
  }
  for (const auto& [function, atoms] : multiples) {
    if (atoms.size() == 1) continue;
    for (const std::uint32_t atom : atoms) seams_[atom].number = atoms.front() + 1;
  }
}

void IndexedFormula::Divide(const Context& context) {
  struct Waiting {
    std::size_t part;
    Sides core;
    Sides reach;
  };
  for (const Interval side : bounds_) {
    const double margin = side.IsBounded() ? side.Width() / 8 : 1;
    reach_.push_back(side + Interval(-margin, margin));
  }
  parts_.push_back({clauses_});
  Enclosures enclosures(program_);
  std::size_t evaluations = 0;
  const auto truth_of = [&](std::uint32_t atom) {
    ++evaluations;
    return TruthOf(formula_.atoms[atom].relation, enclosures.Value(atom));
  };
  ClauseList left;
  for (std::deque<Waiting> queue = {{0, bounds_, reach_}};
       !queue.empty() && evaluations < kEvaluationsPerItem * clauses_.size(); queue.pop_front()) {
    const Waiting& next = queue.front();
    if (parts_[next.part].clauses.size() <= kShortList) continue;
    context.Checkpoint();
    std::size_t axis = 0;
    Halving widest{0, 0};
    for (std::size_t i = 0; i < variables(); ++i) {
      const Halving halving = HalvingOf(next.core[i]);
      if (formula_.wraps[i] || halving.half <= widest.half) continue;
      axis = i;
      widest = halving;
    }
    if (widest.half == 0 || !std::isfinite(widest.cut)) continue;
    parts_[next.part].child = parts_.size();
    parts_[next.part].axis = axis;
    parts_[next.part].cut = widest.cut;
    for (const bool is_upper : {false, true}) {
      Waiting half{parts_.size(), next.core, next.reach};
      (is_upper ? half.core[axis].low : half.core[axis].high) = widest.cut;
      const double margin = (widest.half < kInfinity ? widest.half : 1) / 8;
      half.reach[axis] =
          Intersection(half.reach[axis], half.core[axis] + Interval(-margin, margin));
      enclosures.SetBox(half.reach);
      const Truth truth = Sift(parts_[next.part].clauses, truth_of, left);
      parts_.push_back({left, half.reach[axis]});
      if (truth == Truth::kUnknown) queue.push_back(std::move(half));
    }
  }
  for (std::size_t i = parts_.size(); i-- > 0;) {
    Part& part = parts_[i];
    part.usual_size = part.child == 0
                          ? static_cast<double>(part.clauses.size())
                          : (parts_[part.child].usual_size + parts_[part.child + 1].usual_size) / 2;
  }
}

IndexedFormula::Nearby IndexedFormula::Near(std::span<const Interval> box) const {
  if (!std::ranges::equal(box, reach_, IsWithin)) return {clauses_, false};
  const Part* part = parts_.data();
  while (part->child != 0) {
    const Interval side = box[part->axis];
    const Part& child = parts_[part->child + (side.low + side.high > 2 * part->cut ? 1 : 0)];
    if (!IsWithin(side, child.reach)) break;
    part = &child;
  }
  return {part->clauses, static_cast<double>(part->clauses.size()) > 2 * part->usual_size + 8};
}

Truth IndexedFormula::SiftOver(std::span<const Interval> box, Enclosures& enclosures,
                               ClauseList& left) const {
  enclosures.SetBox(box);
  const auto truth_of = [&](std::uint32_t atom) {
    return TruthOf(formula_.atoms[atom].relation, enclosures.Value(atom));
  };
  return Sift(Near(box).clauses, truth_of, left);
}

}  // namespace roadmap::polyline
