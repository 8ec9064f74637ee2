#include "engine/gluing/seams.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "engine/geometry/redraw.h"
#include "engine/gluing/double_steps.h"
#include "engine/gluing/exact_points.h"
#include "engine/gluing/polar_curve.h"
#include "engine/gluing/side_steps.h"
#include "engine/runtime/partition.h"

namespace roadmap {
namespace {

/// Long enough for the descent from its end to start in doubles.
constexpr double kSideStepReach = 0x1p-4;
/// A thin cone meets few planes through its apex.
constexpr int kMostPlanes = 40;

/// A whole arc of minima of φ could pass from one group of walls into another, and so escape both
/// polar curves. The centres that have one are of codimension two, and nothing checks for them. So
/// where groups overlap, the centre has 17 bits in each coordinate.
constexpr int kFirstWideDraw = 4;

bool HaveAWallInCommon(const Matrix<std::size_t>& groups) {
  std::set<std::size_t> seen;
  return std::ranges::any_of(groups, [&](const Indices& group) {
    return std::ranges::any_of(group, [&](std::size_t wall) { return !seen.insert(wall).second; });
  });
}

PolarCurve CurveFor(const Stratum& stratum, const Indices& group,
                    const std::vector<Rational>& centre, const SolverSetting& setting) {
  Polynomials factors;
  for (const std::size_t k : group) factors.push_back(stratum.walls()[k]);
  return {stratum, ProductOf(factors), stratum.SolidWalls(), centre, setting};
}

class SeamSearch {
 public:
  SeamSearch(const Region& region, const Strata& strata, Stratifier& stratifier,
             const SolverSetting& setting)
      : region_(region),
        strata_(strata),
        stratifier_(stratifier),
        setting_(setting),
        classes_(strata.nodes()) {}

  std::vector<Seam> Run() && {
    std::vector<StratumPtr> unfinished;
    for (const StratumPtr& stratum : strata_.all().strata) {
      if (!StepFromBoundary(*stratum)) unfinished.push_back(stratum);
    }
    for (const StratumPtr& stratum : strata_.all().strata) JoinOverlaps(stratum->boundary);
    JoinOverlaps(strata_.whole());
    for (const StratumPtr& stratum : unfinished) StepFromDoublePoints(*stratum);
    for (const StratumPtr& stratum : unfinished) {
      if (IsOneClass({{stratum}, {}})) continue;
      const Matrix<std::size_t> groups = Groups(*stratum);
      const int first_draw = HaveAWallInCommon(groups) ? kFirstWideDraw : 0;
      for (const Indices& group : groups)
        WithRedraws([&](int draw) { FollowPolarCurve(stratum, group, first_draw + draw); });
    }
    return std::move(seams_);
  }

 private:
  bool IsOneClass(const Locus& locus) {
    const Indices nodes = strata_.NodesWithin(locus);
    return std::ranges::all_of(nodes, [&](std::size_t node) {
      return classes_.Find(node) == classes_.Find(nodes.front());
    });
  }

  /// Whether a cell of another class than the node's has the signs that the point allows.
  bool MayJoinMore(const Stratum& stratum, const RefinablePoint& point, std::size_t node) {
    const WorkingPrecision precision(2 * kInitialBits);
    const Box values = WallValues(stratum, point.Enclosure(kInitialBits));
    return std::ranges::any_of(IndicesBelow(stratum.cells()), [&](std::size_t cell) {
      const std::size_t own = strata_.NodeOf(stratum, cell);
      return classes_.Find(own) != classes_.Find(node) && strata_.MayMeet(own, values);
    });
  }

  void Add(Seam seam) {
    if (classes_.Join(seam.nodes[0], seam.nodes[1])) seams_.push_back(std::move(seam));
  }

  /// `seam` has all but its first node.
  void AddEach(const Stratum& stratum, const std::vector<PointPtr>& sides, Seam seam) {
    Indices nodes(sides.size());
    setting_.context.ParallelFor(sides.size(), [&](std::size_t i) {
      nodes[i] = strata_.NodeAt(stratum, sides[i], setting_.context);
    });
    for (const std::size_t node : nodes) {
      seam.nodes[0] = node;
      Add(seam);
    }
  }

