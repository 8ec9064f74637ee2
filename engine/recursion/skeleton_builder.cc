#include "engine/recursion/skeleton_builder.h"

#include <algorithm>
#include <map>
#include <utility>

#include "engine/recursion/path.h"
#include "engine/runtime/partition.h"

namespace roadmap {
namespace {

/// A link's gap is this power of two of its arc's length, which is finer than most paths' steps.
constexpr slong kGapExponent = -11;

class SkeletonBuilder {
 public:
  SkeletonBuilder(const RegionRoadmap& built, const SolverSetting& setting)
      : built_(built),
        roadmap_(built.roadmap()),
        region_(built.reduced()),
        setting_(setting),
        pieces_(roadmap_.vertices().size()) {}

  Skeleton Build(const Census& census) && {
    skeleton_.is_finite = built_.set().dimension() == 0;
    AddSingularPoints(census);
    std::vector<Traversal> top;
    for (const RoadmapCurve& curve : roadmap_.curves()) {
      for (const Arc& arc : curve.arcs) {
        if (curve.depth == 0 && !curve.original && built_.ComponentOf(arc.from))
          top.push_back({&curve, &arc});
      }
    }
    for (const PointPtr& sample : built_.Samples()) AnchorAt(sample);
    Follow(top);
    JoinPieces();
    return std::move(skeleton_);
  }

 private:
  /// What following one arc gave.
  struct Followed {
    std::optional<Chain> steps;
    StepPtr beside = nullptr;  ///< Where they end, if the arc goes on to a singular point.
    Float gap = 0.0;
  };

  void AddSingularPoints(const Census& census) {
    const std::vector<PointPtr> samples = built_.Samples();
    std::vector<PointPtr> points;
    for (const AlgebraicPointPtr& point : built_.set().singular_points()) {
      if (built_.ComponentOf(point)) points.push_back(point);
    }
    for (const PointPtr& point : points) singular_.emplace(point, singular_.size());
    kept_ = points;
    skeleton_.singular_points.resize(points.size());
    setting_.context.ParallelFor(points.size(), [&](std::size_t i) {
      const std::size_t component = *built_.ComponentOf(points[i]);
      Coordinates text =
          samples[component] == points[i] ? census.samples[component] : built_.Text(points[i]);
      const slong digits = std::ranges::max(text, {}, &std::string::size).size();
      skeleton_.singular_points[i] = {IsolatingBox(points, i, 4 * digits + 32), component,
                                      std::move(text)};
    });
  }

  Box IsolatingBox(const std::vector<PointPtr>& points, std::size_t index, slong least_bits) const {
    for (slong bits = std::max(kInitialBits, least_bits);; bits = Doubled(bits)) {
      const WorkingPrecision precision(bits + 32);
      Box box = points[index]->Enclosure(bits);
      box.resize(region_.variables());
      const auto meets = [&](const PointPtr& other) {
        return other != points[index] && Overlap(box, other->Enclosure(bits), box.size());
      };
      if (std::ranges::none_of(points, meets) &&
          std::ranges::none_of(region_.walls(),
                               [&](const Polynomial& g) { return g(box).MayBeZero(); })) {
        return box;
      }
    }
  }

  /// Nothing at a singular point, or so near one that no slab is proved.
  std::optional<std::size_t> AnchorAt(const PointPtr& vertex) {
    if (singular_.contains(vertex)) return std::nullopt;
    const auto [entry, is_new] = anchors_.try_emplace(vertex);
    if (!is_new) return entry->second;
    kept_.push_back(vertex);
    if (StepPtr step = StepInPlace(region_, vertex)) {
      entry->second = skeleton_.anchors.size();
      skeleton_.anchors.push_back({std::move(step), *built_.ComponentOf(vertex)});
    }
    return entry->second;
  }

  const PointPtr& AnchorPoint(const PointPtr& vertex) const {
    return skeleton_.anchors[*anchors_.at(vertex)].point();
  }

