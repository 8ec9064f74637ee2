#include <utility>

#include "engine/api/engine.h"
#include "engine/api/run.h"
#include "engine/sampling/sampling.h"

namespace roadmap {

SampleAnswer SamplePoints(std::string_view problem, const Options& options) {
  const bool is_probability = options.epsilon > 0.0 && options.epsilon < 1.0;
  if (options.epsilon && !is_probability) {
    throw Error(ErrorKind::kBadInput, "BAD_OPTION",
                "--epsilon must be a probability strictly between 0 and 1, such as 0.01");
  }
  return Run(problem, options, [&](Job& job) {
    Samples samples =
        options.epsilon
            ? SampleSurely(job.conditions, job.problem.axes, *options.epsilon, job.setting)
            : SampleFast(job.conditions, job.problem.axes, options.exact, job.setting);
    SampleAnswer answer;
    answer.samples = std::move(samples.points);
    for (std::size_t i = 0; options.exact && i < samples.sets.size(); ++i) {
      answer.parametrizations.push_back(ExactText(samples.sets[i], job));
    }
    return answer;
  });
}

}  // namespace roadmap
