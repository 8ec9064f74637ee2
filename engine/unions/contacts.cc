#include "engine/unions/contacts.h"

#include <algorithm>
#include <utility>

#include "engine/geometry/faces.h"
#include "engine/gluing/exact_points.h"
#include "engine/gluing/limit_contacts.h"
#include "engine/lowering/sign_formula.h"
#include "engine/polynomials/jacobian.h"
#include "engine/sampling/sampling.h"
#include "engine/solve/parametrized_point.h"
#include "engine/steps/ray.h"

namespace roadmap {
namespace {

/// How far a contact on an edge steps into its piece.
constexpr double kContactReach = 0x1p-22;

/// At least one in each component.
std::vector<AlgebraicPointPtr> ExactSamples(const Conjunction& set, const Axes& axes,
                                            const SolverSetting& setting) {
  std::vector<AlgebraicPointPtr> samples;
  if (set.IsVoid()) return samples;
  const Region region = RegionOf(set.Conditions(), axes);
  for (Parametrization& all : SampleSets(region, setting)) {
    if (all.q.Degree() <= 0) continue;
    for (AlgebraicPointPtr& point :
         ParametrizedPoint::RealPointsOf(std::move(all), setting.context)) {
      if (MeetsInequalities({point}, region, setting)) samples.push_back(std::move(point));
    }
  }
  return samples;
}

Coordinates TextIn(const ContactSearch& search, std::size_t side, const AlgebraicPointPtr& point) {
  const Region& region = search.set[search.pieces[side]].region(search.setting.context);
  return TextOf(region, PlacementOf(region, point, search.setting), {}, search.others[side],
                search.setting);
}

class EdgeSearch {
 public:
  EdgeSearch(const ContactSearch& search, const ContactVisitor& visit)
      : search_(search),
        setting_(search.setting),
        axes_(search.set.axes()),
        region_(search.set[search.pieces[0]].region(setting_.context)),
        visit_(visit),
        closure_(search.set.lowered().pieces[search.pieces[1]]),
        order_(IndicesBelow(region_.walls().size())) {
    std::ranges::stable_partition(order_, [&](std::size_t wall) { return region_.IsSolid(wall); });
  }

  void Run() {
    for (const Condition& condition : region_.conditions())
      closure_.Add({condition.value, static_cast<SignSet>(SignsOf(condition.relation) | kZero),
                    condition.line});
    Visit(closure_, {}, 0);
  }

 private:
  /// `part` has the equations of `walls`. This adds each wall from `next` on, and the first of all
  /// is one that the piece excludes. Returns whether more contacts are wanted.
  bool Visit(const Conjunction& part, const Indices& walls, std::size_t next) {
    for (std::size_t k = next; k < order_.size() && (!walls.empty() || region_.IsSolid(order_[k]));
         ++k) {
      Conjunction smaller = part;
      smaller.Add({region_.walls()[order_[k]], kZero, 0});
      if (IsEmpty(smaller.Conditions(), axes_, setting_)) continue;
      Indices more = walls;
      more.push_back(order_[k]);
      if (!VisitStratum(more) || !Visit(smaller, more, k + 1)) return false;
    }
    return true;
  }

  /// The points of the second piece at which just these walls of the first vanish.
  Conjunction Stratum(const Indices& walls) const {
    Conjunction stratum(search_.set.lowered().pieces[search_.pieces[1]]);
    for (std::size_t i = 0; i < region_.conditions().size(); ++i) {
      const Condition& condition = region_.conditions()[i];
      if (!region_.HasFactorAmong(i, walls))
        stratum.Add({condition.value, SignsOf(condition.relation), condition.line});
    }
    for (std::size_t k = 0; k < region_.walls().size(); ++k)
      stratum.Add({region_.walls()[k], std::ranges::count(walls, k) > 0 ? kZero : kNotZero, 0});
    return stratum;
  }

  /// In place of all else that is left to do. Returns that no more contacts are wanted.
  bool VisitLimits() {
    std::vector<Region> edges;
    for (std::size_t k = 0; k < region_.walls().size(); ++k) {
      Conjunction edge = closure_;
      edge.Add({region_.walls()[k], kZero, 0});
      if (region_.IsSolid(k) && !edge.IsVoid()) edges.push_back(RegionOf(edge.Conditions(), axes_));
    }
    VisitLimitContacts(region_, edges, kContactReach, setting_,
                       [&](const AlgebraicPointPtr& inside, const AlgebraicPointPtr& on_edge) {
                         return visit_({search_.pieces,
                                        {TextIn(search_, 0, inside), TextIn(search_, 1, on_edge)}});
                       });
    return false;
  }

