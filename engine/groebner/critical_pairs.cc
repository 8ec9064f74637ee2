#include "engine/groebner/critical_pairs.h"

#include <algorithm>
#include <functional>
#include <numeric>
#include <tuple>

namespace roadmap {

std::vector<std::uint32_t> CriticalPairs::Partners(Monomial leading) const {
  // The least common multiple with an element is `leading` times a cofactor. Most cofactors are
  // multiples of one that is a single variable.
  const std::span<const std::uint16_t> own = monomials_.ExponentsOf(leading);
  const std::size_t count = leading_.size();
  std::vector<std::uint16_t> degrees(count);
  for (std::size_t v = 0; v < own.size(); ++v) {
    const std::uint16_t* powers = powers_[v].data();
    const std::uint16_t power = own[v];
    for (std::size_t i = 0; i < count; ++i) degrees[i] += std::max(powers[i], power) - power;
  }
  std::vector<std::uint32_t> partners;
  std::vector<bool> is_cofactor(own.size());
  std::vector<std::uint16_t> is_covered(count);
  for (const std::uint32_t element : minimal_) {
    if (degrees[element] != 1) continue;
    partners.push_back(element);
    std::size_t v = 0;
    while (powers_[v][element] <= own[v]) ++v;
    if (is_cofactor[v]) continue;
    is_cofactor[v] = true;
    const std::uint16_t* powers = powers_[v].data();
    const std::uint16_t power = own[v];
    for (std::size_t i = 0; i < count; ++i) is_covered[i] |= powers[i] > power ? 1 : 0;
  }
  for (const std::uint32_t element : minimal_) {
    if (is_covered[element] == 0) partners.push_back(element);
  }
  return partners;
}

void CriticalPairs::DropChained(Monomial leading) {
  const std::span<const std::uint16_t> own = monomials_.ExponentsOf(leading);
  const auto degree_with = [&](std::uint32_t element) {
    return std::inner_product(own.begin(), own.end(),
                              monomials_.ExponentsOf(leading_[element]).begin(), 0U, std::plus(),
                              std::ranges::max);
  };
  const std::uint64_t mask = monomials_.DivisorMask(leading);
  std::erase_if(pairs_, [&](const Waiting& waiting) {
    const CriticalPair& pair = waiting.pair;
    return (mask & ~waiting.mask) == 0 && monomials_.Divides(leading, pair.multiple) &&
           degree_with(pair.first) != waiting.degree && degree_with(pair.second) != waiting.degree;
  });
}

void CriticalPairs::Add(Monomial leading) {
  const auto added = static_cast<std::uint32_t>(leading_.size());
  DropChained(leading);

  struct Candidate {
    std::uint32_t degree;
    bool shares_a_variable;
    std::uint32_t element;
    Monomial multiple;
  };
  std::vector<Candidate> candidates;
  for (const std::uint32_t element : Partners(leading)) {
    const Monomial multiple = monomials_.LeastCommonMultiple(leading_[element], leading);
    const std::uint32_t degree = monomials_.Degree(multiple);
    candidates.push_back(
        {degree, degree < monomials_.Degree(leading) + monomials_.Degree(leading_[element]),
         element, multiple});
  }
  // Coprime pairs come first in their degree: they reduce to zero, and so does any pair they cover.
  std::ranges::sort(candidates, {}, [](const Candidate& candidate) {
    return std::tuple(candidate.degree, candidate.shares_a_variable, candidate.element);
  });
  std::vector<Monomial> kept;
  for (const Candidate& candidate : candidates) {
    if (std::ranges::any_of(
            kept, [&](Monomial other) { return monomials_.Divides(other, candidate.multiple); })) {
      continue;
    }
    kept.push_back(candidate.multiple);
    if (!candidate.shares_a_variable) continue;
    pairs_.push_back({monomials_.DivisorMask(candidate.multiple),
                      candidate.degree,
                      {candidate.element, added, candidate.multiple}});
  }

  const std::uint64_t mask = monomials_.DivisorMask(leading);
  std::erase_if(minimal_, [&](std::uint32_t element) {
    if ((mask & ~masks_[element]) != 0 || !monomials_.Divides(leading, leading_[element]))
      return false;
    is_minimal_[element] = false;
    return true;
  });
  minimal_.push_back(added);
  is_minimal_.push_back(true);
  leading_.push_back(leading);
  masks_.push_back(mask);
  for (std::size_t v = 0; v < powers_.size(); ++v)
    powers_[v].push_back(monomials_.ExponentsOf(leading)[v]);
}

std::optional<std::uint32_t> CriticalPairs::DivisorOf(Monomial monomial) {
  if (monomial >= passed_.size()) passed_.resize(monomials_.size() + 256);
  const std::uint64_t missing = ~monomials_.DivisorMask(monomial);
  for (std::uint32_t element = passed_[monomial]; element < masks_.size(); ++element) {
    if ((masks_[element] & missing) == 0 && is_minimal_[element] &&
        monomials_.Divides(leading_[element], monomial)) {
      return passed_[monomial] = element;
    }
  }
  passed_[monomial] = masks_.size();
  return std::nullopt;
}

std::optional<std::uint32_t> CriticalPairs::LowestDegree() const {
  if (pairs_.empty()) return std::nullopt;
  return std::ranges::min_element(pairs_, {}, &Waiting::degree)->degree;
}

std::vector<CriticalPair> CriticalPairs::Take(std::uint32_t degree) {
  std::vector<CriticalPair> taken;
  for (const Waiting& waiting : pairs_) {
    if (waiting.degree == degree) taken.push_back(waiting.pair);
  }
  std::erase_if(pairs_, [&](const Waiting& waiting) { return waiting.degree == degree; });
  return taken;
}

}  // namespace roadmap
