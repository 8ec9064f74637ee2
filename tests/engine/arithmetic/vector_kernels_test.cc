#include "engine/arithmetic/vector_kernels.h"

#include <gtest/gtest.h>

#include <functional>

#include "engine/arithmetic/prime_field.h"
#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

/// Runs `check` for each instruction set, at the least and the greatest primes that it must take.
void ForEachKernel(const std::function<void(const PrimeField&, Random&)>& check) {
  for (const VectorKernels* kernels : SupportedKernels()) {
    for (const std::uint32_t prime : {3U, 65537U, 1073741827U, 2147483647U}) {
      for (const std::uint64_t seed : Trials(6)) {
        SCOPED_TRACE(std::string(kernels->name) + " modulo " + std::to_string(prime) + ", seed " +
                     std::to_string(seed));
        Random random(seed);
        check(PrimeField(prime, *kernels), random);
      }
    }
  }
}

/// The largest residue is the one that overflows, so some lists hold nothing else.
Residues LargeResidues(std::size_t count, const PrimeField& field, Random& random) {
  const std::uint64_t odds = 1 + random.Below(2);
  Residues residues(count);
  for (Residue& x : residues)
    x = random.Below(odds) == 0 ? field.prime() - 1 : random.Below(field.prime());
  return residues;
}

Residue PlusProduct(Residue sum, Residue a, Residue b, const PrimeField& field) {
  return (sum + std::uint64_t{a} * b) % field.prime();
}

TEST(Kernels, DotAgreesWithPlainArithmetic) {
  ForEachKernel([](const PrimeField& field, Random& random) {
    const std::size_t length = kLanes * random.Below(40);
    const Residues a = LargeResidues(length, field, random);
    const Residues b = LargeResidues(length, field, random);
    Residue expected = 0;
    for (std::size_t i = 0; i < length; ++i) expected = PlusProduct(expected, a[i], b[i], field);
    EXPECT_EQ(field.Dot(a.data(), b.data(), length), expected);
  });
}

TEST(Kernels, CombineAgreesWithPlainArithmeticAtAnyStride) {
  ForEachKernel([](const PrimeField& field, Random& random) {
    const std::size_t length = kLanes * (1 + random.Below(6));
    const std::size_t count = random.Below(70);
    const std::size_t stride = random.Below(2) == 0 ? length : random.Below(5);
    const Residues rows = LargeResidues(count * stride + length, field, random);
    const Residues factors = LargeResidues(count, field, random);
    Residues found = LargeResidues(length, field, random);
    Residues expected = found;
    field.Combine(found.data(), length, rows.data(), stride, factors.data(), count);
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t j = 0; j < length; ++j)
        expected[j] = PlusProduct(expected[j], factors[i], rows[i * stride + j], field);
    }
    EXPECT_EQ(found, expected);
  });
}

TEST(Kernels, ConvolveAgreesWithPlainArithmetic) {
  ForEachKernel([](const PrimeField& field, Random& random) {
    const std::size_t length = kLanes * (1 + random.Below(4));
    const std::size_t count = 1 + random.Below(70);
    const Residues a = LargeResidues(count * length, field, random);
    const Residues b = LargeResidues(count * length, field, random);
    Residues found = LargeResidues(length, field, random);
    Residues expected = found;
    field.Convolve(found.data(), length, a.data(), &b[(count - 1) * length], length, count);
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t j = 0; j < length; ++j)
        expected[j] =
            PlusProduct(expected[j], a[i * length + j], b[(count - 1 - i) * length + j], field);
    }
    EXPECT_EQ(found, expected);
  });
}

TEST(Kernels, SweepAgreesWithPlainArithmetic) {
  ForEachKernel([](const PrimeField& field, Random& random) {
    const std::size_t columns = 2 + random.Below(20);
    const Residues pool = LargeResidues(50, field, random);
    Residues found = LargeResidues(columns * kLanes, field, random);
    Residues expected = found;
    std::vector<std::uint32_t> starts = {0};
    std::vector<SparseEntry> entries;
    for (std::size_t column = 0; column < columns; ++column) {
      Residue* chunk = &expected[column * kLanes];
      for (std::size_t left = column == 0 ? 0 : random.Below(40); left > 0; --left) {
        const SparseEntry entry{static_cast<std::uint32_t>(random.Below(column)),
                                static_cast<std::uint32_t>(random.Below(pool.size()))};
        entries.push_back(entry);
        for (std::size_t lane = 0; lane < kLanes; ++lane)
          chunk[lane] = PlusProduct(chunk[lane], pool[entry.position],
                                    expected[entry.source * kLanes + lane], field);
      }
      for (std::size_t lane = 0; lane < kLanes; ++lane) chunk[lane] = field.Negate(chunk[lane]);
      starts.push_back(entries.size());
    }
    field.Sweep(found.data(), columns, starts.data(), entries.data(), pool.data());
    EXPECT_EQ(found, expected);
  });
}

}  // namespace
}  // namespace roadmap::testing
