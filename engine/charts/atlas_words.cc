#include "engine/charts/atlas.h"

namespace roadmap::charts {
namespace {

/// A node's word is kind + 4·claim + 12·(its axis, its wall, or its label + 1).
constexpr std::size_t kKinds = 4;
constexpr std::size_t kClaims = 3;
/// Each axis is halved fewer than 50 times, and each wall parts once.
constexpr std::size_t kDeepestNode = 1000;

void WritePoint(WordWriter& out, const Point& point) {
  for (const double x : point) out << Float(x);
}

void WriteNodes(WordWriter& out, const BoxTree& tree, Index at) {
  const Node& node = tree.nodes[at];
  std::size_t detail = node.is_leaf() ? 0 : node.axis;
  if (node.kind == Node::Kind::kWet && node.label != kNone) detail = node.label + 1;
  out << static_cast<std::size_t>(node.kind) +
             kKinds * (static_cast<std::size_t>(node.claim) + kClaims * detail);
  if (node.claim == Node::Claim::kPeak) out << node.anchor;
  if (node.is_leaf()) return;
  WriteNodes(out, tree, node.child);
  WriteNodes(out, tree, node.child + 1);
}

Point ReadPoint(WordReader& in, std::size_t size) {
  Point point;
  for (const Float& x : in.Floats(size)) {
    point.push_back(x.ToDouble());
    in.Require(std::fabs(point.back()) < 1e300, "a coordinate is out of range");
  }
  return point;
}

void ReadNodes(WordReader& in, const Pieces& pieces, Sheet& sheet, Index at, const Cell& cell,
               std::size_t depth) {
  const std::size_t word = in.Number();
  const auto kind = static_cast<Node::Kind>(word % kKinds);
  const std::size_t detail = word / kKinds / kClaims;
  Node& node = sheet.tree.nodes[at];
  node.kind = kind;
  node.claim = static_cast<Node::Claim>(word / kKinds % kClaims);
  if (node.claim == Node::Claim::kPeak) node.anchor = in.Number(sheet.anchors.size());
  if (node.is_leaf()) {
    if (detail > sheet.parts.size()) in.Require(false, "a cell's label is out of range");
    node.label = static_cast<Index>(detail) - 1;
    return;
  }
  const bool is_halved = kind == Node::Kind::kHalved;
  if (depth == kDeepestNode || detail >= (is_halved ? pieces.variables() : pieces.walls.size()) ||
      (is_halved && cell.box[detail].Width() < cell.box[detail].Magnitude() * 0x1p-46 + 0x1p-900)) {
    in.Require(false, "a cell is cut where it cannot be");
  }
  sheet.tree.Split(at, cell, kind, detail);
  const Node split = sheet.tree.nodes[at];
  for (const Index which : {0, 1})
    ReadNodes(in, pieces, sheet, split.child + which, BoxTree::ChildCell(split, cell, which),
              depth + 1);
}

Sheet ReadSheet(WordReader& in, const Atlas& atlas, const Piece& piece) {
  const Pieces& pieces = *atlas.pieces;
  Sheet sheet{BoxTree(pieces)};
  for (std::size_t left = in.Expect("anchors").Number(); left > 0; --left)
    sheet.anchors.push_back(ReadPoint(in, pieces.variables()));
  const auto below = [&](std::size_t bound) { return static_cast<Index>(in.Number(bound)); };
  for (std::size_t left = in.Expect("links").Number(); left > 0; --left) {
    Link link{below(sheet.anchors.size()), below(sheet.anchors.size()), {}};
    for (std::size_t posts = in.Number(); posts > 0; --posts)
      link.between.push_back(ReadPoint(in, pieces.variables()));
    sheet.links.push_back(std::move(link));
  }
  for (std::size_t left = in.Expect("parts").Number(); left > 0; --left) {
    Sheet::Part& part = sheet.parts.emplace_back(Sheet::Part{below(sheet.anchors.size())});
    if (!piece.is_meeting()) continue;
    part.first = below(atlas.sheets[piece.first].parts.size());
    part.second = below(atlas.sheets[piece.second].parts.size());
  }
  ReadNodes(in.Expect("tree"), pieces, sheet, 0, {pieces.root}, 0);
  return sheet;
}

}  // namespace

void WriteAtlas(WordWriter& out, const Atlas& atlas) {
  for (const Interval side : atlas.pieces->root) WritePoint(out, {side.low, side.high});
  out << atlas.sheets.size();
  for (const Sheet& sheet : atlas.sheets) {
    out.Line("anchors") << sheet.anchors.size();
    for (const Point& anchor : sheet.anchors) WritePoint(out, anchor);
    out.Line("links") << sheet.links.size();
    for (const Link& link : sheet.links) {
      out << link.from << link.to << link.between.size();
      for (const Point& point : link.between) WritePoint(out, point);
    }
    out.Line("parts") << sheet.parts.size();
    for (const Sheet::Part& part : sheet.parts) {
      out << part.anchor;
      if (part.first != kNone) out << part.first << part.second;
    }
    WriteNodes(out.Line("tree"), sheet.tree, 0);
  }
}

Atlas ReadAtlas(WordReader& in, const Formula& formula, const Context& context) {
  Sides root;
  for (const bool wraps : formula.wraps) {
    const Point ends = ReadPoint(in, 2);
    root.emplace_back(ends[0], ends[1]);
    in.Require(wraps ? root.back() == kCircle : ends[1] - ends[0] > 1e-300,
               "its first box is malformed");
  }
  Atlas atlas{std::make_unique<const Pieces>(formula, std::move(root), context)};
  in.Require(in.Number() == atlas.pieces->all.size(), "it has other pieces than its problem");
  for (const Piece& piece : atlas.pieces->all) {
    context.Checkpoint();
    atlas.sheets.push_back(ReadSheet(in, atlas, piece));
  }
  atlas.Glue();
  return atlas;
}

}  // namespace roadmap::charts
