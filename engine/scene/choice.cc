#include "engine/scene/choice.h"

#include <algorithm>
#include <utility>

#include "engine/cells_method/cells_method.h"
#include "engine/charts/charts_method.h"
#include "engine/cones/cone_method.h"
#include "engine/descent/descent_method.h"
#include "engine/geometry/faces.h"
#include "engine/gluing/gluing_method.h"
#include "engine/gluing/squares.h"
#include "engine/lowering/lowering.h"
#include "engine/recursion/recursion_method.h"
#include "engine/scene/structure_turns.h"
#include "engine/scene/turns.h"
#include "engine/structure/structure_method.h"
#include "engine/unions/union_method.h"

namespace roadmap {
namespace {

/// In fewer, gluing is quick too, and gives the dimension and shorter paths.
constexpr std::size_t kLeastAxesOfACone = 5;

/// The method of unions, whose pieces are solved by the `wanted` method.
template <Method wanted>
const FactorMethod* UnionsBy() {
  static const std::unique_ptr<const FactorMethod> method = UnionMethod(
      {[](const Factor& piece, const SolveRequest& request, const SolverSetting& setting) {
         return SolveFactor(piece, wanted, request, setting);
       },
       LoadFactor,
       [](const Factor& piece, const Site& site, const SolverSetting& setting) {
         return PlaceOnFactor(piece, wanted, site, setting);
       },
       [](const Factor& piece, const PathQuestion& question, const SolverSetting& setting) {
         return JoinAtOnce(piece, wanted, question, setting);
       },
       [](const Factor& piece, const SolvedFactor& solved, const Site& site,
          const SolverSetting& setting) {
         return LabelAll(piece, solved, {&site, 1}, setting).front();
       },
       JoinEnds});
  return method.get();
}

/// With a bounded effort, since subdivision never ends on some sets.
std::optional<FactorPath> JoinByCells(const Factor& factor, const PathQuestion& question,
                                      const SolverSetting& setting) {
  constexpr double kEffort = 1;
  try {
    const FactorMethod& method = HasEquation(*factor.formula()) ? ChartsMethod() : CellsMethod();
    return method.JoinAtOnce(factor, question, kEffort, setting);
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::kUnsupported && error.kind() != ErrorKind::kLimit) throw;
    return std::nullopt;
  }
}

/// The method of structure. Any method may solve the base of its layers.
const FactorMethod& Structure() {
  static const std::unique_ptr<const FactorMethod> method = StructureMethod(
      {.solve =
           [](const Factor& base, const SolverSetting& setting) {
             return SolveFactor(base, HasPlainStructure(base) ? Method::kStructure : Method::kAuto,
                                {}, setting);
           },
       .load = LoadFactor,
       .label = LabelAll,
       .join = JoinEnds,
       .join_otherwise = JoinByCells,
       .is_worthwhile = IsBaseWorthwhile});
  return *method;
}

/// Those that may serve, apart from structure unless it is wanted.
/// @throws Error of kind kUnsupported if there is none.
std::vector<Turn> Candidates(const Factor& factor, Method wanted) {
  std::vector<Turn> entries;
  if (factor.is_region()) {
    entries.push_back({Method::kDescent, &DescentMethod()});
    entries.push_back({Method::kGluing, &GluingMethod()});
    entries.push_back({Method::kRoadmap, &RecursionMethod()});
  } else if (wanted == Method::kAuto) {
    entries.push_back({wanted, UnionsBy<Method::kAuto>()});
  } else {
    entries.push_back({Method::kDescent, UnionsBy<Method::kDescent>()});
    entries.push_back({Method::kRoadmap, UnionsBy<Method::kRoadmap>()});
    entries.push_back({Method::kGluing, UnionsBy<Method::kGluing>()});
  }
  if (factor.formula() != nullptr && HasEquation(*factor.formula()))
    entries.push_back({Method::kCells, &ChartsMethod()});
  if (factor.formula() != nullptr) entries.push_back({Method::kCells, &CellsMethod()});
  if (factor.formula() != nullptr && wanted == Method::kStructure)
    entries.push_back({wanted, &Structure()});
  std::erase_if(entries,
                [&](const Turn& entry) { return wanted != Method::kAuto && wanted != entry.name; });
  if (!entries.empty()) return entries;
  throw Error(ErrorKind::kUnsupported, "NO_FORMULA",
              "this method needs the constraints as they were written, and takes no rank "
              "condition; leave out --method");
}

/// Whether another method may succeed after this error.
bool LeavesRoomForAnother(const Error& error, const Turn& turn, const Factor& factor) {
  if (error.kind() == ErrorKind::kUnsupported || error.kind() == ErrorKind::kLimit) return true;
  if (turn.name == Method::kStructure) return false;
  // On a region, algebra places a point exactly, and so has the last word on it.
  return error.kind() == ErrorKind::kBadInput && turn.effort && factor.is_region();
}

/// Gluing takes all that the recursion does, and is the faster. Descent would take longer to refuse
/// a sum of squares, or surplus equations, than gluing does to solve them.
bool IsLeftToGluing(const Turn& turn, const Factor& factor, const SolverSetting& setting) {
  return turn.method == &RecursionMethod() ||
         (turn.method == &DescentMethod() &&
          (EquationsUnderSquares(factor, setting.context) ||
           HasSurplusEquations(factor.region(setting.context), setting)));
}

bool IsSemiAlgebraic(const Factor& factor, const Context& context) {
  try {
    Lower(*factor.formula(), factor.axes(), context);
  } catch (const Error& error) {
    return error.reason() != "NOT_ALGEBRAIC";
  }
  return true;
}

/// `ask` of the factor, solved anew through `sites`.
template <class Ask>
auto AskAfresh(const Factor& factor, Method first, std::span<const Site> sites,
               SolverSetting setting, const Ask& ask) {
  std::vector<Method> order = {first};
  for (const Turn& entry : Candidates(factor, Method::kAuto)) {
    if (!entry.subdivides()) order.push_back(entry.name);
  }
  // Here `auto` would choose structure again.
  if (first == Method::kStructure) std::ranges::replace(order, Method::kAuto, Method::kDescent);
  std::optional<UnluckyDraw> failure;
  for (const Method method : order) {
    setting.random = setting.random.Fork(1);
    try {
      return ask(*SolveFactor(factor, method, {sites}, setting), setting);
    } catch (const UnluckyDraw& unlucky) {
      failure = unlucky;
    } catch (const Error& error) {
      if (!failure || error.kind() != ErrorKind::kUnsupported) throw;
    }
  }
  throw UnluckyDraw(*failure);
}

/// The samples go through the new solution too, to carry their numbers over.
std::vector<PlacedPart> LabelAfresh(const Factor& factor, const SolvedFactor& solved,
                                    std::vector<Site> sites, const SolverSetting& setting) {
  const std::size_t asked = sites.size();
  for (const Coordinates& sample : solved.census().samples)
    sites.push_back(SiteOf("sample", sample, factor.axes()));
  std::vector<PlacedPart> parts =
      AskAfresh(factor, solved.method(), sites, setting,
                [&](const SolvedFactor& again, const SolverSetting& own) {
                  std::vector<PlacedPart> labels(sites.size());
                  own.context.ParallelFor(
                      sites.size(), [&](std::size_t i) { labels[i] = again.Label(sites[i], own); });
                  for (PlacedPart& part : labels)
                    part.is_proved = part.is_proved && again.census().is_proved;
                  return labels;
                });
  const std::span samples = std::span(parts).subspan(asked);
  for (PlacedPart& part : std::span(parts).first(asked)) {
    WordReader::Require(std::ranges::count(samples, part.component, &PlacedPart::component) == 1,
                        "its samples do not tell its components apart");
    part.component =
        std::ranges::find(samples, part.component, &PlacedPart::component) - samples.begin();
  }
  parts.resize(asked);
  return parts;
}

}  // namespace