  const AlgebraicPointPtr& ExactSample(std::size_t node) {
    AlgebraicPointPtr& exact = exact_samples_[node];
    if (!exact) exact = strata_.ExactSampleOf(node, setting_);
    return exact;
  }

  /// False if the point needs a polar curve.
  bool StepFrom(const Stratum& stratum, const AlgebraicPointPtr& point, std::size_t node) {
    const auto sides = SideSteps(stratum, point, kSideStepReach, setting_);
    if (sides) AddEach(stratum, *sides, {Seam::Kind::kSideStep, {0, node}, point});
    return sides.has_value();
  }

  void JoinBySegment(const Stratum& stratum, const AlgebraicPointPtr& point, std::size_t node) {
    WithRedraws([&](int draw) {
      const Seam seam{Seam::Kind::kSegment,
                      {0, node},
                      point,
                      {},
                      DrawCentre(stratum.variables(), draw, setting_.random)};
      const PointPtr end = EndOfSegment(stratum, point, seam.centre, kSideStepReach, setting_);
      if (!end) throw UnluckyDraw("a random line lies on a wall");
      if (stratum.Admits(*end)) AddEach(stratum, {end}, seam);
    });
  }

  /// Returns whether that is proved to leave no seam of the stratum unfound.
  bool StepFromBoundary(const Stratum& stratum) {
    const bool is_open = stratum.region.equations().empty();
    bool is_complete = is_open;
    Indices nodes = strata_.NodesWithin(stratum.boundary);
    // The largest cells first: their samples are the least likely to be singular.
    std::ranges::reverse(nodes);
    for (const std::size_t node : nodes) {
      if (!MayJoinMore(stratum, *strata_.SampleOf(node), node)) continue;
      if (StepFrom(stratum, ExactSample(node), node) || !is_open) continue;
      is_complete = is_complete && strata_.DimensionOf(node) + 1 < stratum.dimension();
      JoinBySegment(stratum, ExactSample(node), node);
    }
    return is_complete;
  }

  void StepFromDoublePoints(const Stratum& stratum) {
    Random random = setting_.random;
    for (const std::size_t node : strata_.NodesWithin(stratum.boundary)) {
      const auto may_join = [&] { return MayJoinMore(stratum, *strata_.SampleOf(node), node); };
      if (!may_join()) continue;
      const std::optional<DoublePoint> at = DoublePoint::At(stratum, ExactSample(node), setting_);
      Matrix<Rational> directions;
      for (int plane = 0; at && plane < kMostPlanes && directions.empty(); ++plane)
        directions = at->Directions(random);
      for (const std::vector<Rational>& direction : directions) {
        const PointPtr end = may_join() ? at->Step(direction, kSideStepReach) : nullptr;
        if (end)
          AddEach(stratum, {end},
                  {Seam::Kind::kDoubleStep, {0, node}, ExactSample(node), {}, direction});
      }
    }
  }

  void JoinOverlap(const StratumPtr& first, const StratumPtr& second) {
    const Locus both{{first, second}, {}};
    if (IsOneClass(both)) return;
    const auto join_at = [&](const AlgebraicPointPtr& point) {
      Add({Seam::Kind::kShared,
           {strata_.Locate(*first, {point}, setting_), strata_.Locate(*second, {point}, setting_)},
           point});
    };
    const Locus common =
        AllWithin(stratifier_.LocusOf(Joined(first->equations, second->equations)));
    for (const AlgebraicPointPtr& point : common.points) {
      if (!IsOneClass(both)) join_at(point);
    }
    for (const StratumPtr& stratum : common.strata) {
      for (std::size_t cell = 0; cell < stratum->cells() && !IsOneClass(both); ++cell)
        join_at(stratum->ExactBeside(stratum->SampleOf(cell), setting_));
    }
  }

  void JoinOverlaps(const Locus& locus) {
    for (std::size_t i = 0; i < locus.strata.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) JoinOverlap(locus.strata[j], locus.strata[i]);
    }
  }

