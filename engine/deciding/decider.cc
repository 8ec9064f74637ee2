#include "engine/deciding/decider.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "engine/arithmetic/decimal.h"
#include "engine/deciding/exact_search.h"
#include "engine/deciding/guesser.h"
#include "engine/deciding/pruning.h"
#include "engine/deciding/rounding.h"
#include "engine/polyline/formula_point.h"

namespace roadmap::deciding {
namespace {

using cylinders::Budget;
using cylinders::Tower;
using Points = std::vector<Coordinates>;

constexpr double kFirstRoundEffort = 0.008;
constexpr double kRoundGrowth = 4;
/// The exact search has the rest of a round.
constexpr double kGuessingShare = 0.25;
constexpr double kPruningShare = 0.1;
/// For each variable and operation, what a proof by enclosures is charged.
constexpr double kPlacingCost = 3000;
/// With more, a set is cluttered, and even a guess costs as much as cells do.
constexpr std::size_t kMostAtomsInPassing = 400;

Printed RoundedTo(const std::vector<Rational>& point, slong digits) {
  Printed printed;
  for (const Rational& x : point) {
    Decimal decimal = RoundToDecimal(x, digits);
    printed.text.push_back(std::move(decimal.text));
    printed.values.push_back(std::move(decimal.value));
  }
  return printed;
}

Rational LargestGap(const std::vector<Rational>& a, const std::vector<Rational>& b) {
  Rational gap;
  for (std::size_t i = 0; i < a.size(); ++i) gap = std::max(gap, Abs(a[i] - b[i]));
  return gap;
}

class Decider {
 public:
  Decider(const Formula& formula, const Axes& axes, Goal goal, const SolverSetting& setting)
      : formula_(formula),
        axes_(axes),
        goal_(goal),
        context_(setting.context),
        guesser_(formula, setting.random.Fork(0xdec1de)) {}

  std::optional<Points> Run(double effort, bool stops_at_a_guess) {
    for (double round = kFirstRoundEffort; effort > 0; round *= kRoundGrowth) {
      // A last round that is shorter than the one before would only repeat it.
      if (effort < 2 * round) round = effort;
      effort -= round;
      if (goal_ == Goal::kOnePoint || !has_guess_) {
        const auto point = WithinEffort(kGuessingShare * round, context_, [&](Budget& budget) {
          return GuessedPoint(!stops_at_a_guess && goal_ == Goal::kOnePoint, round, budget);
        });
        if (point && *point) return Points{**point};
      }
      if (has_guess_ && stops_at_a_guess) return std::nullopt;
      if (!has_guess_ && Prunes(kPruningShare * round)) return Points();
      if (!Translate(round)) continue;
      if (!exact_) exact_.emplace(*translation_, goal_);
      if (const auto towers =
              exact_->Advance((1 - kGuessingShare - kPruningShare) * round, context_))
        return TextsOf(*towers);
    }
    return std::nullopt;
  }

 private:
  bool Prunes(double effort) {
    if (is_pruning_stuck_) return false;
    if (!pruner_) pruner_.emplace(formula_);
    const std::optional<bool> is_empty =
        WithinEffort(effort, context_, [&](Budget& budget) { return pruner_->Advance(budget); });
    is_pruning_stuck_ = is_empty == false;
    return is_empty == true;
  }

  bool Translate(double effort) {
    if (is_translated_) return translation_.has_value();
    is_translated_ = WithinEffort(effort, context_, [&](Budget& budget) {
                       translation_ = reduction::Translate(formula_, axes_, budget);
                       return true;
                     }).has_value();
    return translation_.has_value();
  }

  /// Guesses until the budget is spent. Unless a proof is wanted, it stops at the first guess.
  std::optional<Coordinates> GuessedPoint(bool wants_proof, double round, Budget& budget) {
    for (;;) {
      const std::optional<Guess> guess = guesser_.Try(budget);
      if (!guess) continue;
      has_guess_ = true;
      if (!wants_proof) return std::nullopt;
      if (auto point = guess->is_tight ? Pinned(*guess, round, budget) : Placed(*guess, budget))
        return point;
    }
  }