std::unique_ptr<SolvedFactor> SolveFactor(const Factor& factor, Method wanted,
                                          const SolveRequest& request,
                                          const SolverSetting& setting) {
  std::optional<Error> obstacle;
  std::optional<Error> by_algebra;
  std::optional<Error> by_subdivision;
  std::vector<Turn> turns = TurnsToSolve(factor, Candidates(factor, wanted));
  if (wanted == Method::kAuto)
    turns = WithStructureToSolve(std::move(turns), factor, Structure(), request.will_be_drawn);
  if (wanted == Method::kAuto && factor.axes().size() >= kLeastAxesOfACone &&
      !request.will_be_drawn && !request.effort) {
    const auto descent = std::ranges::find(turns, &DescentMethod(), &Turn::method);
    if (descent != turns.end()) turns.insert(descent, {Method::kStructure, &ConeMethod()});
  }
  for (const Turn& turn : turns) {
    if (request.effort && !turn.subdivides() && turn.name != Method::kStructure) return nullptr;
    // Subdivision goes first without a bound only where algebra has no hope.
    if (by_subdivision && !by_algebra && !turn.subdivides()) break;
    std::optional<Error>& failure = turn.subdivides() ? by_subdivision : by_algebra;
    try {
      if (wanted == Method::kAuto && IsLeftToGluing(turn, factor, setting)) continue;
      if (std::optional<Error> why = turn.method->Obstacle(factor, setting)) {
        if (!turn.subdivides() && !by_algebra) by_algebra = why;
        if (!obstacle) obstacle = std::move(why);
        continue;
      }
      SolveRequest own = request;
      own.effort = turn.effort;
      if (auto solved = turn.method->Solve(factor, own, setting)) return solved;
    } catch (const Error& error) {
      if (!LeavesRoomForAnother(error, turn, factor)) throw;
      if (!turn.effort) failure = error;
    }
  }
  // A method that tried knows more of the cause than one that saw at once that it does not apply.
  const Error& last = by_subdivision ? *by_subdivision
                      : by_algebra   ? *by_algebra
                                     : obstacle.value();
  // Gluing takes any semi-algebraic set, so nothing but its size can have been in the way.
  const bool is_too_large = wanted == Method::kAuto && last.kind() == ErrorKind::kUnsupported &&
                            (factor.is_region() || IsSemiAlgebraic(factor, setting.context));
  throw Error(is_too_large ? ErrorKind::kLimit : last.kind(), last.reason(), last.what());
}