  /// The largest sets of walls that have a point of the region in common on the variety.
  Matrix<std::size_t> Groups(const Stratum& stratum) {
    Matrix<std::size_t> groups = {{}};
    for (std::size_t i = 0; i < groups.size(); ++i) {
      for (std::size_t k = groups[i].empty() ? 0 : groups[i].back() + 1; k < stratum.walls().size();
           ++k) {
        Indices larger = groups[i];
        larger.push_back(k);
        Polynomials equations = stratum.equations;
        for (const std::size_t wall : larger) equations.push_back(stratum.walls()[wall]);
        if (!stratum.is_solid[k] && (i == 0 || !stratifier_.LocusOf(equations).empty()))
          groups.push_back(std::move(larger));
      }
    }
    Matrix<std::size_t> largest;
    std::ranges::copy_if(groups, std::back_inserter(largest), [&](const Indices& group) {
      return !group.empty() && std::ranges::count_if(groups, [&](const Indices& other) {
                                 return std::ranges::includes(other, group);
                               }) == 1;
    });
    return largest;
  }

  void FollowPolarCurve(const StratumPtr& stratum, const Indices& group, int draw) {
    if (IsOneClass({{stratum}, {}})) return;
    Seam seam{Seam::Kind::kBranch,
              {},
              nullptr,
              group,
              DrawCentre(region_.variables(), draw, setting_.random)};
    SolverSetting own = setting_;
    own.random = own.random.Fork(draw);
    PolarCurve curve = CurveFor(*stratum, group, seam.centre, own);
    const std::vector<AlgebraicPointPtr> ends = curve.Ends(false);
    std::vector<std::pair<AlgebraicPointPtr, std::size_t>> singular;
    for (const AlgebraicPointPtr& end : ends) {
      if (!MeetsInequalities({end}, region_, setting_) ||
          !std::ranges::includes(group, ZeroAmong({end}, stratum->walls(), setting_)))
        continue;
      const std::size_t node = strata_.Locate(stratum->boundary, {end}, setting_);
      if (MayJoinMore(*stratum, *end, node) && !StepFrom(*stratum, end, node))
        singular.emplace_back(end, node);
    }
    for (const auto& [end, node] : singular) {
      if (!MayJoinMore(*stratum, *end, node)) continue;
      if (seam.point == nullptr) seam.ceiling = curve.Ceiling();
      seam.nodes[1] = node;
      seam.point = end;
      seam.room = curve.RoomAt(end, ends);
      AddEach(*stratum, curve.Branches(*end, seam.room, seam.ceiling), seam);
    }
  }

  const Region& region_;
  const Strata& strata_;
  Stratifier& stratifier_;
  const SolverSetting& setting_;
  Partition classes_;
  std::vector<Seam> seams_;
  std::map<std::size_t, AlgebraicPointPtr> exact_samples_;
};

}  // namespace

std::vector<Seam> FindSeams(const Region& region, const Strata& strata, Stratifier& stratifier,
                            const SolverSetting& setting) {
  return SeamSearch(region, strata, stratifier, setting).Run();
}

PointPtr Approach(const Strata& strata, const Seam& seam, const Float& reach,
                  const SolverSetting& setting) {
  if (seam.kind == Seam::Kind::kShared) return seam.point;
  const Stratum& stratum = *strata.StratumOf(seam.nodes[0]);
  std::vector<PointPtr> sides;
  if (seam.kind == Seam::Kind::kSideStep)
    sides = SideSteps(stratum, seam.point, reach, setting).value_or(sides);
  if (seam.kind == Seam::Kind::kBranch) {
    sides = CurveFor(stratum, seam.walls, seam.centre, setting)
                .Branches(*seam.point, std::min(reach, seam.room), seam.ceiling);
  }
  if (seam.kind == Seam::Kind::kSegment)
    sides = {EndOfSegment(stratum, seam.point, seam.centre, reach, setting)};
  if (seam.kind == Seam::Kind::kDoubleStep) {
    if (const auto at = DoublePoint::At(stratum, seam.point, setting))
      sides = {at->Step(seam.centre, reach)};
  }
  for (const PointPtr& side : sides) {
    if (side && stratum.Admits(*side) &&
        strata.NodeAt(stratum, side, setting.context) == seam.nodes[0])
      return side;
  }
  return nullptr;
}

}  // namespace roadmap
