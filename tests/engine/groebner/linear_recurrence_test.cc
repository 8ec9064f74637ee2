#include "engine/groebner/linear_recurrence.h"

#include <gtest/gtest.h>

#include "engine/arithmetic/random_residues.h"
#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

TEST(Recurrences, OfASumOfPowersHaveItsBasesAsRoots) {
  const PrimeField field(2147483647);
  for (const std::uint64_t seed : Trials(10)) {
    Random random(seed);
    const std::size_t order = 1 + random.Below(50);
    const Residues bases = RandomResidues(order, field, random);
    Residues terms = RandomResidues(order, field, random);
    Residues sequence(2 * order + random.Below(9));
    for (Residue& sum : sequence) {
      for (std::size_t i = 0; i < order; ++i) {
        sum = field.Add(sum, terms[i]);
        terms[i] = field.Multiply(terms[i], bases[i]);
      }
    }
    const ModularPolynomial minimal = FindRecurrence(sequence, field, Context()).minimal;
    EXPECT_EQ(minimal.Degree(), order) << "seed " << seed;
    for (std::size_t i = 0; i < order; ++i)
      EXPECT_EQ(nmod_poly_evaluate_nmod(minimal.get(), bases[i]), 0) << "seed " << seed;
  }
}

TEST(Recurrences, CommonToFourSequencesNeedFewTermsAndContinueEach) {
  const PrimeField field(2147483647);
  for (const std::uint64_t seed : Trials(10)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const std::size_t order = 1 + random.Below(70);
    const std::size_t needed = order + (order + 3) / 4;
    const Residues bases = RandomResidues(order, field, random);
    std::vector<Residues> whole(4, Residues(2 * order + 3));
    std::vector<Residues> starts;
    for (Residues& sequence : whole) {
      Residues terms = RandomResidues(order, field, random);
      for (Residue& sum : sequence) {
        for (std::size_t i = 0; i < order; ++i) {
          sum = field.Add(sum, terms[i]);
          terms[i] = field.Multiply(terms[i], bases[i]);
        }
      }
      starts.emplace_back(sequence.data(), sequence.data() + needed + 2);
    }
    const CommonRecurrence common = FindCommonRecurrence(starts, field, Context());
    EXPECT_EQ(common.minimal.Degree(), order);
    EXPECT_EQ(common.terms_used, needed);
    Continue(starts.back(), whole.back().size(), common.minimal, field);
    EXPECT_EQ(starts.back(), whole.back());
  }
}

}  // namespace
}  // namespace roadmap::testing
