#include "engine/groebner/linear_recurrence.h"

#include <algorithm>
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
