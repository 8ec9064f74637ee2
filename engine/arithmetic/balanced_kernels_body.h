// The kernels of vector_kernels.h on balanced residues, written once over a register type.
//
// Beside what vector_kernels_body.h names, `Isa` gives `MultiplySigned`, the product of the low
// halves as signed numbers, `Halves`, the register seen as signed halves, and `IsZero`.
//
// A product is below 2^60 in size. *Folding* a word, which puts 2^32 modulo p in place of 2^32,
// leaves it at about 2^61 at most, so six products can be added between two folds.
#pragma once

#include <cstddef>
#include <cstdint>

#include "engine/arithmetic/vector_kernels.h"

namespace roadmap {

// NOLINTBEGIN(modernize-avoid-c-arrays): std::array defines functions, which no kernel may share.
template <class Isa>
class BalancedKernels {
 public:
  static void Scatter(Residue* tallies, const Scattering& terms, const MontgomeryConstants& field) {
    // So many tallies stay in the first cache while all chunks pass over them.
    constexpr std::uint32_t kStretch = 192;
    const Register radix = Isa::Broadcast(field.radix);
    for (std::uint32_t begin = terms.begin; begin < terms.end; begin += kStretch) {
      const std::uint32_t end = terms.end - begin > kStretch ? begin + kStretch : terms.end;
      for (std::size_t first = 0; first < terms.count; first += kBatch) {
        ScatterBatch<kBatch>(tallies, terms, first, begin, end, radix);
      }
    }
  }

  static bool Settle(Residue* chunks, const Residue* tallies, std::size_t count,
                     const MontgomeryConstants& field) {
    const Reducer reduce(field, -field.radix_squared);
    Register any = {};
    for (std::size_t i = 0; i < count; ++i, chunks += kLanes, tallies += kTallySize) {
      for (std::size_t lane = 0; lane < kLanes; lane += kWidth) {
        const Register result = reduce(Load(tallies + lane), Load(tallies + kLanes + lane));
        Store(chunks + lane, result);
        any |= result;
      }
    }
    return !Isa::IsZero(any);
  }

  static void Multiply(Residue* target, std::size_t stride, std::size_t rows, std::size_t chunks,
                       StridedRows a, StridedRows b, std::size_t depth,
                       const MontgomeryConstants& field) {
    const Product product{target,
                          stride,
                          a,
                          b,
                          depth,
                          Reducer(field, field.radix_squared),
                          Isa::Broadcast(field.radix)};
    const std::size_t length = chunks * kLanes;
    const std::size_t tall = rows - rows % kTile;
    for (std::size_t column = 0; column < length; column += kWidth) {
      for (std::size_t row = 0; row < tall; row += kTile) Tile<kTile, 1>(product, row, column);
    }
    for (std::size_t row = tall; row < rows; ++row) {
      std::size_t column = 0;
      for (; column + kTile * kWidth <= length; column += kTile * kWidth)
        Tile<1, kTile>(product, row, column);
      for (; column < length; column += kWidth) Tile<1, 1>(product, row, column);
    }
  }

 private:
  using Register = typename Isa::Register;
  using Halves = typename Isa::Halves;
  static constexpr std::size_t kWidth = sizeof(Register) / sizeof(Residue);
  static constexpr std::size_t kBatch = 6;
  static constexpr std::size_t kTile = 4;

  static Register Load(const Residue* source) {
    Register value;
    __builtin_memcpy(&value, source, sizeof value);
    return value;
  }
  static void Store(Residue* target, Register value) {
    __builtin_memcpy(target, &value, sizeof value);
  }
  static Register Folded(Register sum, Register radix) {
    return (sum & 0xffffffffU) + Isa::MultiplySigned(sum >> 32, radix);
  }

  /// Takes folded words to balanced residues, times scale/2^64.
  class Reducer {
   public:
    Reducer(const MontgomeryConstants& field, Residue scale)
        : prime_(Isa::Broadcast(field.prime)),
          minus_inverse_(Isa::Broadcast(field.minus_inverse)),
          scale_(Isa::Broadcast(scale)),
          primes_(Halves{} + static_cast<std::int32_t>(field.prime)) {}

    Register operator()(Register even, Register odd) const {
      auto x = __builtin_bit_cast(Halves, (Scaled(even) >> 32) | Scaled(odd));
      x += (x >> 31) & primes_;
      x -= (((primes_ >> 1) - x) >> 31) & primes_;
      return __builtin_bit_cast(Register, x);
    }

