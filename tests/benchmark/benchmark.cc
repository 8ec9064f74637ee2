// Times `roadmap` on problem files, and msolve beside it on finite systems if one is on PATH.
#include <CLI/CLI.hpp>
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <optional>

#include "engine/problem/parser.h"
#include "tests/benchmark/latency.h"
#include "tests/support/problems.h"
#include "tests/support/process.h"

namespace roadmap::testing {
namespace {

struct Settings {
  std::vector<std::filesystem::path> places;
  std::vector<std::string> flags;
  std::string command = "solve";
  int threads = 2;
  int repeats = 3;
  bool exact = false;
  bool alone = false;
  bool latency = false;
  std::vector<int> discs;
};

std::vector<std::filesystem::path> ProblemFiles(const Settings& settings) {
  std::vector<std::filesystem::path> files;
  for (const std::filesystem::path& place : settings.places) {
    if (!is_directory(place)) {
      files.push_back(place);
      continue;
    }
    for (const auto& entry : std::filesystem::directory_iterator(place)) {
      if (entry.path().extension() == ".poly") files.push_back(entry.path());
    }
  }
  std::ranges::sort(files);
  return files;
}

/// Random discs in a square, one for each 3.2 units of area, which leaves it many pockets.
std::string DiscsInASquare(int count) {
  Random random(count);
  const auto side = static_cast<std::uint64_t>(std::sqrt(3.2 * count) * 1000);
  const auto number = [](std::uint64_t thousandths) { return std::to_string(thousandths) + "e-3"; };
  std::string problem =
      "variables x, y\n0 < x < " + number(side) + "\n0 < y < " + number(side) + "\n";
  for (int i = 0; i < count; ++i) {
    problem += "(x - " + number(random.Below(side));
    problem += ")^2 + (y - " + number(random.Below(side));
    problem += ")^2 > (" + number(500 + random.Below(800)) + ")^2\n";
  }
  return problem;
}

/// The run of median time. Long runs vary little, and are not repeated.
Finished Median(const std::vector<std::string>& command, int repeats) {
  std::vector<Finished> runs;
  do {
    runs.push_back(RunToEnd(command));
    // A child's peak memory starts from its parent's, which must therefore stay small.
    std::string().swap(runs.back().out);
  } while (std::ssize(runs) < repeats && runs.back().seconds < 3 && runs.back().status == 0);
  std::ranges::sort(runs, {}, &Finished::seconds);
  return runs[runs.size() / 2];
}

std::string InMsolveFormat(const std::string& problem) {
  const std::vector<std::string> names = ParseProblem(problem).variables;
  std::string text;
  for (const std::string& name : names) text += name + ",";
  text.back() = '\n';
  text += "0\n";
  for (const Polynomial& equation : SystemOf(problem).equations) {
    text += TextOf(equation, names) + ",\n";
  }
  return text.erase(text.size() - 2, 1);
}

std::optional<Finished> TimeMsolve(const std::string& file, const Settings& settings) {
  const ScratchDirectory scratch;
  const Finished run =
      Median({"msolve", "-f", scratch.Write("in.ms", InMsolveFormat(ReadFile(file))), "-o",
              scratch.Path("out"), "-t", std::to_string(settings.threads), "-P",
              settings.exact ? "1" : "0"},
             settings.repeats);
  return run.status == 0 ? std::optional(run) : std::nullopt;
}

int Run(const Settings& settings) {
  std::printf("%-28s %9s %7s %9s %7s %7s\n", "problem", "seconds", "MB", "msolve s", "MB", "ratio");
  double total = 0;
  double log_ratios = 0;
  int compared = 0;
  int failures = 0;
  for (const std::filesystem::path& file : ProblemFiles(settings)) {
    std::vector<std::string> command = {
        ROADMAP_PROGRAM, settings.command, file,
        "--json",        "--threads",      std::to_string(settings.threads)};
    if (settings.exact) command.emplace_back("--exact");
    command.insert(command.end(), settings.flags.begin(), settings.flags.end());
    const Finished ours = Median(command, settings.repeats);
    std::printf("%-28s %9.3f %7.0f", file.stem().c_str(), ours.seconds, ours.peak_megabytes);
    total += ours.seconds;
    if (ours.status != 0) {
      ++failures;
      std::printf("  exit %d: %s", ours.status, ours.err.substr(0, ours.err.find('\n')).c_str());
    } else if (settings.command == "solve" && !settings.alone) {
      if (const std::optional<Finished> peer = TimeMsolve(file, settings)) {
        const double ratio = peer->seconds / ours.seconds;
        std::printf(" %9.3f %7.0f %7.1f", peer->seconds, peer->peak_megabytes, ratio);
        log_ratios += std::log(ratio);
        ++compared;
      }
    }
    std::printf("\n");
    std::fflush(stdout);
  }
  std::printf("total %.2f s\n", total);
  if (compared > 0) {
    std::printf("geometric mean of %d ratios: %.1f\n", compared, std::exp(log_ratios / compared));
  }
  return failures == 0 ? 0 : 1;
}

int Main(int argc, char** argv) {
  Settings settings;
  CLI::App app(
      "Wall time and peak memory of whole processes. The ratio is msolve's time over ours.");
  app.add_option("PLACES", settings.places,
                 "Problem files, or folders of them. For a robot's --latency: a URDF, any SRDF, "
                 "and a world and a request for each task")
      ->check(CLI::ExistingPath);
  app.add_option("--command", settings.command, "The roadmap command")->capture_default_str();
  app.add_option("--flag", settings.flags, "A further argument for it, as --flag=--method=roadmap")
      ->allow_extra_args(false);
  app.add_option("--threads", settings.threads, "For both programs")->capture_default_str();
  app.add_option("--repeats", settings.repeats, "Runs of a short case")->capture_default_str();
  app.add_flag("--exact", settings.exact, "Both programs also write the parametrization");
  app.add_flag("--alone", settings.alone, "Leave out msolve");
  app.add_flag("--latency", settings.latency,
               "Time a server's trivial jobs and stored queries instead");
  app.add_option("--discs", settings.discs, "Also count the components among so many random discs")
      ->check(CLI::PositiveNumber);
  CLI11_PARSE(app, argc, argv);
  const ScratchDirectory scratch;
  for (const int count : settings.discs) {
    settings.command = "components";
    settings.places.emplace_back(
        scratch.Write("discs" + std::to_string(count) + ".poly", DiscsInASquare(count)));
  }
  if (settings.places.empty()) return app.exit(CLI::RequiredError("PLACES"));
  if (!settings.latency) return Run(settings);
  if (std::filesystem::path(settings.places[0]).extension() == ".urdf") {
    ReportRobotLatency({settings.places.begin(), settings.places.end()}, settings.threads);
    return 0;
  }
  for (const std::filesystem::path& file : ProblemFiles(settings))
    ReportLatency(ReadFile(file), settings.threads);
  return 0;
}

}  // namespace
}  // namespace roadmap::testing

int main(int argc, char** argv) {
  try {
    return roadmap::testing::Main(argc, argv);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "roadmap_benchmark: %s\n", error.what());
    return 1;
  }
}
