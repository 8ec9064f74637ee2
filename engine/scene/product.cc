#include "engine/scene/product.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <string>
#include <utility>

#include "engine/method/path_figures.h"
#include "engine/scene/choice.h"
#include "engine/scene/facts.h"
#include "engine/scene/structure_turns.h"

namespace roadmap {
namespace {

constexpr std::size_t kMaxComponents = 1'000'000;

Certainty CertaintyIf(bool is_proved) {
  return is_proved ? Certainty::kProved : Certainty::kMonteCarlo;
}

/// Of mixed methods the answer names the one that takes the most general sets.
std::ptrdiff_t Precedence(Method method) {
  constexpr std::array kOrder = {Method::kStructure, Method::kCells, Method::kDescent,
                                 Method::kRoadmap, Method::kGluing};
  return std::ranges::find(kOrder, method) - kOrder.begin();
}

bool Separates(const std::optional<FactorPath>& path) { return path && path->points.empty(); }

}  // namespace

std::vector<Site> Product::SitesIn(std::size_t factor, std::span<const Site> sites) const {
  std::vector<Site> parts;
  for (const Site& site : sites) {
    const auto same =
        std::ranges::find_if(given_, [&](const Site& known) { return &known == &site; });
    parts.push_back(same != given_.end() ? solved_through_[factor][same - given_.begin()]
                                         : set_.factors[factor]->PartOf(site));
  }
  return parts;
}

void Product::Scatter(std::size_t factor, const Coordinates& part, Coordinates& whole) const {
  whole.resize(set_.axes.size());
  for (std::size_t i = 0; i < part.size(); ++i) whole[set_.factors[factor]->kept()[i]] = part[i];
}

LabelsAnswer Product::Assemble(std::span<const Site> sites, const Matrix<PlacedPart>& parts) const {
  LabelsAnswer answer;
  answer.points.resize(sites.size());
  bool is_proved = true;
  for (std::size_t i = 0; i < sites.size(); ++i) {
    PlacedPoint& point = answer.points[i];
    Box moves;
    for (std::size_t f = 0; f < parts.size(); ++f) {
      const PlacedPart& part = parts[f][i];
      Scatter(f, part.coordinates, point.coordinates);
      if (solved_[f])
        point.component = point.component * solved_[f]->census().samples.size() + part.component;
      moves.push_back(part.moved);
      is_proved = is_proved && part.is_proved;
    }
    const Ball moved = Distance(moves, Box(moves.size()), moves.size());
    RequireWithinSnap(sites[i], moved);
    point.name = sites[i].given.name;
    point.moved = DistanceText(moved);
  }
  answer.certainty = CertaintyIf(is_proved);
  return answer;
}

ComponentsAnswer Product::Solve(Method method, const SolveRequest& request,
                                const SolverSetting& setting) {
  for (std::size_t f = 0; f < solved_.size(); ++f)
    solved_through_.push_back(SitesIn(f, request.sites));
  given_ = request.sites;
  if (method == Method::kAuto) {
    if (auto early = SolveIfEmpty(set_, request, setting); !early.empty()) {
      solved_ = std::move(early);
      return Describe(request.sites, setting);
    }
  }
  setting.context.ParallelFor(solved_.size(), [&](std::size_t f) {
    SolveRequest own = request;
    own.sites = solved_through_[f];
    solved_[f] = SolveFactor(*set_.factors[f], method, own, setting);
  });
  return Describe(request.sites, setting);
}

void Product::Load(WordReader& in, Context& context) {
  bool has_unsolved = false;
  bool has_empty = false;
  for (std::size_t f = 0; f < solved_.size(); ++f) {
    solved_[f] = LoadUnsolved(*set_.factors[f], in);
    has_unsolved = has_unsolved || solved_[f] != nullptr;
    if (solved_[f]) continue;
    solved_[f] = LoadFactor(*set_.factors[f], in, context);
    has_empty = has_empty || solved_[f]->census().samples.empty();
  }
  in.Require(has_empty || !has_unsolved, "a factor is unsolved, though none is empty");
}

std::vector<FactorPoints> Product::SamplesOfFactors() const {
  std::vector<FactorPoints> factors;
  for (std::size_t f = 0; f < solved_.size(); ++f)
    factors.push_back({set_.factors[f]->kept(), solved_[f]->census().samples});
  if (CountCombinations(factors) <= kMaxComponents) return factors;
  throw Error(ErrorKind::kLimit, "TOO_MANY_COMPONENTS",
              "the set has more components than the limit of " + std::to_string(kMaxComponents) +
                  "; ask about its independent groups of variables one at a time");
}

ComponentsAnswer Product::Describe(std::span<const Site> sites,
                                   const SolverSetting& setting) const {
  ComponentsAnswer answer;
  answer.samples = Combinations(SamplesOfFactors(), set_.axes.size());
  answer.method = solved_.front()->method();
  bool has_euler = true;
  for (const auto& solved : solved_) {
    const Census& census = solved->census();
    if (Precedence(solved->method()) > Precedence(answer.method)) answer.method = solved->method();
    has_euler = has_euler && census.euler_characteristics.size() == census.samples.size();
    std::ranges::copy(census.tree, std::back_inserter(answer.tree));
  }
  if (has_euler) answer.euler_characteristics = {1};
  for (std::size_t f = 0; has_euler && f < solved_.size(); ++f) {
    std::vector<std::int64_t> products;
    for (const std::int64_t before : answer.euler_characteristics) {
      for (const std::int64_t own : solved_[f]->census().euler_characteristics)
        products.push_back(before * own);
    }
    answer.euler_characteristics = std::move(products);
  }
  if (!answer.samples.empty()) answer.facts = {{.dimension = 0, .is_bounded = true}};
  for (std::size_t f = 0; !answer.samples.empty() && f < solved_.size(); ++f) {
    answer.facts =
        FactsOfProduct(answer.facts, FactsOf(*set_.factors[f], *solved_[f], setting.context));
  }
  LabelsAnswer labels = Label(sites, setting);
  answer.points = std::move(labels.points);
  answer.certainty = labels.certainty;
  return answer;
}

LabelsAnswer Product::Label(std::span<const Site> sites, const SolverSetting& setting) const {
  Matrix<PlacedPart> parts(solved_.size());
  setting.context.ParallelFor(solved_.size(), [&](std::size_t f) {
    parts[f] = LabelAll(*set_.factors[f], *solved_[f], SitesIn(f, sites), setting);
  });
  LabelsAnswer answer = Assemble(sites, parts);
  for (const auto& solved : solved_) {
    if (!solved->census().is_proved) answer.certainty = Certainty::kMonteCarlo;
  }
  return answer;
}

/// All factors move at once, each at most one point at a time and in step with its own length.
std::vector<Coordinates> Product::Interleave(const std::vector<FactorPath>& paths) const {
  if (paths.size() == 1) return paths.front().points;
  Matrix<double> fractions;
  std::vector<Coordinates> points(1);
  for (std::size_t f = 0; f < paths.size(); ++f) {
    fractions.push_back(FractionsOfLength(paths[f].points));
    Scatter(f, paths[f].points.front(), points.front());
  }
  for (Indices at(paths.size());;) {
    double next = 2;
    for (std::size_t f = 0; f < paths.size(); ++f) {
      if (at[f] + 1 < fractions[f].size()) next = std::min(next, fractions[f][at[f] + 1]);
    }
    if (next == 2) return points;
    points.push_back(points.back());
    for (std::size_t f = 0; f < paths.size(); ++f) {
      const std::vector<double>& own = fractions[f];
      if (at[f] + 1 == own.size() || (own[at[f]] + own[at[f] + 1]) / 2 > next) continue;
      Scatter(f, paths[f].points[++at[f]], points.back());
    }
  }
}

void Product::AddFigures(const std::vector<FactorPath>& paths, PathAnswer& answer,
                         const Context& context) const {
  answer.length = LengthText(answer.path);
  if (set_.conditions && std::ranges::none_of(paths, [](const FactorPath& path) {
        return path.clearances.has_value();
      })) {
    answer.clearances = Clearances(*set_.conditions, set_.axes, answer.path);
    return;
  }
  for (std::size_t f = 0; f < paths.size(); ++f) {
    const Factor& factor = *set_.factors[f];
    std::ranges::copy(paths[f].clearances ? *paths[f].clearances
                                          : Clearances(factor.region(context).conditions(),
                                                       factor.axes(), paths[f].points),
                      std::back_inserter(answer.clearances));
  }
  std::ranges::stable_sort(answer.clearances, {}, &PathAnswer::Clearance::line);
}

PathAnswer Product::PathBy(const PathFinder& quickly, const PathFinder& slowly, Method method,
                           const PathRequest& request, const SolverSetting& setting) const {
  const std::size_t count = set_.factors.size();
  std::optional<Rational> step = request.step;
  if (step) step = *step * 16 / static_cast<slong>(std::ceil(std::sqrt(count) * 16));
  Matrix<Site> ends;
  for (std::size_t f = 0; f < count; ++f) ends.push_back(SitesIn(f, request.ends));
  std::vector<std::optional<FactorPath>> found(count);
  setting.context.ParallelFor(count,
                              [&](std::size_t f) { found[f] = quickly(f, {ends[f], step}); });
  Matrix<PlacedPart> parts(count);
  PathAnswer answer;
  for (std::size_t f = 0; f < count; ++f) {
    if (!found[f] && std::ranges::none_of(found, Separates))
      found[f] = slowly(f, {ends[f], step, true});
    for (std::size_t i = 0; i < 2; ++i)
      parts[f].push_back(found[f] ? found[f]->ends[i]
                                  : PlaceOnFactor(*set_.factors[f], method, ends[f][i], setting));
    if (found[f]) std::ranges::copy(found[f]->tree, std::back_inserter(answer.tree));
  }
  LabelsAnswer placed = Assemble(request.ends, parts);
  const bool are_ends_proved = placed.certainty == Certainty::kProved;
  answer.points = std::move(placed.points);
  const auto apart = std::ranges::find_if(found, Separates);
  answer.points[0].component = 0;
  answer.points[1].component = apart == found.end() ? 0 : 1;
  if (apart != found.end()) {
    answer.certainty = CertaintyIf(are_ends_proved && (*apart)->is_proved);
    answer.blocking_lines = (*apart)->blocking_lines;
    return answer;
  }
  std::vector<FactorPath> paths;
  for (std::optional<FactorPath>& path : found) paths.push_back(std::move(*path));
  answer.certainty =
      CertaintyIf(are_ends_proved && std::ranges::all_of(paths, &FactorPath::is_proved));
  answer.segments_are_proved = std::ranges::all_of(paths, &FactorPath::segments_are_proved);
  answer.connectivity = Connectivity::kConnected;
  answer.path = Interleave(paths);
  AddFigures(paths, answer, setting.context);
  return answer;
}

PathAnswer Product::SolvePath(Method method, RecursionShape shape, const PathRequest& request,
                              const SolverSetting& setting) const {
  const PathFinder at_once = [&](std::size_t f, const PathQuestion& question) {
    return JoinAtOnce(*set_.factors[f], method, question, setting);
  };
  const PathFinder by_solving = [&](std::size_t f, const PathQuestion& question) {
    const Factor& factor = *set_.factors[f];
    return JoinEnds(factor, *SolveFactor(factor, method, {question.ends, shape}, setting), question,
                    setting);
  };
  return PathBy(at_once, by_solving, method, request, setting);
}

PathAnswer Product::Path(const PathRequest& request, const SolverSetting& setting) const {
  const PathFinder join = [&](std::size_t f, const PathQuestion& question) {
    return JoinEnds(*set_.factors[f], *solved_[f], question, setting);
  };
  return PathBy(join, join, Method::kAuto, request, setting);
}

Drawing Product::Draw(std::span<const Site> sites, const SolverSetting& setting) const {
  return solved_.front()->Draw(SitesIn(0, sites), setting);
}

void Product::Save(WordWriter& out, const SolverSetting& setting) const {
  for (const auto& solved : solved_) solved->Save(out, setting);
}

Verification Product::Verify(const SolverSetting& setting) const {
  Verification report;
  report.components = static_cast<std::size_t>(CountCombinations(SamplesOfFactors()));
  for (const auto& solved : solved_) solved->Verify(report, setting);
  std::vector<std::string> claims;
  for (std::string& claim : report.not_rechecked) {
    if (std::ranges::count(claims, claim) == 0) claims.push_back(std::move(claim));
  }
  report.not_rechecked = std::move(claims);
  return report;
}

}  // namespace roadmap