   private:
    /// The result, between -p and p, is in the high half, and the low half is zero.
    Register Scaled(Register x) const {
      return Cleared(Isa::MultiplySigned(Cleared(x) >> 32, scale_));
    }
    /// Adds the multiple of p that clears the low half, as Montgomery does.
    Register Cleared(Register x) const {
      return x + Isa::MultiplySigned(Isa::MultiplySigned(x, minus_inverse_), prime_);
    }

    Register prime_;
    Register minus_inverse_;
    Register scale_;
    Halves primes_;
  };

  /// Up to `Count` chunks from `first` on, which stay in registers.
  template <std::size_t Count>
  static void ScatterBatch(Residue* tallies, const Scattering& terms, std::size_t first,
                           std::uint32_t begin, std::uint32_t end, Register radix) {
    if constexpr (Count > 1) {
      if (terms.count - first < Count) {
        ScatterBatch<Count - 1>(tallies, terms, first, begin, end, radix);
        return;
      }
    }
    const std::uint32_t* columns = terms.columns + begin;
    const Residue* factors[Count];
    for (std::size_t i = 0; i < Count; ++i)
      factors[i] = terms.pool + static_cast<std::uint32_t>(terms.rows[first + i] + begin);
    for (std::size_t lane = 0; lane < kLanes; lane += kWidth) {
      Register evens[Count];
      Register odds[Count];
      for (std::size_t i = 0; i < Count; ++i) {
        evens[i] = Load(terms.chunks + (first + i) * kLanes + lane);
        odds[i] = evens[i] >> 32;
      }
      for (std::size_t j = 0; j < end - begin; ++j) {
        Residue* tally = tallies + columns[j] * kTallySize + lane;
        Register even = Load(tally);
        Register odd = Load(tally + kLanes);
        for (std::size_t i = 0; i < Count; ++i) {
          const Register factor = Isa::Broadcast(factors[i][j]);
          even += Isa::MultiplySigned(evens[i], factor);
          odd += Isa::MultiplySigned(odds[i], factor);
        }
        Store(tally, Folded(even, radix));
        Store(tally + kLanes, Folded(odd, radix));
      }
    }
  }

  struct Product {
    Residue* target;
    std::size_t stride;
    StridedRows a;
    StridedRows b;
    std::size_t depth;
    Reducer reduce;
    Register radix;
  };

  /// `Rows` rows of `Wide` registers of the target, whose sums stay in registers.
  template <std::size_t Rows, std::size_t Wide>
  static void Tile(const Product& product, std::size_t row, std::size_t column) {
    const auto place = [&](std::size_t i) {
      return product.target + (row + i / Wide) * product.stride + column + i % Wide * kWidth;
    };
    Register evens[Rows * Wide];
    Register odds[Rows * Wide];
    for (std::size_t i = 0; i < Rows * Wide; ++i) {
      evens[i] = Isa::MultiplySigned(Load(place(i)), Isa::Broadcast(1));
      odds[i] = Isa::MultiplySigned(Load(place(i)) >> 32, Isa::Broadcast(1));
    }
    const Residue* a = product.a.entries + row * product.a.stride;
    const auto add = [&](std::size_t k) {
      const Residue* b = product.b.entries + k * product.b.stride + column;
      for (std::size_t i = 0; i < Rows * Wide; ++i) {
        const Register value = Load(b + i % Wide * kWidth);
        const Register factor = Isa::Broadcast(a[i / Wide * product.a.stride + k]);
        evens[i] += Isa::MultiplySigned(value, factor);
        odds[i] += Isa::MultiplySigned(value >> 32, factor);
      }
    };
    const auto fold = [&] {
      for (std::size_t i = 0; i < Rows * Wide; ++i) {
        evens[i] = Folded(evens[i], product.radix);
        odds[i] = Folded(odds[i], product.radix);
      }
    };
    std::size_t k = 0;
    for (; k + kBatch <= product.depth; k += kBatch) {
#pragma GCC unroll 2
      for (std::size_t i = 0; i < kBatch; ++i) add(k + i);
      fold();
    }
    for (; k < product.depth; ++k) add(k);
    fold();
    for (std::size_t i = 0; i < Rows * Wide; ++i)
      Store(place(i), product.reduce(evens[i], odds[i]));
  }
};
// NOLINTEND(modernize-avoid-c-arrays)

}  // namespace roadmap
