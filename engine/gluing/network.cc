#include "engine/gluing/network.h"

#include <algorithm>
#include <set>
#include <utility>

#include "engine/geometry/real_locus.h"
#include "engine/geometry/redraw.h"
#include "engine/gluing/exact_points.h"
#include "engine/gluing/polar_curve.h"
#include "engine/solve/finite_sets.h"

namespace roadmap {
namespace {

using ExactPoints = std::vector<AlgebraicPointPtr>;
using CurveDepths = std::vector<std::pair<StratumPtr, std::size_t>>;

/// What all fibers share. Their strata are those of one region, so that curves are known again.
struct FiberFrame {
  const Region& region;
  Stratifier& stratifier;
  std::vector<Rational> centre;
  Polynomials forms;  ///< ℓ at each depth.
  const SolverSetting& setting;

  GluedSet Glued(const std::vector<Locus>& loci) const {
    Strata strata(stratifier.Merged(loci));
    std::vector<Seam> seams = FindSeams(region, strata, stratifier, setting);
    return {region, std::move(strata), std::move(seams)};
  }
};

/// The network of the region's points on some equations.
class FiberNetwork {
 public:
  FiberNetwork(const FiberFrame& flag, Polynomials equations, const GluedSet& set,
               std::size_t depth, const ExactPoints& through)
      : flag_(flag), equations_(std::move(equations)), set_(set), depth_(depth) {
    points_ = set.strata.all().points;
    for (const AlgebraicPointPtr& point : through)
      points_.push_back(flag.stratifier.Registered(point));
    for (const StratumPtr& stratum : set.strata.all().strata) AddCurvesOn(stratum);
  }

  /// Adds fibers until it is a roadmap.
  GluedSet Complete() {
    for (;;) {
      Locus all{{}, points_};
      for (const auto& [curve, depth] : curves_) all.strata.push_back(curve);
      GluedSet network = flag_.Glued({all});
      if (network.components() == set_.components()) return network;
      const std::vector<Polynomial> levels = LevelsOf(network);
      if (std::ranges::none_of(levels, [&](const auto& level) { return Joins(network, level); })) {
        throw UnluckyDraw("no fiber joins two parts of a roadmap");
      }
    }
  }

  const CurveDepths& curves() const { return curves_; }

 private:
  const Polynomial& form() const { return flag_.forms[depth_]; }

  void Add(const StratumPtr& curve, std::size_t depth) {
    if (std::ranges::count(curves_, curve, &CurveDepths::value_type::first) == 0)
      curves_.emplace_back(curve, depth);
  }

  void AddCurvesOn(const StratumPtr& stratum) {
    if (stratum->dimension() == 1) return Add(stratum, depth_);
    Polynomials barriers;
    for (std::size_t k = 0; k < flag_.region.walls().size(); ++k) {
      const Polynomial& wall = flag_.region.walls()[k];
      if (flag_.region.IsSolid(k)) barriers.push_back(wall);
    }
    System polar = PolarCurve(*stratum, form(), barriers, flag_.centre, flag_.setting).system();
    if (!stratum->walls().empty()) polar = Excluding(polar, ProductOf(stratum->walls()));
    for (const Irreducible& part : Decompose(polar, flag_.setting).parts) {
      if (part.dimension > 1) throw UnluckyDraw("a polar curve is a surface");
      for (const StratumPtr& curve : flag_.stratifier.LocusOfPart(part).strata) Add(curve, depth_);
    }
  }

  /// The zeros of this polynomial in ℓ are the point's fiber, and those of its conjugates.
  Polynomial LevelThrough(const AlgebraicPoint& point) const {
    const Parametrization values = Image(AsParametrized(point), {form()}, flag_.setting);
    Polynomial level;
    for (slong power = values.q.Degree(); power >= 0; --power)
      level = level * form() * Rational(values.form.front()) +
              Polynomial(Rational(values.q.Coefficient(power)));
    return level;
  }

