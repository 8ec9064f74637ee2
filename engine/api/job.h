// A problem and its options, read and checked, with the threads to work on it.
#pragma once

#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "engine/answers/options.h"
#include "engine/geometry/constraints.h"
#include "engine/points/site.h"
#include "engine/problem/problem.h"
#include "engine/scene/split.h"
#include "engine/solve/traced_system.h"

namespace roadmap {

/// Checked options, and the threads.
struct Task {
  /// @throws Error if an option is bad.
  explicit Task(const Options& options);

  Context context;
  SolverSetting setting;
  std::optional<Rational> step;
  std::optional<Rational> snap;
};

/// A problem as it was read, with nothing expanded.
struct Reading : Task {
  /// @throws Error if the problem or an option is bad.
  Reading(std::string_view text, const Options& options);

  std::shared_ptr<const Problem> shared;
  const Problem& problem;
};

/// A problem as polynomials. One that is not plain has none.
struct Job : Reading {
  /// @throws Error if the problem or an option is bad, or an exact point is off the set.
  Job(std::string_view text, const Options& options, bool expands = true);

  /// Sets the rest, if the constructor has not. It throws as that does.
  void Expand();

  /// With minors for the rank conditions.
  std::vector<Condition> conditions;
  /// The equations among them.
  System system;

 private:
  bool is_expanded_ = false;
};

/// For a command that may find its answer before anything is expanded. A point that was given as
/// exact is checked all the same.
struct LazyJob : Job {
  LazyJob(std::string_view text, const Options& options);
};

/// The constraints, from their expanded differences, which may have further polynomials after them.
std::vector<Condition> ConditionsOf(const Problem& problem, const Polynomials& differences,
                                    const Context& context);
/// The condition's matrix, transposed if it has more rows than columns.
Matrix<Polynomial> WideMatrix(const RankCondition& condition, const Problem& problem,
                              const Context& context);

/// The named points, each with its snap.
std::vector<Site> SitesOf(const Reading& reading);
/// The names of the declared axes.
std::vector<std::string> NamesOf(const Problem& problem);

/// A shape that was asked for implies the recursion.
Method MethodOf(const Options& options);
SplitSet FactorsOf(const Reading& reading, Split split);

}  // namespace roadmap
