#include "engine/charts/atlas_drawing.h"

#include <map>

#include "engine/arithmetic/decimal.h"

namespace roadmap::charts {
namespace {

/// The first has its angles about zero, and the rest go on from it without a jump.
std::vector<Coordinates> LineText(const Pieces& pieces, const std::vector<Point>& places) {
  std::vector<Coordinates> line;
  Point last(pieces.variables());
  for (const Point& place : places) {
    last = pieces.Beside(place, last);
    Coordinates& text = line.emplace_back();
    for (const double x : last) text.push_back(RoundToDecimal(Float(x).ToRational(), 17).text);
  }
  return line;
}

/// The count of components stands for "not known".
std::size_t ComponentAt(const Atlas& atlas, Index piece, Frame& frame, const Point& place) {
  const Sides pin = PinAround(place, atlas.pieces->scale, 0);
  const std::vector<Index> labels =
      atlas.sheets[piece].LabelsMeeting({pin, CasesOn(*atlas.pieces, frame, pin)});
  return labels.size() == 1 ? atlas.components[piece][labels[0]] : atlas.firsts.size();
}

void AddMesh(const Atlas& atlas, Index piece, Context& context, Drawing& drawing) {
  constexpr std::size_t kMostStrides = 16;
  const Pieces& pieces = *atlas.pieces;
  const bool is_curve = pieces.all[piece].equations.size() + 1 >= pieces.variables();
  Budget budget(std::nullopt, context);
  Survey survey(pieces, pieces.all[piece], budget);
  survey.SplitInto((is_curve ? 600 : 2400) / pieces.count);
  const std::vector<Index> wet = survey.Map();
  survey.Sound(wet);
  Walker walker(pieces, pieces.all[piece]);
  std::map<Index, Post> posts;
  for (const Index leaf : wet) {
    context.Checkpoint();
    const Point& guess = survey[leaf].guess;
    const std::optional<Post> post = guess.empty() ? std::nullopt : walker.PostNear(guess);
    if (!post) continue;
    for (const Index neighbour : survey[leaf].neighbours) {
      const auto other = posts.find(neighbour);
      std::vector<Post> chain;
      if (other == posts.end() || !walker.Walk(*post, other->second, kMostStrides, chain)) continue;
      drawing.sketch.push_back({LineText(pieces, {post->at, other->second.at}),
                                ComponentAt(atlas, piece, walker.sieve().frame(), post->at)});
    }
    posts.emplace(leaf, *post);
  }
}

}  // namespace

Drawing DrawAtlas(const Atlas& atlas, Context& context) {
  const Pieces& pieces = *atlas.pieces;
  Drawing drawing;
  Frame frame(pieces, pieces.scale);
  context.Report("curves");
  for (Index piece = 0; piece < pieces.count; ++piece) {
    const Sheet& sheet = atlas.sheets[piece];
    for (std::size_t k = 0; k < sheet.parts.size(); ++k) {
      drawing.critical_points.push_back(
          {LineText(pieces, {sheet.anchors[sheet.parts[k].anchor]})[0],
           atlas.components[piece][k]});
    }
    for (const Link& link : sheet.links) {
      std::vector<Point> places = {sheet.anchors[link.from]};
      places.insert(places.end(), link.between.begin(), link.between.end());
      places.push_back(sheet.anchors[link.to]);
      const std::size_t component = ComponentAt(atlas, piece, frame, places[0]);
      if (component < atlas.firsts.size())
        drawing.lines.push_back({LineText(pieces, places), component});
    }
    if (!sheet.parts.empty()) AddMesh(atlas, piece, context, drawing);
  }
  return drawing;
}

}  // namespace roadmap::charts
