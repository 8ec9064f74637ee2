// The matrices of F4: some rows to reduce, and one reducer for each reducible monomial they reach.
//
// A matrix holds no coefficient, only positions in a pool of them, so one matrix serves every
// prime. It reduces `kLanes` rows at once, one in each lane of a vector register.
//
// The polynomials of one step of F4 have nearly the same monomials after the leading one, and share
// one list of them, their *support*. The multiples of such polynomials by one monomial form a
// *panel*: a dense block, whose columns are looked up and stored once. If f and g have the support
// (y, 1), then x·f and x·g are a panel on the columns x·y and x.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <unordered_map>
#include <vector>

#include "engine/arithmetic/prime_field.h"
#include "engine/groebner/monomial_table.h"
#include "engine/runtime/context.h"
#include "engine/runtime/random.h"

namespace roadmap {

inline constexpr std::uint32_t kAbsent = std::numeric_limits<std::uint32_t>::max();

using Supports = std::vector<std::vector<Monomial>>;

/// `leading`, unless it is absent, plus a term for each monomial of a support from place `first`
/// on. Their coefficients are balanced, may be zero, and stand in the pool from `offset` on. If
/// there is a leading monomial, the others are smaller and decrease.
struct PooledPolynomial {
  Monomial leading;
  std::uint32_t support;
  std::uint32_t first;
  std::uint32_t offset;
};

class MacaulayMatrix {
 public:
  std::size_t rows() const { return rows_.size(); }
  /// The terms of all reducers.
  std::size_t entries() const { return entries_; }
  /// The monomials that no reducer removes, in decreasing order.
  const std::vector<Monomial>& free_monomials() const { return free_monomials_; }

  /// Reduces rows first, first + 1, ..., as many as a chunk holds. Returns one chunk for each free
  /// monomial, whose lane i is minus its coefficient in row first + i. The result lives in `work`.
  const Residue* ReduceBlock(std::size_t first, const Residue* pool, const PrimeField& field,
                             Residues& work) const;
  /// The same, but balanced.
  Residue* ReduceBalanced(std::size_t first, const Residue* pool, const PrimeField& field,
                          Residues& work) const;
  /// The same, balanced, for a random combination of all rows in each lane.
  Residue* ReduceCombinations(Random random, const Residue* pool, const PrimeField& field,
                              Residues& work) const;

 private:
  friend class MatrixBuilder;
  class Sweep;

  /// A row or a reducer. Its coefficient in place j of its panel is pool[origin + j], modulo 2^32.
  struct Line {
    std::uint32_t leading;  ///< A column, or absent.
    std::uint32_t panel;
    std::uint32_t origin;
    std::uint32_t begin;
    /// The places from here on can wait for the panel's next line, which takes this one along.
    std::uint32_t end;
  };
  struct Panel {
    std::vector<std::uint32_t> columns;
    std::uint32_t first_slot = 0;  ///< A sweep has a slot for each line of each panel.
  };

  /// Sets each line's `end`. @pre Within a panel, `begin` does not decrease.
  void Chain(std::vector<Line>& lines) const;

  std::vector<Panel> panels_;
  std::vector<Line> rows_;
  std::vector<Line> chained_rows_;
  std::vector<Line> reducers_;  ///< Reducer j leads in column j, and the free columns follow.
  std::vector<Monomial> free_monomials_;
  std::size_t slots_ = 0;
  std::size_t entries_ = 0;
};

/// Symbolic preprocessing.
class MatrixBuilder {
 public:
  MatrixBuilder(MonomialTable& monomials, const Supports& supports, const Context& context)
      : monomials_(monomials), supports_(supports), context_(context) {}

  void AddRow(const PooledPolynomial& polynomial, Monomial multiplier);
  /// Adds the multiple of a polynomial with the given leading monomial: as its reducer if it has
  /// none yet, else as a row.
  void AddMultiple(const PooledPolynomial& polynomial, Monomial leading);
  /// Adds a reducer for each monomial for which `divisor_of` gives a polynomial, and not null.
  template <class DivisorOf>
  void AddReducers(DivisorOf divisor_of) {
    // NOLINTNEXTLINE(modernize-loop-convert): the list grows as it is read.
    for (std::size_t i = 0; i < seen_.size(); ++i) {
      CheckAt(i);
      if (reducer_of_[seen_[i]] != kNoReducer) continue;
      if (const PooledPolynomial* divisor = divisor_of(seen_[i])) AddMultiple(*divisor, seen_[i]);
    }
  }

  std::size_t rows() const { return rows_.size(); }
  /// The matrix of the chosen rows, with just the reducers that they reach.
  MacaulayMatrix Build(std::span<const std::size_t> chosen) const;
  MacaulayMatrix Build() const;

 private:
  static constexpr std::int32_t kUnseen = -2;
  static constexpr std::int32_t kNoReducer = -1;

  /// A support times a monomial, worked out from place `known` on.
  struct Products {
    std::vector<Monomial> monomials;
    std::uint32_t known;
  };

  /// In the result, `support` is a place in `products_`.
  PooledPolynomial Multiply(const PooledPolynomial& polynomial, Monomial multiplier);
  void See(Monomial monomial);
  /// The monomials that the chosen rows reach: the reducible ones, then the free, each decreasing.
  /// `reached` receives the first place that is used in each list of products.
  std::vector<Monomial> Columns(std::span<const std::size_t> chosen,
                                std::vector<std::uint32_t>& reached) const;

  /// A checkpoint at every so many turns of a long loop.
  void CheckAt(std::size_t turn) const {
    if (turn % 256 == 255) context_.Checkpoint();
  }

  MonomialTable& monomials_;
  const Supports& supports_;
  const Context& context_;
  std::vector<Products> products_;
  std::unordered_map<std::uint64_t, std::uint32_t> products_of_;  ///< By support and multiplier.
  std::vector<PooledPolynomial> rows_;
  std::vector<PooledPolynomial> reducers_;
  std::vector<Monomial> seen_;
  std::vector<std::int32_t> reducer_of_;  ///< By monomial.
  std::size_t stored_ = 0;
};

}  // namespace roadmap
