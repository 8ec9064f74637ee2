#include "tests/benchmark/latency.h"

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <map>

#include "client/robot_files/robot_files.h"
#include "engine/runtime/random.h"
#include "tests/support/daemon.h"
#include "tests/support/jobs.h"

namespace roadmap::testing {
namespace {

constexpr int kPoints = 200;

template <class Call>
void ReportCalls(const char* name, std::size_t count, Call call) {
  std::vector<double> times;
  for (std::size_t i = 0; i < count; ++i) {
    const auto start = std::chrono::steady_clock::now();
    call(i);
    times.push_back(
        std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start)
            .count());
  }
  std::ranges::sort(times);
  std::printf("%-12s %4zu calls, median %7.2f ms, slowest %7.2f ms\n", name, count,
              times.at(count / 2), times.back());
}

/// Points of the box that holds the samples and the cube of side 2, moved onto the set, by
/// component.
std::multimap<unsigned, v1::QueryPoint> RandomPoints(const client::Client& client,
                                                     v1::QuerySceneRequest request,
                                                     const v1::ComponentsResult& counted) {
  Random random(1);
  std::vector<std::pair<double, double>> sides(counted.variables_size(), {-1, 1});
  for (const v1::Point& sample : counted.samples()) {
    for (int j = 0; j < sample.coordinates_size(); ++j) {
      const double x = std::stod(sample.coordinates(j));
      sides[j] = {std::min(sides[j].first, x), std::max(sides[j].second, x)};
    }
  }
  std::multimap<unsigned, v1::QueryPoint> points;
  // A cluttered scene is asked about points that are in it.
  if (counted.method() != v1::METHOD_CELLS) request.mutable_options()->set_snap("100");
  v1::QueryPoint& point = *request.mutable_labels()->add_points();
  for (int i = 0; i < 10 * kPoints && points.size() < kPoints; ++i) {
    point.Clear();
    for (const auto& [low, high] : sides)
      point.add_coordinates(
          std::to_string(low + (high - low) * static_cast<double>(random.Below(1000)) / 1000));
    RefusalOf([&] {
      const v1::NamedPoint placed = client.Query(request).at(0).labels().points(0);
      *point.mutable_coordinates() = placed.point().coordinates();
      points.emplace(placed.component(), point);
    });
  }
  return points;
}

}  // namespace

void ReportLatency(const std::string& problem, int threads) {
  const Daemon daemon({"--threads", std::to_string(threads)});
  const client::Client client(daemon.address());
  ReportCalls("trivial job", 500, [&](std::size_t i) {
    // Each differs, so that none takes a stored answer.
    if (!client.Run(Spec("x = " + std::to_string(i), v1::COMMAND_SOLVE)).has_answer())
      throw std::runtime_error("a trivial job failed");
  });
  const v1::Job job = client.Run(Spec(problem, v1::COMMAND_COMPONENTS));
  if (!job.has_answer()) throw std::runtime_error(job.failure().message());
  v1::QuerySceneRequest base;
  base.set_job(job.id());
  const auto by_component = RandomPoints(client, base, job.answer().components());
  std::vector<v1::QuerySceneRequest> labels;
  std::vector<v1::QuerySceneRequest> paths;
  for (auto point = by_component.begin(); point != by_component.end(); ++point) {
    *labels.emplace_back(base).mutable_labels()->add_points() = point->second;
    const auto next = std::next(point);
    if (next == by_component.end() || next->first != point->first) continue;
    v1::PathEnds& ends = *paths.emplace_back(base).mutable_paths()->add_ends();
    *ends.mutable_from() = point->second;
    *ends.mutable_to() = next->second;
  }
  ReportCalls("label", labels.size(), [&](std::size_t i) { client.Query(labels[i]); });
  ReportCalls("path", paths.size(), [&](std::size_t i) {
    if (!client.Query(paths[i]).at(0).path().connected())
      throw std::runtime_error("a path is missing");
  });
}

void ReportRobotLatency(const std::vector<std::string>& files, int threads) {
  const bool has_srdf = files.size() % 2 == 0;
  if (files.size() < 3)
    throw std::runtime_error("give a URDF, any SRDF, and pairs of a world and a request");
  std::vector<v1::JobSpec> specs;
  for (std::size_t i = has_srdf ? 2 : 1; i < files.size(); i += 2) {
    specs.emplace_back().set_command(v1::COMMAND_PLAN);
    *specs.back().mutable_robot_task() =
        client::ReadRobotTask({files[0], has_srdf ? files[1] : "", files[i], files[i + 1]}).task;
  }
  const Daemon daemon({"--threads", std::to_string(threads)});
  const client::Client client(daemon.address());
  const auto spec_of = [&](std::size_t call) -> const v1::JobSpec& {
    // Each seed differs, so that no job takes a stored answer.
    v1::JobSpec& spec = specs[call % specs.size()];
    spec.mutable_options()->set_seed(call);
    return spec;
  };
  ReportCalls("plan query", kPoints,
              [&](std::size_t i) { client.Plan(spec_of(i).robot_task(), spec_of(i).options()); });
  ReportCalls("plan job", kPoints, [&](std::size_t i) {
    if (!client.Run(spec_of(i)).has_answer()) throw std::runtime_error("a plan failed");
  });
}

}  // namespace roadmap::testing
