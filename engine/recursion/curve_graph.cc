#include "engine/recursion/curve_graph.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <set>
#include <utility>

#include "engine/runtime/error.h"

namespace roadmap {
namespace {

/// A box in doubles, rounded outwards.
class Extent {
 public:
  Extent(const Box& box, std::size_t count) {
    const WorkingPrecision precision(kDoubleBits);
    for (std::size_t i = 0; i < count; ++i) {
      sides_.emplace_back(box[i].Lower().ToDouble(ARF_RND_FLOOR),
                          box[i].Upper().ToDouble(ARF_RND_CEIL));
    }
  }

  bool Meets(const Extent& other) const {
    return std::ranges::equal(sides_, other.sides_, [](const Side& a, const Side& b) {
      return a.first <= b.second && b.first <= a.second;
    });
  }

  double RoughDistance(const Extent& other) const {
    double distance = 0;
    for (std::size_t i = 0; i < std::min(sides_.size(), other.sides_.size()); ++i) {
      distance = std::hypot(distance, sides_[i].first - other.sides_[i].first);
    }
    // The cap keeps sums of lengths finite.
    return distance < 1e290 ? distance : 1e290;
  }

 private:
  using Side = std::pair<double, double>;
  std::vector<Side> sides_;
};

class Tracer {
 public:
  Tracer(std::shared_ptr<TraceableCurve> curve, const Polynomial& height,
         const std::vector<Mark>& marks, const Context& context)
      : curve_(std::move(curve)),
        height_(height),
        marks_(marks),
        context_(context),
        visits_(marks.size()) {
    for (const Mark& mark : marks) {
      extents_.push_back(ExtentOf(*mark.point));
      if (mark.is_on_level) levels_.insert(mark.rank);
    }
  }

  std::vector<Arc> Run() && {
    for (std::size_t i = 0; i < marks_.size(); ++i) {
      if (visits_[i].arcs > 0 || marks_[i].below.is_closed || marks_[i].above.is_closed) continue;
      const Heading first = Follow(i, std::nullopt);
      if (visits_[i].arcs < 2) Follow(i, first.Reversed());
    }
    // What is left runs from barrier to barrier.
    ForEachUntracedSide([&](std::size_t i, const Barrier& barrier, int slope) {
      if (barrier.is_closed) return;
      const Heading uphill = CurveWalk::Uphill(curve_, marks_[i].point, height_, context_);
      Follow(i, slope > 0 ? uphill : uphill.Reversed());
    });
    ForEachUntracedSide([&](std::size_t i, const Barrier& barrier, int slope) {
      Ensure(barrier.is_closed, "every open side of a mark is traced");
      if (!barrier.singular) return;
      arcs_.push_back({marks_[i].point,
                       barrier.singular,
                       {},
                       slope,
                       extents_[i].RoughDistance(ExtentOf(*barrier.singular))});
    });
    return std::move(arcs_);
  }

 private:
  struct Visit {
    int arcs = 0;
    bool below = false;
    bool above = false;
  };

  Extent ExtentOf(const RefinablePoint& point) const {
    return {point.Enclosure(kDoubleBits), curve_->variables()};
  }

  template <class Action>
  void ForEachUntracedSide(Action action) {
    for (std::size_t i = 0; i < marks_.size(); ++i) {
      if (!marks_[i].is_on_level) continue;
      if (!visits_[i].below) action(i, marks_[i].below, -1);
      if (!visits_[i].above) action(i, marks_[i].above, 1);
    }
  }

  /// The marks on a leg after its start, in order.
  std::vector<std::size_t> MarksOn(const Leg& leg) const {
    const Tube& tube = *leg.tube;
    const Extent extent(tube.BoundingBox(), curve_->variables());
    std::vector<std::size_t> met;
    for (std::size_t i = 0; i < marks_.size(); ++i) {
      if (extents_[i].Meets(extent) && LiesOnLeg(leg, marks_[i].point)) met.push_back(i);
    }
    std::ranges::sort(met, [&](std::size_t a, std::size_t b) {
      return a != b && Precedes(tube, *marks_[a].point, *marks_[b].point);
    });
    return met;
  }

  /// Records an arc, and checks it against what the ranks say.
  void Join(std::size_t from, std::size_t to, Heading heading, double length) {
    arcs_.push_back({marks_[from].point, marks_[to].point, heading, 0, length});
    Ensure(++visits_[from].arcs <= 2 && ++visits_[to].arcs <= 2, "a smooth point has two arcs");
    if (levels_.empty()) return;
    const auto [low, high] =
        marks_[from].rank < marks_[to].rank ? std::pair(from, to) : std::pair(to, from);
    const auto next_level = levels_.upper_bound(marks_[low].rank);
    Ensure(marks_[low].rank < marks_[high].rank &&
               (next_level == levels_.end() || *next_level >= marks_[high].rank),
           "an arc is monotone and skips no level");
    const bool low_was_traced = std::exchange(visits_[low].above, true);
    const bool high_was_traced = std::exchange(visits_[high].below, true);
    Ensure(!(low_was_traced && marks_[low].is_on_level) &&
               !(high_was_traced && marks_[high].is_on_level),
           "the curve crosses each level");
  }

  /// Walks from a mark until it meets a barrier or a traced arc. Returns the heading it set out in.
  Heading Follow(std::size_t start, std::optional<Heading> heading) {
    CurveWalk walk(curve_, marks_[start].point, heading, context_);
    Leg leg = walk.Next();
    const Heading first = leg.tube->heading;
    std::size_t last = start;
    Heading last_heading = first;
    Extent position = extents_[start];
    for (double length = 0;; leg = walk.Next()) {
      for (const std::size_t next : MarksOn(leg)) {
        Join(last, next, last_heading, length + position.RoughDistance(extents_[next]));
        const Mark& mark = marks_[next];
        if (visits_[next].arcs == 2 ||
            (marks_[last].rank < mark.rank ? mark.above : mark.below).is_closed) {
          return first;
        }
        last = next;
        last_heading = leg.tube->heading;
        position = extents_[next];
        length = 0;
      }
      const Extent previous = std::exchange(position, ExtentOf(*leg.to));
      length += previous.RoughDistance(position);
    }
  }

  std::shared_ptr<TraceableCurve> curve_;
  const Polynomial& height_;
  const std::vector<Mark>& marks_;
  const Context& context_;
  std::vector<Extent> extents_;
  std::set<std::size_t> levels_;
  std::vector<Visit> visits_;
  std::vector<Arc> arcs_;
};

}  // namespace

std::vector<Arc> TraceArcs(std::shared_ptr<TraceableCurve> curve, const Polynomial& height,
                           const std::vector<Mark>& marks, const Context& context) {
  return Tracer(std::move(curve), height, marks, context).Run();
}

}  // namespace roadmap
