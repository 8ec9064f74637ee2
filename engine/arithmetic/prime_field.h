// Arithmetic modulo an odd prime below 2^31, on the best vector instructions of this processor.
#pragma once

#include <cstddef>
#include <cstdint>
#include <new>
#include <vector>

#include "engine/arithmetic/vector_kernels.h"

namespace roadmap {

/// The kernels that this processor can run, the fastest last.
const std::vector<const VectorKernels*>& SupportedKernels();

/// The number of chunks that hold `count` residues.
constexpr std::size_t ChunksFor(std::size_t count) { return (count + kLanes - 1) / kLanes; }
constexpr std::size_t Padded(std::size_t count) { return ChunksFor(count) * kLanes; }

/// Aligns storage so that no chunk straddles two cache lines.
template <class T>
struct ChunkAllocator {
  using value_type = T;  // NOLINT(readability-identifier-naming): the standard's name.
  static constexpr std::align_val_t kAlignment{kLanes * sizeof(Residue)};

  ChunkAllocator() = default;
  template <class U>
  explicit ChunkAllocator(const ChunkAllocator<U>& /*other*/) {}
  T* allocate(std::size_t count) {
    return static_cast<T*>(::operator new(count * sizeof(T), kAlignment));
  }
  void deallocate(T* storage, std::size_t /*count*/) { ::operator delete(storage, kAlignment); }
  bool operator==(const ChunkAllocator&) const = default;
};

using Residues = std::vector<Residue, ChunkAllocator<Residue>>;

class PrimeField {
 public:
  explicit PrimeField(std::uint32_t prime,
                      const VectorKernels& kernels = *SupportedKernels().back());

  std::uint32_t prime() const { return constants_.prime; }

  Residue Negate(Residue a) const { return a == 0 ? 0 : prime() - a; }
  Residue Add(Residue a, Residue b) const { return a + b >= prime() ? a + b - prime() : a + b; }
  Residue Multiply(Residue a, Residue b) const {
    return static_cast<Residue>(std::uint64_t{a} * b % prime());
  }
  /// @pre a ≠ 0.
  Residue Invert(Residue a) const;

  /// From [0, p) to the balanced form of vector_kernels.h, and back.
  Residue Balanced(Residue a) const { return a - (SignMask(prime() / 2 - a) & prime()); }
  Residue Unbalanced(Residue a) const { return a + (SignMask(a) & prime()); }

  // See `VectorKernels`. Lengths are rounded up to whole chunks, which the storage must hold.
  void Scatter(Residue* tallies, const Scattering& terms) const {
    kernels_->scatter(tallies, terms, constants_);
  }
  bool Settle(Residue* chunks, const Residue* tallies, std::size_t count) const {
    return kernels_->settle(chunks, tallies, count, constants_);
  }
  void AddProduct(Residue* target, std::size_t stride, std::size_t rows, std::size_t length,
                  StridedRows a, StridedRows b, std::size_t depth) const {
    kernels_->multiply(target, stride, rows, ChunksFor(length), a, b, depth, constants_);
  }
  void Combine(Residue* target, std::size_t length, const Residue* rows, std::size_t stride,
               const Residue* coefficients, std::size_t count) const {
    kernels_->combine(target, ChunksFor(length), rows, stride, coefficients, count, constants_);
  }
  void AddMultiple(Residue* target, std::size_t length, const Residue* row, Residue factor) const {
    Combine(target, length, row, 0, &factor, 1);
  }
  void Convolve(Residue* target, std::size_t length, const Residue* a, const Residue* b,
                std::size_t stride, std::size_t count) const {
    kernels_->convolve(target, ChunksFor(length), a, b, stride, count, constants_);
  }
  Residue Dot(const Residue* a, const Residue* b, std::size_t length) const {
    return kernels_->dot(a, b, ChunksFor(length), constants_);
  }

 private:
  static Residue SignMask(Residue a) { return -(a >> 31); }

  MontgomeryConstants constants_;
  const VectorKernels* kernels_;
};

}  // namespace roadmap
