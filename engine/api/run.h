// What the public functions share: the guard around a job, and lists of text.
#pragma once

#include <algorithm>
#include <new>
#include <string>
#include <string_view>
#include <vector>

#include "engine/api/job.h"
#include "engine/geometry/curve_parametrization.h"
#include "engine/solve/parametrization.h"

namespace roadmap {

/// Turns any other exception from `work` into an `Error`.
template <class Work>
auto Guarded(Work work) {
  try {
    return work();
  } catch (const Error&) {
    throw;
  } catch (const UnluckyDraw& failure) {
    throw Error(ErrorKind::kLimit, "NOT_GENERIC",
                std::string(failure.what()) + "; try another --seed");
  } catch (const std::bad_alloc&) {
    throw Error(ErrorKind::kLimit, "OUT_OF_MEMORY",
                "out of memory; lower the degree or the number of variables");
  } catch (const std::exception& failure) {
    throw Error(ErrorKind::kInternal, "INTERNAL",
                std::string("internal fault, please report it: ") + failure.what());
  }
}

/// The answer of `work(job)`, with the problem's variables and warnings.
template <class Read = Job, class Work>
auto Run(std::string_view problem, const Options& options, Work work) {
  return Guarded([&] {
    Read job(problem, options);
    auto answer = work(job);
    answer.variables = NamesOf(job.problem);
    answer.warnings = job.problem.warnings;
    return answer;
  });
}

template <class Item, class Convert>
std::vector<std::string> Texts(const std::vector<Item>& items, Convert convert) {
  std::vector<std::string> texts(items.size());
  std::ranges::transform(items, texts.begin(), convert);
  return texts;
}

inline std::vector<std::string> FormText(const std::vector<std::int64_t>& form) {
  return Texts(form, [](std::int64_t coefficient) { return std::to_string(coefficient); });
}

inline FiniteSet ExactText(const Parametrization& exact, Job& job) {
  FiniteSet text{ToText(exact.q), std::vector<std::string>(exact.v.size()), FormText(exact.form)};
  if (job.problem.AngleCount() > 0) text.coordinates = job.problem.variables;
  job.context.ParallelFor(exact.v.size(), [&](std::size_t i) { text.v[i] = ToText(exact.v[i]); });
  return text;
}

}  // namespace roadmap
