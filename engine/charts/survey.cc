#include "engine/charts/survey.h"

#include <atomic>
#include <bit>
#include <utility>

namespace roadmap::charts {
namespace {

/// Widths beside the scale. Below the first, a box is little larger than a pin. Boxes below the
/// second are few unless they crowd towards a tangency, so they have a low limit of their own.
constexpr double kFinest = 0x1p-42;
constexpr double kTiny = 0x1p-19;
constexpr std::size_t kMostTinyLeaves = 200'000;
constexpr std::size_t kMostNodes = 4'000'000;

}  // namespace

Survey::Survey(const Pieces& of, const Piece& own, Budget& allowed)
    : pieces(of), piece(own), budget(allowed), tree(of), leaves_(1) {
  Walker walker(pieces, piece);
  Record(0, Examine(walker, {pieces.root}, piece.condition, false));
}

template <class Work>
void Survey::InParallel(std::size_t count, const Work& work) {
  constexpr std::size_t kChunk = 256;
  constexpr std::size_t kChunksAtOnce = 64;
  for (std::size_t first = 0; first < count; first += kChunk * kChunksAtOnce) {
    std::atomic<std::uint64_t> spent = 0;
    const std::size_t chunks = std::min(kChunksAtOnce, (count - first + kChunk - 1) / kChunk);
    budget.context().ParallelFor(chunks, [&](std::size_t chunk) {
      Walker walker(pieces, piece);
      const std::size_t begin = first + chunk * kChunk;
      for (std::size_t i = begin; i < std::min(begin + kChunk, count); ++i) work(walker, i);
      spent += walker.sieve().work();
    });
    budget.Spend(spent + 10 * std::min(count - first, kChunk * kChunksAtOnce));
  }
}

Survey::Finding Survey::Examine(Walker& walker, Cell cell, const Clause& clause,
                                bool wants_claim) const {
  Sieve& sieve = walker.sieve();
  Sight sight = sieve.Look(Widened(cell.box), cell.cases, clause);
  if (sight.is_outside) return {nullptr, sight.blame};
  const double slack = sieve.is_linear() ? sieve.frame().slack() : kInfinity;
  Finding finding{std::make_unique<Leaf>(
      Leaf{std::move(cell), std::move(sight.left), sight.is_inside && slack < 1})};
  if (!wants_claim) return finding;
  const Sides& box = finding.leaf->cell.box;
  if (sieve.Rises(finding.leaf->left)) {
    finding.claim = Node::Claim::kRising;
  } else if (sight.is_inside && slack < 0.5) {
    std::optional<Post> anchor = walker.PostNear(MiddleOf(box));
    if (anchor && walker.IsInsideChart(HullOf(Widened(box), anchor->pin))) {
      finding.claim = Node::Claim::kPeak;
      finding.anchor = std::make_unique<Post>(std::move(*anchor));
      finding.height = sight.least_height;
    }
  }
  return finding;
}

void Survey::Record(Index index, Finding finding) {
  Node& node = tree.nodes[index];
  node.claim = finding.claim;
  if (!finding.leaf) {
    node.kind = Node::Kind::kDry;
    node.label = finding.blame;
    return;
  }
  if (finding.anchor) {
    node.anchor = static_cast<Index>(anchors.size());
    anchors.push_back(std::move(*finding.anchor));
    anchor_heights.push_back(finding.height);
  }
  if (finding.claim != Node::Claim::kNothing) finding.leaf->is_claimed = true;
  if (RelativeWidth(finding.leaf->cell.box, pieces.scale) < kTiny) ++tiny_leaves_;
  leaves_[index] = std::move(finding.leaf);
}

std::optional<Index> Survey::WallToPart(const Leaf& leaf) const {
  constexpr int kFewWalls = 3;
  if (pieces.walls.empty()) return std::nullopt;
  Cases seen;
  ForEachLiteral(leaf.left, [&](std::size_t index) {
    const Literal& literal = pieces.literals[index];
    if (literal.wall != kNone) seen = seen.With(literal.wall, literal.sign);
  });
  const std::uint64_t open =
      seen.above & seen.below & ~(leaf.cell.cases.above | leaf.cell.cases.below);
  // In a large box, most choices of many signs would be empty and yet not be seen to be.
  if (open == 0 ||
      (std::popcount(open) > kFewWalls && RelativeWidth(leaf.cell.box, pieces.scale) > 0x1p-7)) {
    return std::nullopt;
  }
  return std::countr_zero(open);
}

bool Survey::CanSplit(Index leaf) const {
  const Sides& box = leaves_[leaf]->cell.box;
  const std::size_t axis = WidestSide(box, pieces.scale);
  return box[axis].Width() > kFinest * std::max(pieces.scale[axis], box[axis].Magnitude());
}

Trouble Survey::TroubleAmong(const std::vector<Index>& leaves, Trouble::Cause cause) const {
  const Leaf& smallest = *leaves_[std::ranges::min(leaves, {}, [&](Index leaf) {
    return RelativeWidth(leaves_[leaf]->cell.box, pieces.scale);
  })];
  return {cause, MiddleOf(smallest.cell.box), pieces.LinesOf(smallest.left)};
}

std::vector<Index> Survey::Split(std::vector<Index> leaves, bool wants_claims) {
  std::erase_if(leaves, [&](Index leaf) { return !CanSplit(leaf); });
  if (leaves.empty()) return {};
  if (tiny_leaves_ > kMostTinyLeaves) throw TroubleAmong(leaves, Trouble::Cause::kTooFine);
  if (tree.nodes.size() + 2 * leaves.size() > kMostNodes || budget.is_exhausted())
    throw TroubleAmong(leaves, Trouble::Cause::kTooLarge);
  const auto first = static_cast<Index>(tree.nodes.size());
  for (const Index index : leaves) {
    const Leaf& leaf = *leaves_[index];
    const std::optional<Index> wall = WallToPart(leaf);
    tree.Split(index, leaf.cell, wall ? Node::Kind::kParted : Node::Kind::kHalved,
               wall ? *wall : WidestSide(leaf.cell.box, pieces.scale));
  }
  leaves_.resize(tree.nodes.size());
  std::vector<Finding> findings(2 * leaves.size());
  InParallel(findings.size(), [&](Walker& walker, std::size_t i) {
    const Leaf& parent = *leaves_[leaves[i / 2]];
    findings[i] = Examine(walker, BoxTree::ChildCell(tree.nodes[leaves[i / 2]], parent.cell, i % 2),
                          parent.left, wants_claims && !parent.is_claimed);
    if (findings[i].leaf) findings[i].leaf->is_claimed = parent.is_claimed;
  });
  for (const Index index : leaves) {
    const std::unique_ptr<Leaf> parent = std::move(leaves_[index]);
    for (const Index neighbour : parent->neighbours) {
      if (leaves_[neighbour]) leaves_[neighbour]->is_mapped = false;
    }
  }
  std::vector<Index> children;
  for (Index i = 0; i < findings.size(); ++i) {
    Record(first + i, std::move(findings[i]));
    if (leaves_[first + i]) children.push_back(first + i);
  }
  return children;
}

std::vector<Index> Survey::Deepen(std::vector<Index> open) {
  if (!std::ranges::all_of(open, [&](Index leaf) { return CanSplit(leaf); }))
    throw TroubleAmong(open, Trouble::Cause::kTooFine);
  open = Split(std::move(open), true);
  std::erase_if(open, [&](Index leaf) { return leaves_[leaf]->is_claimed; });
  return open;
}

std::vector<Index> Survey::Probe(std::vector<Index> open) {
  constexpr std::size_t kFollowed = 256;
  std::vector<Index> left;
  while (!open.empty()) {
    std::vector<Index> followed;
    for (std::size_t i = 0; i < open.size(); ++i) {
      const bool is_picked = (i + 1) * kFollowed / open.size() > i * kFollowed / open.size();
      (is_picked ? followed : left).push_back(open[i]);
    }
    open = Deepen(std::move(followed));
  }
  return left;
}

void Survey::Settle() {
  std::size_t many = 16'384;
  for (std::vector<Index> open(leaves_[0] ? 1 : 0); !open.empty();) {
    budget.context().Report("cells", tree.nodes.size());
    if (open.size() > many) {
      many = 2 * open.size();
      open = Probe(std::move(open));
    }
    open = Deepen(std::move(open));
  }
}

void Survey::SplitInto(std::size_t count) {
  std::vector<Index> wet(leaves_[0] ? 1 : 0);
  // Isolated points never fill that many.
  for (std::size_t round = 0; wet.size() < count && round < 10 * pieces.variables(); ++round)
    wet = Split(wet);
}

std::vector<Index> Survey::Map() {
  std::vector<Index> wet;
  std::vector<Leaf*> stale;
  for (Index i = 0; i < leaves_.size(); ++i) {
    if (!leaves_[i]) continue;
    wet.push_back(i);
    if (!leaves_[i]->is_mapped) stale.push_back(leaves_[i].get());
  }
  constexpr std::size_t kChunk = 1024;
  budget.context().ParallelFor((stale.size() + kChunk - 1) / kChunk, [&](std::size_t chunk) {
    for (std::size_t i = chunk * kChunk; i < std::min((chunk + 1) * kChunk, stale.size()); ++i) {
      stale[i]->neighbours = tree.Neighbours(stale[i]->cell);
      stale[i]->is_mapped = true;
    }
  });
  budget.Spend(stale.size() * 12 * pieces.variables() + leaves_.size() / 4);
  return wet;
}

void Survey::Sound(std::vector<Index> leaves) {
  std::erase_if(leaves, [&](Index leaf) { return leaves_[leaf]->is_sounded; });
  InParallel(leaves.size(), [&](Walker& walker, std::size_t i) {
    Leaf& leaf = *leaves_[leaves[i]];
    leaf.is_sounded = true;
    Frame& frame = walker.sieve().frame();
    const double width = RelativeWidth(leaf.cell.box, pieces.scale);
    Point guess = MiddleOf(leaf.cell.box);
    if (!frame.Project(piece.equations, guess, std::max(width / 256, 0x1p-47)) ||
        !IsWithin(SidesAt(guess), Padded(leaf.cell.box, width / 2, pieces.scale))) {
      return;
    }
    frame.SetBox(SidesAt(guess));
    const Signs signs = [&](Index surface) { return frame.Value(surface).Middle() > 0 ? 1 : -1; };
    if (TruthOf(pieces.literals, leaf.left, signs) == true) leaf.guess = std::move(guess);
  });
}

}  // namespace roadmap::charts
