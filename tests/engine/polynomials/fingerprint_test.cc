#include "engine/polynomials/fingerprint.h"

#include <gtest/gtest.h>

#include <set>

#include "tests/support/systems.h"

namespace roadmap::testing {
namespace {

TEST(Fingerprints, TellApartWhatAWeakHashWouldNot) {
  std::set<std::uint64_t> values;
  const std::vector<std::string> texts = {"x - 1",
                                          "y - 1",
                                          "x^2 - 1",
                                          "x + 1",
                                          "1 - x",
                                          "2*x - 2",
                                          "x/2 - 1/2",
                                          "2^61*x - 1",
                                          "(2^64 + 1)*x - 1",
                                          "(2^128 + 1)*x - 1",
                                          "0",
                                          "1"};
  for (const std::string& text : texts)
    values.insert(Fingerprint(Random(0), InPlane(text)).Value());
  EXPECT_EQ(values.size(), texts.size());
  EXPECT_TRUE(values.contains(Fingerprint(Random(0), InPlane("(x - 1)*(x + 1)")).Value()));
  const Polynomials one = {InPlane("x")};
  EXPECT_NE(Fingerprint(Random(0), one, Polynomials()).Value(),
            Fingerprint(Random(0), Polynomials(), one).Value());
}

}  // namespace
}  // namespace roadmap::testing