  /// Those through the points that are components by themselves, then one between each two
  /// critical values, then those at them. The values only guide the search.
  std::vector<Polynomial> LevelsOf(const GluedSet& network) const {
    std::vector<Polynomial> levels;
    for (const std::size_t node : network.largest) {
      if (network.strata.StratumOf(node) == nullptr)
        levels.push_back(LevelThrough(*network.strata.all().points[node]));
    }
    ExactPoints critical;
    for (const Seam& seam : set_.seams) critical.push_back(seam.point);
    std::ranges::copy(network.strata.all().points, std::back_inserter(critical));
    for (const StratumPtr& curve : network.strata.all().strata) {
      const System system{curve->equations, curve->variables()};
      // A curve that lies in a fiber meets no generic one.
      Random random = flag_.setting.random;
      if (DimensionOf(system.With({form() - random.Generic()}), flag_.setting) < 0) continue;
      std::ranges::move(LocalExtrema(system, form(), flag_.setting), std::back_inserter(critical));
    }
    const WorkingPrecision precision(5 * kInitialBits);
    std::vector<Ball> values;
    for (const AlgebraicPointPtr& point : critical)
      values.push_back(form()(point->Enclosure(4 * kInitialBits)));
    std::ranges::sort(values, {}, &Ball::Middle);
    if (values.empty()) values.emplace_back();
    const auto add_between = [&](const Rational& low, const Rational& high) {
      if (low < high)
        levels.push_back(form() - SimplestBetween((3 * low + high) / 4, (low + 3 * high) / 4));
    };
    for (std::size_t i = 1; i < values.size(); ++i)
      add_between(values[i - 1].Upper().ToRational(), values[i].Lower().ToRational());
    add_between(values.front().Lower().ToRational() - 4, values.front().Lower().ToRational());
    add_between(values.back().Upper().ToRational(), values.back().Upper().ToRational() + 4);
    for (const AlgebraicPointPtr& point : critical) levels.push_back(LevelThrough(*point));
    return levels;
  }

  ExactPoints PointsOn(const GluedSet& network, const Polynomial& level) const {
    ExactPoints found;
    for (const StratumPtr& curve : network.strata.all().strata) {
      const auto cut =
          Solve({Joined(curve->equations, {level}), curve->variables()}, flag_.setting);
      if (cut) found.insert(found.end(), cut->real.begin(), cut->real.end());
    }
    std::ranges::copy_if(network.strata.whole().points, std::back_inserter(found),
                         [&](const auto& x) { return IsZeroOf({x}, {level}, flag_.setting); });
    std::erase_if(found, [&](const AlgebraicPointPtr& point) {
      return !MeetsInequalities({point}, flag_.region, flag_.setting);
    });
    return found;
  }

  /// Adds the fiber's network, if the fiber joins two components of this one.
  bool Joins(const GluedSet& network, const Polynomial& level) {
    if (std::ranges::count(added_, level) > 0) return false;
    const SolverSetting& setting = flag_.setting;
    const ExactPoints points = PointsOn(network, level);
    Indices own;
    for (const AlgebraicPointPtr& point : points)
      own.push_back(network.ComponentAt({point}, setting));
    if (std::set(own.begin(), own.end()).size() < 2) return false;
    const Polynomials equations = Joined(equations_, {level});
    const GluedSet fiber = flag_.Glued({flag_.stratifier.LocusOf(equations)});
    // One point for each component of the network in each of the fiber.
    std::map<std::size_t, std::map<std::size_t, AlgebraicPointPtr>> meetings;
    for (std::size_t i = 0; i < points.size(); ++i)
      meetings[fiber.ComponentAt({points[i]}, setting)].emplace(own[i], points[i]);
    if (std::ranges::none_of(meetings, [](const auto& entry) { return entry.second.size() > 1; }))
      return false;
    ExactPoints through;
    for (const auto& [component, met] : meetings) {
      for (const auto& [part, point] : met) through.push_back(point);
    }
    FiberNetwork inner(flag_, equations, fiber, depth_ + 1, through);
    inner.Complete();
    for (const auto& [curve, depth] : inner.curves_) Add(curve, depth);
    added_.push_back(level);
    return true;
  }

