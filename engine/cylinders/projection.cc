#include "engine/cylinders/projection.h"

#include <algorithm>
#include <limits>
#include <ranges>
#include <tuple>

#include "engine/cylinders/claim.h"

namespace roadmap::cylinders {
namespace {

class Projector {
 public:
  Projector(Table& table, Fibre& fibre, Budget& budget)
      : table_(table), fibre_(fibre), budget_(budget) {}

  void Add(const Span& span) {
    found_.insert(span.below.begin(), span.below.end());
    for (const Id id : span.own) {
      if (span.IsPoint() && id != span.low.id && StaysOff(id, span.low.id)) continue;
      followed_.insert(id);
      const auto& roots = fibre_.RootsOf(id).marks;
      const auto is_below = [&](const Mark* m) { return m->rank <= span.low.mark->rank; };
      const auto is_above = [&](const Mark* m) { return m->rank >= span.high.mark->rank; };
      if (span.low.mark != nullptr && std::ranges::any_of(roots, is_below))
        KeepOrder(id, span.low.id);
      if (span.high.mark != nullptr && std::ranges::any_of(roots, is_above))
        KeepOrder(id, span.high.id);
    }
  }

  void KeepOrder(Id a, Id b) {
    if (a != b) Insert(table_.Eliminant(a, b, fibre_.variable(), budget_));
  }

  Ids Finish() && {
    const bool needs_trailing =
        std::ranges::any_of(followed_, [&](Id id) { return fibre_.RootsOf(id).is_annulled; });
    for (const Id id : followed_) {
      if (table_.UsedBy(id).size() == 1) continue;
      Insert(table_.Eliminant(id, id, fibre_.variable(), budget_));
      const std::vector<Poly> coefficients = table_[id].Coefficients(fibre_.variable());
      Insert(coefficients.back());
      if (needs_trailing) {
        Insert(*std::ranges::find_if_not(coefficients, &Poly::IsZero));
      } else if (std::ranges::none_of(
                     coefficients, [](const Poly& c) { return c.IsConstant() && !c.IsZero(); })) {
        // One coefficient that stays off zero shows that it is annulled nowhere on the cell.
        Insert(*std::ranges::find_if(
            coefficients.rbegin(), coefficients.rend(),
            [&](const Poly& c) { return !fibre_.base().IsZero(c, budget_); }));
      }
    }
    return {found_.begin(), found_.end()};
  }

 private:
  void Insert(const Ids& ids) { found_.insert(ids.begin(), ids.end()); }
  void Insert(const Poly& value) { Insert(FactorsOf(table_.Factor(value, budget_))); }

  /// Where their resultant is not zero they share no root, so `id` keeps its sign along a root of
  /// `defining` whatever its own roots do.
  bool StaysOff(Id id, Id defining) {
    if (table_.UsedBy(id).size() == 1 && table_.UsedBy(defining).size() == 1) return false;
    const Ids& factors = table_.Eliminant(id, defining, fibre_.variable(), budget_);
    if (std::ranges::any_of(factors,
                            [&](Id f) { return fibre_.base().IsZero(table_[f], budget_); }))
      return false;
    Insert(factors);
    return true;
  }

  Table& table_;
  Fibre& fibre_;
  Budget& budget_;
  std::set<Id> found_;
  std::set<Id> followed_;  ///< Those whose roots must be continuous.
};

}  // namespace

std::size_t Span::FirstPlace() const {
  return low.mark == nullptr ? 0 : 2 * low.mark->rank + (IsPoint() ? 1 : 2);
}

std::size_t Span::LastPlace() const {
  return high.mark == nullptr ? std::numeric_limits<std::size_t>::max()
                              : 2 * high.mark->rank + (IsPoint() ? 1 : 0);
}

Span SpanAround(const Mark* sample, const Ids& polynomials, std::optional<Id> equation,
                const Table& table, Fibre& fibre) {
  Span span;
  for (const Id id : polynomials)
    (table.Degree(id, fibre.variable()) > 0 ? span.own : span.below).push_back(id);
  if (equation) {
    if (std::ranges::count(span.own, *equation) == 0) span.own.push_back(*equation);
    span.low = span.high = {sample, *equation};
    return span;
  }
  // Of the polynomials that share an end, the first is taken, so the simplest come first.
  std::ranges::stable_sort(span.own, {}, [&](Id id) {
    return std::tuple(table.Degree(id, fibre.variable()), table[id].TermCount());
  });
  for (const Id id : span.own) {
    for (const Mark* root : fibre.RootsOf(id).marks) {
      if (root == sample) {
        span.low = span.high = {sample, id};
        return span;
      }
      if (root->rank < sample->rank) {
        if (span.low.mark == nullptr || root->rank > span.low.mark->rank) span.low = {root, id};
      } else if (span.high.mark == nullptr || root->rank < span.high.mark->rank) {
        span.high = {root, id};
      }
    }
  }
  return span;
}

Ids Project(const std::vector<const Span*>& spans, Table& table, Fibre& fibre, Budget& budget) {
  Projector projector(table, fibre, budget);
  for (std::size_t k = 0; k < spans.size(); ++k) {
    projector.Add(*spans[k]);
    if (k > 0) projector.KeepOrder(spans[k - 1]->high.id, spans[k]->low.id);
  }
  return std::move(projector).Finish();
}

}  // namespace roadmap::cylinders