  Followed FollowOne(const RoadmapCurve& curve, const Arc& arc) const {
    const bool ends_singular = singular_.contains(arc.to);
    if (!anchors_.at(arc.from) || (!ends_singular && !anchors_.at(arc.to))) return {};
    Followed followed;
    // Doubles may not tell an arc's ends apart.
    const slong exponent = arc.length > 0 ? Float(arc.length).Exponent() : -kDoubleBits;
    followed.gap = Shifted(1.0, std::min<slong>(exponent + kGapExponent, 0));
    std::vector<PointPtr> points =
        SampleArc(built_.set(), curve, arc, std::nullopt, followed.gap.ToRational(), setting_);
    points.pop_back();
    if (ends_singular) followed.beside = StepInPlace(region_, points.back());
    if (ends_singular && !followed.beside) return {};
    points.erase(points.begin());
    if (ends_singular && !points.empty()) points.pop_back();
    points.push_back(ends_singular ? followed.beside->to : AnchorPoint(arc.to));
    followed.steps = ChainAlong(region_, AnchorPoint(arc.from), points, setting_.context);
    return followed;
  }

  void Follow(const std::vector<Traversal>& arcs) {
    for (const Traversal& traversal : arcs) {
      AnchorAt(traversal.arc->from);
      AnchorAt(traversal.arc->to);
      pieces_.Join(roadmap_.IndexOf(traversal.arc->from), roadmap_.IndexOf(traversal.arc->to));
    }
    std::vector<Followed> found(arcs.size());
    setting_.context.ParallelFor(
        arcs.size(), [&](std::size_t i) { found[i] = FollowOne(*arcs[i].curve, *arcs[i].arc); });
    for (std::size_t i = 0; i < arcs.size(); ++i) {
      const Arc& arc = *arcs[i].arc;
      if (!found[i].steps) continue;
      const std::size_t end = found[i].beside ? skeleton_.anchors.size() : *anchors_.at(arc.to);
      skeleton_.trails.push_back({*anchors_.at(arc.from), end, std::move(*found[i].steps)});
      if (!found[i].beside) continue;
      skeleton_.anchors.push_back({found[i].beside, *built_.ComponentOf(arc.from)});
      skeleton_.links.push_back({end, singular_.at(arc.to), found[i].gap});
    }
  }

  std::size_t PieceOf(const PointPtr& vertex) { return pieces_.Find(roadmap_.IndexOf(vertex)); }

  /// Joins each vertex that is kept to its component's sample, along a route of the roadmap.
  void JoinPieces() {
    const std::vector<PointPtr> samples = built_.Samples();
    for (const PointPtr& vertex : std::vector(kept_)) {
      const PointPtr& sample = samples[*built_.ComponentOf(vertex)];
      if (PieceOf(vertex) == PieceOf(sample)) continue;
      // A detour runs from one kept vertex to the next.
      std::vector<Traversal> detour;
      for (const Traversal& traversal : ShortestRoute(roadmap_, vertex, sample)) {
        detour.push_back(traversal);
        const PointPtr& start = detour.front().start();
        const PointPtr& end = traversal.end();
        if (!anchors_.contains(end) && !singular_.contains(end)) continue;
        if (PieceOf(start) != PieceOf(end) && !JoinByChords(start, end)) Follow(detour);
        detour.clear();
      }
    }
  }

  bool JoinByChords(const PointPtr& start, const PointPtr& end) {
    const std::optional<std::size_t> from = AnchorAt(start);
    const std::optional<std::size_t> to = AnchorAt(end);
    if (!from || !to) return false;
    std::optional<Chain> steps =
        ChainBetween(region_, AnchorPoint(start), AnchorPoint(end), kDoubleBits, setting_.context);
    if (!steps) return false;
    skeleton_.trails.push_back({*from, *to, std::move(*steps)});
    pieces_.Join(roadmap_.IndexOf(start), roadmap_.IndexOf(end));
    return true;
  }

  const RegionRoadmap& built_;
  const Roadmap& roadmap_;
  const Region& region_;
  const SolverSetting& setting_;
  Skeleton skeleton_;
  std::map<PointPtr, std::optional<std::size_t>> anchors_;
  std::map<PointPtr, std::size_t> singular_;
  std::vector<PointPtr> kept_;  ///< The vertices in those two, in an order that no address decides.
  Partition pieces_;
};

}  // namespace

Skeleton SkeletonOf(const RegionRoadmap& built, const Census& census,
                    const SolverSetting& setting) {
  setting.context.Report("skeleton");
  return SkeletonBuilder(built, setting).Build(census);
}

}  // namespace roadmap
