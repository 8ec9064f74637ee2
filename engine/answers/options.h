// What a caller may set for one job.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>

#include "engine/answers/answers.h"
#include "engine/runtime/limits.h"

namespace roadmap {

class TaskExchange;

struct Options {
  std::uint64_t seed = 0;
  int threads = 1;
  std::optional<double> timeout_seconds = std::nullopt;
  std::stop_token stop = {};
  Limits limits = {};

  /// Numbers in the problem's syntax, such as "0.05"; empty for the default.
  std::string step = {};  ///< The largest distance between path points; a hundredth of the length.
  std::string snap = {};  ///< How far a `near` point may move; (1 + its norm)/1000.
  bool exact = false;     ///< `SolveSystem` and `SamplePoints` also return parametrizations.
  Solver solver = Solver::kAuto;
  Method method = Method::kAuto;
  bool save = false;  ///< `ComputeComponents` and `ComputePath` also return a scene.

  /// These may be called from any of the job's threads, but one call at a time.
  /// `total` is 0 when unknown, and may grow.
  std::function<void(std::string_view stage, std::size_t done, std::size_t total)> on_progress = {};
  /// Called by `ComputeCurves` as each curve is ready, in any order. Each is final.
  std::function<void(std::size_t index, const Curve& curve)> on_curve = {};

  /// Any shape but Canny's with regular fibers turns Method::kAuto into Method::kRoadmap.
  RecursionShape shape = {};
  SolutionKind solutions = SolutionKind::kAll;
  /// `SamplePoints` draws its random choices so that it fails with at most this probability.
  std::optional<double> epsilon = std::nullopt;
  TaskExchange* tasks = nullptr;  ///< For the server, whose replicas share the fibers of a roadmap.
  /// `SamplePoints` stops at one point. If not set, it does so just for an SMT-LIB file.
  std::optional<bool> first = std::nullopt;
};

}  // namespace roadmap
