// The inner loops of linear algebra modulo an odd prime below 2^31, once for each instruction set.
// All work on chunks of `kLanes` residues. These lie in [0, p), or are *balanced*: between -p/2 and
// p/2, in two's complement. Modulo 7, the residue 5 is -2 when balanced. Products of balanced
// residues are four times smaller, so more of them can be added before a word overflows.
//
// This header is included by files compiled for AVX2 and AVX-512, so it must define no function:
// the linker could pick their copy of it for a processor that lacks those instructions.
#pragma once

#include <cstddef>
#include <cstdint>

namespace roadmap {

using Residue = std::uint32_t;

inline constexpr std::size_t kLanes = 16;

struct MontgomeryConstants {
  std::uint32_t prime;
  std::uint32_t minus_inverse;  ///< -1/p modulo 2^32.
  std::uint32_t radix_cubed;    ///< 2^96 modulo p.
  std::uint32_t radix;          ///< 2^32 modulo p, balanced.
  std::uint32_t radix_squared;  ///< 2^64 modulo p, balanced.
};

/// A *tally* is a chunk of sums that are not yet reduced: a signed 64-bit word for each even lane,
/// then one for each odd lane. It takes the room of this many residues, and starts as zeros.
inline constexpr std::size_t kTallySize = 2 * kLanes;

/// A matrix whose row i starts at entries + i·stride.
struct StridedRows {
  const Residue* entries;
  std::size_t stride;
};

/// Multiples of `count` balanced chunks, to be added to the tallies columns[begin], ...,
/// columns[end - 1]. Chunk i goes to columns[j] with the balanced factor pool[rows[i] + j], where
/// that index is taken modulo 2^32.
struct Scattering {
  const Residue* chunks;
  const std::uint32_t* rows;
  std::size_t count;
  const Residue* pool;
  const std::uint32_t* columns;
  std::uint32_t begin;
  std::uint32_t end;
};

struct VectorKernels {
  const char* name;

  void (*scatter)(Residue* tallies, const Scattering& terms, const MontgomeryConstants& field);

  /// Writes minus each of `count` tallies as a balanced chunk. Returns whether any is not zero.
  bool (*settle)(Residue* chunks, const Residue* tallies, std::size_t count,
                 const MontgomeryConstants& field);

  /// target ← target + a·b, all balanced. `a` is rows × depth, and `b` has `chunks` in each row.
  void (*multiply)(Residue* target, std::size_t stride, std::size_t rows, std::size_t chunks,
                   StridedRows a, StridedRows b, std::size_t depth,
                   const MontgomeryConstants& field);

  /// target ← target + Σ coefficients[i]·(row i), where row i starts at rows + i·stride.
  void (*combine)(Residue* target, std::size_t chunks, const Residue* rows, std::size_t stride,
                  const Residue* coefficients, std::size_t count, MontgomeryConstants field);

  /// target ← target + Σ (a + i·stride)·(b - i·stride) for i < count, lane by lane: a coefficient
  /// of the product of two power series in each lane.
  void (*convolve)(Residue* target, std::size_t chunks, const Residue* a, const Residue* b,
                   std::size_t stride, std::size_t count, MontgomeryConstants field);

  /// The inner product.
  Residue (*dot)(const Residue* a, const Residue* b, std::size_t chunks, MontgomeryConstants field);
};

extern const VectorKernels kPortableKernels;
extern const VectorKernels kAvx2Kernels;
extern const VectorKernels kAvx512Kernels;

}  // namespace roadmap
