#include "engine/cells_method/cells_drawing.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <iterator>
#include <numbers>
#include <utility>

#include "engine/polyline/corner.h"

namespace roadmap {
namespace {

using polyline::Point;
using polyline::Sides;

constexpr int kPlaneGrid = 560;
constexpr int kSliceGrid = 120;
constexpr int kSlices = 7;

/// The hull of the landmarks and of the boxes' finite ends, and more where the set goes on.
Sides ViewOf(const Formula& formula, const std::vector<Cells::Patch>& patches,
             const std::vector<Point>& landmarks, const Sides& bounds) {
  Sides view(landmarks[0].begin(), landmarks[0].end());
  for (std::size_t i = 0; i < view.size(); ++i) {
    for (const Point& landmark : landmarks) view[i] = Hull(view[i], landmark[i]);
    for (const Cells::Patch& patch : patches) {
      if (!patch.is_inside && patch.box[i].IsBounded()) view[i] = Hull(view[i], patch.box[i]);
    }
    const double margin = view[i].Width() > 0 ? view[i].Width() / 4 : 1;
    view[i] = bounds[i].IsBounded() && bounds[i].Width() < 8 * margin
                  ? bounds[i]
                  : Intersection(view[i] + Interval(-margin, margin), bounds[i]);
    if (formula.wraps[i]) view[i] = {-std::numbers::pi, std::numbers::pi};
  }
  return view;
}

/// With a copy, a turn away, of each that reaches beyond a half turn.
std::vector<Cells::Patch> AllRound(std::vector<Cells::Patch> patches,
                                   const std::vector<bool>& wraps) {
  for (std::size_t i = 0; i < wraps.size(); ++i) {
    for (std::size_t k = wraps[i] ? patches.size() : 0; k-- > 0;) {
      const Interval side = patches[k].box[i];
      if (side.Magnitude() <= std::numbers::pi) continue;
      patches.push_back(patches[k]);
      patches.back().box[i] = side + (side.high > std::numbers::pi ? -2 : 2) * std::numbers::pi;
    }
  }
  return patches;
}

Coordinates PlaceText(const Point& place) {
  Coordinates text;
  for (const double x : place) {
    std::array<char, 32> digits{};
    text.emplace_back(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), x,
                                                   std::chars_format::general, 9)
                                         .ptr);
  }
  return text;
}

/// A grid on the first two variables, with a frame of nodes that count as outside.
class Slice {
 public:
  Slice(const polyline::IndexedFormula& indexed, const Sides& view, Point base, int size)
      : indexed_(indexed),
        enclosures_(indexed.program()),
        view_(view),
        base_(std::move(base)),
        sizes_{size, base_.size() > 1 ? size : 1},
        labels_(static_cast<std::size_t>(size + 2) * (sizes_[1] + 2), kOutside) {}

  void Label(const Cells& cells, const std::vector<Cells::Patch>& patches, const Context& context) {
    for (const Cells::Patch& patch : patches) Paint(patch);
    for (int j = 1; j <= sizes_[1]; ++j) {
      context.Checkpoint();
      for (int i = 1; i <= sizes_[0]; ++i) {
        int& label = labels_[IndexOf({i, j})];
        const Point place = PlaceOf({i, j});
        if (label != kOutside && !Holds(place)) label = kOutside;
        if (label != kContested) continue;
        const std::optional<std::size_t> found = cells.Label({place.begin(), place.end()});
        label = found ? static_cast<int>(*found) : kOutside;
      }
    }
  }

  /// Follows each boundary between nodes, with a component on the left.
  std::vector<Picture::Line> Outlines() {
    std::vector<Picture::Line> lines;
    std::vector<bool> is_traced(labels_.size());
    for (int j = 1; j <= sizes_[1]; ++j) {
      for (int i = 1; i <= sizes_[0]; ++i) {
        const int label = labels_[IndexOf({i, j})];
        if (label == kOutside || labels_[IndexOf({i - 1, j})] == label ||
            is_traced[IndexOf({i, j})])
          continue;
        lines.push_back({Trace({i, j}, is_traced), static_cast<std::size_t>(label)});
      }
    }
    return lines;
  }

 private:
  using Node = std::array<int, 2>;
  static constexpr int kOutside = -1;
  static constexpr int kContested = -2;  ///< In boxes of several components.

  std::size_t IndexOf(Node node) const {
    return static_cast<std::size_t>(node[1]) * (sizes_[0] + 2) + node[0];
  }

