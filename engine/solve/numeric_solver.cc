#include "engine/solve/numeric_solver.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <sstream>

#include "engine/solve/certified_point.h"

namespace roadmap {
namespace {

/// Up to here the exact route takes about a millisecond.
constexpr double kFewSolutions = 32;
constexpr double kMaxPaths = 1 << 22;
/// Up to here the paths are followed before the count, which they may make needless.
constexpr double kMaxPathsOnTrust = 1 << 13;
/// Monodromy alone follows about this many paths for each solution.
constexpr double kLoopsToComplete = 20;

/// Which coordinates are zero, or may be.
using Pattern = std::vector<bool>;

/// In paths. The exact route needs about N·log N primes at N² each; the constant is measured.
double ExactCost(std::size_t count) {
  const auto n = static_cast<double>(count);
  return n * n * n / 1000 + 2 * n;
}

/// Whether the equations have two thirds of the variables each, on average. Only such a system is
/// likely to have as many solutions as its start system.
bool IsDense(const TermLists& system) {
  std::size_t used = 0;
  for (const std::vector<Term>& terms : system) {
    for (std::size_t i = 0; i < system.size(); ++i)
      used += std::ranges::any_of(terms, [&](const Term& t) { return t.exponents[i] > 0; }) ? 1 : 0;
  }
  return 3 * used >= 2 * system.size() * system.size();
}

/// Whether all solutions that may vanish on `tested` do. They do if they are as many as the
/// solutions of the system with those coordinates set to zero.
bool AllVanish(const Pattern& tested, const std::vector<Pattern>& patterns, const System& system,
               const SolverSetting& setting) {
  Polynomials zeros;
  for (std::size_t i = 0; i < tested.size(); ++i) {
    if (tested[i]) zeros.push_back(Polynomial::Variable(i));
  }
  const std::size_t candidates = std::ranges::count_if(patterns, [&](const Pattern& pattern) {
    return std::ranges::equal(tested, pattern, std::less_equal());
  });
  return CountSolutions(system.With(zeros), setting) == candidates;
}

/// No box can show that a coordinate is exactly zero, so that is settled by counting.
std::optional<RealSolutions> WithExactZeros(RealSolutions solutions, const System& system,
                                            const SolverSetting& setting) {
  const std::vector<IsolatedRoot>& roots = solutions.roots->set.roots();
  std::vector<Pattern> patterns(roots.size());
  const Pattern none(system.unknowns);
  const auto find_patterns = [&](bool of_real) {
    setting.context.ParallelFor(roots.size(), [&](std::size_t i) {
      if (roots[i].is_real != of_real) return;
      patterns[i] = MayBeZero(*solutions.roots, roots[i], system.unknowns);
    });
  };
  find_patterns(true);
  std::set<Pattern> tests(patterns.begin(), patterns.end());
  tests.erase(none);
  tests.erase(Pattern());
  if (!tests.empty()) {
    find_patterns(false);
    solutions.is_proved = false;
  }
  if (tests.size() > system.unknowns) {
    tests.clear();
    for (std::size_t i = 0; i < system.unknowns; ++i) {
      Pattern single = none;
      single[i] = true;
      tests.insert(single);
    }
  }
  for (const Pattern& tested : tests) {
    if (!AllVanish(tested, patterns, system, setting)) return std::nullopt;
  }
  slong bits = 0;
  for (const Polynomial& equation : system.equations) bits = std::max(bits, equation.Bits());
  const slong height = std::min<slong>(std::ssize(roots), 64) * (bits + 4);
  for (std::size_t i = 0; i < roots.size(); ++i) {
    if (!roots[i].is_real) continue;
    solutions.real.push_back(
        std::make_shared<CertifiedPoint>(solutions.roots, i, patterns[i], height));
  }
  return solutions;
}

void RequireFewSolutions(double predicted, const Context& context) {
  if (predicted <= static_cast<double>(context.limits().solutions)) return;
  std::ostringstream message;
  message << "a system is predicted to have up to " << predicted << " solutions, past the limit of "
          << context.limits().solutions << "; lower the degree or the number of variables";
  throw Error(ErrorKind::kLimit, "TOO_MANY_SOLUTIONS", message.str());
}

/// No effort finds a multiple solution, so this is asked before effort rises.
bool HasMultipleSolution(const System& system, const SolverSetting& setting) {
  Random random = setting.random;
  std::vector<std::int64_t> form(system.unknowns);
  for (std::int64_t& coefficient : form) coefficient = random.NonZero(1 << 20);
  return !TracedSystem(system, form, setting).all_simple();
}

}  // namespace

std::optional<RealSolutions> SolveNumerically(const System& system, const SolverSetting& setting,
                                              const CertifiedRoots* sibling) {
  const System square = system.CoverOrEquations();
  if (!square.IsSquare()) return std::nullopt;
  const std::size_t size = square.equations.size();
  const bool may_decline = setting.route == Route::kCheapest;
  const TermLists terms = TermsOf(square.equations, size);
  const double bezout = TotalDegreeStart(terms).paths;
  const bool is_within_limit = bezout <= static_cast<double>(setting.context.limits().solutions);
  if (is_within_limit &&
      (setting.route == Route::kExact || (may_decline && bezout <= kFewSolutions)))
    return std::nullopt;
  if (sibling != nullptr && sibling->shifts.size() != size) sibling = nullptr;
  RootSearch search(terms, system.unknowns, sibling, setting);
  const StartSystem start = CheapestStart(search.balanced(), setting.context);
  RequireFewSolutions(start.paths, setting.context);
  if (setting.route == Route::kExact || start.paths > kMaxPaths ||
      (may_decline && start.paths <= kFewSolutions))
    return std::nullopt;

  const auto result = [&](bool is_proved) {
    return WithExactZeros({search.size(), {}, true, is_proved, search.found()}, system, setting);
  };
  const bool on_trust = sibling == nullptr && system.cover.empty() && start.is_conclusive &&
                        start.paths > 0 && start.paths <= kMaxPathsOnTrust &&
                        (start.paths == bezout || IsDense(terms));
  if (on_trust) {
    search.FollowStart(start, Effort::kQuick);
    if (static_cast<double>(search.size()) == start.paths) return result(true);
  }
  const std::optional<std::size_t> count = CountSolutions(system, setting);
  if (!count) return std::nullopt;
  if (*count == 0) return RealSolutions{};
  if (may_decline && !on_trust && sibling == nullptr &&
      std::min(start.cost, kLoopsToComplete * static_cast<double>(*count)) > ExactCost(*count)) {
    return std::nullopt;
  }
  if (sibling != nullptr) search.FollowSibling();
  if (!on_trust && search.size() < *count &&
      start.cost > kLoopsToComplete * static_cast<double>(*count)) {
    search.Seed();
    search.Complete(*count, Effort::kQuick);
  }
  if (!on_trust && search.size() < *count) search.FollowStart(start, Effort::kQuick);
  search.Complete(*count, Effort::kQuick);
  if (search.size() < *count && HasMultipleSolution(system, setting)) return std::nullopt;
  for (const auto& [effort, slowdown] : {std::pair{Effort::kCareful, 3}, {Effort::kPrecise, 40}}) {
    if (search.size() >= *count || (may_decline && slowdown * start.cost > ExactCost(*count)))
      break;
    search.FollowStart(start, effort);
    search.Complete(*count, effort);
  }
  return search.size() == *count ? result(false) : std::nullopt;
}

}  // namespace roadmap
