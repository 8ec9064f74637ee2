// Proofs that whole segments in joint space are free. A segment is cut into stretches, and those
// that the sweep kernel cannot clear are cut again. Pairs that the kernel sees only as balls are
// cleared by a plane between them. All gaps here are beyond the rig's margin.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "engine/robot/pair_tests.h"
#include "engine/runtime/context.h"

namespace roadmap::robots {

inline constexpr double kNoPair = std::numeric_limits<double>::infinity();

struct Contact {
  double gap = kNoPair;
  std::size_t first = 0;  ///< A solid.
  std::size_t second = 0;
};

/// All along a stretch, the first solid lies beyond the second in this direction, which is given in
/// the second's own frame.
struct Parting {
  std::size_t first = 0;
  std::size_t second = 0;
  double from = 0;
  double to = 0;
  Vec direction = {};
};

/// It has room for its own work, so each thread needs its own.
class Sweeper {
 public:
  Sweeper(const Rig& rig, const PairTests& tests, const Context& context,
          SweepKernel kernel = SupportedSweepKernels().back());

  /// True only if all gaps stay above `need`, and true if they stay above twice that.
  /// @pre need ≥ 4·slack.
  bool Clears(const State& from, const State& to, double need);
  /// A proved bound on all gaps along the segment, at most `cap` and otherwise within a tenth of
  /// the truth; nothing if some gap may be below 8·slack. `partings` receives the planes that it
  /// used.
  std::optional<double> Clearance(const State& from, const State& to, double cap,
                                  std::vector<Parting>* partings = nullptr);
  /// The first fraction of the segment, from `after` on, at which a gap may be below `Touch`.
  std::optional<double> FirstContact(const State& from, const State& to, double after);

  /// The nearest pair, among those within one body too, if its gap is below `cap`.
  Contact Nearest(const State& state, double cap = kNoPair);
  /// Planes for the pairs within one body that are not exact tests, and may be this near.
  std::vector<Parting> StillPartings(const State& state, double within);
  /// The tests whose gaps may be below `within` at each of up to eight states.
  std::span<const OpenTest> Near(std::span<const double* const> states, double within,
                                 bool still_too = false);
  /// Where the last call put a body.
  Placement BodyAt(std::size_t body, std::size_t lane) const;
  Placed SolidAt(std::size_t solid, std::size_t lane) const;

  const Rig& rig() const { return rig_; }
  const PairTests& tests() const { return tests_; }
  /// In units of one test in the kernel.
  std::uint64_t work() const { return work_; }

 private:
  using Middles = std::array<double, kLanes>;

  /// Returns the number of stretches to start with.
  std::size_t Aim(const State& from, const State& to);
  SweepResult RunKernel();
  /// Sets `lanes` and `least` for all pairs.
  SweepResult Sweep(const Middles& middles, double half, double wanted, double fatal);
  void Part(const OpenTest& open, const Middles& middles, SweepResult& result);
  /// Lowers `wanted` to `share` of any gap that it meets.
  bool Cover(std::size_t count, double& wanted, double fatal, double share);
  std::optional<double> FirstContactIn(double from, double to, double shortest);

  const Rig& rig_;
  const PairTests& tests_;
  const Context& context_;
  SweepKernel kernel_;
  SweepTask task_;
  State from_;
  State rates_;
  std::vector<double> bends_;
  std::vector<Row> states_;
  std::vector<MovingFrame<Row>> frames_;
  std::vector<MovingPoint<Row>> points_;
  std::vector<std::uint8_t> known_;
  std::vector<OpenTest> open_;
  std::vector<double> middles_;
  std::vector<double> unsure_;
  std::vector<Parting>* partings_ = nullptr;
  std::uint64_t work_ = 0;
  std::uint64_t next_checkpoint_ = 0;
};

}  // namespace roadmap::robots
