#include "engine/charts/linker.h"

#include <map>
#include <queue>
#include <set>
#include <utility>

#include "engine/runtime/error.h"

namespace roadmap::charts {

Cases CasesOn(const Pieces& pieces, Frame& frame, const Sides& box) {
  Cases cases;
  frame.SetBox(box);
  for (Index wall = 0; wall < pieces.walls.size(); ++wall) {
    const Interval value = frame.Value(pieces.walls[wall]);
    if (!value.Contains(0)) cases = cases.With(wall, value.low > 0 ? 1 : -1);
  }
  return cases;
}

Linker::Linker(Survey& survey)
    : survey_(survey), walker_(survey.pieces, survey.piece), classes_(survey.anchors.size()) {
  for (const Post& anchor : survey.anchors)
    cases_.push_back(CasesOn(survey.pieces, walker_.sieve().frame(), anchor.pin));
}

void Linker::Flood() {
  wet_ = survey_.Map();
  floods_ = Partition(survey_.tree.nodes.size());
  for (const Index leaf : wet_) {
    for (const Index neighbour : survey_[leaf].neighbours) {
      if (neighbour < leaf) floods_.Join(leaf, neighbour);
    }
  }
  homes_.clear();
  for (std::size_t i = 0; i < cases_.size(); ++i) {
    const std::vector<Index> homes =
        survey_.tree.WetLeavesMeeting({survey_.anchors[i].pin, cases_[i]});
    Ensure(!homes.empty(), "a point of the set lies in a wet leaf");
    for (const Index home : homes) floods_.Join(home, homes.front());
    homes_.push_back(homes.front());
  }
  std::set<std::size_t> held;
  for (const Index home : homes_) held.insert(floods_.Find(home));
  fewest_ = held.size();
  survey_.budget.Spend(3 * wet_.size() + 20 * homes_.size());
}

std::vector<Index> Linker::OpenLeaves() {
  std::map<std::size_t, std::size_t> class_in;
  std::vector<bool> is_open(survey_.tree.nodes.size());
  for (std::size_t i = 0; i < homes_.size(); ++i) {
    const std::size_t flood = FloodOfAnchor(i);
    if (class_in.try_emplace(flood, classes_.Find(i)).first->second != classes_.Find(i))
      is_open[flood] = true;
  }
  std::vector<Index> open = wet_;
  std::erase_if(open, [&](Index leaf) { return !is_open[FloodOf(leaf)]; });
  return open;
}

bool Linker::IsDoubtful(Index leaf) const {
  return !survey_[leaf].is_plain || survey_[leaf].guess.empty();
}

double Linker::Toll(Index from, Index to) const {
  // A doubtful leaf costs the same however small it is, so that large ones are looked into first.
  constexpr double kDoubtful = 0.05;
  constexpr double kWithoutGuess = 0.25;
  constexpr double kHopeless = 1e4;
  const Pieces& pieces = survey_.pieces;
  const Leaf& a = survey_[from];
  const Leaf& b = survey_[to];
  double sum = 0;
  for (std::size_t i = 0; i < pieces.variables(); ++i) {
    double gap = std::fabs((a.guess.empty() ? a.cell.box[i].Middle() : a.guess[i]) -
                           (b.guess.empty() ? b.cell.box[i].Middle() : b.guess[i]));
    if (pieces.wraps[i] && gap > kTurn / 2) gap -= kTurn;
    gap /= pieces.scale[i];
    sum += gap * gap;
  }
  if (!IsDoubtful(to)) return std::sqrt(sum);
  if (!survey_.CanSplit(to)) return kHopeless;
  return std::sqrt(sum) + (b.guess.empty() ? kWithoutGuess : kDoubtful);
}

std::vector<Linker::Contact> Linker::Spread(const std::vector<Index>& open) {
  reaches_.assign(survey_.tree.nodes.size(), {});
  std::vector<Contact> contacts;
  using Entry = std::pair<double, Index>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> waiting;
  for (Index anchor = 0; anchor < homes_.size(); ++anchor) {
    const Index home = homes_[anchor];
    if (!std::ranges::binary_search(open, home)) continue;
    if (reaches_[home].anchor != kNone) {
      contacts.push_back({0, {home, home}, {reaches_[home].anchor, anchor}});
    } else {
      reaches_[home] = {0, anchor, kNone, home, !IsDoubtful(home)};
      waiting.emplace(0, home);
    }
  }
  while (!waiting.empty()) {
    const auto [cost, leaf] = waiting.top();
    waiting.pop();
    const Reach here = reaches_[leaf];
    if (cost > here.cost) continue;
    for (const Index next : survey_[leaf].neighbours) {
      Reach& there = reaches_[next];
      if (there.cost <= cost) {
        if (classes_.Find(there.anchor) != classes_.Find(here.anchor)) {
          contacts.push_back(
              {cost + there.cost + Toll(leaf, next), {leaf, next}, {here.anchor, there.anchor}});
        }
      } else if (const double total = cost + Toll(leaf, next); total < there.cost) {
        const bool is_doubtful = IsDoubtful(next);
        there = {total, here.anchor, leaf, is_doubtful ? here.base : next,
                 here.is_clean && !is_doubtful};
        waiting.emplace(total, next);
      }
    }
  }
  std::ranges::stable_sort(contacts, {}, &Contact::cost);
  survey_.budget.Spend(open.size() * 5 * survey_.pieces.variables());
  return contacts;
}

bool Linker::TryLink(const Contact& contact, std::vector<Index>& suspects) {
  constexpr std::size_t kMostStrides = 256;
  std::vector<Index> leaves;
  for (std::size_t side = 0; side < 2; ++side) {
    for (Index leaf = contact.leaves[side]; leaf != kNone; leaf = reaches_[leaf].previous)
      leaves.push_back(leaf);
    if (side == 0) std::ranges::reverse(leaves);
  }
  const Post& first = survey_.anchors[contact.anchors[0]];
  const Post& last = survey_.anchors[contact.anchors[1]];
  std::vector<Post> chain = {first};
  // Each hop aims a few leaves ahead, and then less far. It starts at the leaf `done`.
  constexpr std::size_t kFarthest = 4;
  for (std::size_t done = 0; done + 1 < leaves.size();) {
    const auto hops_to = [&](std::size_t aim) {
      const Post from = chain.back();
      if (aim + 1 == leaves.size()) return walker_.Walk(from, last, kMostStrides, chain);
      const Point& guess = survey_[leaves[aim]].guess;
      const std::optional<Post> post = guess.empty() ? std::nullopt : walker_.PostNear(guess);
      return post && walker_.Walk(from, *post, kMostStrides, chain);
    };
    const std::size_t farthest = std::min(done + kFarthest, leaves.size() - 1);
    std::size_t aim = farthest;
    while (aim > done && !hops_to(aim)) --aim;
    if (aim == done) {
      suspects.insert(suspects.end(), {leaves[done], leaves[done + 1]});
      return false;
    }
    done = aim;
  }
  Link& link = links.emplace_back(Link{contact.anchors[0], contact.anchors[1], {}});
  for (std::size_t i = 1; i + 1 < chain.size(); ++i) link.between.push_back(std::move(chain[i].at));
  return true;
}

void Linker::AddLeaks(const std::vector<Index>& open, const std::vector<Contact>& contacts,
                      std::vector<Index>& suspects) {
  Partition plains(survey_.tree.nodes.size());
  for (const Index leaf : open) {
    if (IsDoubtful(leaf)) continue;
    for (const Index next : survey_[leaf].neighbours) {
      if (next < leaf && !IsDoubtful(next)) plains.Join(leaf, next);
    }
  }
  for (const auto& [cost, leaves, anchors] : contacts) {
    if (classes_.Find(anchors[0]) == classes_.Find(anchors[1])) continue;
    const Reach a = reaches_[leaves[0]];
    const Reach b = reaches_[leaves[1]];
    if (leaves[0] == leaves[1] || (a.is_clean && b.is_clean)) {
      suspects.insert(suspects.end(), leaves.begin(), leaves.end());
      continue;
    }
    // Two sides that also meet in the open do not leak here.
    if ((IsDoubtful(leaves[0]) || IsDoubtful(leaves[1])) &&
        plains.Find(a.base) == plains.Find(b.base)) {
      continue;
    }
    for (Index leaf : leaves) {
      for (; leaf != kNone && !std::exchange(reaches_[leaf].is_traced, true);
           leaf = reaches_[leaf].previous) {
        if (IsDoubtful(leaf)) suspects.push_back(leaf);
      }
    }
  }
}

void Linker::Run() {
  constexpr int kTriesInARound = 2;
  for (Flood(); fewest() < most(); Flood()) {
    survey_.budget.context().Report("links", links.size(), survey_.anchors.size() - fewest());
    const std::vector<Index> open = OpenLeaves();
    survey_.Sound(open);
    const std::vector<Contact> contacts = Spread(open);
    const std::size_t before = links.size();
    std::vector<Index> suspects;
    std::map<std::pair<std::size_t, std::size_t>, int> tries;
    for (const Contact& contact : contacts) {
      const std::size_t a = classes_.Find(contact.anchors[0]);
      const std::size_t b = classes_.Find(contact.anchors[1]);
      if (a == b || ++tries[std::minmax(a, b)] > kTriesInARound) continue;
      const std::uint64_t work = walker_.sieve().work();
      if (TryLink(contact, suspects)) classes_.Join(a, b);
      survey_.budget.Spend(walker_.sieve().work() - work);
    }
    if (fewest() == most()) return;
    AddLeaks(open, contacts, suspects);
    std::ranges::sort(suspects);
    suspects.erase(std::unique(suspects.begin(), suspects.end()), suspects.end());
    if (links.size() == before &&
        std::ranges::none_of(suspects, [&](Index leaf) { return survey_.CanSplit(leaf); })) {
      throw survey_.TroubleAmong(suspects.empty() ? open : suspects, Trouble::Cause::kTooFine);
    }
    std::vector<Index> children = survey_.Split(suspects);
    std::erase_if(children, [&](Index leaf) { return survey_[leaf].is_plain; });
    survey_.Split(children);
  }
}

}  // namespace roadmap::charts
