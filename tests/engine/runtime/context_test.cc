#include "engine/runtime/context.h"

#include <gtest/gtest.h>

#include <atomic>

#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

TEST(Context, RunsNestedLoopsOnceEach) {
  Context context({.threads = 3});
  std::atomic<std::size_t> sum = 0;
  context.ParallelFor(20, [&](std::size_t i) {
    context.ParallelFor(10, [&](std::size_t j) { sum += 10 * i + j; });
  });
  EXPECT_EQ(sum, 199 * 200 / 2);
}

TEST(Context, RethrowsTheFailureOfTheLowestIndex) {
  Context context({.threads = 3});
  const std::optional<Error> error = ErrorOf([&] {
    context.ParallelFor(50, [](std::size_t i) {
      if (i >= 7) throw Error(ErrorKind::kLimit, std::to_string(i), "");
    });
  });
  EXPECT_EQ(error.value().reason(), "7");
}

}  // namespace
}  // namespace roadmap::testing
