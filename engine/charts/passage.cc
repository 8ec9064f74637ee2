#include "engine/charts/passage.h"

#include <set>
#include <utility>

#include "engine/charts/linker.h"
#include "engine/runtime/error.h"

namespace roadmap::charts {
namespace {

/// Appends a chain from the first of the posts to the last: a straight walk if that is shorter, and
/// else the same for both sides of the post at `share` of the way.
void AppendShortened(const Pieces& pieces, Walker& walker, std::span<const Post> posts,
                     double share, std::vector<Post>& chain) {
  if (posts.size() == 2) return chain.push_back(posts.back());
  std::vector<Post> direct = {posts.front()};
  if (walker.Walk(posts.front(), posts.back(), 2 * posts.size() + 8, direct) &&
      LengthOf(pieces, direct) < LengthOf(pieces, posts)) {
    chain.insert(chain.end(), direct.begin() + 1, direct.end());
    return;
  }
  const auto cut = std::clamp<std::size_t>(
      static_cast<std::size_t>(share * static_cast<double>(posts.size())), 1, posts.size() - 2);
  AppendShortened(pieces, walker, posts.first(cut + 1), share, chain);
  AppendShortened(pieces, walker, posts.subspan(cut), share, chain);
}

std::vector<Post> Shortened(const Pieces& pieces, Walker& walker, std::vector<Post> posts) {
  for (const double share : {0.5, 0.3, 0.7, 0.42, 0.6}) {
    std::vector<Post> chain = {posts.front()};
    AppendShortened(pieces, walker, posts, share, chain);
    posts = std::move(chain);
  }
  return posts;
}

/// The leaves of an anchor's flood at a face of the root that the equations do not prove. Without
/// the other lines, the flood might leak there.
std::vector<Index> LeavesAtTheRim(const Survey& survey, Linker& linker, std::size_t anchor) {
  const Sides& root = survey.pieces.root;
  const Sides& proved = survey.pieces.equations_bounds;
  std::vector<Index> leaves = linker.wet();
  std::erase_if(leaves, [&](Index leaf) {
    if (linker.FloodOf(leaf) != linker.FloodOfAnchor(anchor)) return true;
    const Sides& box = survey[leaf].cell.box;
    for (std::size_t i = 0; i < box.size(); ++i) {
      if (survey.pieces.wraps[i]) continue;
      if (box[i].low == root[i].low && proved[i].low <= root[i].low) return false;
      if (box[i].high == root[i].high && proved[i].high >= root[i].high) return false;
    }
    return true;
  });
  return leaves;
}

/// Those that dry the leaves round an anchor's flood, with the equations and the walls.
std::vector<std::size_t> LinesRound(const Survey& survey, Linker& linker, std::size_t anchor) {
  const Pieces& pieces = survey.pieces;
  if (!LeavesAtTheRim(survey, linker, anchor).empty()) return AllLines(pieces);
  std::set<std::size_t> lines;
  std::uint64_t walls = 0;
  for (const Index leaf : linker.wet()) {
    if (linker.FloodOf(leaf) != linker.FloodOfAnchor(anchor)) continue;
    const Cell& cell = survey[leaf].cell;
    walls |= cell.cases.above | cell.cases.below;
    for (const Index dry : survey.tree.Neighbours(cell, Node::Kind::kDry))
      lines.insert(survey.tree.nodes[dry].label);
  }
  if (lines.contains(kNone)) return AllLines(pieces);
  for (const Literal& literal : pieces.literals) {
    if (literal.relation == Relation::kEqual ||
        (literal.wall != kNone && (walls >> literal.wall & 1) != 0)) {
      lines.insert(literal.line);
    }
  }
  lines.erase(0);
  return {lines.begin(), lines.end()};
}

std::vector<std::size_t> BlockingLines(Survey& survey, Linker& linker) {
  constexpr std::size_t kMostRimLeaves = 4096;
  for (std::size_t round = 0; round < 8 * survey.pieces.variables(); ++round) {
    const std::vector<Index> first = LeavesAtTheRim(survey, linker, 0);
    const std::vector<Index> second = LeavesAtTheRim(survey, linker, 1);
    const std::vector<Index>& fewer = first.size() < second.size() ? first : second;
    if (fewer.empty() || fewer.size() > kMostRimLeaves) break;
    survey.Split(fewer);
    linker.Flood();
  }
  std::vector<std::size_t> first = LinesRound(survey, linker, 0);
  std::vector<std::size_t> second = LinesRound(survey, linker, 1);
  return std::move(first.size() <= second.size() ? first : second);
}

}  // namespace

double LengthOf(const Pieces& pieces, std::span<const Post> posts) {
  double length = 0;
  for (std::size_t i = 1; i < posts.size(); ++i)
    length += Gap(posts[i - 1].at, pieces.Beside(posts[i].at, posts[i - 1].at));
  return length;
}

std::vector<std::size_t> AllLines(const Pieces& pieces) { return pieces.LinesOf(pieces.whole); }

Passage FindPassage(const Pieces& pieces, const Piece& piece, const Post& from, const Post& to,
                    Budget& budget) {
  constexpr std::size_t kMostDirectStrides = 1024;
  constexpr std::size_t kFirstLeaves = 256;
  Walker walker(pieces, piece);
  std::vector<Post> posts = {from};
  if (walker.Walk(from, to, kMostDirectStrides, posts)) return {std::move(posts)};
  budget.Spend(walker.sieve().work());
  Survey survey(pieces, piece, budget);
  survey.SplitInto(kFirstLeaves);
  survey.anchors = {from, to};
  Linker linker(survey);
  linker.Run();
  if (linker.links.empty()) return {{}, BlockingLines(survey, linker)};
  Link& link = linker.links.front();
  if (link.from == 1) std::ranges::reverse(link.between);
  for (const Point& point : link.between) {
    std::optional<Post> post = walker.PostAt(point);
    Ensure(post.has_value(), "a post is proved a second time");
    posts.push_back(std::move(*post));
  }
  posts.push_back(to);
  return {Shortened(pieces, walker, std::move(posts))};
}

}  // namespace roadmap::charts
