// Monomials, stored once each and named by small integers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/polynomials/polynomial.h"

namespace roadmap {

using Monomial = std::uint32_t;

class MonomialTable {
 public:
  /// The monomial 1.
  static constexpr Monomial kOne = 0;

  explicit MonomialTable(std::size_t variables);

  std::size_t variables() const { return variables_; }
  std::size_t size() const { return summaries_.size(); }
  std::uint32_t Degree(Monomial a) const { return summaries_[a].degree; }
  std::span<const std::uint16_t> ExponentsOf(Monomial a) const {
    return {exponents_.data() + a * variables_, variables_};
  }

  Monomial Insert(std::span<const std::uint16_t> exponents);
  Monomial Variable(std::size_t index);
  Monomial Product(Monomial a, Monomial b);
  /// @pre b divides a.
  Monomial Quotient(Monomial a, Monomial b);
  Monomial LeastCommonMultiple(Monomial a, Monomial b);

  /// The bits of a divisor are among those of its multiples.
  std::uint64_t DivisorMask(Monomial a) const { return summaries_[a].divisor_mask; }
  bool Divides(Monomial divisor, Monomial multiple) const;
  /// The degree reverse lexicographic order, with x_0 > x_1 > ...
  bool Less(Monomial a, Monomial b) const;
  void SortDecreasing(std::span<Monomial> monomials) const;

 private:
  using Packed = __uint128_t;

  struct Summary {
    Packed packed;  ///< All exponents, the last highest, if the degree is below `packed_degrees_`.
    std::uint64_t divisor_mask;
    std::uint32_t hash;  ///< Linear in the exponents, so products need no rehashing.
    std::uint32_t degree;
  };

  /// Finds or adds the monomial in `scratch_`.
  Monomial Intern(std::uint32_t hash);
  Monomial InternScratch();
  std::size_t SlotOf(std::uint32_t hash) const;
  void Grow();

  std::size_t variables_;
  std::size_t packed_bits_;
  std::uint32_t packed_degrees_;
  std::vector<std::uint32_t> weights_;
  Exponents exponents_;
  std::vector<Summary> summaries_;
  std::vector<Monomial> slots_;
  Exponents scratch_;
};

}  // namespace roadmap
