// A formula's clauses as a flat list, from which those that are decided can be dropped.
//
// To *sift* a list is to decide what atoms one can, say over a box, and to keep the rest. Over
// 0 < x < 1, the list (x > -1, y > 0 or x > 2) leaves (y > 0).
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/formula/formula.h"

namespace roadmap::polyline {

enum class Truth : std::uint8_t { kFalse, kUnknown, kTrue };

/// An atom, or the head of a clause whose parts follow it.
struct Item {
  Clause::Kind kind = Clause::Kind::kAtom;
  std::uint32_t detail = 0;  ///< The atom's index, or the number of items that follow the head.

  bool is_atom() const { return kind == Clause::Kind::kAtom; }
  std::size_t size() const { return is_atom() ? 1 : 1 + detail; }
};

/// Consecutive clauses, all of which must hold.
using ClauseList = std::vector<Item>;
using Clauses = std::span<const Item>;

/// Removes the first clause from `rest`, and returns it.
inline Clauses TakeClause(Clauses& rest) {
  const Clauses first = rest.first(rest.front().size());
  rest = rest.subspan(first.size());
  return first;
}

/// Of an atom whose value lies in an `Interval` or a `Range`.
template <class Bounds>
Truth TruthOf(Relation relation, const Bounds& value) {
  const bool is_positive = value.low > 0.0;
  if (is_positive || value.high < 0.0)
    return Holds(relation, is_positive ? 1 : -1) ? Truth::kTrue : Truth::kFalse;
  if (value.IsZero()) return Holds(relation, 0) ? Truth::kTrue : Truth::kFalse;
  if (relation == Relation::kGreaterOrEqual && value.low >= 0.0) return Truth::kTrue;
  return relation == Relation::kGreater && value.high <= 0.0 ? Truth::kFalse : Truth::kUnknown;
}

/// Appends what is left of one clause, which is nothing unless its truth is unknown.
template <class TruthOfAtom>
Truth SiftClause(Clauses clause, const TruthOfAtom& truth_of, ClauseList& left) {
  const Item head = clause.front();
  if (head.is_atom()) {
    const Truth truth = truth_of(head.detail);
    if (truth == Truth::kUnknown) left.push_back(head);
    return truth;
  }
  const bool is_any = head.kind == Clause::Kind::kAny;
  const std::size_t start = left.size();
  left.push_back(head);
  std::size_t open = 0;
  for (Clauses rest = clause.subspan(1); !rest.empty();) {
    const Truth truth = SiftClause(TakeClause(rest), truth_of, left);
    if (truth == (is_any ? Truth::kTrue : Truth::kFalse)) {
      left.resize(start);
      return truth;
    }
    if (truth == Truth::kUnknown) ++open;
  }
  left[start].detail = left.size() - start - 1;
  if (open <= 1) left.erase(left.begin() + static_cast<std::ptrdiff_t>(start));
  if (open > 0) return Truth::kUnknown;
  return is_any ? Truth::kFalse : Truth::kTrue;
}

/// Sets `left` to what is undecided or, if a clause is false, to that clause as it was.
/// `truth_of` takes an atom's index.
template <class TruthOfAtom>
Truth Sift(Clauses clauses, const TruthOfAtom& truth_of, ClauseList& left) {
  left.clear();
  while (!clauses.empty()) {
    const Clauses clause = TakeClause(clauses);
    if (SiftClause(clause, truth_of, left) != Truth::kFalse) continue;
    left.assign(clause.begin(), clause.end());
    return Truth::kFalse;
  }
  return left.empty() ? Truth::kTrue : Truth::kUnknown;
}

/// The atoms of the list, in order.
inline std::vector<std::uint32_t> AtomsIn(Clauses clauses) {
  std::vector<std::uint32_t> atoms;
  for (const Item item : clauses) {
    if (item.is_atom()) atoms.push_back(item.detail);
  }
  return atoms;
}

/// The *height* of a clause: its value with min for "and" and max for "or". It is not negative
/// where the clause holds. `value_of` gives an atom's value. @pre No part of the clause is empty.
template <class ValueOfAtom>
auto HeightOf(const Formula& formula, Clauses clause, const ValueOfAtom& value_of)
    -> decltype(value_of(0)) {
  const Item head = clause.front();
  if (head.is_atom()) {
    const Relation relation = formula.atoms[head.detail].relation;
    if (relation == Relation::kEqual) return -Abs(value_of(head.detail));
    return relation == Relation::kNotEqual ? Abs(value_of(head.detail)) : value_of(head.detail);
  }
  Clauses rest = clause.subspan(1);
  auto height = HeightOf(formula, TakeClause(rest), value_of);
  while (!rest.empty()) {
    const auto next = HeightOf(formula, TakeClause(rest), value_of);
    height = head.kind == Clause::Kind::kAny ? Max(height, next) : Min(height, next);
  }
  return height;
}

}  // namespace roadmap::polyline