std::unique_ptr<SolvedFactor> LoadFactor(const Factor& factor, WordReader& in, Context& context) {
  std::unique_ptr<SolvedFactor> solved;
  if (factor.formula() != nullptr) solved = Structure().Load(factor, in, context);
  if (!solved && factor.is_region()) solved = ConeMethod().Load(factor, in, context);
  for (const Turn& entry : Candidates(factor, Method::kAuto)) {
    if (!solved) solved = entry.method->Load(factor, in, context);
  }
  in.Require(solved != nullptr, "a factor names no method");
  return solved;
}

PlacedPart PlaceOnFactor(const Factor& factor, Method wanted, const Site& site,
                         const SolverSetting& setting) {
  const std::vector<Turn> turns = TurnsToSolve(factor, Candidates(factor, wanted));
  const FactorMethod& first = *turns.front().method;
  if (wanted != Method::kAuto || !DoesStructureGoFirst(factor))
    return first.Place(factor, site, setting);
  try {
    return Structure().Place(factor, site, setting);
  } catch (const UnluckyDraw&) {
    // The set is too singular there for enclosures.
    return first.Place(factor, site, setting);
  }
}

std::optional<FactorPath> JoinAtOnce(const Factor& factor, Method wanted,
                                     const PathQuestion& question, const SolverSetting& setting) {
  std::vector<Turn> turns = TurnsToJoinAtOnce(factor, Candidates(factor, wanted));
  if (wanted == Method::kAuto) turns = WithStructureToJoin(std::move(turns), factor, Structure());
  for (const Turn& turn : turns) {
    try {
      if (auto path = turn.method->JoinAtOnce(factor, question, turn.effort, setting)) return path;
    } catch (const Error& error) {
      if (!turn.effort || !LeavesRoomForAnother(error, turn, factor)) throw;
    }
  }
  return std::nullopt;
}

std::vector<PlacedPart> LabelAll(const Factor& factor, const SolvedFactor& solved,
                                 std::span<const Site> sites, const SolverSetting& setting) {
  std::vector<std::optional<PlacedPart>> found(sites.size());
  setting.context.ParallelFor(sites.size(), [&](std::size_t i) {
    try {
      found[i] = solved.Label(sites[i], setting);
    } catch (const UnluckyDraw&) {
      found[i].reset();
    }
  });
  std::vector<Site> missed;
  for (std::size_t i = 0; i < sites.size(); ++i) {
    if (!found[i]) missed.push_back(sites[i]);
  }
  std::vector<PlacedPart> again;
  if (!missed.empty()) again = LabelAfresh(factor, solved, std::move(missed), setting);
  std::vector<PlacedPart> parts;
  auto next = again.begin();
  for (std::optional<PlacedPart>& part : found) parts.push_back(std::move(part ? *part : *next++));
  return parts;
}

FactorPath JoinEnds(const Factor& factor, const SolvedFactor& solved, const PathQuestion& question,
                    const SolverSetting& setting) {
  try {
    return solved.Join(question, setting);
  } catch (const UnluckyDraw&) {
    return AskAfresh(factor, solved.method(), question.ends, setting,
                     [&](const SolvedFactor& again, const SolverSetting& own) {
                       return again.Join(question, own);
                     });
  }
}

}  // namespace roadmap
