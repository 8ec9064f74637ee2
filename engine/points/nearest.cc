#include "engine/points/nearest.h"

#include <algorithm>
#include <utility>

#include "engine/geometry/real_locus.h"
#include "engine/geometry/redraw.h"
#include "engine/geometry/value_order.h"
#include "engine/points/feet.h"
#include "engine/points/irrational_point.h"
#include "engine/points/site.h"
#include "engine/solve/finite_sets.h"

namespace roadmap {
namespace {

/// Nothing if it is still open at `most_bits`.
std::optional<int> SignUpTo(const Polynomial& value, const RefinablePoint& point, slong most_bits) {
  for (slong bits = kInitialBits;; bits = Doubled(bits)) {
    const WorkingPrecision precision(bits + 32);
    const std::optional<int> sign = value(point.Enclosure(bits)).Sign();
    if (sign || bits >= most_bits) return sign;
  }
}

/// From where distances are measured.
struct Centre {
  PointPtr point;
  std::size_t count;                    ///< Of its coordinates, in which distances are measured.
  std::vector<Rational> rational = {};  ///< Empty if it is irrational.
  /// Twice its distance from the given point. What is nearest to that is at most this much further
  /// from the centre than the centre's own nearest point.
  Float slack = 0.0;
};

class StrataSearch {
 public:
  StrataSearch(const Region& region, Centre centre, const Float& radius, slong bits,
               const SolverSetting& setting)
      : region_(region),
        centre_(std::move(centre)),
        radius_(radius + centre_.slack),
        bits_(bits),
        setting_(setting) {}

  /// Nothing if the centre is irrational, and a stratum has to be solved exactly.
  /// @throws UnluckyDraw if a stratum has infinitely many critical points.
  std::optional<NearestPoints> Run() && {
    const WorkingPrecision precision(bits_);
    if (!Visit({}, 0)) return std::nullopt;
    KeepContenders();
    return std::move(found_);
  }

 private:
  bool MayVanishNear(const Polynomial& polynomial) const {
    const Indices used = polynomial.UsedVariables();
    if (!used.empty() && used.back() >= centre_.count) return true;
    Box around = centre_.point->Enclosure(bits_);
    for (Ball& ball : around) arb_add_error_arf(ball.get(), radius_.get());
    return polynomial(around).MayBeZero();
  }

  Ball DistanceTo(const RefinablePoint& point, slong bits) const {
    const WorkingPrecision precision(bits + 32);
    return Distance(point.Enclosure(bits), centre_.point->Enclosure(bits), centre_.count);
  }

  /// The stratum of `walls`, then those with more walls from `next` on.
  bool Visit(const Indices& walls, std::size_t next) {
    setting_.context.Checkpoint();
    Polynomials equations = region_.equations();
    for (const std::size_t k : walls) equations.push_back(region_.walls()[k]);
    std::optional<std::vector<NearPoint>> points = ByEnclosures(equations, walls);
    const bool is_one_foot = points && points->size() == 1;
    if (!points && centre_.rational.empty()) return false;
    if (!points) points = Exactly(equations);
    // Further walls only cut the stratum down.
    if (points->empty()) return true;
    const std::size_t before = found_.points.size();
    for (NearPoint& point : *points) {
      // With more walls, it is found again on its own stratum.
      if (point.walls == walls) Consider(std::move(point));
    }
    if (is_one_foot && found_.points.size() > before && centre_.slack == 0.0) return true;
    for (std::size_t k = next; k < region_.walls().size(); ++k) {
      Indices more = walls;
      more.push_back(k);
      if (MayVanishNear(region_.walls()[k]) && !Visit(more, k + 1)) return false;
    }
    return true;
  }

  /// Nothing if that fails, or leaves the sign of another wall open.
  std::optional<std::vector<NearPoint>> ByEnclosures(const Polynomials& equations,
                                                     const Indices& walls) const {
    if (centre_.count < region_.variables()) return std::nullopt;
    const std::optional<std::vector<PointPtr>> feet =
        equations.empty()
            ? std::vector{centre_.point}
            : Feet(equations, region_.variables(), centre_.point, bits_).Within(radius_ * 1.25);
    if (!feet) return std::nullopt;
    std::vector<NearPoint> points;
    for (const PointPtr& foot : *feet) {
      if (DistanceTo(*foot, bits_).Lower() > radius_) continue;
      NearPoint& point = points.emplace_back(NearPoint{foot});
      for (std::size_t k = 0; k < region_.walls().size(); ++k) {
        const std::optional<int> sign = std::ranges::count(walls, k) > 0 ? 0 : SignOfWall(k, foot);
        if (!sign) return std::nullopt;
        if (*sign == 0) point.walls.push_back(k);
      }
    }
    return points;
  }

  std::optional<int> SignOfWall(std::size_t wall, const PointPtr& point) const {
    if (point == centre_.point && !centre_.rational.empty())
      return region_.walls()[wall](centre_.rational).Sign();
    return SignUpTo(region_.walls()[wall], *point, 2 * bits_);
  }