  /// The frame is at the view's edge, and just within it so that no angle comes round.
  Point PlaceOf(Node node) const {
    Point place = base_;
    for (std::size_t k = 0; k < std::min<std::size_t>(2, place.size()); ++k) {
      const double share = std::clamp((node[k] - 0.5) / sizes_[k], 1e-6, 1 - 1e-6);
      place[k] = view_[k].low + share * view_[k].Width();
    }
    return place;
  }

  bool Holds(const Point& place) {
    box_.assign(place.begin(), place.end());
    return indexed_.SiftOver(box_, enclosures_, left_) != polyline::Truth::kFalse;
  }

  void Paint(const Cells::Patch& patch) {
    Node first = {1, 1};
    Node last = sizes_;
    for (std::size_t k = 0; k < base_.size(); ++k) {
      if (k >= 2 && !patch.box[k].Contains(base_[k])) return;
      if (k >= 2 || view_[k].Width() == 0) continue;
      const auto node_at = [&](double x) {
        return std::clamp((x - view_[k].low) / view_[k].Width() * sizes_[k] + 0.5, 0.5,
                          sizes_[k] + 0.5);
      };
      first[k] = static_cast<int>(std::ceil(node_at(patch.box[k].low)));
      last[k] = static_cast<int>(node_at(patch.box[k].high));
    }
    const int component = static_cast<int>(patch.component);
    for (int j = first[1]; j <= last[1]; ++j) {
      for (int i = first[0]; i <= last[0]; ++i) {
        int& label = labels_[IndexOf({i, j})];
        label = label == kOutside || label == component ? component : kContested;
      }
    }
  }

  Point Crossing(Node inner, Node outer) {
    Point in = PlaceOf(inner);
    Point out = PlaceOf(outer);
    if (Holds(out))
      return labels_[IndexOf(outer)] == kOutside ? out : polyline::Between(in, out, 0.5);
    for (int step = 0; step < 5; ++step) {
      Point middle = polyline::Between(in, out, 0.5);
      (Holds(middle) ? in : out) = std::move(middle);
    }
    return in;
  }

  /// From the boundary just before `start` on its row. `is_traced` marks such boundaries.
  std::vector<Coordinates> Trace(Node start, std::vector<bool>& is_traced) {
    constexpr Node kBack = {-1, 0};
    const int label = labels_[IndexOf(start)];
    const auto plus = [](Node a, Node b) { return Node{a[0] + b[0], a[1] + b[1]}; };
    std::vector<Coordinates> points;
    Node node = start;
    for (Node out = kBack; points.empty() || node != start || out != kBack;) {
      if (out == kBack) is_traced[IndexOf(node)] = true;
      points.push_back(PlaceText(Crossing(node, plus(node, out))));
      const Node forth = {-out[1], out[0]};
      const Node ahead = plus(node, forth);
      if (labels_[IndexOf(ahead)] != label) {
        out = forth;
      } else if (labels_[IndexOf(plus(ahead, out))] != label) {
        node = ahead;
      } else {
        node = plus(ahead, out);
        out = {-forth[0], -forth[1]};
      }
    }
    points.push_back(points.front());
    return points;
  }

  const polyline::IndexedFormula& indexed_;
  Enclosures enclosures_;
  const Sides& view_;
  Point base_;
  Node sizes_;
  std::vector<int> labels_;
  Sides box_;
  polyline::ClauseList left_;
};

}  // namespace

std::vector<Picture::Line> OutlinesOf(const polyline::IndexedFormula& indexed, const Cells& cells,
                                      const std::vector<Point>& landmarks, Context& context) {
  const std::vector<Cells::Patch> patches = AllRound(cells.Patches(), indexed.formula().wraps);
  const Sides view = ViewOf(indexed.formula(), patches, landmarks, indexed.bounds());
  const bool is_solid = view.size() > 2;
  Matrix<Picture::Line> slices(is_solid && view[2].Width() > 0 ? kSlices : 1);
  context.ParallelFor(slices.size(), [&](std::size_t k) {
    Point base = landmarks.front();
    for (std::size_t i = 0; i < base.size(); ++i) {
      if (indexed.formula().wraps[i]) base[i] = std::remainder(base[i], 2 * std::numbers::pi);
    }
    if (is_solid)
      base[2] = view[2].low + (static_cast<double>(k) + 0.5) / kSlices * view[2].Width();
    Slice slice(indexed, view, std::move(base), is_solid ? kSliceGrid : kPlaneGrid);
    slice.Label(cells, patches, context);
    slices[k] = slice.Outlines();
  });
  std::vector<Picture::Line> lines;
  for (std::vector<Picture::Line>& slice : slices)
    std::ranges::move(slice, std::back_inserter(lines));
  return lines;
}

}  // namespace roadmap
