#include "engine/robot/sweeper.h"

#include <algorithm>

namespace roadmap::robots {
namespace {

/// The first stretches are so short that no point strays further than this from its tangent.
constexpr double kFirstBend = 0.03;
constexpr double kClearanceShare = 0.9;
constexpr std::uint64_t kWorkPerBody = 10;
constexpr std::uint64_t kWorkPerGap = 150;
constexpr std::uint64_t kWorkPerCheckpoint = 200'000;

Vec InLane(const Vector<Row>& v, std::size_t lane) {
  return {v.x.lanes[lane], v.y.lanes[lane], v.z.lanes[lane]};
}

std::size_t VertexCount(const Solid& solid) { return solid.vertices ? solid.vertices->size() : 0; }

}  // namespace

const std::vector<SweepKernel>& SupportedSweepKernels() {
  static const std::vector<SweepKernel> kSupported = [] {
    std::vector<SweepKernel> kernels = {SweepPortably};
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2")) kernels.push_back(SweepWithAvx2);
    if (__builtin_cpu_supports("avx512f")) kernels.push_back(SweepWithAvx512);
#endif
    return kernels;
  }();
  return kSupported;
}

Sweeper::Sweeper(const Rig& rig, const PairTests& tests, const Context& context, SweepKernel kernel)
    : rig_(rig),
      tests_(tests),
      context_(context),
      kernel_(kernel),
      rates_(rig.ranges.size()),
      bends_(tests.chains.size()),
      states_(rig.ranges.size()),
      frames_(rig.bodies.size()),
      points_(tests.bounds.size()),
      known_(tests.bounds.size() + 1),
      open_(tests.tests.size()) {
  Frame<Row>& still = frames_[0].frame;
  for (Row* one : {&still.x.x, &still.y.y, &still.z.z}) one->lanes.fill(1);
  task_ = {.bodies = rig.bodies.data(),
           .body_count = rig.bodies.size(),
           .solids = rig.solids.data(),
           .bounds = tests.bounds.data(),
           .bound_count = tests.bounds.size(),
           .tests = tests.tests.data(),
           .states = states_.data(),
           .rates = rates_.data(),
           .bends = bends_.data(),
           .frames = frames_.data(),
           .points = points_.data(),
           .known = known_.data(),
           .open = open_.data()};
}

Placement Sweeper::BodyAt(std::size_t body, std::size_t lane) const {
  const Frame<Row>& f = frames_[body].frame;
  return {InLane(f.x, lane), InLane(f.y, lane), InLane(f.z, lane), InLane(f.origin, lane)};
}

Placed Sweeper::SolidAt(std::size_t solid, std::size_t lane) const {
  const Solid& found = rig_.solids[solid];
  return {found, BodyAt(found.body, lane) * found.pose};
}

std::size_t Sweeper::Aim(const State& from, const State& to) {
  from_ = from;
  partings_ = nullptr;
  for (std::size_t i = 0; i < from.size(); ++i) rates_[i] = to[i] - from[i];
  double most_bend = 0;
  double most_turn = 0;
  for (std::size_t i = 0; i < bends_.size(); ++i) {
    double bend = 0;
    double turn = 0;
    for (const Lever& lever : tests_.chains[i]) {
      const Body& body = rig_.bodies[lever.body];
      const double rate = std::fabs(rates_[body.variable] * body.multiplier);
      const double own = body.slides ? 0 : rate;
      bend += rate * lever.reach * (own / 2 + turn);
      turn += own;
    }
    bends_[i] = bend;
    most_bend = std::max(most_bend, bend);
  }
  for (const Body& body : std::span(rig_.bodies).subspan(1)) {
    if (!body.slides) most_turn += std::fabs(rates_[body.variable] * body.multiplier);
  }
  work_ += 2 * bends_.size();
  // The slack counts on the joints turning by at most 1 in all, from a stretch's middle to its end.
  const double count = std::max(std::min(std::sqrt(most_bend / kFirstBend), 1e3), most_turn) / 2;
  return kLanes * (1 + static_cast<std::size_t>(count / kLanes));
}

SweepResult Sweeper::RunKernel() {
  if (work_ >= next_checkpoint_) {
    context_.Checkpoint();
    next_checkpoint_ = work_ + kWorkPerCheckpoint;
  }
  const SweepResult result = kernel_(task_);
  work_ += result.tested + kWorkPerBody * rig_.bodies.size();
  return result;
}

void Sweeper::Part(const OpenTest& open, const Middles& middles, SweepResult& result) {
  const PairTest& test = tests_.tests[open.test];
  const double half = task_.half;
  for (std::size_t lane = 0; lane < kLanes && result.least >= task_.fatal; ++lane) {
    if (((open.lanes & ~result.lanes) >> lane & 1) == 0) continue;
    const Placed a = SolidAt(test.first, lane);
    const Placed b = SolidAt(test.second, lane);
    work_ += kWorkPerGap + VertexCount(a.solid) + VertexCount(b.solid);
    const Gap gap = GapBetween(a, b);
    result.least = std::min(result.least, gap.least);
    // To first order a point p gains t·(p·tilt + gain) along the direction, and the least of that
    // over the solid is concave in t.
    const MovingFrame<Row>& first = frames_[a.solid.body];
    const MovingFrame<Row>& second = frames_[b.solid.body];
    const Vec& way = gap.direction;
    const Vec tilt = Cross(way, InLane(first.spin, lane) - InLane(second.spin, lane));
    const double gain = Dot(way, InLane(first.drift, lane) - InLane(second.drift, lane));
    const double nearest = std::min(half * gain - a.Extent(tilt * -half - way),
                                    -half * gain - a.Extent(tilt * half - way));
    const double kept =
        nearest - b.Extent(way) - a.solid.round - b.solid.round - bends_[test.chain] * half * half;
    if (!(kept > task_.wanted)) {
      result.lanes |= 1U << lane;
    } else if (partings_ != nullptr) {
      partings_->push_back({test.first, test.second, middles[lane] - half, middles[lane] + half,
                            b.at.TurnedBack(way)});
    }
  }
}

SweepResult Sweeper::Sweep(const Middles& middles, double half, double wanted, double fatal) {
  for (std::size_t i = 0; i < states_.size(); ++i) {
    const double from = from_[i];
    const double rate = rates_[i];
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      states_[i].lanes[lane] = from + rate * middles[lane];
    }
  }
  task_.test_count = tests_.moving;
  task_.half = half;
  task_.wanted = wanted + rig_.margin + rig_.slack;
  task_.fatal = fatal + rig_.margin;
  task_.list_exact = false;
  SweepResult result = RunKernel();
  for (std::size_t i = 0; i < result.open; ++i) Part(open_[i], middles, result);
  result.least -= rig_.margin;
  return result;
}

