#include "engine/groebner/echelon_form.h"

#include <gtest/gtest.h>

#include <stop_token>

#include "engine/arithmetic/random_residues.h"
#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

TEST(EchelonForms, FindAPlantedRankAndSpanTheRows) {
  const PrimeField field(1073741827);
  for (const std::uint64_t seed : Trials(10)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const std::size_t rank = 1 + random.Below(40);
    const std::size_t width = rank + random.Below(20);
    const Residues span = RandomResidues(rank * Padded(width), field, random);
    EchelonForm echelon(width, field);
    Residues row;
    for (std::size_t i = 0; i < rank + 3; ++i) {
      row.assign(Padded(width), 0);
      field.Combine(row.data(), width, span.data(), Padded(width),
                    RandomResidues(rank, field, random).data(), rank);
      EXPECT_EQ(echelon.Add(row.data(), 1), i < rank);
    }
    echelon.BackSubstitute(Context());
    // In reduced form, a row's entries at the pivots are its coordinates.
    for (std::size_t j = 0; j < width; ++j) {
      Residue sum = 0;
      for (std::size_t i = 0; i < rank; ++i)
        sum = field.Add(sum, field.Multiply(row[echelon.Pivot(i)], echelon.Row(i)[j]));
      EXPECT_EQ(sum, row[j]);
    }
  }
}

TEST(EchelonForms, BackSubstitutionStopsWhenCancelled) {
  const PrimeField field(65537);
  Random random(1);
  EchelonForm echelon(40, field);
  while (echelon.rank() < 40) echelon.Add(RandomResidues(40, field, random).data(), 1);
  std::stop_source source;
  source.request_stop();
  EXPECT_EQ(ErrorOf([&] { echelon.BackSubstitute(Context({.stop = source.get_token()})); })
                .value()
                .kind(),
            ErrorKind::kCancelled);
}

}  // namespace
}  // namespace roadmap::testing
