#include "tests/benchmark/comparison.h"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <functional>
#include <optional>

#include "tests/benchmark/peer_input.h"
#include "tests/support/process.h"

namespace roadmap::testing {
namespace {

/// Longer runs vary little, and are not repeated.
constexpr double kLongestRepeated = 3;
constexpr int kTimedOut = 124;  ///< The exit status of `timeout`.
/// The first and the last exit status with which `roadmap` refuses a problem.
constexpr int kBadInput = 2;
constexpr int kStopped = 4;

using Words = std::vector<std::string>;

struct Timing {
  double seconds = 0;
  double megabytes = 0;
  std::string failure;  ///< Empty if it answered.
};

struct Contestant {
  std::string name;
  /// Nothing if the case is not for it. It may write its input into the directory.
  std::function<std::optional<Words>(const Case&, const ScratchDirectory&)> command;
  std::vector<std::optional<Timing>> timings = {};  ///< For each case of the present folder.
};

Timing TimeOnce(Words command, const Case& problem, double timeout) {
  command.insert(command.begin(), {"timeout", "--foreground", "-k", "5", std::to_string(timeout)});
  const Finished run = RunToEnd(command);
  Timing timing{run.seconds, run.peak_megabytes, ""};
  const bool is_fair_refusal =
      problem.may_be_refused && run.status >= kBadInput && run.status <= kStopped;
  if (run.status == kTimedOut || run.seconds > timeout) {
    timing.failure = "timeout";
  } else if (run.status != 0 && !is_fair_refusal) {
    timing.failure = "exit " + std::to_string(run.status);
  } else if (run.out.starts_with("unknown")) {
    timing.failure = "unknown";
  }
  return timing;
}

/// Adds each contestant's run of median time. They take turns, so that all meet the same load.
void TimeAll(std::vector<Contestant>& contestants, const Case& problem,
             const Comparison& settings) {
  const ScratchDirectory scratch;
  std::vector<std::optional<Words>> commands;
  for (const Contestant& one : contestants) commands.push_back(one.command(problem, scratch));
  std::vector<std::vector<Timing>> runs(contestants.size());
  for (int round = 0; round < settings.repeats; ++round) {
    for (std::size_t i = 0; i < runs.size(); ++i) {
      const bool is_done =
          round > 0 && (runs[i].empty() || runs[i].back().seconds > kLongestRepeated ||
                        !runs[i].back().failure.empty());
      if (commands[i] && !is_done)
        runs[i].push_back(TimeOnce(*commands[i], problem, settings.timeout));
    }
  }
  for (std::size_t i = 0; i < runs.size(); ++i) {
    std::ranges::sort(runs[i], {}, &Timing::seconds);
    contestants[i].timings.push_back(runs[i].empty() ? std::nullopt
                                                     : std::optional(runs[i][runs[i].size() / 2]));
  }
}

bool IsOnPath(const std::string& program) {
  return RunToEnd({"sh", "-c", "command -v " + program}).status == 0;
}

Contestant Build(const std::string& name, const std::string& program, const Comparison& settings) {
  return {name, [program, &settings](const Case& problem, const ScratchDirectory& /*scratch*/) {
            Words words = {program, problem.command.front(), problem.file};
            words.insert(words.end(), problem.command.begin() + 1, problem.command.end());
            words.insert(words.end(), {"--json", "--threads", std::to_string(settings.threads)});
            if (settings.exact && problem.command.front() == "solve") words.emplace_back("--exact");
            words.insert(words.end(), settings.flags.begin(), settings.flags.end());
            return std::optional(words);
          }};
}

std::optional<Words> MsolveCommand(const Comparison& settings, const Case& problem,
                                   const ScratchDirectory& scratch) {
  if (problem.command != Words{"solve"}) return std::nullopt;
  const std::optional<std::string> input = InMsolveFormat(ReadFile(problem.file));
  if (!input) return std::nullopt;
  return Words{"msolve",
               "-f",
               scratch.Write("in.ms", *input),
               "-o",
               scratch.Path("out"),
               "-t",
               std::to_string(settings.threads),
               "-P",
               settings.exact ? "1" : "0"};
}

std::optional<Words> Z3Command(const Comparison& settings, const Case& problem,
                               const ScratchDirectory& scratch) {
  if (problem.command.front() != "sample") return std::nullopt;
  if (problem.file.extension() == ".smt2") return Words{"z3", problem.file};
  const std::string text = ReadFile(problem.file);
  for (const std::string& word : WordsAfter(text, "# source:")) {
    const std::filesystem::path original = settings.originals / word.substr(0, word.find(';'));
    if (!settings.originals.empty() && is_regular_file(original)) return Words{"z3", original};
  }
  const std::optional<std::string> input = InSmtLib(text);
  if (!input) return std::nullopt;
  return Words{"z3", scratch.Write("in.smt2", *input)};
}

std::vector<Contestant> ContestantsOf(const Comparison& settings) {
  std::vector<Contestant> all = {Build("ours", ROADMAP_PROGRAM, settings)};
  if (!settings.against.empty()) all.push_back(Build("other", settings.against, settings));
  if (!settings.alone && IsOnPath("msolve"))
    all.push_back({"msolve", std::bind_front(MsolveCommand, settings)});
  if (!settings.alone && IsOnPath("z3"))
    all.push_back({"z3", std::bind_front(Z3Command, settings)});
  return all;
}

bool HasAnswered(const std::optional<Timing>& timing) { return timing && timing->failure.empty(); }

void PrintRow(const std::string& name, const std::vector<Contestant>& contestants) {
  const std::optional<Timing>& ours = contestants.front().timings.back();
  std::printf("%-32.32s", name.c_str());
  for (const Contestant& one : contestants) {
    const std::optional<Timing>& timing = one.timings.back();
    if (HasAnswered(timing)) {
      std::printf(" %9.3f %5.0f", timing->seconds, timing->megabytes);
    } else {
      std::printf(" %9s %5s", timing ? timing->failure.c_str() : "", "");
    }
    if (&one == &contestants.front()) continue;
    if (HasAnswered(timing) && HasAnswered(ours)) {
      std::printf(" %7.2f", timing->seconds / ours->seconds);
    } else {
      std::printf(" %7s", "");
    }
  }
  std::printf("\n");
  std::fflush(stdout);
}

/// @pre There are some.
void PrintAverages(std::vector<double> values) {
  std::ranges::sort(values);
  double logarithms = 0;
  for (const double value : values) logarithms += std::log(value);
  std::printf("least %.3g, median %.3g, geometric mean %.3g, most %.3g", values.front(),
              (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2,
              std::exp(logarithms / static_cast<double>(values.size())), values.back());
}

void PrintSummary(const Contestant& one, const Contestant& ours) {
  std::vector<double> seconds;
  std::vector<double> ratios;
  double total = 0;
  double megabytes = 0;
  double shared_total = 0;
  double our_total = 0;
  std::size_t asked = 0;
  for (std::size_t i = 0; i < one.timings.size(); ++i) {
    asked += one.timings[i] ? 1 : 0;
    if (!HasAnswered(one.timings[i])) continue;
    total += seconds.emplace_back(one.timings[i]->seconds);
    megabytes = std::max(megabytes, one.timings[i]->megabytes);
    if (&one == &ours || !HasAnswered(ours.timings[i])) continue;
    ratios.push_back(seconds.back() / ours.timings[i]->seconds);
    shared_total += seconds.back();
    our_total += ours.timings[i]->seconds;
  }
  if (asked == 0) return;
  std::printf("%s: %zu of %zu answered", one.name.c_str(), seconds.size(), asked);
  if (!seconds.empty()) {
    std::printf(" in %.2f s, with at most %.0f MB; seconds: ", total, megabytes);
    PrintAverages(seconds);
  }
  if (!ratios.empty()) {
    std::printf("\n  ratios of the %zu that both answered: ", ratios.size());
    PrintAverages(ratios);
    std::printf("; of the totals %.3g", shared_total / our_total);
  }
  std::printf("\n");
}

}  // namespace

bool Comparison::Run(const std::vector<Case>& cases) const {
  std::vector<Contestant> contestants = ContestantsOf(*this);
  bool has_answered_all = true;
  for (auto next = cases.begin(); next != cases.end();) {
    const std::filesystem::path folder = next->file.parent_path();
    std::printf("%-32.32s", (folder.filename().string() + "/").c_str());
    for (Contestant& one : contestants) {
      std::printf(" %9s %5s%s", (one.name + ", s").c_str(), "MB",
                  &one == &contestants.front() ? "" : "   ratio");
      one.timings.clear();
    }
    std::printf("\n");
    for (; next != cases.end() && next->file.parent_path() == folder; ++next) {
      TimeAll(contestants, *next, *this);
      PrintRow(next->file.stem(), contestants);
      has_answered_all = has_answered_all && HasAnswered(contestants.front().timings.back());
    }
    for (const Contestant& one : contestants) PrintSummary(one, contestants.front());
    std::printf("\n");
  }
  return has_answered_all;
}

}  // namespace roadmap::testing
