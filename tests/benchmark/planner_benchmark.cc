// Times the planner for robots on one thread, without loading.
//
// usage: planner_benchmark CERTIFICATE...
//
// A certificate holds its whole task, which is planned again with each of several seeds.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <fstream>
#include <sstream>

#include "engine/api/robot.h"
#include "engine/robot_task/certificate.h"

namespace roadmap::robots {
namespace {

constexpr std::uint64_t kSeeds = 5;

double Median(std::vector<double> values) {
  std::ranges::sort(values);
  return values[values.size() / 2];
}

/// Prints a line, and returns the median time in milliseconds.
double TimeTask(const char* file) {
  std::ostringstream text;
  text << std::ifstream(file).rdbuf();
  const Certificate task = ReadCertificate(text.str());
  const Robot robot(task.model);
  Request request = {.locked = task.held, .margin = task.margin};
  for (std::size_t j = 0; j < task.moving.size(); ++j) {
    request.start.push_back({task.moving[j], task.start.at(j)});
    request.goal.push_back({task.moving[j], task.goal.at(j)});
  }
  std::vector<double> times;
  double length = 0;
  for (std::uint64_t seed = 0; seed < kSeeds; ++seed) {
    const auto start = std::chrono::steady_clock::now();
    const PlanAnswer answer =
        robot.Plan(task.world, request, {.seed = seed, .timeout_seconds = 60});
    const std::chrono::duration<double, std::milli> time = std::chrono::steady_clock::now() - start;
    times.push_back(time.count());
    if (!answer.path.empty()) length += std::stod(answer.length) / kSeeds;
  }
  std::printf("%10.3f ms  length %7.3f  %s\n", Median(times), length, file);
  return Median(times);
}

}  // namespace
}  // namespace roadmap::robots

int main(int count, char** words) try {
  if (count < 2) throw std::invalid_argument("usage: planner_benchmark CERTIFICATE...");
  std::vector<double> times;
  for (int i = 1; i < count; ++i) times.push_back(roadmap::robots::TimeTask(words[i]));
  std::printf("%10.3f ms  the median\n", roadmap::robots::Median(times));
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
