#include "engine/cells/cells.h"

#include "engine/cells/counter.h"

namespace roadmap {

std::size_t Cells::components() const { return atlas_->components(); }
std::size_t Cells::boxes() const { return atlas_->subdivision().tree.nodes.size() / 2 + 1; }

CellPoint Cells::Sample(std::size_t component) const {
  CellPoint sample = atlas_->Sample(component);
  sample.coordinates = atlas_->subdivision().headings.ToAngles(sample.coordinates);
  return sample;
}

std::optional<std::size_t> Cells::Label(const std::vector<Range>& point) const {
  return atlas_->Label(atlas_->subdivision().headings.FromAngles(point));
}

CellRoute Cells::Route(const std::vector<Rational>& from, const std::vector<Rational>& to,
                       const Context& context) const {
  const cells::Headings& headings = atlas_->subdivision().headings;
  CellRoute route = atlas_->Route(headings.FromAngles(from), headings.FromAngles(to), context);
  for (CellPoint& point : route.points) point.coordinates = headings.ToAngles(point.coordinates);
  return route;
}

std::vector<Cells::Patch> Cells::Patches() const {
  const cells::Tree& tree = atlas_->subdivision().tree;
  const cells::Headings& headings = atlas_->subdivision().headings;
  std::vector<Patch> patches;
  for (const cells::Index leaf : tree.LeavesMeeting(tree.root.Widened())) {
    if (atlas_->ComponentOf(leaf) == cells::kNoIndex) continue;
    const cells::Kind kind = tree[leaf].kind;
    patches.push_back({{},
                       atlas_->ComponentOf(leaf),
                       kind == cells::Kind::kInside || kind == cells::Kind::kPeak});
    for (const cells::Side& side : tree.CellOf(leaf).sides) {
      patches.back().box.emplace_back(side.low, side.high);
    }
    if (headings.IsIdentity()) continue;
    patches.back() = {headings.ToAngles(patches.back().box), patches.back().component, false};
  }
  return patches;
}

CellCounter::CellCounter(const Formula& formula, Context& context)
    : counter_(std::make_unique<cells::Counter>(formula, context)) {}

CellCounter::~CellCounter() = default;

std::optional<Cells> CellCounter::Advance(std::uint64_t work) {
  std::shared_ptr<const cells::Atlas> atlas = counter_->Advance(work);
  return atlas ? std::optional(Cells(std::move(atlas))) : std::nullopt;
}

std::string CellCounter::Status() const { return counter_->Status(); }

Cells CountCells(const Formula& formula, Context& context) {
  return CellCounter(formula, context).Advance(-1).value();
}

}  // namespace roadmap
