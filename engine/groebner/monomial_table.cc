#include "engine/groebner/monomial_table.h"

#include <algorithm>
#include <bit>
#include <limits>

#include "engine/runtime/error.h"
#include "engine/runtime/random.h"

namespace roadmap {
namespace {

constexpr Monomial kVacant = std::numeric_limits<Monomial>::max();
/// Half the range of an exponent, so that a product cannot wrap before it is checked.
constexpr std::uint32_t kMaxDegree = 32'000;
constexpr std::size_t kMaxMonomials = 50'000'000;

}  // namespace

MonomialTable::MonomialTable(std::size_t variables)
    : variables_(variables),
      packed_bits_(std::min<std::size_t>(16, 128 / variables)),
      packed_degrees_(1U << packed_bits_),
      weights_(variables),
      slots_(256, kVacant),
      scratch_(variables) {
  Random random(variables);
  for (std::uint32_t& weight : weights_) weight = static_cast<std::uint32_t>(random.Next());
  InternScratch();
}

std::size_t MonomialTable::SlotOf(std::uint32_t hash) const {
  return ((hash * 0x9e3779b97f4a7c15ULL) >> 32) & (slots_.size() - 1);
}

void MonomialTable::Grow() {
  slots_.assign(2 * slots_.size(), kVacant);
  for (Monomial monomial = 0; monomial < size(); ++monomial) {
    std::size_t slot = SlotOf(summaries_[monomial].hash);
    while (slots_[slot] != kVacant) slot = (slot + 1) & (slots_.size() - 1);
    slots_[slot] = monomial;
  }
}

Monomial MonomialTable::Intern(std::uint32_t hash) {
  std::size_t slot = SlotOf(hash);
  for (; slots_[slot] != kVacant; slot = (slot + 1) & (slots_.size() - 1)) {
    const Monomial known = slots_[slot];
    if (summaries_[known].hash == hash && std::ranges::equal(ExponentsOf(known), scratch_)) {
      return known;
    }
  }
  Summary summary{0, 0, hash, 0};
  const std::size_t bits_each = std::max<std::size_t>(1, 64 / variables_);
  for (std::size_t i = 0; i < variables_; ++i) {
    summary.degree += scratch_[i];
    summary.packed = (summary.packed << packed_bits_) + scratch_[variables_ - 1 - i];
    for (std::size_t bit = 0; bit < std::min<std::size_t>(bits_each, scratch_[i]); ++bit) {
      summary.divisor_mask |= std::uint64_t{1} << ((i * bits_each + bit) % 64);
    }
  }
  if (summary.degree > kMaxDegree || size() >= kMaxMonomials) {
    throw Error(ErrorKind::kLimit, "GROEBNER_TOO_LARGE",
                "a Groebner basis is past the limit on its degree or its number of monomials; "
                "lower the degree or the number of variables");
  }
  const auto monomial = static_cast<Monomial>(size());
  slots_[slot] = monomial;
  summaries_.push_back(summary);
  exponents_.insert(exponents_.end(), scratch_.begin(), scratch_.end());
  if (3 * size() > slots_.size()) Grow();
  return monomial;
}

Monomial MonomialTable::InternScratch() {
  std::uint32_t hash = 0;
  for (std::size_t i = 0; i < variables_; ++i) hash += weights_[i] * scratch_[i];
  return Intern(hash);
}

Monomial MonomialTable::Insert(std::span<const std::uint16_t> exponents) {
  std::ranges::copy(exponents, scratch_.begin());
  return InternScratch();
}

Monomial MonomialTable::Variable(std::size_t index) {
  std::ranges::fill(scratch_, 0);
  scratch_[index] = 1;
  return InternScratch();
}

Monomial MonomialTable::Product(Monomial a, Monomial b) {
  const Summary& first = summaries_[a];
  const Summary& second = summaries_[b];
  const std::uint32_t hash = first.hash + second.hash;
  // Nearly every product is known already, and is then recognized by one comparison.
  if (first.degree + second.degree < packed_degrees_) {
    const Packed packed = first.packed + second.packed;
    for (std::size_t slot = SlotOf(hash); slots_[slot] != kVacant;
         slot = (slot + 1) & (slots_.size() - 1)) {
      const Summary& known = summaries_[slots_[slot]];
      if (known.packed == packed && known.degree < packed_degrees_) return slots_[slot];
    }
  }
  std::ranges::transform(ExponentsOf(a), ExponentsOf(b), scratch_.begin(), std::plus());
  return Intern(hash);
}

Monomial MonomialTable::Quotient(Monomial a, Monomial b) {
  std::ranges::transform(ExponentsOf(a), ExponentsOf(b), scratch_.begin(), std::minus());
  return Intern(summaries_[a].hash - summaries_[b].hash);
}

Monomial MonomialTable::LeastCommonMultiple(Monomial a, Monomial b) {
  std::ranges::transform(ExponentsOf(a), ExponentsOf(b), scratch_.begin(), std::ranges::max);
  return InternScratch();
}

bool MonomialTable::Divides(Monomial divisor, Monomial multiple) const {
  if ((summaries_[divisor].divisor_mask & ~summaries_[multiple].divisor_mask) != 0) return false;
  return std::ranges::equal(ExponentsOf(divisor), ExponentsOf(multiple), std::less_equal());
}

bool MonomialTable::Less(Monomial a, Monomial b) const {
  if (Degree(a) != Degree(b)) return Degree(a) < Degree(b);
  if (Degree(a) < packed_degrees_) return summaries_[a].packed > summaries_[b].packed;
  const auto first = ExponentsOf(a);
  const auto second = ExponentsOf(b);
  for (std::size_t i = variables_; i-- > 0;) {
    if (first[i] != second[i]) return first[i] > second[i];
  }
  return false;
}

void MonomialTable::SortDecreasing(std::span<Monomial> monomials) const {
  std::uint32_t highest = 0;
  for (const Monomial monomial : monomials) highest = std::max(highest, Degree(monomial));
  const std::size_t bits = std::bit_width(highest);
  const std::size_t place_bits = std::bit_width(monomials.size());
  if (bits * variables_ + place_bits > 64) {
    std::ranges::sort(monomials, [&](Monomial a, Monomial b) { return Less(b, a); });
    return;
  }
  // One word holds what decides the order, and then the monomial's place in the list.
  const std::vector<Monomial> unsorted(monomials.begin(), monomials.end());
  std::vector<std::uint64_t> keys(monomials.size());
  for (std::size_t i = 0; i < keys.size(); ++i) {
    std::uint64_t key = highest - Degree(unsorted[i]);
    for (std::size_t v = variables_; v-- > 1;) key = key << bits | ExponentsOf(unsorted[i])[v];
    keys[i] = key << place_bits | i;
  }
  std::ranges::sort(keys);
  for (std::size_t i = 0; i < keys.size(); ++i)
    monomials[i] = unsorted[keys[i] & ((std::uint64_t{1} << place_bits) - 1)];
}

}  // namespace roadmap
