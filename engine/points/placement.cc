#include "engine/points/placement.h"

#include <algorithm>
#include <string>
#include <utility>

#include "engine/points/feet.h"
#include "engine/points/irrational_point.h"
#include "engine/points/nearest.h"
#include "engine/solve/finite_sets.h"
#include "engine/steps/ray.h"
#include "engine/steps/step.h"

namespace roadmap {
namespace {

/// A point at which no sheet is proved at this precision is treated as one that may be singular.
constexpr slong kMostRegularBits = 8192;

/// The region with `active` as equations, and with its other inequalities or without.
Region Stratum(const Region& region, const Indices& active, bool keeps_inequalities) {
  std::vector<Condition> conditions;
  for (std::size_t i = 0; i < region.conditions().size(); ++i) {
    Condition condition = region.conditions()[i];
    if (std::ranges::count(active, i) > 0) condition.relation = Relation::kEqual;
    if (keeps_inequalities || condition.relation == Relation::kEqual)
      conditions.push_back(std::move(condition));
  }
  return region.With(std::move(conditions));
}

Error BreaksInequality(const NamedPoint& given, const Condition& condition) {
  return {ErrorKind::kBadInput, "POINT_BREAKS_INEQUALITY",
          given.Subject() + " breaks the inequality on line " + std::to_string(condition.line) +
              "; move it into the set"};
}

Placement Examined(const Region& region, Placement placement, const Context& context) {
  placement.active.clear();
  for (std::size_t i = 0; i < region.conditions().size(); ++i) {
    if (region.HasFactorAmong(i, placement.walls)) placement.active.push_back(i);
  }
  std::optional<Region> boundary;
  if (!placement.active.empty()) boundary.emplace(BoundaryAt(region, placement));
  const Region& own = boundary ? *boundary : region;
  // Equations that repeat or have a repeated factor were merged, but are dependent as stated.
  const bool is_whole =
      own.equations().size() == region.equations().size() + placement.active.size();
  for (slong bits = 2 * kInitialBits; is_whole && !placement.is_regular && bits <= kMostRegularBits;
       bits *= 4) {
    context.Checkpoint();
    placement.is_regular = own.IsOneCellNear(placement.point->Enclosure(bits), 0.0, bits);
  }
  return placement;
}

/// Where floating point puts a site: on the equations, and on each closed inequality that it then
/// breaks. It tells how far to search, and what to say if nothing is there.
struct Guess {
  std::vector<Float> place;
  std::optional<Float> distance = {};  ///< Nothing if Newton's method did not settle.
  Indices active = {};                 ///< The closed inequalities that it moved onto.
  const Condition* broken_strict = nullptr;
};

Guess GuessAt(const Region& region, const NamedPoint& given) {
  const Box start = Enclose(given.coordinates);
  for (Guess guess;;) {
    guess.place = MiddleOf<Float>(start);
    const slong bits = WorkingPrecision::Bits();
    if (!(guess.active.empty()
              ? ProjectOntoSet(region, guess.place, bits)
              : ProjectOntoSet(Stratum(region, guess.active, false), guess.place, bits))) {
      return guess;
    }
    const Box place(guess.place.begin(), guess.place.end());
    const auto broken = std::ranges::find_if(region.conditions(), [&](const Condition& condition) {
      return condition.relation != Relation::kEqual &&
             std::ranges::count(guess.active, &condition - region.conditions().data()) == 0 &&
             !condition.Allows(condition.value(place).Middle().Sign());
    });
    if (broken != region.conditions().end() && broken->Allows(0)) {
      guess.active.push_back(broken - region.conditions().begin());
      continue;
    }
    guess.distance = Distance(start, place, start.size()).Upper();
    if (broken != region.conditions().end()) guess.broken_strict = &*broken;
    return guess;
  }
}

Error OffTheSet(const Site& site, const Guess& guess, const Condition* broken) {
  const std::string distance =
      guess.distance && guess.distance->ToRational() > site.snap
          ? " is about " + DistanceText(Ball(*guess.distance)) + " from the set, and"
          : "";
  return {ErrorKind::kBadInput, "POINT_OFF_THE_SET",
          site.given.Subject() + distance +
              (broken == nullptr ? " has no point of the set within"
                                 : " breaks the constraint on line " +
                                       std::to_string(broken->line) + " by more than") +
              " the snap of " + SnapText(site) + "; move it nearer or raise --snap"};
}

/// Refuses a site within whose snap some condition holds nowhere, and names an equation first.
void RequireEachMetNear(const Region& region, const Site& site, const Guess& guess) {
  Box around = ExactPoint(site.given)->Enclosure(WorkingPrecision::Bits());
  for (Ball& ball : around) arb_add_error(ball.get(), Ball(site.snap).get());
  for (const bool wants_equations : {true, false}) {
    for (const Condition& condition : region.conditions()) {
      if ((condition.relation == Relation::kEqual) != wants_equations) continue;
      const std::optional<int> sign = condition.value(around).Sign();
      if (!sign || condition.Allows(*sign)) continue;
      throw condition.Allows(0) ? OffTheSet(site, guess, &condition)
                                : BreaksInequality(site.given, condition);
    }
  }
}

/// The usual case: a foot so near that all of the region up to there is one cell.
PointPtr FootInOneCell(const Region& region, const Site& site, const Guess& guess) {
  if (!guess.distance || !guess.active.empty() || region.equations().empty()) return nullptr;
  const slong bits = WorkingPrecision::Bits();
  const PointPtr centre = ExactPoint(site.given);
  PointPtr foot = Feet(region.equations(), region.variables(), centre, bits).From(guess.place);
  if (!foot) return nullptr;
  const Box& start = centre->Enclosure(bits);
  const Float distance = Distance(start, foot->Enclosure(kDoubleBits), region.variables()).Upper();
  const bool will_do = distance.ToRational() <= site.snap &&
                       region.IsOneCellNear(start, distance, bits) && region.Admits(*foot);
  return will_do ? foot : nullptr;
}

/// Nothing unless the site is in the region as it was given.
std::optional<Placement> Unmoved(const Region& region, const NamedPoint& given) {
  const Condition* edge = nullptr;
  for (const Condition& condition : region.conditions()) {
    const int sign = SignAt(condition.value, given);
    if (condition.Allows(sign)) continue;
    if (given.is_exact) RequireMet(condition, given);
    if (sign != 0) return std::nullopt;
    if (edge == nullptr) edge = &condition;
  }
  if (edge != nullptr) throw BreaksInequality(given, *edge);
  Placement placement{ExactPoint(given), given};
  for (std::size_t k = 0; k < region.walls().size(); ++k) {
    if (!region.IsSolid(k) && SignAt(region.walls()[k], given) == 0) placement.walls.push_back(k);
  }
  return placement;
}

Placement Moved(const Region& region, const Site& site, const SolverSetting& setting) {
  const WorkingPrecision precision(BitsFor(site.given));
  const Guess guess = GuessAt(region, site.given);
  RequireEachMetNear(region, site, guess);
  if (PointPtr foot = FootInOneCell(region, site, guess))
    return {.point = std::move(foot), .is_regular = true};

  // A small ball has few walls, and lets Newton's method succeed.
  const Float snap = Ball(site.snap).Upper();
  NearestPoints nearest;
  if (guess.distance && guess.broken_strict == nullptr && *guess.distance > 0.0 &&
      *guess.distance * 1.0625 < snap)
    nearest = FindNearest(region, site.given, *guess.distance * 1.0625, setting);
  if (nearest.points.empty()) nearest = FindNearest(region, site.given, snap, setting);
  if (nearest.points.empty()) {
    if (guess.broken_strict != nullptr) throw BreaksInequality(site.given, *guess.broken_strict);
    throw OffTheSet(site, guess,
                    guess.active.empty() ? nullptr : &region.conditions()[guess.active.front()]);
  }
  std::vector<Placement> placements;
  for (NearPoint& near : nearest.points) {
    if (near.edge && placements.empty())
      throw BreaksInequality(site.given, region.conditions()[*near.edge]);
    if (near.edge) throw TooCloseToTell(site);
    placements.push_back(Examined(
        region,
        {.point = near.point, .walls = std::move(near.walls), .is_proved = nearest.is_proved},
        setting.context));
  }
  Placement first = std::move(placements.front());
  first.rivals.assign(placements.begin() + 1, placements.end());
  return first;
}

}  // namespace

const Placement& PlaceIn(const Region& region, const Site& site, const SolverSetting& setting) {
  if (site.placement) return *site.placement;
  std::optional<Placement> unmoved = Unmoved(region, site.given);
  site.placement = std::make_shared<const Placement>(
      unmoved ? Examined(region, std::move(*unmoved), setting.context)
              : Moved(region, site, setting));
  return *site.placement;
}

void PlaceAll(const Region& region, std::span<const Site> sites, const SolverSetting& setting) {
  setting.context.ParallelFor(sites.size(),
                              [&](std::size_t i) { PlaceIn(region, sites[i], setting); });
}

Site MovedTo(const Region& region, const Site& site, const Context& context) {
  Placement placement = Examined(region, *site.placement, context);
  for (Placement& rival : placement.rivals) rival = Examined(region, rival, context);
  return {site.given, site.snap, std::make_shared<const Placement>(std::move(placement))};
}

Placement PlacementOf(const Region& region, const AlgebraicPointPtr& point,
                      const SolverSetting& setting) {
  return Examined(region,
                  {.point = point,
                   .walls = WallsThrough(region, AsParametrized(*point), setting),
                   .is_proved = false},
                  setting.context);
}

void RequireMet(const Condition& condition, const NamedPoint& point) {
  if (condition.Allows(SignAt(condition.value, point))) return;
  if (condition.relation != Relation::kEqual) throw BreaksInequality(point, condition);
  const std::string remedy =
      point.stated.empty() ? "correct the parametrization"
                           : "if it is approximate, write 'point " + point.name + " near (...)'";
  throw Error(ErrorKind::kBadInput, "POINT_OFF_THE_SET",
              point.Subject() + " does not satisfy the equation on line " +
                  std::to_string(condition.line) + "; " + remedy);
}

std::size_t CommonLabel(const Site& site, const Placement& placement,
                        const std::function<std::size_t(const Placement&)>& label) {
  const std::size_t first = label(placement);
  for (const Placement& rival : placement.rivals) {
    if (label(rival) != first) throw TooCloseToTell(site);
  }
  return first;
}

Region BoundaryAt(const Region& region, const Placement& placement) {
  return Stratum(region, placement.active, true);
}

PointPtr Interior(const Region& region, const Placement& placement, const Float& reach) {
  if (!placement.is_regular) return nullptr;
  if (placement.active.empty()) return placement.point;
  Polynomials active;
  Polynomials others;
  for (std::size_t i = 0; i < region.conditions().size(); ++i) {
    const Condition& condition = region.conditions()[i];
    if (condition.relation == Relation::kEqual) continue;
    (std::ranges::count(placement.active, i) > 0 ? active : others).push_back(condition.value);
  }
  return StepInward(region, *placement.point, active, others, reach);
}

bool AllVanishAt(const Placement& placement, const Polynomials& polynomials,
                 const SolverSetting& setting) {
  if (placement.unmoved) return IsZeroOfAll(*placement.unmoved, polynomials);
  const auto* exact = dynamic_cast<const ParametrizedPoint*>(placement.point.get());
  if (exact != nullptr) return AllVanishAt(*exact, polynomials, setting);
  throw Error(ErrorKind::kLimit, "PRECISION",
              "a named point is too near a wall or a singular point to be resolved; move it");
}

}  // namespace roadmap
