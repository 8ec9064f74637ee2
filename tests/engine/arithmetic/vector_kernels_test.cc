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
    const std::size_t count = random.Below(2) == 0 ? 1 : random.Below(70);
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

/// Balanced. Some lists hold nothing but the largest of one sign, whose sums overflow first.
Residues ExtremeResidues(std::size_t count, const PrimeField& field, Random& random) {
  const std::uint64_t odds = 1 + random.Below(2);
  const Residue extreme = field.prime() / 2 + random.Below(2);
  Residues residues(count);
  for (Residue& x : residues)
    x = field.Balanced(random.Below(odds) == 0 ? extreme : random.Below(field.prime()));
  return residues;
}

Residue PlusBalancedProduct(Residue sum, Residue a, Residue b, const PrimeField& field) {
  return field.Balanced(
      PlusProduct(field.Unbalanced(sum), field.Unbalanced(a), field.Unbalanced(b), field));
}

TEST(Kernels, ScatterAndSettleAgreeWithPlainArithmetic) {
  ForEachKernel([](const PrimeField& field, Random& random) {
    const std::size_t count = random.Below(20);
    const auto end = static_cast<std::uint32_t>(2 + random.Below(220));
    const Residues pool = ExtremeResidues(end + 9, field, random);
    const Residues chunks = ExtremeResidues(count * kLanes, field, random);
    std::vector<std::uint32_t> rows(count);
    std::vector<std::uint32_t> columns(end);
    for (std::uint32_t& row : rows) row = static_cast<std::uint32_t>(random.Below(9)) - 1;
    for (std::uint32_t& column : columns) column = random.Below(5);
    Residues tallies(5 * kTallySize);
    field.Scatter(tallies.data(),
                  {chunks.data(), rows.data(), count, pool.data(), columns.data(), 1, end});
    Residues expected(5 * kLanes);
    for (std::size_t i = 0; i < count * kLanes; ++i) {
      for (std::uint32_t j = 1; j < end; ++j) {
        Residue& sum = expected[columns[j] * kLanes + i % kLanes];
        sum = PlusBalancedProduct(sum, -chunks[i], pool[rows[i / kLanes] + j], field);
      }
    }
    Residues found(expected.size());
    EXPECT_EQ(field.Settle(found.data(), tallies.data(), 5), expected != Residues(expected.size()));
    EXPECT_EQ(found, expected);
  });
}

TEST(Kernels, MultiplyAgreesWithPlainArithmetic) {
  ForEachKernel([](const PrimeField& field, Random& random) {
    const std::size_t rows = 1 + random.Below(10);
    const std::size_t length = kLanes * (1 + random.Below(6));
    const std::size_t depth = random.Below(30);
    const Residues a = ExtremeResidues(rows * depth + 1, field, random);
    const Residues b = ExtremeResidues(depth * length + 1, field, random);
    Residues found = ExtremeResidues(rows * length, field, random);
    Residues expected = found;
    field.AddProduct(found.data(), length, rows, length, {a.data(), depth}, {b.data(), length},
                     depth);
    for (std::size_t i = 0; i < expected.size(); ++i) {
      for (std::size_t k = 0; k < depth; ++k) {
        expected[i] = PlusBalancedProduct(expected[i], a[i / length * depth + k],
                                          b[k * length + i % length], field);
      }
    }
    EXPECT_EQ(found, expected);
  });
}

}  // namespace
}  // namespace roadmap::testing
