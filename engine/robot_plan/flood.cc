#include "engine/robot_plan/flood.h"

#include <algorithm>
#include <bit>
#include <map>
#include <numeric>

namespace roadmap::robots {
namespace {

constexpr std::size_t kLevels = 1024;
/// Of two boxes that meet, the shallower is halved if it is this many times larger.
constexpr double kLargerBy = 1.5;
constexpr std::uint64_t kWorkPerOverlap = 20;
constexpr std::uint64_t kWorkPerFace = 6;
/// A box may hide a collision that is deeper by this share of its size.
constexpr double kHiddenDepth = 0.03;
/// A collision is shallow if its depth is below this share of how far one joint moves the robot.
constexpr double kShallow = 0.01;

/// There are 32 levels to each doubling, up to 16 m.
std::uint16_t LevelOf(double depth) {
  const auto bits = [](double x) { return std::bit_cast<std::uint64_t>(x) >> 47; };
  return bits(std::clamp(depth, 0x1p-28, 15.9)) - bits(0x1p-28);
}

/// The coordinate along which the robot moves most in the box.
std::size_t Longest(const BoxTree& tree, std::size_t box, const std::vector<double>& speeds) {
  std::size_t longest = 0;
  for (std::size_t j = 1; j < speeds.size(); ++j) {
    if (tree.Half(box, j) * speeds[j] > tree.Half(box, longest) * speeds[longest]) longest = j;
  }
  return longest;
}

}  // namespace

Flood::Flood(Sweeper& sweeper, const Ends& ends, const Context& context)
    : sweeper_(sweeper),
      rig_(sweeper.rig()),
      ends_(ends),
      context_(context),
      prover_(sweeper),
      tree_(rig_.ranges),
      boxes_{{.ends = 3}},
      faces_(tree_.Seams()),
      seeds_{0},
      halves_(rig_.ranges.size()) {}

std::size_t Flood::Bytes() const {
  return boxes_.size() * (sizeof(Box) + 12 + 4 * halves_.size()) + faces_.size() * 3 * sizeof(Face);
}

void Flood::PointOf(std::size_t box, State& point) const {
  point.resize(halves_.size());
  for (std::size_t j = 0; j < point.size(); ++j) point[j] = tree_.Middle(box, j);
  if (boxes_[box].ends != 0) point = boxes_[box].ends == 1 ? ends_.start : ends_.goal;
}

void Flood::JudgeLane(std::size_t index, std::size_t lane, std::span<const OpenTest> open) {
  Box& box = boxes_[index];
  const std::vector<double>& speeds = sweeper_.tests().speeds;
  for (std::size_t j = 0; j < halves_.size(); ++j) {
    halves_[j] = tree_.Half(index, j);
    box.size += static_cast<float>(halves_[j] * speeds[j]);
  }
  prover_.Enter(lane, halves_);
  double depth = 0;
  double promise = 0;
  for (const auto& [test, lanes] : open) {
    if ((lanes >> lane & 1) == 0) continue;
    work_ += kWorkPerOverlap;
    const Overlap overlap = prover_.Of(sweeper_.tests().tests[test]);
    if (overlap.blocks) {
      box.blocked_by = test;
      return;
    }
    depth = std::max(depth, overlap.depth);
    if (overlap.depth > promise * overlap.spread) {
      promise = overlap.depth / overlap.spread;
      box.halve = overlap.most;
    }
  }
  box.free = depth <= 0 || box.ends != 0;
  const std::size_t longest = Longest(tree_, index, speeds);
  // A shallow collision may hide a deep one along a coordinate on which it does not depend.
  if (depth <= kShallow * halves_[longest] * speeds[longest]) box.halve = longest;
  depth += kHiddenDepth * box.size;
  box.level = LevelOf(depth);
}

void Flood::Judge(std::size_t first) {
  const std::size_t count = std::min(kLanes, boxes_.size() - first);
  State middles(count * halves_.size());
  std::array<const double*, kLanes> states{};
  for (std::size_t lane = 0; lane < count; ++lane) {
    states[lane] = &middles[lane * halves_.size()];
    for (std::size_t j = 0; j < halves_.size(); ++j) {
      middles[lane * halves_.size() + j] = tree_.Middle(first + lane, j);
    }
  }
  const std::span<const OpenTest> open = sweeper_.Near(std::span(states).first(count), 0);
  for (std::size_t lane = 0; lane < count; ++lane) JudgeLane(first + lane, lane, open);
}

Waters Flood::Sources() const {
  Waters waters(boxes_.size());
  for (const std::uint32_t seed : seeds_) {
    waters.Meet(waters.Of(seed), boxes_[seed].ends == 1 ? Waters::kStart : Waters::kGoal);
  }
  return waters;
}

bool Flood::JoinFreely(Waters& waters) {
  for (const Face& face : faces_) {
    if (face.way == Face::Way::kClear && waters.Meet(waters.Of(face.low), waters.Of(face.high))) {
      return true;
    }
  }
  State from;
  State to;
  for (Face& face : faces_) {
    if (face.way != Face::Way::kUntried || !boxes_[face.low].free || !boxes_[face.high].free) {
      continue;
    }
    const std::uint32_t low = waters.Of(face.low);
    const std::uint32_t high = waters.Of(face.high);
    if (low == high) continue;
    PointOf(face.low, from);
    PointOf(face.high, to);
    for (std::size_t j = 0; j < to.size(); ++j) {
      to[j] = from[j] + rig_.ranges[j].Step(from[j], to[j]);
    }
    face.way = sweeper_.Clears(from, to, ends_.need) ? Face::Way::kClear : Face::Way::kShut;
    if (face.way == Face::Way::kClear && waters.Meet(low, high)) return true;
  }
  return false;
}

std::vector<Face> Flood::Meetings(Waters& waters) {
  std::vector<std::uint16_t> levels(faces_.size());
  std::vector<std::uint32_t> starts(kLevels + 1);
  for (std::size_t i = 0; i < faces_.size(); ++i) {
    levels[i] = std::max(boxes_[faces_[i].low].level, boxes_[faces_[i].high].level);
    ++starts[levels[i] + 1];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Face> sorted(faces_.size());
  for (std::size_t i = 0; i < faces_.size(); ++i) sorted[starts[levels[i]]++] = faces_[i];
  std::erase_if(sorted, [&](const Face& face) {
    return !waters.Meet(waters.Of(face.low), waters.Of(face.high));
  });
  return sorted;
}

bool Flood::Halve(std::uint32_t box, std::size_t coordinate) {
  if (tree_.Lower(box) != 0 || !tree_.CanSplit(box, coordinate)) return false;
  const Face face = faces_.emplace_back(tree_.Split(box, coordinate));
  boxes_.resize(tree_.size());
  for (const std::uint32_t half : {face.low, face.high}) {
    for (const unsigned end : {1U, 2U}) {
      const double value = (end == 1 ? ends_.start : ends_.goal)[coordinate];
      if ((boxes_[box].ends & end) != 0 &&
          std::fabs(rig_.ranges[coordinate].Step(tree_.Middle(half, coordinate), value)) <=
              tree_.Half(half, coordinate) + 2 * rig_.slack) {
        boxes_[half].ends |= end;
      }
    }
    if (boxes_[half].ends != 0) seeds_.push_back(half);
  }
  return true;
}

void Flood::Settle(std::size_t first) {
  for (; first < boxes_.size(); first += kLanes) Judge(first);
  std::erase_if(seeds_, [&](std::uint32_t box) { return tree_.Lower(box) != 0; });
  std::vector<Face> added;
  std::erase_if(faces_, [&](const Face& face) {
    const auto is_open = [&](const Face& part) {
      return boxes_[part.low].blocked_by == kNoTest && boxes_[part.high].blocked_by == kNoTest;
    };
    if (tree_.Lower(face.low) == 0 && tree_.Lower(face.high) == 0) return !is_open(face);
    tree_.Refine(face, [&](const Face& part) {
      if (is_open(part)) added.push_back(part);
    });
    return true;
  });
  faces_.insert(faces_.end(), added.begin(), added.end());
  work_ += kWorkPerFace * (faces_.size() + added.size());
}

Flood::Outcome Flood::Advance() {
  context_.Checkpoint();
  const std::size_t first = boxes_.size();
  const auto both =
      std::ranges::find(seeds_, 3, [&](std::uint32_t box) { return boxes_[box].ends; });
  if (both != seeds_.end()) {
    for (std::size_t j = 0; j < halves_.size(); ++j) {
      halves_[j] = std::fabs(rig_.ranges[j].Step(ends_.start[j], ends_.goal[j]));
    }
    Halve(*both, std::ranges::max_element(halves_) - halves_.begin());
  } else {
    Waters waters = Sources();
    if (JoinFreely(waters)) return Outcome::kPath;
    const std::vector<Face> meetings = Meetings(waters);
    if (meetings.empty()) return Outcome::kBarrier;
    for (const Face& face : meetings) {
      auto [deep, shallow] = std::pair(face.low, face.high);
      if (boxes_[deep].level < boxes_[shallow].level) std::swap(deep, shallow);
      const double factor = boxes_[deep].free ? 1 : kLargerBy;
      if (boxes_[shallow].size > factor * boxes_[deep].size) {
        Halve(shallow, Longest(tree_, shallow, sweeper_.tests().speeds));
      } else {
        Halve(deep, boxes_[deep].halve);
      }
    }
  }
  if (boxes_.size() == first) return Outcome::kExhausted;
  Settle(first);
  return Outcome::kUndecided;
}

Path Flood::FoundPath() const {
  std::multimap<std::uint32_t, std::uint32_t> ways;
  for (const Face& face : faces_) {
    if (face.way != Face::Way::kClear) continue;
    ways.emplace(face.low, face.high);
    ways.emplace(face.high, face.low);
  }
  std::map<std::uint32_t, std::uint32_t> towards_goal;
  std::vector<std::uint32_t> reached;
  for (const std::uint32_t seed : seeds_) {
    if (boxes_[seed].ends == 2) reached.push_back(towards_goal[seed] = seed);
  }
  std::size_t next = 0;
  for (; boxes_[reached.at(next)].ends != 1; ++next) {
    for (auto [way, last] = ways.equal_range(reached[next]); way != last; ++way) {
      if (towards_goal.emplace(way->second, way->first).second) reached.push_back(way->second);
    }
  }
  Path path;
  for (std::uint32_t box = reached[next];; box = towards_goal[box]) {
    PointOf(box, path.emplace_back());
    if (boxes_[box].ends == 2) return path;
  }
}

std::pair<std::size_t, std::size_t> Flood::OwnersOf(std::uint32_t test) const {
  const PairTest& pair = sweeper_.tests().tests[test];
  return std::minmax(rig_.solids[pair.first].owner, rig_.solids[pair.second].owner);
}

std::vector<BoxNode> Flood::FoundBarrier() const {
  Waters waters = Sources();
  for (const Face& face : faces_) waters.Meet(waters.Of(face.low), waters.Of(face.high));
  std::vector<bool> blocked(boxes_.size());
  for (std::size_t box = 0; box < boxes_.size(); ++box) {
    blocked[box] = boxes_[box].blocked_by != kNoTest;
  }
  std::map<std::pair<std::size_t, std::size_t>, std::vector<Face>> by_owners;
  const auto note = [&](const Face& face) {
    for (const std::uint32_t box : {face.low, face.high}) {
      if (blocked[box]) by_owners[OwnersOf(boxes_[box].blocked_by)].push_back(face);
    }
  };
  for (const Face& seam : tree_.Seams()) tree_.Refine(seam, note);
  for (std::size_t box = 0; box < boxes_.size(); ++box) {
    if (tree_.Lower(box) != 0) tree_.Refine(tree_.Between(box), note);
  }
  std::vector<decltype(by_owners)::value_type*> rarest_first;
  for (auto& entry : by_owners) rarest_first.push_back(&entry);
  std::ranges::stable_sort(rarest_first, {}, [](auto* entry) { return entry->second.size(); });
  for (const auto* entry : rarest_first) {
    std::vector<bool> left = blocked;
    for (const Face& face : entry->second) {
      for (const std::uint32_t box : {face.low, face.high}) {
        if (left[box] && OwnersOf(boxes_[box].blocked_by) == entry->first) left[box] = false;
      }
    }
    Waters wider = waters;
    if (std::ranges::none_of(entry->second, [&](const Face& face) {
          return !left[face.low] && !left[face.high] &&
                 wider.Meet(wider.Of(face.low), wider.Of(face.high));
        })) {
      blocked = std::move(left);
      waters = std::move(wider);
    }
  }

  std::vector<BoxNode> nodes;
  const auto write = [&](const auto& self, std::uint32_t box) -> void {
    if (blocked[box]) {
      const PairTest& test = sweeper_.tests().tests[boxes_[box].blocked_by];
      nodes.push_back({Verdict::kBlocked, test.first, test.second});
    } else if (tree_.Lower(box) == 0) {
      nodes.push_back(
          {waters.Of(box) == Waters::kStart ? Verdict::kStartSide : Verdict::kGoalSide});
    } else {
      const std::size_t at = nodes.size();
      nodes.push_back({Verdict::kSplit, tree_.Halved(box)});
      self(self, tree_.Lower(box));
      self(self, tree_.Lower(box) + 1);
      const BoxNode last = nodes.back();
      if (nodes.size() == at + 3 && last.verdict != Verdict::kBlocked &&
          nodes[at + 1].verdict == last.verdict) {
        nodes.resize(at + 1);
        nodes[at] = last;
      }
    }
  };
  write(write, 0);
  return nodes;
}

}  // namespace roadmap::robots
