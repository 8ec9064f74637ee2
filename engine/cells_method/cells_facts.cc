#include "engine/cells_method/cells_facts.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "engine/cells/atlas.h"

namespace roadmap {
namespace {

/// The largest of some cells.
struct Extent {
  std::optional<std::size_t> dimension;  ///< Nothing if there is no cell.
  bool is_infinite = false;

  void Add(const cells::Cell& cell) {
    std::size_t wide = 0;
    for (const cells::Side& side : cell.sides) {
      wide += side.low < side.high ? 1 : 0;
      is_infinite = is_infinite || std::isinf(side.low) || std::isinf(side.high);
    }
    dimension = std::max(dimension.value_or(0), wide);
  }
};

bool IsBoxInSet(const cells::Node& leaf, const cells::Cell& cell) {
  return (leaf.kind == cells::Kind::kInside || leaf.kind == cells::Kind::kPeak) &&
         cell.literals.empty();
}

}  // namespace

std::vector<ComponentFacts> FactsOfCells(const Cells& cells) {
  const cells::Atlas& atlas = cells.atlas();
  const cells::Tree& tree = atlas.subdivision().tree;
  const cells::Contacts& contacts = atlas.subdivision().contacts;
  const std::size_t variables = tree.root.sides.size();
  Extent root;
  root.Add(tree.root);

  // An anchor keeps away from removed balls, in which a cell's flood need not be its component.
  std::vector<Extent> inner(cells.components());
  for (std::size_t i = 0; i < inner.size(); ++i) {
    const cells::Cell cell = tree.CellOf(atlas.AnchorOf(i));
    if (IsBoxInSet(tree[atlas.AnchorOf(i)], cell)) inner[i].Add(cell);
  }
  // What is removed is in no flood. It is bounded, unless it is a tube.
  bool has_removed = false;
  bool has_tube = false;
  for (cells::Index i = 0; i < contacts.size(); ++i) {
    has_removed = has_removed || !contacts[i].is_in_set;
    has_tube = has_tube || contacts[i].IsTube();
  }

  std::vector<Extent> outer(inner.size());
  cells::Cell cell = tree.root;
  const auto visit = [&](const auto& self, cells::Index at) -> void {
    const cells::Node& node = tree[at];
    if (!node.is_leaf()) return ForChildren(node, cell, [&](int k) { self(self, node.child + k); });
    const cells::Index component = atlas.ComponentOf(at);
    if (component == cells::kNoIndex) return;
    outer[component].Add(cell);
    if (!IsBoxInSet(node, cell)) return;
    Extent own;
    own.Add(cell);
    if (own.is_infinite ? !has_tube : !has_removed) inner[component].Add(cell);
  };
  const auto is_full = [&](const Extent& extent) { return extent.dimension == variables; };
  if (root.is_infinite || !std::ranges::all_of(inner, is_full)) visit(visit, 0);

  std::vector<ComponentFacts> facts(inner.size());
  for (std::size_t i = 0; i < facts.size(); ++i) {
    if (is_full(inner[i]) || (!has_removed && inner[i].dimension == outer[i].dimension))
      facts[i].dimension = inner[i].dimension;
    if (!root.is_infinite || (!has_tube && !outer[i].is_infinite)) facts[i].is_bounded = true;
    if (inner[i].is_infinite) facts[i].is_bounded = false;
  }
  return facts;
}

}  // namespace roadmap