  /// The guess in few digits if that is in the set, or else the set's point that is nearest to it.
  std::optional<Coordinates> Placed(const Guess& guess, Budget& budget) {
    if (!indexed_) indexed_.emplace(formula_, context_);
    polyline::Magnifier magnifier(*indexed_);
    std::vector<Rational> point;
    for (std::size_t i = 0; i < guess.point.size(); ++i) {
      const double x = guess.point[i];
      point.push_back(
          Float(formula_.wraps[i] ? std::atan2(std::sin(x), std::cos(x)) : x).ToRational());
    }
    const WorkingPrecision precision(256);
    for (const slong digits : {1, 2, 3, 6, 9}) {
      Printed printed = RoundedTo(point, digits);
      if (magnifier.Contains(printed.values)) return std::move(printed.text);
    }
    try {
      const Site site = SiteOf("guess", RoundedTo(point, 17).text, axes_);
      return PlaceOnFormula(*indexed_, axes_, site, context_).text;
    } catch (const Error& error) {
      if (error.kind() != ErrorKind::kBadInput && error.kind() != ErrorKind::kUnsupported) throw;
    }
    budget.Charge(kPlacingCost * static_cast<double>(formula_.expressions.size() * point.size()));
    return std::nullopt;
  }

  /// With some variables held at short decimals, the exact search has little left to find.
  std::optional<Coordinates> Pinned(const Guess& guess, double round, Budget& budget) {
    std::optional<reduction::Translation> pinned =
        reduction::Translate(guesser_.Pin(guess, budget), axes_, budget);
    if (!pinned) return Placed(guess, budget);
    ExactSearch search(*pinned, Goal::kOnePoint);
    const auto towers = search.Advance(kGuessingShare * round, context_);
    if (towers && !towers->empty()) return TextsOf(*towers).front();
    budget.Charge((towers ? 0.05 : 0.5) * 1e9 * kGuessingShare * round);
    return std::nullopt;
  }

  /// Points that agree to many digits get so many more that each text is far nearest to its own.
  Points TextsOf(const std::vector<Tower>& towers) {
    Budget budget(kInfinity, context_);
    std::map<Coordinates, Indices> clusters;
    std::vector<Coordinates> keys;
    for (std::size_t k = 0; k < towers.size(); ++k) {
      keys.push_back(RoundedTo(OnAxes(towers[k], axes_, 64, budget).middle, 12).text);
      clusters[keys.back()].push_back(k);
    }
    Rounder rounder(formula_);
    Points points;
    for (std::size_t k = 0; k < towers.size(); ++k) {
      budget.Charge(100'000);
      const auto at = [&](std::size_t which) {
        return OnAxes(towers[which], axes_, WorkingPrecision::Bits(), budget);
      };
      const auto is_apart = [&](const Printed& printed) {
        return std::ranges::all_of(clusters[keys[k]], [&](std::size_t other) {
          return other == k || 4 * LargestGap(printed.values, at(k).middle) <=
                                   LargestGap(printed.values, at(other).middle);
        });
      };
      std::optional<Printed> printed = rounder.Round([&](slong) { return at(k); }, is_apart);
      if (!printed) throw NotPrintable();
      points.push_back(std::move(printed->text));
    }
    return points;
  }

  const Formula& formula_;
  const Axes& axes_;
  Goal goal_;
  Context& context_;
  Guesser guesser_;
  bool has_guess_ = false;
  std::optional<polyline::IndexedFormula> indexed_;
  std::optional<Pruner> pruner_;
  bool is_pruning_stuck_ = false;
  bool is_translated_ = false;
  std::optional<reduction::Translation> translation_;
  std::optional<ExactSearch> exact_;
};

}  // namespace

std::optional<Points> FindPoints(const Formula& formula, const Axes& axes, Goal goal, double effort,
                                 const SolverSetting& setting) {
  return Decider(formula, axes, goal, setting).Run(effort, false);
}

bool IsProvedEmpty(const Formula& formula, const Axes& axes, double effort,
                   const SolverSetting& setting) {
  if (formula.atoms.size() > kMostAtomsInPassing) return false;
  const std::optional<Points> points =
      Decider(formula, axes, Goal::kOnePoint, setting).Run(effort, true);
  return points && points->empty();
}

}  // namespace roadmap::deciding
