// Times `roadmap` on problem files, with other programs beside it: see docs/benchmarks.md.
#include <CLI/CLI.hpp>
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <iterator>

#include "tests/benchmark/comparison.h"
#include "tests/benchmark/count_threads.h"
#include "tests/benchmark/latency.h"
#include "tests/support/problems.h"
#include "tests/support/process.h"

namespace roadmap::testing {
namespace {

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

/// As many dense random quadrics as variables, which have 2^count solutions.
std::string Quadrics(int count) {
  Random random(count);
  std::string problem = Declaration(count);
  for (int i = 0; i < count; ++i) problem += DensePolynomial(count, 2, random) + " = 0\n";
  return problem;
}

void AddOptions(CLI::App& app, Comparison& settings) {
  app.add_option("--flag", settings.flags,
                 "A further argument for roadmap, as --flag=--method=roadmap")
      ->allow_extra_args(false);
  app.add_option("--against", settings.against, "Another build of roadmap, to run beside this one")
      ->check(CLI::ExistingFile);
  app.add_option("--originals", settings.originals,
                 "A folder with the SMT-LIB files that '# source:' comments name, for z3")
      ->check(CLI::ExistingDirectory);
  app.add_option("--threads", settings.threads, "For roadmap and msolve")
      ->capture_default_str()
      ->check(CLI::PositiveNumber);
  app.add_option("--repeats", settings.repeats, "Runs of a short case")
      ->capture_default_str()
      ->check(CLI::PositiveNumber);
  app.add_option("--timeout", settings.timeout, "Seconds for one run of any program")
      ->capture_default_str()
      ->check(CLI::PositiveNumber);
  app.add_flag("--exact", settings.exact,
               "roadmap solve and msolve also write the parametrization");
  app.add_flag("--alone", settings.alone, "Leave out msolve and z3");
}

int Main(int argc, char** argv) {
  Comparison settings;
  std::vector<std::filesystem::path> places;
  std::string command;
  std::vector<int> discs;
  std::vector<int> quadrics;
  bool latency = false;
  bool count = false;
  CLI::App app(
      "Wall time and peak memory of whole processes. If they are on PATH, msolve runs beside solve "
      "and z3 beside sample. A ratio is the other program's time over ours.");
  app.add_option(
         "PLACES", places,
         "Problem files, or folders that hold them at any depth. For a robot's --latency: a "
         "URDF, any SRDF, and a world and a request for each task")
      ->check(CLI::ExistingPath);
  app.add_option("--command", command, "The roadmap command, in place of each file's own");
  AddOptions(app, settings);
  app.add_flag("--latency", latency, "Time a server's trivial jobs and stored queries instead");
  app.add_flag("--count", count, "Time a count at one prime instead, on 1 thread and on --threads");
  app.add_option("--discs", discs, "Also count the components among so many random discs")
      ->check(CLI::PositiveNumber);
  app.add_option("--quadrics", quadrics, "Also solve so many random quadrics in as many variables")
      ->check(CLI::PositiveNumber);
  CLI11_PARSE(app, argc, argv);
  if (latency && !places.empty() && places[0].extension() == ".urdf") {
    ReportRobotLatency({places.begin(), places.end()}, settings.threads);
    return 0;
  }

  std::vector<Case> cases;
  for (const std::filesystem::path& place : places)
    std::ranges::move(CasesIn(place), std::back_inserter(cases));
  const ScratchDirectory scratch;
  for (const int n : discs)
    cases.push_back(
        {scratch.Write("discs" + std::to_string(n), DiscsInASquare(n)), {"components"}});
  for (const int n : quadrics)
    cases.push_back({scratch.Write("quadrics" + std::to_string(n), Quadrics(n)), {"solve"}});
  if (cases.empty()) return app.exit(CLI::RequiredError("A problem in PLACES"));
  for (Case& one : cases) {
    if (!command.empty()) one.command = {command};
    if (latency) ReportLatency(ReadFile(one.file), settings.threads);
    if (count) ReportCount(one.file.stem(), ReadFile(one.file), settings.threads, settings.repeats);
  }
  return latency || count || settings.Run(cases) ? 0 : 1;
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
