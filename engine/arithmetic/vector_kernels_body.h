// The kernels of vector_kernels.h, written once over a register type.
//
// `Isa` gives `Register`, a vector of 64-bit words that each hold two residues, `Broadcast`, which
// puts a residue in the low half of each word, and `Multiply`, the product of the low halves. Each
// file declares its `Isa` in an unnamed namespace, so no instantiation is shared between files.
#pragma once

#include <cstddef>
#include <cstdint>

#include "engine/arithmetic/balanced_kernels_body.h"
#include "engine/arithmetic/vector_kernels.h"

namespace roadmap {

template <class Isa>
class KernelBody {
 public:
  static constexpr VectorKernels Table(const char* name) {
    using Balanced = BalancedKernels<Isa>;
    return {name, Balanced::Scatter, Balanced::Settle, Balanced::Multiply, Combine, Convolve, Dot};
  }

 private:
  using Register = typename Isa::Register;
  static constexpr std::size_t kWidth = sizeof(Register) / sizeof(Residue);

  static Register Load(const Residue* source) {
    Register value;
    __builtin_memcpy(&value, source, sizeof value);
    return value;
  }

  static Register LowHalves(Register x) { return (x << 32) >> 32; }

  /// A sum of 64-bit terms without reductions: `wrapped` is the sum modulo 2^64 and `high` the sum
  /// of the upper halves, which together determine it.
  struct WideSum {
    Register wrapped;
    Register high = {};

    void Add(Register term) {
      wrapped += term;
      high += term >> 32;
    }
  };

  class Reducer {
   public:
    explicit Reducer(MontgomeryConstants field)
        : prime_(LowHalves(Isa::Broadcast(field.prime))),
          minus_inverse_(Isa::Broadcast(field.minus_inverse)),
          scale_(Isa::Broadcast(field.radix_cubed)) {}

    Register operator()(const WideSum& sum) const {
      const Register low = sum.wrapped - (sum.high << 32);
      const Register shrunk = DivideByRadix(sum.high + DivideByRadix(low));
      const Register excess = DivideByRadix(Isa::Multiply(shrunk, scale_)) - prime_;
      return excess + ((excess >> 32) & prime_);
    }

   private:
    /// x/2^32 modulo p, below x/2^32 + p.
    Register DivideByRadix(Register x) const {
      return (x + Isa::Multiply(Isa::Multiply(x, minus_inverse_), prime_)) >> 32;
    }

    Register prime_;
    Register minus_inverse_;
    Register scale_;
  };

  struct Product {
    Register even;
    Register odd;
  };

  static Product Scaled(const Residue* source, Residue coefficient) {
    const Register value = Load(source);
    const Register factor = Isa::Broadcast(coefficient);
    return {Isa::Multiply(value, factor), Isa::Multiply(value >> 32, factor)};
  }

  static Product LaneByLane(const Residue* a, const Residue* b) {
    const Register x = Load(a);
    const Register y = Load(b);
    return {Isa::Multiply(x, y), Isa::Multiply(x >> 32, y >> 32)};
  }

  /// One register at `target` ← reduce(target + term(0) + ... + term(count - 1)).
  template <class Term>
  static void Accumulate(Residue* target, std::size_t count, const Reducer& reduce, Term term) {
    const Register initial = Load(target);
    WideSum even{LowHalves(initial)};
    WideSum odd{initial >> 32};
    std::size_t i = 0;
    // Four products of 31-bit residues fit in a word.
    for (; i + 4 <= count; i += 4) {
      const Product a = term(i);
      const Product b = term(i + 1);
      const Product c = term(i + 2);
      const Product d = term(i + 3);
      even.Add((a.even + b.even) + (c.even + d.even));
      odd.Add((a.odd + b.odd) + (c.odd + d.odd));
    }
    for (; i < count; ++i) {
      const Product a = term(i);
      even.Add(a.even);
      odd.Add(a.odd);
    }
    const Register result = reduce(even) | (reduce(odd) << 32);
    __builtin_memcpy(target, &result, sizeof result);
  }

  /// With a quotient estimated in advance, after Shoup, each product lands in [0, 2p) at once.
  static void AddMultiple(Residue* target, std::size_t chunks, const Residue* row, Residue factor,
                          std::uint32_t prime) {
    using Halves = typename Isa::Halves;
    const Register ratio =
        Isa::Broadcast(static_cast<Residue>((std::uint64_t{factor} << 32) / prime));
    const Register primes = Isa::Broadcast(prime);
    const Halves moduli = Halves{} + static_cast<std::int32_t>(prime);
    const auto product_less_prime = [&](Register x) {
      return Isa::Multiply(x, Isa::Broadcast(factor)) -
             Isa::Multiply(Isa::Multiply(x, ratio) >> 32, primes) - prime;
    };
    for (std::size_t lane = 0; lane < chunks * kLanes; lane += kWidth) {
      const Register value = Load(row + lane);
      auto x = __builtin_bit_cast(
          Halves, LowHalves(product_less_prime(value)) | product_less_prime(value >> 32) << 32);
      x += (x >> 31) & moduli;
      x += __builtin_bit_cast(Halves, Load(target + lane)) - moduli;
      x += (x >> 31) & moduli;
      __builtin_memcpy(target + lane, &x, sizeof x);
    }
  }

  static void Combine(Residue* target, std::size_t chunks, const Residue* rows, std::size_t stride,
                      const Residue* coefficients, std::size_t count, MontgomeryConstants field) {
    if (count == 1) {
      AddMultiple(target, chunks, rows, *coefficients, field.prime);
      return;
    }
    const Reducer reduce(field);
    for (std::size_t lane = 0; lane < chunks * kLanes; lane += kWidth) {
      Accumulate(target + lane, count, reduce,
                 [=](std::size_t i) { return Scaled(rows + i * stride + lane, coefficients[i]); });
    }
  }

  static void Convolve(Residue* target, std::size_t chunks, const Residue* a, const Residue* b,
                       std::size_t stride, std::size_t count, MontgomeryConstants field) {
    const Reducer reduce(field);
    for (std::size_t lane = 0; lane < chunks * kLanes; lane += kWidth) {
      Accumulate(target + lane, count, reduce, [=](std::size_t i) {
        return LaneByLane(a + lane + i * stride, b + lane - i * stride);
      });
    }
  }

  static Residue Dot(const Residue* a, const Residue* b, std::size_t chunks,
                     MontgomeryConstants field) {
    Residue sums[kWidth] = {};  // NOLINT(modernize-avoid-c-arrays): std::array defines functions.
    Accumulate(sums, chunks * kLanes / kWidth, Reducer(field),
               [=](std::size_t i) { return LaneByLane(a + i * kWidth, b + i * kWidth); });
    std::uint64_t total = 0;
    for (const Residue sum : sums) total += sum;
    return static_cast<Residue>(total % field.prime);
  }
};

}  // namespace roadmap
