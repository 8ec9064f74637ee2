// The S-pairs that remain to be reduced, pruned by the criteria of Gebauer and Möller, "On an
// installation of Buchberger's algorithm".
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "engine/groebner/monomial_table.h"

namespace roadmap {

struct CriticalPair {
  std::uint32_t first;
  std::uint32_t second;
  Monomial multiple;  ///< The least common multiple of their leading monomials.
};

class CriticalPairs {
 public:
  explicit CriticalPairs(MonomialTable& monomials)
      : monomials_(monomials), powers_(monomials.variables()) {}

  /// Registers the next basis element; they are numbered from 0.
  /// @pre No earlier leading monomial divides `leading`.
  void Add(Monomial leading);

  /// The elements whose leading monomials no other's divides, oldest first.
  const std::vector<std::uint32_t>& minimal() const { return minimal_; }
  /// The oldest of them whose leading monomial divides this one.
  std::optional<std::uint32_t> DivisorOf(Monomial monomial);

  std::optional<std::uint32_t> LowestDegree() const;
  std::vector<CriticalPair> Take(std::uint32_t degree);

 private:
  struct Waiting {
    std::uint64_t mask;  ///< This and the degree are of the pair's multiple.
    std::uint32_t degree;
    CriticalPair pair;
  };

  /// Drops the pairs that follow from those of their two elements with a new one.
  void DropChained(Monomial leading);
  /// The minimal elements, less most of those whose pair with a new one follows from another's.
  std::vector<std::uint32_t> Partners(Monomial leading) const;

  MonomialTable& monomials_;
  // By element.
  std::vector<Monomial> leading_;
  std::vector<std::uint64_t> masks_;
  std::vector<bool> is_minimal_;
  std::vector<std::vector<std::uint16_t>> powers_;  ///< By variable, and then by element.

  std::vector<std::uint32_t> minimal_;
  std::vector<Waiting> pairs_;
  std::vector<std::uint32_t> passed_;  ///< By monomial: no earlier element is its `DivisorOf`.
};

}  // namespace roadmap