bool Sweeper::Cover(std::size_t count, double& wanted, double fatal, double share) {
  double half = 0.5 / static_cast<double>(count);
  middles_.clear();
  for (std::size_t i = 0; i < count; ++i) middles_.push_back(static_cast<double>(2 * i + 1) * half);
  while (true) {
    unsure_.clear();
    // Each batch is spread over the whole segment, so that it meets a collision early.
    const std::size_t batches = (middles_.size() + kLanes - 1) / kLanes;
    for (std::size_t batch = batches; batch-- > 0;) {
      Middles middles;
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        middles[lane] = middles_[std::min(batch + lane * batches, middles_.size() - 1)];
      }
      const SweepResult result = Sweep(middles, half, wanted, fatal);
      // The kernel may have stopped early, at a gap that rounds differently here.
      if (result.least < fatal + rig_.slack) return false;
      wanted = std::min(wanted, share * (result.least - 2 * rig_.slack));
      for (std::size_t lane = 0; batch + lane * batches < middles_.size(); ++lane) {
        if ((result.lanes >> lane & 1) != 0) unsure_.push_back(middles[lane]);
      }
    }
    if (unsure_.empty()) return true;
    if (half < 1e-15) return false;
    const std::size_t parts = std::max<std::size_t>(2, kLanes / unsure_.size());
    const double whole = half;
    half /= static_cast<double>(parts);
    middles_.clear();
    for (const double middle : unsure_) {
      for (std::size_t i = 0; i < parts; ++i) {
        middles_.push_back(middle - whole + static_cast<double>(2 * i + 1) * half);
      }
    }
  }
}

