#include "engine/scene/turns.h"

#include <algorithm>

#include "engine/scene/forecast.h"

namespace roadmap {
namespace {

/// Past this, with more than a few walls, no set has been seen to finish in minutes.
constexpr double kHopelessLoad = 1e6;
constexpr std::size_t kFewWalls = 3;
/// With few walls, or only ≠, structure often makes algebra quick, and the walls often cross where
/// subdivision cannot settle them. Its effort is then about a fiftieth of algebra's, and otherwise
/// about a half.
constexpr double kSmallEffortForLoad = 2e-6;
constexpr double kLargeEffortForLoad = 1e-4;
constexpr std::size_t kMostAxesToTrySubdivision = 4;
/// For a formula that algebra would first have to take apart.
constexpr double kLeastEffortOnAFormula = 0.3;
/// Gluing costs several descents, and subdivision proves what it settles of touching boundaries.
constexpr double kEffortGrowth = 8;
constexpr double kLeastEffortBeforeGluing = 0.02;
/// On a region that algebra has refused, whose refusal stands if this fails.
constexpr double kLastEffort = 3;
/// A search for a path that finds none in this time has to wait for the count.
constexpr double kLeastPathEffort = 0.02;
constexpr double kPathEffortInManyAxes = 5;

struct Outlook {
  Forecast forecast;
  bool is_structured = false;
  bool is_hopeless = false;
  double first_effort = 0;  ///< Subdivision's, before algebra; 0 for none.
};

Outlook OutlookFor(const Factor& factor) {
  Outlook outlook{ForecastFor(*factor.formula())};
  const Forecast& forecast = outlook.forecast;
  const double load = forecast.Load();
  outlook.is_structured = forecast.inequalities - forecast.removed <= kFewWalls;
  outlook.is_hopeless = load > kHopelessLoad && !outlook.is_structured;
  if (load > kLightLoad && !outlook.is_structured)
    outlook.first_effort = load * kLargeEffortForLoad;
  if (load > kLightLoad && outlook.is_structured &&
      factor.axes().size() <= kMostAxesToTrySubdivision)
    outlook.first_effort = std::min(load * kSmallEffortForLoad, 1e3);
  if (!factor.is_region())
    outlook.first_effort = std::max(outlook.first_effort, kLeastEffortOnAFormula);
  return outlook;
}

void AddTurns(std::vector<Turn>& turns, const std::vector<Turn>& candidates, bool subdivide,
              std::optional<double> effort = std::nullopt) {
  for (const Turn& candidate : candidates) {
    if (candidate.subdivides() == subdivide)
      turns.push_back({candidate.name, candidate.method, effort});
  }
}

bool HasOneKind(const std::vector<Turn>& candidates) {
  return std::ranges::all_of(candidates, &Turn::subdivides) ||
         std::ranges::none_of(candidates, &Turn::subdivides);
}

/// Where no subdivision applies, algebra is tried however hopeless it looks.
std::vector<Turn> SubdivisionFirst(const std::vector<Turn>& candidates) {
  std::vector<Turn> turns;
  AddTurns(turns, candidates, true);
  AddTurns(turns, candidates, false);
  return turns;
}

}  // namespace

std::vector<Turn> TurnsToSolve(const Factor& factor, const std::vector<Turn>& candidates) {
  if (HasOneKind(candidates)) return candidates;
  const Outlook outlook = OutlookFor(factor);
  if (outlook.is_hopeless) return SubdivisionFirst(candidates);
  std::vector<Turn> turns;
  if (outlook.first_effort > 0) AddTurns(turns, candidates, true, outlook.first_effort);
  for (const Turn& candidate : candidates) {
    if (candidate.name == Method::kGluing && outlook.forecast.inequalities > 0) {
      AddTurns(
          turns, candidates, true,
          std::clamp(kEffortGrowth * outlook.first_effort, kLeastEffortBeforeGluing, kLastEffort));
    }
    if (!candidate.subdivides()) turns.push_back(candidate);
  }
  AddTurns(turns, candidates, true, factor.is_region() ? std::optional(kLastEffort) : std::nullopt);
  return turns;
}

std::vector<Turn> TurnsToJoinAtOnce(const Factor& factor, const std::vector<Turn>& candidates) {
  if (HasOneKind(candidates)) return candidates;
  const Outlook outlook = OutlookFor(factor);
  std::vector<Turn> turns;
  if (outlook.is_hopeless) {
    AddTurns(turns, candidates, true);
    return turns;
  }
  // In an open set, a search proves the straight segments themselves.
  const bool is_open = outlook.forecast.equations == 0;
  double effort = std::max(outlook.first_effort, is_open ? kLeastPathEffort : 0);
  if (is_open && outlook.forecast.removed == 0 && factor.axes().size() > kMostAxesToTrySubdivision)
    effort = std::max(effort, kPathEffortInManyAxes);
  const bool algebra_first = !is_open && outlook.is_structured && factor.is_region();
  if (algebra_first) AddTurns(turns, candidates, false);
  if (effort > 0) AddTurns(turns, candidates, true, effort);
  if (!algebra_first) AddTurns(turns, candidates, false);
  return turns;
}

}  // namespace roadmap
