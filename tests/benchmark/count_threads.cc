#include "tests/benchmark/count_threads.h"

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <vector>

#include "tests/support/problems.h"

namespace roadmap::testing {

void ReportCount(const std::string& name, const std::string& problem, int threads, int repeats) {
  const IntegerSystem system(SystemOf(problem));
  const PrimeField field(2147483647);
  const auto seconds_on = [&](int count) {
    Context context({.threads = count});
    const auto start = std::chrono::steady_clock::now();
    const GroebnerBasis basis(system.shape(), system.Reduce(field.prime()), field,
                              GroebnerBasis::Tracing::kOff, context);
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  };
  std::vector<double> alone;
  std::vector<double> shared;
  do {
    alone.push_back(seconds_on(1));
    shared.push_back(seconds_on(threads));
  } while (std::ssize(alone) < repeats);
  std::ranges::sort(alone);
  std::ranges::sort(shared);
  const std::size_t middle = alone.size() / 2;
  std::printf("%-28s %8.3f s on 1 thread, %8.3f s on %d: ratio %.2f\n", name.c_str(), alone[middle],
              shared[middle], threads, alone[middle] / shared[middle]);
  std::fflush(stdout);
}

}  // namespace roadmap::testing