  const FiberFrame& flag_;
  Polynomials equations_;
  const GluedSet& set_;
  std::size_t depth_;
  CurveDepths curves_;
  ExactPoints points_;
  Polynomials added_;
};

/// The point itself if it is rational or on a curve of the set. Otherwise one on its sheet at which
/// the forms are rational, so that fibers through it are defined over Q.
AlgebraicPointPtr LandmarkFor(const GluedSet& set, const Placement& placement,
                              const FiberFrame& flag) {
  const SolverSetting& setting = flag.setting;
  if (placement.unmoved && !placement.unmoved->irrational)
    return ParametrizedPoint::FromRationals(placement.unmoved->coordinates);
  const auto [point, node] = set.Locate(placement, setting);
  const Stratum* stratum = set.strata.StratumOf(node);
  if (stratum == nullptr) return set.strata.all().points[node];
  const std::size_t n = stratum->variables();
  for (slong bits = kInitialBits; bits <= 16 * kInitialBits; bits *= 2) {
    const WorkingPrecision precision(2 * bits);
    const Box& box = point->Enclosure(bits);
    System fiber{stratum->equations, n};
    for (std::size_t j = 0; j < stratum->dimension(); ++j) {
      const Rational value = flag.forms[j](box).Middle().ToRational();
      const Rational error = Power(2, -bits);
      fiber.equations.push_back(flag.forms[j] - SimplestBetween(value - error, value + error));
    }
    for (const AlgebraicPointPtr& near : SolveGeneric(fiber, setting, "a point's fiber").real) {
      const Float gap = Distance(box, near->Enclosure(bits), n).Upper();
      if (gap.Exponent() < -bits / 2 && stratum->region.IsOneCellNear(box, gap, 2 * bits))
        return near;
    }
  }
  throw UnluckyDraw("no rational fiber passes beside a named point");
}

}  // namespace

Network NetworkOf(const GluedSet& set, const std::vector<const Placement*>& through,
                  const SolverSetting& setting) {
  const Region& region = set.region;
  setting.context.Report("fibers");
  return WithRedraws([&](int draw) {
    SolverSetting own = setting;
    own.random = own.random.Fork(draw);
    Stratifier stratifier(region, own, Stratifier::Curves::kWalked);
    FiberFrame flag{region, stratifier, DrawCentre(region.variables(), draw, own.random), {}, own};
    for (Random random = own.random; flag.forms.size() < region.variables();) {
      std::vector<std::int64_t> form(region.variables());
      for (std::int64_t& entry : form) entry = random.NonZero(std::int64_t{16} << (2 * draw));
      flag.forms.push_back(Polynomial::Linear(form));
    }
    ExactPoints landmarks;
    for (const Placement* placement : through)
      landmarks.push_back(LandmarkFor(set, *placement, flag));
    // The set once more, with strata that its fibers can share.
    const GluedSet whole = flag.Glued({stratifier.LocusOf(region.equations())});
    FiberNetwork search(flag, region.equations(), whole, 0, landmarks);
    Network network{search.Complete(), {}, {}, {}};
    for (const std::size_t node : network.curves.largest)
      network.components.push_back(
          set.ComponentAt({network.curves.strata.ExactSampleOf(node, own)}, own));
    if (std::set(network.components.begin(), network.components.end()).size() != set.components())
      throw UnluckyDraw("a roadmap misses a component");
    for (const auto& [curve, depth] : search.curves()) network.depths[curve.get()] = depth;
    for (const AlgebraicPointPtr& point : landmarks)
      network.through.push_back(network.curves.Locate({point}, own));
    return network;
  });
}

}  // namespace roadmap
