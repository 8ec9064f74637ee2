#include "engine/charts/atlas.h"

#include <map>

namespace roadmap::charts {
namespace {

/// Of the set, from bounds on the count of one of its pieces.
std::string BoundsText(const Pieces& pieces, std::size_t fewest, std::optional<std::size_t> most) {
  if (pieces.count > 1) {
    fewest = std::min<std::size_t>(fewest, 1);
    most.reset();
  }
  if (most > fewest) {
    return "it has between " + std::to_string(fewest) + " and " + std::to_string(*most) +
           " components";
  }
  if (fewest == 0) return "no point of it is proved yet";
  return "it has at least " + std::to_string(fewest) + (fewest == 1 ? " component" : " components");
}

void SettleWithBounds(Survey& survey, std::string& status) {
  constexpr std::size_t kMostNodesToFlood = 1'000'000;
  try {
    survey.Settle();
  } catch (const Trouble&) {
    if (survey.anchors.empty()) throw;
    status = BoundsText(survey.pieces, 1, std::nullopt);
    if (survey.tree.nodes.size() > kMostNodesToFlood) throw;
    Linker linker(survey);
    linker.Flood();
    status = BoundsText(survey.pieces, linker.fewest(), std::nullopt);
    throw;
  }
}

Sheet SheetOf(Survey& survey, std::string& status) {
  SettleWithBounds(survey, status);
  Linker linker(survey);
  const auto note = [&] {
    if (!survey.anchors.empty()) status = BoundsText(survey.pieces, linker.fewest(), linker.most());
  };
  try {
    linker.Run();
  } catch (...) {
    note();
    throw;
  }
  note();
  Sheet sheet{std::move(survey.tree), {}, std::move(linker.links)};
  std::map<std::size_t, Index> labels;
  for (Index i = 0; i < survey.anchors.size(); ++i) {
    sheet.anchors.push_back(survey.anchors[i].at);
    const auto [entry, is_new] = labels.try_emplace(linker.FloodOfAnchor(i), labels.size());
    if (is_new) sheet.parts.push_back({i});
    Index& best = sheet.parts[entry->second].anchor;
    if (survey.anchor_heights[i] > survey.anchor_heights[best]) best = i;
  }
  for (const Index leaf : linker.wet()) {
    const auto found = labels.find(linker.FloodOf(leaf));
    if (found != labels.end()) sheet.tree.nodes[leaf].label = found->second;
  }
  return sheet;
}

void FindInBothPieces(Atlas& atlas, const Survey& survey) {
  const Pieces& pieces = *atlas.pieces;
  Frame frame(pieces, pieces.scale);
  for (Sheet::Part& part : atlas.sheets.back().parts) {
    const Post& post = survey.anchors[part.anchor];
    const Cell cell{post.pin, CasesOn(pieces, frame, post.pin)};
    const std::vector<Index> first = atlas.sheets[survey.piece.first].LabelsMeeting(cell);
    const std::vector<Index> second = atlas.sheets[survey.piece.second].LabelsMeeting(cell);
    if (first.size() != 1 || second.size() != 1)
      throw Trouble(Trouble::Cause::kTooFine, post.at, pieces.LinesOf(Always(true)));
    part.first = first[0];
    part.second = second[0];
  }
}

}  // namespace

std::vector<Index> Sheet::LabelsMeeting(const Cell& cell) const {
  std::vector<Index> labels;
  for (const Index leaf : tree.WetLeavesMeeting(cell)) {
    const Index label = tree.nodes[leaf].label;
    if (label != kNone && std::ranges::count(labels, label) == 0) labels.push_back(label);
  }
  return labels;
}

void Atlas::Glue() {
  std::vector<std::size_t> starts = {0};
  for (std::size_t p = 0; p < pieces->count; ++p)
    starts.push_back(starts.back() + sheets[p].parts.size());
  Partition classes(starts.back());
  for (std::size_t p = pieces->count; p < sheets.size(); ++p) {
    for (const Sheet::Part& part : sheets[p].parts) {
      classes.Join(starts[pieces->all[p].first] + part.first,
                   starts[pieces->all[p].second] + part.second);
    }
  }
  const std::vector<std::size_t> labels = classes.Labels();
  components.assign(pieces->count, {});
  firsts.clear();
  for (Index p = 0; p < pieces->count; ++p) {
    for (Index part = 0; part < sheets[p].parts.size(); ++part) {
      components[p].push_back(labels[starts[p] + part]);
      if (components[p].back() == firsts.size()) firsts.emplace_back(p, part);
    }
  }
}

Atlas CountByCharts(std::unique_ptr<const Pieces> pieces, Budget& budget, std::string& status) {
  Atlas atlas{std::move(pieces)};
  status = BoundsText(*atlas.pieces, 0, std::nullopt);
  for (const Piece& piece : atlas.pieces->all) {
    Survey survey(*atlas.pieces, piece, budget);
    atlas.sheets.push_back(SheetOf(survey, status));
    if (piece.is_meeting()) FindInBothPieces(atlas, survey);
  }
  atlas.Glue();
  return atlas;
}

}  // namespace roadmap::charts
