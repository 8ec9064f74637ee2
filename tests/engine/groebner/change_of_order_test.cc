#include "engine/groebner/change_of_order.h"

#include <gtest/gtest.h>

#include "engine/solve/modular_points.h"
#include "tests/support/planted.h"
#include "tests/support/systems.h"

namespace roadmap::testing {
namespace {

Conversion Converted(const System& system, const std::vector<std::int64_t>& form,
                     const PrimeField& field) {
  const Context context;
  const IntegerSystem integers(system, form);
  GroebnerBasis basis(integers.shape(), integers.Reduce(field.prime()), field,
                      GroebnerBasis::Tracing::kOff, context);
  return Convert(basis, system.unknowns, field, Random(1), context);
}

TEST(ChangesOfOrder, ReturnPlantedPointsOnceEachWhateverTheirMultiplicity) {
  const PrimeField field(1073741827);
  const std::vector<std::int64_t> form = {1000003, 1009, 1};
  for (const std::uint64_t seed : Trials(6)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const bool is_doubled = seed % 2 == 0;
    const PlantedSystem planted(random, is_doubled);
    const Conversion found = Converted(planted.system, form, field);
    EXPECT_EQ(found.change.value().all_simple(), !is_doubled);
    const auto& [q, v] = found.points.value();
    EXPECT_EQ(q.Degree(), 12);
    for (const auto& point : planted.points) {
      const Residue t = ResidueOf(form[0] * point[0] + form[1] * point[1] + point[2], field);
      EXPECT_EQ(nmod_poly_evaluate_nmod(q.get(), t), 0);
      const Residue slope = nmod_poly_evaluate_nmod(q.Apply(nmod_poly_derivative).get(), t);
      for (std::size_t i = 0; i < 3; ++i)
        EXPECT_EQ(nmod_poly_evaluate_nmod(v[i].get(), t),
                  field.Multiply(slope, ResidueOf(point[i], field)));
    }
  }
}

TEST(ChangesOfOrder, ReplayedFromFewerTermsGiveTheSamePoints) {
  const Context context;
  const PrimeField field(1073741827);
  Random random(1);
  const IntegerSystem integers(SystemOf(DenseSystem({4, 5, 6}, random)),
                               std::vector<std::int64_t>{0, 0, 1});
  GroebnerBasis basis(integers.shape(), integers.Reduce(field.prime()), field,
                      GroebnerBasis::Tracing::kOff, context);
  const Conversion learnt = Convert(basis, 3, field, Random(1), context);
  ASSERT_EQ(learnt.change.value().degree(), 120);
  EXPECT_EQ(Flattened(learnt.change->Replay(basis.pool(), field, Random(2), context).value()),
            Flattened(learnt.points.value()));
}

TEST(ChangesOfOrder, RefuseAFormThatDoesNotSeparateAndTellTheDimension) {
  const PrimeField field(1073741827);
  Random random(1);
  const Conversion merged = Converted(PlantedSystem(random).system, {1, 0, 0}, field);
  EXPECT_EQ(merged.dimension, 0);
  EXPECT_FALSE(merged.change);
  EXPECT_EQ(Converted(SystemOf("x*y = 1"), {1, 2}, field).dimension, 1);
  EXPECT_EQ(Converted(SystemOf("x*y = 1\nx = 0"), {1, 2}, field).dimension, -1);
}

}  // namespace
}  // namespace roadmap::testing
