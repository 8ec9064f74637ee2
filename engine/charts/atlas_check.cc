#include "engine/charts/atlas_check.h"

#include <deque>
#include <string>

#include "engine/charts/second_proof.h"
#include "engine/formula/bounds.h"
#include "engine/method/method.h"

namespace roadmap::charts {
namespace {

constexpr slong kCheckBits = 64;

void Claim(bool holds, const char* kind, std::size_t number, const char* fault) {
  if (!holds) throw VerificationFailed(kind + (" " + std::to_string(number)), fault);
}

class SheetCheck {
 public:
  SheetCheck(const Atlas& atlas, std::size_t piece, Context& context)
      : atlas_(atlas),
        piece_(atlas.pieces->all[piece]),
        sheet_(atlas.sheets[piece]),
        context_(context),
        pins_(sheet_.anchors.size()),
        labels_(pins_.size()) {}

  void Run() {
    InChunks(pins_.size(), [&](SecondProof& proof, std::size_t i) { CheckAnchor(proof, i); });
    InChunks(sheet_.links.size(), [&](SecondProof& proof, std::size_t i) { CheckLink(proof, i); });
    CheckParts();
    CheckTree();
  }

 private:
  struct Subtree {
    Index node;
    Cell cell;
    bool is_claimed;
  };

  template <class Check>
  void InChunks(std::size_t count, const Check& check) {
    constexpr std::size_t kChunks = 32;
    const std::size_t chunk = count / kChunks + 1;
    context_.ParallelFor((count + chunk - 1) / chunk, [&](std::size_t k) {
      const WorkingPrecision precision(kCheckBits);
      SecondProof proof(*atlas_.pieces, piece_, windows_);
      for (std::size_t i = k * chunk; i < std::min((k + 1) * chunk, count); ++i) check(proof, i);
    });
  }

  void CheckAnchor(SecondProof& proof, std::size_t i) {
    context_.Checkpoint();
    const std::optional<Cell> pin = proof.Pin(sheet_.anchors[i]);
    Claim(pin.has_value(), "anchor", i, "it is no point of the set");
    pins_[i] = *pin;
    const std::vector<Index> leaves = sheet_.tree.WetLeavesMeeting(*pin);
    labels_[i] = leaves.empty() ? kNone : sheet_.tree.nodes[leaves[0]].label;
    const auto agrees = [&](Index leaf) { return sheet_.tree.nodes[leaf].label == labels_[i]; };
    Claim(labels_[i] != kNone && std::ranges::all_of(leaves, agrees), "anchor", i,
          "it lies in no component");
  }

  void CheckLink(SecondProof& proof, std::size_t i) const {
    const Link& link = sheet_.links[i];
    Sides last = pins_[link.from].box;
    for (const Point& point : link.between) {
      context_.Checkpoint();
      const std::optional<Cell> pin = proof.Pin(point);
      Claim(pin && proof.Joins(last, pin->box), "link", i, "it leaves the set");
      last = pin->box;
    }
    Claim(proof.Joins(last, pins_[link.to].box), "link", i, "it leaves the set");
  }

  void CheckParts() const {
    Partition linked(pins_.size());
    for (const Link& link : sheet_.links) linked.Join(link.from, link.to);
    for (std::size_t i = 0; i < pins_.size(); ++i) {
      Claim(linked.Find(i) == linked.Find(sheet_.parts[labels_[i]].anchor), "anchor", i,
            "it is not linked to the rest of its component");
    }
    for (Index k = 0; k < sheet_.parts.size(); ++k) {
      const Sheet::Part& part = sheet_.parts[k];
      Claim(labels_[part.anchor] == k, "component", k, "its sample lies in another");
      if (!piece_.is_meeting()) continue;
      const Cell& pin = pins_[part.anchor];
      Claim(atlas_.sheets[piece_.first].LabelsMeeting(pin) == std::vector{part.first} &&
                atlas_.sheets[piece_.second].LabelsMeeting(pin) == std::vector{part.second},
            "meeting", k, "it joins other components than it lies in");
    }
  }

  /// The top of the tree is opened until there are enough subtrees for all threads.
  void CheckTree() {
    constexpr std::size_t kEnoughSubtrees = 64;
    std::vector<Subtree> subtrees;
    std::deque<Subtree> waiting = {{0, {atlas_.pieces->root}, false}};
    for (; !waiting.empty(); waiting.pop_front()) {
      const Subtree top = waiting.front();
      const Node& node = sheet_.tree.nodes[top.node];
      if (node.is_leaf() || node.claim != Node::Claim::kNothing ||
          subtrees.size() + waiting.size() >= kEnoughSubtrees) {
        subtrees.push_back(top);
        continue;
      }
      for (const Index which : {0, 1})
        waiting.push_back({node.child + which, BoxTree::ChildCell(node, top.cell, which), false});
    }
    InChunks(subtrees.size(), [&](SecondProof& proof, std::size_t i) {
      CheckNode(proof, subtrees[i], piece_.condition);
    });
  }

  void CheckNode(SecondProof& proof, const Subtree& at, const Clause& clause) const {
    context_.Checkpoint();
    const Node& node = sheet_.tree.nodes[at.node];
    if (node.kind == Node::Kind::kDry) {
      Claim(proof.Settles(at.cell, clause, false, nullptr), "box", at.node,
            "it is said to miss the set");
      return;
    }
    if (node.claim != Node::Claim::kNothing) {
      const Sides* anchor = node.claim == Node::Claim::kPeak ? &pins_[node.anchor].box : nullptr;
      Claim(proof.Settles(at.cell, clause, true, anchor), "box", at.node,
            "it may hold a component that is not counted");
    }
    const bool is_claimed = at.is_claimed || node.claim != Node::Claim::kNothing;
    if (node.kind == Node::Kind::kWet) {
      Claim(is_claimed, "box", at.node, "nothing is claimed of it");
      for (const Index other : sheet_.tree.Neighbours(at.cell)) {
        Claim(sheet_.tree.nodes[other].label == node.label, "box", at.node,
              "it touches a box of another component");
      }
      return;
    }
    const Clause left = proof.LeftIn(at.cell, clause);
    for (const Index which : {0, 1}) {
      CheckNode(proof, {node.child + which, BoxTree::ChildCell(node, at.cell, which), is_claimed},
                left);
    }
  }

  const Atlas& atlas_;
  const Piece& piece_;
  const Sheet& sheet_;
  Context& context_;
  Windows windows_;
  std::vector<Cell> pins_;
  std::vector<Index> labels_;
};

}  // namespace

void CheckAtlas(const Formula& formula, const Atlas& atlas, Verification& report,
                Context& context) {
  const std::optional<Sides> bounds = ProveBounds(formula, context);
  for (std::size_t i = 0; bounds && i < bounds->size(); ++i) {
    Claim(formula.wraps[i] || IsWithin({(*bounds)[i]}, {atlas.pieces->root[i]}), "axis", i,
          "the set may reach beyond the first box");
  }
  for (std::size_t piece = 0; piece < atlas.sheets.size(); ++piece) {
    context.Report("cells", piece, atlas.sheets.size());
    SheetCheck(atlas, piece, context).Run();
    const Sheet& sheet = atlas.sheets[piece];
    report.boxes += (sheet.tree.nodes.size() + 1) / 2;
    report.edges += sheet.links.size();
    for (const Link& link : sheet.links) report.steps += link.between.size() + 1;
  }
}

}  // namespace roadmap::charts
