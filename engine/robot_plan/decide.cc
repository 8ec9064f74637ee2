#include "engine/robot_plan/decide.h"

#include <algorithm>
#include <memory>

#include "engine/robot_plan/attempt.h"
#include "engine/runtime/error.h"

namespace roadmap::robots {
namespace {

/// A unit of work takes a few nanoseconds. Most tasks that have a path end in the first turn.
constexpr std::uint64_t kFirstTurn = 3'000'000;
constexpr std::uint64_t kShortestTurn = 1'000'000;
constexpr std::uint64_t kLongestTurn = 50'000'000;
constexpr std::size_t kMostFloodBytes = std::size_t{500} << 20;
/// Fewer blockers are sought for this much work, and for half of what the barrier took.
constexpr std::uint64_t kTrimmingWork = 20'000'000;
/// Of a turn, for the search on the whole task.
constexpr double kSearchShare = 0.5;

/// Relaxations of one kind, the most promising first, of which the first few are under way.
struct Queue {
  std::function<Relaxation(std::size_t)> make;
  std::size_t count = 0;
  std::vector<double> shares;  ///< Of a turn, for each that is under way.
  std::size_t next = 0;
  std::vector<std::unique_ptr<Attempt>> running = {};
};

bool IsFree(const Path& path, Sweeper& sweeper, double need) {
  const Path unwound = Unwound(sweeper.rig(), path);
  for (std::size_t i = 1; i < path.size(); ++i) {
    if (!sweeper.Clears(unwound[i - 1], unwound[i], need)) return false;
  }
  return true;
}

/// Tries to do without each pair in turn, by a new attempt.
Barrier Trimmed(const Attempt& found, const Rig& rig, Random random, const Context& context) {
  Barrier best = *found.barrier();
  std::set<OwnerPair> tried;
  const std::uint64_t each = kShortestTurn + found.Work();
  for (std::uint64_t spent = 0; spent < kTrimmingWork + found.Work() / 2;) {
    std::set<OwnerPair> pairs = BlockersOf(best, rig);
    const auto untried = std::ranges::find_if(
        pairs.rbegin(), pairs.rend(), [&](const auto& pair) { return !tried.contains(pair); });
    if (pairs.size() == 1 || untried == pairs.rend()) break;
    const OwnerPair dropped = *untried;
    tried.insert(dropped);
    pairs.erase(dropped);
    Relaxation fewer = found.relaxation();
    for (std::vector<std::uint8_t>& row : fewer.rig.checked) std::ranges::fill(row, 0);
    for (const auto& [first, second] : pairs) fewer.rig.checked[first][second] = 1;
    Attempt attempt(std::move(fewer), random, context);
    const std::uint64_t most = std::min(2 * each, kTrimmingWork + found.Work() / 2 - spent);
    try {
      while (!attempt.path() && attempt.IsFlooding() && attempt.Work() < most) {
        attempt.Run(each / 16);
      }
    } catch (const Error& error) {
      if (error.kind() != ErrorKind::kTimeout) throw;
      break;  // The proof at hand stands.
    }
    spent += attempt.Work();
    if (attempt.barrier()) best = *attempt.barrier();
  }
  return best;
}

/// Drops those that have a path, and the floods that no longer fit in memory, the least promising
/// first.
void Retire(std::span<Queue> queues) {
  std::size_t bytes = 0;
  for (Queue& queue : queues) {
    std::erase_if(queue.running, [&](const std::unique_ptr<Attempt>& attempt) {
      if (bytes + attempt->Bytes() > kMostFloodBytes) attempt->StopFlood();
      bytes += attempt->Bytes();
      return attempt->path() || !attempt->IsFlooding();
    });
  }
}

}  // namespace

std::set<OwnerPair> BlockersOf(const Barrier& barrier, const Rig& rig) {
  std::set<OwnerPair> pairs;
  for (const BoxNode& box : barrier.boxes) {
    if (box.verdict != Verdict::kBlocked) continue;
    pairs.insert(std::minmax(rig.solids[barrier.pieces[box.first].solid].owner,
                             rig.solids[barrier.pieces[box.second].solid].owner));
  }
  return pairs;
}

std::variant<Path, Barrier> Decide(Sweeper& sweeper, const Ends& ends, Random random,
                                   Context& context) {
  TreeSearch search(sweeper, ends, random.Fork(0));
  std::optional<Path> path = search.Run(kFirstTurn);
  if (path) return std::move(*path);

  const Rig& rig = sweeper.rig();
  const std::vector<InnerSolid> inner = InnerSolids(rig, context);
  const std::vector<std::vector<std::size_t>> sets = JointSets(rig);
  const std::vector<std::size_t> balls = LargestBalls(inner);
  std::array<Queue, 2> queues = {
      Queue{[&](std::size_t i) { return KeepJoints(rig, ends, inner, sets[i]); },
            sets.size(),
            {1, 0.3}},
      Queue{[&](std::size_t i) { return FreeBall(rig, ends, inner, balls[i]); },
            balls.size(),
            {0.2, 0.05}}};
  Guide guide;
  for (std::uint64_t turn = kShortestTurn;; turn = std::min(kLongestTurn, turn + turn / 8)) {
    std::vector<std::pair<Attempt*, double>> shares;
    for (Queue& queue : queues) {
      for (; queue.running.size() < queue.shares.size() && queue.next < queue.count; ++queue.next) {
        queue.running.push_back(std::make_unique<Attempt>(queue.make(queue.next),
                                                          random.Fork(1 + queue.next), context));
      }
      for (std::size_t i = 0; i < queue.running.size(); ++i) {
        queue.running[i]->Follow(guide);
        shares.emplace_back(queue.running[i].get(), queue.shares[i]);
      }
    }
    context.Report("searching for a path and for a barrier", queues[0].next, sets.size());
    context.ParallelFor(shares.size() + 1, [&](std::size_t i) {
      if (i == 0) {
        path = search.Run(turn * kSearchShare);
      } else {
        const auto& [attempt, share] = shares[i - 1];
        attempt->Run(static_cast<std::uint64_t>(share * static_cast<double>(turn)));
      }
    });
    if (path) return std::move(*path);
    for (const auto& [attempt, share] : shares) {
      if (attempt->barrier()) {
        context.Report("seeking fewer blockers");
        const Attempt& found = *attempt;
        for (const auto& other : shares) other.first->StopFlood();
        return Trimmed(found, rig, random, context);
      }
      const std::vector<std::size_t>& joints = attempt->relaxation().joints;
      if (!attempt->path() || joints.size() <= guide.joints.size()) continue;
      guide = {joints, *attempt->path()};
      if (joints.size() == rig.ranges.size() && IsFree(guide.path, sweeper, ends.need)) {
        return guide.path;
      }
      search.Follow(guide);
    }
    Retire(queues);
  }
}

}  // namespace roadmap::robots