  std::vector<NearPoint> Exactly(const Polynomials& equations) {
    found_.is_proved = false;
    std::vector<NearPoint> points;
    for (const AlgebraicPointPtr& point :
         LocalExtrema({equations, region_.variables()},
                      Polynomial::SquaredDistance(centre_.rational), setting_)) {
      if (DistanceTo(*point, kInitialBits).Lower() > radius_ ||
          DistanceTo(*point, bits_).Lower() > radius_) {
        continue;
      }
      patience_ = std::max(patience_, Patience(*point));
      points.push_back({point, WallsThrough(region_, AsParametrized(*point), setting_)});
    }
    return points;
  }

  /// Keeps the point if it is in the closed set.
  void Consider(NearPoint point) {
    for (std::size_t i = 0; i < region_.conditions().size(); ++i) {
      const Condition& condition = region_.conditions()[i];
      if (condition.relation == Relation::kEqual) continue;
      if (region_.HasFactorAmong(i, point.walls)) {
        if (!condition.Allows(0) && !point.edge) point.edge = i;
      } else if (!condition.Allows(NonzeroSign(condition.value, *point.point))) {
        return;
      }
    }
    const Ball reach = DistanceTo(*point.point, bits_) + Ball(centre_.slack);
    radius_ = std::min(radius_, reach.Upper());
    found_.points.push_back(std::move(point));
  }

  void KeepContenders() {
    std::vector<NearPoint>& points = found_.points;
    for (slong bits = kInitialBits; points.size() > 1; bits = Doubled(bits)) {
      setting_.context.Checkpoint();
      const WorkingPrecision precision(bits + 32);
      const auto distance = [&](const NearPoint& near) { return DistanceTo(*near.point, bits); };
      std::iter_swap(points.begin(),
                     std::ranges::min_element(points, std::less(), [&](const NearPoint& near) {
                       return distance(near).Upper();
                     }));
      const Ball bound = distance(points.front()) + Ball(centre_.slack);
      std::erase_if(points,
                    [&](const NearPoint& near) { return CertainlyLess(bound, distance(near)); });
      if (bits > std::max(patience_, 2 * bits_)) break;
    }
  }

  const Region& region_;
  Centre centre_;
  Float radius_;
  slong bits_;
  const SolverSetting& setting_;
  slong patience_ = 0;
  NearestPoints found_;
};

/// A rational centre beside the given point. After the first draw it moves at random, since from a
/// centre of symmetry the critical points are infinitely many.
Centre RationalCentre(const NamedPoint& given, const Float& shift, int draw, Random random) {
  Centre centre{nullptr, given.coordinates.size(), given.coordinates};
  for (Rational& x : centre.rational) {
    if (draw > 0) x = x + Power(2, shift.Exponent() - 10) * random.NonZero(1000);
  }
  centre.point = ParametrizedPoint::FromRationals(centre.rational);
  if (draw == 0 && !given.irrational) return centre;
  const slong bits = 2 * WorkingPrecision::Bits();
  const WorkingPrecision precision(bits);
  centre.slack = Shifted(Distance(ExactPoint(given)->Enclosure(bits), centre.point->Enclosure(bits),
                                  given.coordinates.size())
                             .Upper(),
                         1);
  return centre;
}

}  // namespace

int NonzeroSign(const Polynomial& value, const RefinablePoint& point) {
  return SignUpTo(value, point, WORD_MAX).value();
}

NearestPoints FindNearest(const Region& region, const NamedPoint& given, const Float& radius,
                          const SolverSetting& setting) {
  slong coefficient_bits = 0;
  for (const Condition& condition : region.conditions())
    coefficient_bits = std::max(coefficient_bits, condition.value.Bits());
  const slong bits = BitsFor(given) + coefficient_bits;
  const WorkingPrecision precision(bits);
  if (given.irrational) {
    auto found =
        StrataSearch(region, {given.irrational, given.coordinates.size()}, radius, bits, setting)
            .Run();
    if (found) return std::move(*found);
  }
  return WithRedraws([&](int draw) {
    Centre centre = RationalCentre(given, Shifted(radius, -kInitialBits - coefficient_bits), draw,
                                   setting.random.Fork(draw));
    return StrataSearch(region, std::move(centre), radius, bits, setting).Run().value();
  });
}

Indices WallsThrough(const Region& region, const ParametrizedPoint& point,
                     const SolverSetting& setting) {
  Indices walls;
  for (std::size_t k = 0; k < region.walls().size(); ++k) {
    const std::optional<int> sign = SignUpTo(region.walls()[k], point, 2 * kInitialBits);
    if (sign ? *sign == 0 : AllVanishAt(point, {region.walls()[k]}, setting)) walls.push_back(k);
  }
  return walls;
}

}  // namespace roadmap
