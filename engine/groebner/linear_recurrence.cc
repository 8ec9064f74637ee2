#include "engine/groebner/linear_recurrence.h"

#include <algorithm>
#include <array>
#include <utility>

#include "engine/arithmetic/residue_ring.h"
#include "engine/runtime/error.h"

namespace roadmap {
namespace {

ModularPolynomial Reversed(Residues coefficients, std::size_t degree, const PrimeField& field) {
  coefficients.resize(degree + 1);
  std::ranges::reverse(coefficients);
  return ModularPolynomial(field.prime(), coefficients);
}

}  // namespace

std::vector<ModularPolynomial> LinearRecurrence::Ratios(
    const std::vector<ModularPolynomial>& numerators, const ModularPolynomial& own,
    const ModularPolynomial& factor, const ModularPolynomial& q, const PrimeField& field) const {
  const ResidueRing ring(q);
  const ModularPolynomial unit = ring.Multiply(cofactor, own);
  Ensure(unit.Degree() == 0, "a recurrence's cofactor inverts its numerator");
  const ModularPolynomial scale =
      ring.Multiply(cofactor, factor) * field.Invert(unit.Coefficient(0));
  std::vector<ModularPolynomial> ratios;
  ratios.reserve(numerators.size());
  for (const ModularPolynomial& numerator : numerators)
    ratios.push_back(ring.Multiply(numerator, scale));
  return ratios;
}

std::vector<ModularPolynomial> LinearRecurrence::RatiosOfSequences(
    const std::vector<Residues>& sequences, const ModularPolynomial& factor,
    const ModularPolynomial& q, const PrimeField& field, const Context& context) const {
  // A numerator is Σ s_k·H_k, where H_k is the quotient of `minimal` by T^(k+1). So one matrix,
  // whose row k is H_k·cofactor·factor modulo q, serves all sequences. Horner's rule gives its
  // rows.
  constexpr std::size_t kRowsAtOnce = 48;
  const auto order = static_cast<std::size_t>(minimal.Degree());
  const auto degree = static_cast<std::size_t>(q.Degree());
  const std::size_t stride = Padded(degree);
  Residues addends = CoefficientsOf(q, degree);
  const Residues scale = CoefficientsOf(
      cofactor.Apply(nmod_poly_mul, factor.get()).Apply(nmod_poly_rem, q.get()), degree);
  addends.insert(addends.end(), scale.begin(), scale.end());
  for (Residue& entry : addends) entry = field.Balanced(entry);
  Residues terms;
  for (const Residues& sequence : sequences) {
    for (std::size_t k = order; k-- > 0;) terms.push_back(field.Balanced(sequence[k]));
  }

  Residues sums(sequences.size() * stride);
  Residues rows(kRowsAtOnce * stride);
  const Residue* last = &rows[stride];
  for (std::size_t first = 0; first < order; first += kRowsAtOnce) {
    context.Checkpoint();
    const std::size_t count = std::min(kRowsAtOnce, order - first);
    for (std::size_t i = 0; i < count; ++i) {
      Residue* row = &rows[i * stride];
      row[0] = 0;
      std::copy_n(last, degree - 1, row + 1);
      const std::array<Residue, 2> factors = {
          -last[degree - 1], field.Balanced(minimal.Coefficient(order - first - i))};
      field.AddProduct(row, 0, 1, degree, {factors.data(), 0}, {addends.data(), stride}, 2);
      last = row;
    }
    field.AddProduct(sums.data(), stride, sequences.size(), degree, {&terms[first], order},
                     {rows.data(), stride}, count);
  }

  std::vector<ModularPolynomial> ratios;
  for (Residue& entry : sums) entry = field.Unbalanced(entry);
  for (std::size_t i = 0; i < sequences.size(); ++i)
    ratios.emplace_back(field.prime(), std::span(sums).subspan(i * stride, degree));
  // All are off by the constant cofactor·N, which the first one shows.
  if (const slong top = factor.Degree(); top >= 0) {
    Ensure(ratios.front().Degree() == top, "a recurrence's cofactor inverts its numerator");
    const Residue unit =
        field.Multiply(factor.Coefficient(top), field.Invert(ratios.front().Coefficient(top)));
    for (ModularPolynomial& ratio : ratios) ratio = ratio * unit;
  }
  ratios.erase(ratios.begin());
  return ratios;
}

CommonRecurrence FindCommonRecurrence(const std::vector<Residues>& sequences,
                                      const PrimeField& field, const Context& context) {
  const std::size_t length = sequences.front().size();
  const std::size_t capacity = length + 2 * kLanes;
  // For each sequence, the connection polynomial as it was before that sequence last lengthened it.
  struct Memory {
    Residues backwards;
    Residues previous;
    std::size_t order = 0;
    std::size_t terms = 0;  ///< How many had been read, the failing one included.
    Residue minus_inverse_discrepancy = 0;
  };
  std::vector<Memory> memories;
  for (const Residues& sequence : sequences) {
    memories.push_back({Residues(capacity), Residues(capacity)});
    std::ranges::reverse_copy(sequence, memories.back().backwards.begin());
  }
  Residues current(capacity);
  Residues saved(capacity);
  current[0] = 1;
  std::size_t order = 0;
  std::size_t terms_used = 0;
  for (std::size_t terms = 1; terms <= length; ++terms) {
    if (terms % 256 == 0) context.Checkpoint();
    for (Memory& memory : memories) {
      if (terms <= order) break;
      const Residue discrepancy =
          field.Dot(current.data(), &memory.backwards[length - terms], order + 1);
      if (discrepancy == 0) continue;
      terms_used = terms;
      const std::size_t gap = terms - memory.terms;
      const bool grows = gap + memory.order > order;
      if (grows) std::copy_n(current.begin(), order + 1, saved.begin());
      field.AddMultiple(&current[gap], memory.order + 1, memory.previous.data(),
                        field.Multiply(discrepancy, memory.minus_inverse_discrepancy));
      if (!grows) continue;
      std::swap(memory.previous, saved);
      memory.order = std::exchange(order, gap + memory.order);
      memory.terms = terms;
      memory.minus_inverse_discrepancy = field.Negate(field.Invert(discrepancy));
    }
  }
  return {Reversed(std::move(current), order, field), terms_used};
}

void Continue(Residues& sequence, std::size_t length, const ModularPolynomial& minimal,
              const PrimeField& field) {
  const auto order = static_cast<std::size_t>(minimal.Degree());
  const Residues lower = CoefficientsOf(minimal, order);
  const std::size_t known = sequence.size();
  sequence.resize(length + kLanes);
  for (std::size_t k = known; k < length; ++k)
    sequence[k] = field.Negate(field.Dot(lower.data(), &sequence[k - order], order));
  sequence.resize(length);
}

LinearRecurrence FindRecurrence(std::span<const Residue> sequence, const PrimeField& field,
                                const Context& context) {
  const std::size_t length = sequence.size();
  const std::size_t capacity = length + 2 * kLanes;
  Residues backwards(capacity);
  std::ranges::reverse_copy(sequence, backwards.begin());

  // Connection polynomials: the present one, and the one before the order last grew.
  Residues current(capacity);
  Residues previous(capacity);
  Residues saved(capacity);
  current[0] = previous[0] = 1;
  std::size_t order = 0;
  std::size_t previous_order = 0;
  std::size_t gap = 1;
  Residue minus_inverse_discrepancy = field.Negate(1);
  for (std::size_t k = 0; k < length; ++k, ++gap) {
    if (k % 1024 == 1023) context.Checkpoint();
    const Residue discrepancy = field.Dot(current.data(), &backwards[length - 1 - k], order + 1);
    if (discrepancy == 0) continue;
    const bool grows = 2 * order <= k;
    if (grows) std::copy_n(current.begin(), order + 1, saved.begin());
    field.AddMultiple(&current[gap], previous_order + 1, previous.data(),
                      field.Multiply(discrepancy, minus_inverse_discrepancy));
    if (grows) {
      std::swap(previous, saved);
      previous_order = std::exchange(order, k + 1 - order);
      minus_inverse_discrepancy = field.Negate(field.Invert(discrepancy));
      gap = 0;
    }
  }
  return {Reversed(std::move(current), order, field),
          Reversed(std::move(previous), previous_order, field)};
}

ModularPolynomial Numerator(std::span<const Residue> sequence, const ModularPolynomial& denominator,
                            const PrimeField& field) {
  const auto degree = static_cast<std::size_t>(denominator.Degree());
  Residues shifted(2 * degree + kLanes);
  std::copy_n(denominator.get()->coeffs + 1, degree, shifted.begin());
  // N_j = Σ_k s_k·q_(j+k+1): row k of a Hankel matrix starts one place after row k - 1.
  Residues numerator(Padded(degree));
  for (std::size_t j = 0; j < degree; j += kLanes) {
    field.Combine(&numerator[j], kLanes, &shifted[j], 1, sequence.data(), degree - j);
  }
  return ModularPolynomial(field.prime(), numerator);
}

}  // namespace roadmap
