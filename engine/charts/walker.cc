#include "engine/charts/walker.h"

#include <iterator>
#include <utility>

namespace roadmap::charts {
namespace {

/// Lists of literals such that a clause, which holds at a point with these signs, goes on holding
/// while those of one list grow: all of its literals, and each branch that holds.
std::vector<std::vector<Index>> Enough(const Pieces& pieces, const Clause& clause,
                                       const Signs& signs) {
  constexpr std::size_t kMostBranches = 256;
  std::vector<std::vector<Index>> lists(1);
  ForEachLiteral(clause, [&](std::size_t literal) { lists[0].push_back(literal); });
  const auto branches = BranchesOf(clause, kMostBranches);
  if (!branches || branches->size() == 1) return lists;
  std::ranges::copy_if(*branches, std::back_inserter(lists), [&](const std::vector<Index>& branch) {
    return std::ranges::all_of(branch, [&](Index literal) {
      return TruthOf(pieces.literals, {Clause::Kind::kAtom, literal}, signs) == true;
    });
  });
  return lists;
}

}  // namespace

std::optional<Post> Walker::PostAt(const Point& point) {
  std::optional<Sides> pin = sieve_.frame().Pin(piece_.equations, point);
  if (!pin || !sieve_.HoldsOn(*pin, false)) return std::nullopt;
  return Post{point, std::move(*pin)};
}

std::optional<Post> Walker::PostNear(Point guess) {
  if (!sieve_.frame().Project(piece_.equations, guess)) return std::nullopt;
  return PostAt(guess);
}

bool Walker::IsInsideChart(const Sides& box) {
  const std::optional<Sides> room = sieve_.frame().Chart(piece_.equations, box);
  return room && sieve_.HoldsOn(*room, true);
}

bool Walker::IsStride(const Post& from, const Post& to) {
  Sides pin = to.pin;
  for (std::size_t i = 0; i < pin.size(); ++i) {
    const double turns = pieces_.wraps[i] ? std::round((from.at[i] - to.at[i]) / kTurn) : 0;
    if (turns != 0) pin[i] = pin[i] + 2 * turns * Interval::Pi();
  }
  return IsInsideChart(HullOf(std::move(pin), from.pin));
}

bool Walker::Halve(const Post& from, const Post& to, std::size_t& strides, std::vector<Post>& chain,
                   double longest, int depth) {
  constexpr int kDeepest = 48;
  if (strides == 0 || depth == kDeepest) return false;
  const Point end = pieces_.Beside(to.at, from.at);
  const double length = Gap(from.at, end);
  if (length <= longest && IsStride(from, to)) {
    --strides;
    chain.push_back(to);
    return true;
  }
  const std::optional<Post> middle = PostNear(MiddleOf(HullOf(SidesAt(from.at), SidesAt(end))));
  // Halves that are no shorter show a jump between two sheets.
  return middle && std::max(Gap(from.at, middle->at), Gap(middle->at, end)) < 0.9 * length &&
         Halve(from, *middle, strides, chain, longest, depth + 1) &&
         Halve(*middle, to, strides, chain, longest, depth + 1);
}

bool Walker::Walk(const Post& from, const Post& to, std::size_t strides, std::vector<Post>& chain,
                  double longest) {
  std::vector<Post> more;
  if (!Halve(from, to, strides, more, longest, 0)) return false;
  std::ranges::move(more, std::back_inserter(chain));
  return true;
}

std::optional<Post> Walker::PostFor(const Sides& place) {
  std::optional<Post> post = PostNear(MiddleOf(place));
  if (!post || !IsInsideChart(HullOf(place, post->pin))) return std::nullopt;
  return post;
}

std::optional<Post> Walker::Enter(const Sides& place, const Signs& signs, double reach) {
  if (std::optional<Post> post = PostFor(place)) return post;
  Frame& frame = sieve_.frame();
  const double longest = std::ranges::max(pieces_.scale) * static_cast<double>(place.size());
  const double first = std::clamp(reach / longest, 0x1p-40, 0x1p-16);
  for (int shift = 0; std::ldexp(first, -shift) >= 0x1p-42; shift += 4) {
    const double share = std::ldexp(first, -shift);
    const Sides room = Padded(place, share, pieces_.scale);
    frame.SetBox(room);
    for (const std::vector<Index>& rising : Enough(pieces_, sieve_.OpenPart(room), signs)) {
      frame.SetBox(room);
      if (!frame.Linearize(piece_.equations) || !frame.is_regular()) break;
      std::optional<Point> way = frame.RisingDirection(rising);
      if (!way) continue;
      double size = 0;
      for (std::size_t i = 0; i < way->size(); ++i)
        size = std::max(size, std::fabs((*way)[i]) / pieces_.scale[i]);
      // A power of two keeps the direction exactly.
      for (double& x : *way) x = std::ldexp(x, std::ilogb(share / size) - 2);
      Sides end = frame.Step(*way);
      for (std::size_t i = 0; i < end.size(); ++i) end[i] = end[i] + place[i];
      if (!IsWithin(end, room)) continue;
      if (std::optional<Post> post = PostFor(end)) return post;
    }
  }
  return std::nullopt;
}

}  // namespace roadmap::charts
