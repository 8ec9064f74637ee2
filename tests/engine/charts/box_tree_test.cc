#include "engine/charts/box_tree.h"

#include <gtest/gtest.h>

#include <set>

#include "tests/engine/charts/planted.h"
#include "tests/support/problems.h"

namespace roadmap::charts {
namespace {

/// Axis 0 is a line, and axis 1 a circle.
BoxTree RandomTree(const Pieces& pieces, Random& random) {
  BoxTree tree(pieces);
  while (tree.nodes.size() < 120) {
    const auto node = static_cast<Index>(random.Below(tree.nodes.size()));
    if (tree.nodes[node].is_leaf())
      tree.Split(node, tree.CellOf(node), Node::Kind::kHalved, random.Below(2));
  }
  return tree;
}

template <class Test>
std::set<Index> LeavesWhere(const BoxTree& tree, const Test& test) {
  std::set<Index> leaves;
  for (Index node = 0; node < tree.nodes.size(); ++node) {
    if (tree.nodes[node].is_leaf() && test(tree.CellOf(node).box)) leaves.insert(node);
  }
  return leaves;
}

TEST(ChartBoxTree, NeighboursAreTheLeavesThatShareAFaceOrTheSeam) {
  const Planted set("variables x\nangles q\nx = cos(q)\n");
  for (const std::uint64_t seed : testing::Trials(4)) {
    Random random(seed);
    const BoxTree tree = RandomTree(*set.pieces, random);
    for (const Index leaf : LeavesWhere(tree, [](const Sides&) { return true; })) {
      const Sides a = tree.CellOf(leaf).box;
      const std::vector<Index> found = tree.Neighbours({a});
      const auto shares_face = [&](const Sides& b) {
        const auto abut = [&](int i) { return a[i].high == b[i].low || b[i].high == a[i].low; };
        const auto share = [&](int i) { return a[i].low < b[i].high && b[i].low < a[i].high; };
        const bool at_seam = (a[1].low == kCircle.low && b[1].high == kCircle.high) ||
                             (b[1].low == kCircle.low && a[1].high == kCircle.high);
        return (abut(0) && share(1)) || ((abut(1) || at_seam) && share(0));
      };
      EXPECT_EQ(std::set(found.begin(), found.end()), LeavesWhere(tree, shares_face)) << seed;
    }
  }
}

TEST(ChartBoxTree, FindsABoxWhateverItsTurns) {
  const Planted set("variables x\nangles q\nx = cos(q)\n");
  Random random(1);
  const BoxTree tree = RandomTree(*set.pieces, random);
  for (double start = -20; start < 20; start += 0.37) {
    const Sides box = {{0.1, 0.2}, {start, start + 0.5}};
    const std::vector<Index> found = tree.WetLeavesMeeting({box});
    const auto meets = [&](const Sides& own) {
      bool is_met = false;
      for (int turns = -4; turns <= 4; ++turns)
        is_met = is_met || Overlap(own[1], box[1] + turns * kTurn);
      return is_met && Overlap(own[0], box[0]);
    };
    EXPECT_EQ(std::set(found.begin(), found.end()), LeavesWhere(tree, meets)) << start;
  }
}

}  // namespace
}  // namespace roadmap::charts