  bool VisitStratum(const Indices& walls) {
    const Conjunction stratum = Stratum(walls);
    const std::vector<AlgebraicPointPtr> samples = ExactSamples(stratum, axes_, setting_);
    if (samples.empty()) return true;
    Polynomials vanishing = region_.equations();
    for (const std::size_t k : walls) vanishing.push_back(region_.walls()[k]);
    Conjunction dependent = stratum;
    for (Polynomial& minor : DependentGradients(vanishing, region_.variables(), setting_.context))
      dependent.Add({std::move(minor), kZero, 0});
    // With dependent closed inequalities, the piece may reach the point within a wall.
    const bool has_closed =
        std::ranges::any_of(walls, [&](std::size_t k) { return !region_.IsSolid(k); });
    if (!IsEmpty(dependent.Conditions(), axes_, setting_) ||
        (has_closed && FindDependence(region_, setting_)))
      return VisitLimits();
    return std::ranges::all_of(
        samples, [&](const AlgebraicPointPtr& sample) { return VisitOrthants(sample, walls); });
  }

  bool VisitOrthants(const AlgebraicPointPtr& sample, const Indices& walls) {
    Polynomials others;
    for (std::size_t k = 0; k < region_.walls().size(); ++k) {
      if (std::ranges::count(walls, k) == 0) others.push_back(region_.walls()[k]);
    }
    const Coordinates text = TextIn(search_, 1, sample);
    for (std::size_t orthant = 0; orthant >> walls.size() == 0; ++orthant) {
      Polynomials active;
      for (std::size_t k = 0; k < walls.size(); ++k)
        active.push_back(region_.walls()[walls[k]] * Rational((orthant >> k) % 2 == 0 ? 1 : -1));
      const PointPtr inside = StepInward(region_, *sample, active, others, kContactReach);
      if (!inside) return VisitLimits();
      if (region_.Admits(*inside) &&
          !visit_({search_.pieces, {TextInCell(region_, *inside), text}}))
        return false;
    }
    return true;
  }

  const ContactSearch& search_;
  const SolverSetting& setting_;
  const Axes& axes_;
  const Region& region_;
  const ContactVisitor& visit_;
  Conjunction closure_;  ///< The second piece, where the first holds with its edge.
  Indices order_;        ///< The walls, and first those that the piece excludes.
};

}  // namespace

void ContactSearch::VisitCommonPoints(bool exact, const ContactVisitor& visit) const {
  Conjunction both(set.lowered().pieces[pieces[0]]);
  both.Add(Conjunction(set.lowered().pieces[pieces[1]]));
  if (both.IsVoid()) return;
  // The only equations of an open set are the circles, and its printed samples lie in it exactly.
  const std::size_t not_strict = std::ranges::count_if(
      both.parts(), [](const SignCondition& c) { return (c.signs & kZero) != 0; });
  if (!exact && not_strict == AnglesOf(set.axes()).size()) {
    for (const Coordinates& text :
         SampleFast(both.Conditions(), set.axes(), false, setting).points) {
      if (!visit({pieces, {text, text}})) return;
    }
    return;
  }
  for (const AlgebraicPointPtr& point : ExactSamples(both, set.axes(), setting)) {
    if (!visit({pieces, {TextIn(*this, 0, point), TextIn(*this, 1, point)}, point})) return;
  }
}

void ContactSearch::VisitEdgePoints(const ContactVisitor& visit) const {
  // If the first piece says all that is not strict in the second, then the second holds the first
  // all round each of its own points, and the two have points in common there.
  const Conjunction first(set.lowered().pieces[pieces[0]]);
  const Conjunction second(set.lowered().pieces[pieces[1]]);
  const bool is_open_in_first = std::ranges::all_of(second.parts(), [&](const SignCondition& c) {
    return (c.signs & kZero) == 0 || first.Says(c);
  });
  if (!is_open_in_first) EdgeSearch(*this, visit).Run();
}

}  // namespace roadmap
