#include "engine/cylinders/fibre.h"

#include <algorithm>
#include <utility>

#include "engine/certify/refinable_point.h"

namespace roadmap::cylinders {

Rational ShortDecimalIn(const Rational& low, const Rational& high) {
  if (low.Sign() <= 0 && high.Sign() >= 0) return 0;
  if (high.Sign() < 0) return -ShortDecimalIn(-high, -low);
  const Rational width = high - low;
  const auto lost_bits = static_cast<slong>(fmpz_bits(fmpq_denref(width.get()))) -
                         static_cast<slong>(fmpz_bits(fmpq_numref(width.get())));
  for (slong digits = std::max<slong>(0, lost_bits * 3 / 10 - 3);; ++digits) {
    const Rational scale = Power(10, digits);
    const Rational scaled = low * scale;
    Rational above = Rational(Computed<Integer>(fmpz_cdiv_q, fmpq_numref(scaled.get()),
                                                fmpq_denref(scaled.get()))) /
                     scale;
    if (above <= high) return above;
  }
}

const Mark* Fibre::Add(NumberPtr number) {
  std::size_t low = 0;
  for (std::size_t high = sorted_.size(); low < high;) {
    const std::size_t middle = (low + high) / 2;
    Mark& mark = *sorted_[middle];
    const int side = base_.Compare(number, mark.number, variable_, budget_);
    if (side == 0) {
      if (number->defining.size() < mark.number->defining.size()) mark.number = std::move(number);
      return &mark;
    }
    if (side < 0) high = middle;
    if (side > 0) low = middle + 1;
  }
  marks_.push_back({std::move(number)});
  sorted_.insert(sorted_.begin() + static_cast<std::ptrdiff_t>(low), &marks_.back());
  for (std::size_t rank = low; rank < sorted_.size(); ++rank) sorted_[rank]->rank = rank;
  return &marks_.back();
}

const Fibre::Roots* Fibre::KnownRootsOf(Id id) const {
  const auto known = roots_.find(id);
  return known == roots_.end() ? nullptr : &known->second;
}

const Fibre::Roots& Fibre::RootsOf(Id id) {
  if (const Roots* known = KnownRootsOf(id)) return *known;
  Poly value = table_[id];
  Roots roots{base_.Annuls(value, budget_)};
  Tower prefix(table_.variables());
  for (std::size_t k = 0; roots.is_annulled && k < base_.order().size(); ++k) {
    const std::size_t i = base_.order()[k];
    prefix.Push(i, base_[i]);
    while (prefix.Annuls(value, budget_)) value = value.Derivative(i);
  }
  for (NumberPtr& root : base_.Roots(value, variable_, budget_))
    roots.marks.push_back(Add(std::move(root)));
  return roots_.emplace(id, std::move(roots)).first->second;
}

Rational Fibre::DecimalBetween(const Mark* low, const Mark* high) {
  if (low == nullptr && high == nullptr) return 0;
  for (slong bits = kInitialBits;; bits = Doubled(bits)) {
    const WorkingPrecision precision(bits);
    const auto enclosure = [&](const Mark* mark) {
      return base_.Enclose(*mark->number, bits, budget_);
    };
    Rational from = low != nullptr ? enclosure(low).Upper().ToRational() : 0;
    Rational to = high != nullptr ? enclosure(high).Lower().ToRational() : 0;
    if (low == nullptr) from = -2 * Abs(to) - 4;
    if (high == nullptr) to = 2 * Abs(from) + 4;
    if (from >= to) continue;
    const Rational margin = (to - from) / 16;
    return ShortDecimalIn(from + margin, to - margin);
  }
}

const Mark* Fibre::MarkBetween(const Mark* low, const Mark* high) {
  budget_.Charge(10'000);
  const std::size_t count = marks_.size();
  const Mark* mark = Add(NumberOf(DecimalBetween(low, high)));
  if (marks_.size() > count) return mark;
  const Mark* next = mark->rank + 1 < count ? sorted_[mark->rank + 1] : nullptr;
  return Add(NumberOf(DecimalBetween(mark, next)));
}

}  // namespace roadmap::cylinders