bool Sweeper::Clears(const State& from, const State& to, double need) {
  return Cover(Aim(from, to), need, 2 * need - 2 * rig_.slack, 1);
}

std::optional<double> Sweeper::Clearance(const State& from, const State& to, double cap,
                                         std::vector<Parting>* partings) {
  const std::size_t count = Aim(from, to);
  partings_ = partings;
  if (!Cover(count, cap, 6 * rig_.slack, kClearanceShare)) return std::nullopt;
  return cap;
}

std::optional<double> Sweeper::FirstContactIn(double from, double to, double shortest) {
  const double half = (to - from) / (2 * kLanes);
  Middles middles;
  for (std::size_t i = 0; i < kLanes; ++i)
    middles[i] = from + static_cast<double>(2 * i + 1) * half;
  const unsigned unsure = Sweep(middles, half, rig_.Touch() / 4, -kNoPair).lanes;
  for (std::size_t i = 0; i < kLanes; ++i) {
    if ((unsure >> i & 1) == 0) continue;
    if (half < shortest) return middles[i];
    const std::optional<double> found =
        FirstContactIn(middles[i] - half, middles[i] + half, shortest);
    if (found) return found;
  }
  return std::nullopt;
}

std::optional<double> Sweeper::FirstContact(const State& from, const State& to, double after) {
  const std::size_t count = Aim(from, to) / kLanes;
  double speed = 1;
  for (std::size_t i = 0; i < rates_.size(); ++i) speed += std::fabs(rates_[i]) * tests_.speeds[i];
  const double step = (1 - after) / static_cast<double>(count);
  for (std::size_t i = 0; i < count; ++i) {
    const double first = after + static_cast<double>(i) * step;
    const std::optional<double> found =
        FirstContactIn(first, first + step, rig_.Touch() / 4 / speed);
    if (found) return found;
  }
  return std::nullopt;
}

std::span<const OpenTest> Sweeper::Near(std::span<const double* const> states, double within,
                                        bool still_too) {
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    const double* state = states[std::min(lane, states.size() - 1)];
    for (std::size_t i = 0; i < states_.size(); ++i) states_[i].lanes[lane] = state[i];
  }
  task_.test_count = still_too ? tests_.tests.size() : tests_.moving;
  task_.half = 0;
  task_.wanted = within + rig_.margin + rig_.slack;
  task_.fatal = -kNoPair;
  task_.list_exact = true;
  return std::span(open_).first(RunKernel().open);
}

std::vector<Parting> Sweeper::StillPartings(const State& state, double within) {
  const double* values = state.data();
  std::vector<Parting> partings;
  for (const OpenTest& open : Near({&values, 1}, within, true)) {
    const PairTest& test = tests_.tests[open.test];
    if (open.test < tests_.moving || test.exact) continue;
    const Placed b = SolidAt(test.second, 0);
    const Vec way = GapBetween(SolidAt(test.first, 0), b).direction;
    partings.push_back({test.first, test.second, 0, 1, b.at.TurnedBack(way)});
  }
  return partings;
}

Contact Sweeper::Nearest(const State& state, double cap) {
  const double* values = state.data();
  if (tests_.tests.empty()) return {};
  for (double within = std::min(cap, 0.01);; within = std::min(cap, 3 * within)) {
    Contact nearest;
    for (const OpenTest& open : Near({&values, 1}, within, true)) {
      const PairTest& test = tests_.tests[open.test];
      const Placed a = SolidAt(test.first, 0);
      const Placed b = SolidAt(test.second, 0);
      const double gap = (test.exact ? SignedGap(a, b) : GapBetween(a, b).least) - rig_.margin;
      if (gap < nearest.gap) nearest = {gap, test.first, test.second};
    }
    if (nearest.gap < within) return nearest;
    if (within == cap) return {};
  }
}

}  // namespace roadmap::robots
