// Feeds bytes to the two readers of users' files. Each must answer, or refuse with a reason of its
// own; an internal fault counts as a crash.
#include <cstdint>
#include <cstdlib>
#include <iostream>

#include "engine/api/engine.h"
#include "engine/api/job.h"
#include "engine/lowering/lowering.h"
#include "tests/support/scenes.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace roadmap;
  const std::string text(data, data + size);
  const Options options{.timeout_seconds = 1,
                        .limits = {.variables = 12, .degree = 24, .number_bits = 4000}};
  try {
    if (text.starts_with("roadmap-scene ")) {
      Scene(testing::WithChecksum(text), options).Verify(options);
    } else {
      Job job(text, options);
      if (job.problem.is_plain) return 0;
      DescribeProblem(text, options);
      Lower(job.problem.formula, job.problem.axes, job.context);
    }
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::kInternal) return 0;
    std::cerr << error.what() << '\n';
    std::abort();
  }
  return 0;
}
