#include "engine/cylinders/covering.h"

#include <algorithm>
#include <deque>
#include <iterator>
#include <limits>
#include <map>
#include <optional>
#include <tuple>
#include <utility>

#include "engine/cylinders/projection.h"

namespace roadmap::cylinders {
namespace {

/// Keeping a sample is charged as if it took this long, which bounds their memory.
constexpr double kSampleCost = 50'000;

struct Settled : Span {
  std::vector<Tower> samples = {};
  bool holds_throughout = false;
};

/// What is known of one fibre.
struct Floor {
  Fibre fibre;
  std::deque<Settled> spans = {};
  const Mark* sample = nullptr;
  std::map<Id, int> signs = {};  ///< At the sample, of the polynomials that end with this variable.
};

/// The fewest spans that cover the fibre, or else the ends of a gap, which may be one mark.
struct Sweep {
  std::vector<Settled*> chosen = {};
  std::optional<std::pair<const Mark*, const Mark*>> gap = {};
};

/// Gaps that are intervals come first, since their samples are rational.
Sweep SweepOver(std::deque<Settled>& spans, bool skips_points) {
  std::vector<Settled*> sorted;
  for (Settled& span : spans) {
    if (!skips_points || !span.IsPoint()) sorted.push_back(&span);
  }
  std::ranges::stable_sort(sorted, {}, &Span::FirstPlace);
  Sweep sweep;
  const Mark* reached = nullptr;
  auto next = sorted.begin();
  for (std::size_t place = 0;;) {
    Settled* best = nullptr;
    for (; next != sorted.end() && (*next)->FirstPlace() <= place; ++next) {
      if ((*next)->LastPlace() >= (best == nullptr ? place : best->LastPlace() + 1)) best = *next;
      if (best != nullptr && best->high.mark == nullptr) break;
    }
    if (best == nullptr && place % 2 == 0) {
      sweep.gap = {reached, next == sorted.end() ? nullptr : (*next)->low.mark};
      return sweep;
    }
    if (best == nullptr) {
      if (!skips_points && !sweep.gap) sweep.gap = {reached, reached};
      ++place;
      continue;
    }
    sweep.chosen.push_back(best);
    if (best->high.mark == nullptr) return sweep;
    reached = best->high.mark;
    place = best->LastPlace() + 1;
  }
}

class Coverer {
 public:
  Coverer(const Claim& claim, const Tower& base, const Indices& order, Goal goal, Table& table,
          Budget& budget)
      : claim_(claim),
        order_(order),
        goal_(goal),
        table_(table),
        budget_(budget),
        tower_(base),
        skips_points_(IsStrict(claim)),
        heights_(table.variables()) {
    for (std::size_t k = 0; k < order.size(); ++k) heights_[order[k]] = k + 1;
    // A part of the claim is first looked at when its last variable has a number, or earlier if it
    // is no unit.
    parts_.resize(order.size() + 1);
    for (const Claim& part : Conjuncts(claim)) {
      std::set<std::size_t> heights;
      for (const Id id : PolynomialsOf(part)) heights.insert(HeightOf(id));
      for (const std::size_t height : heights) parts_[height].push_back(part);
    }
  }

  std::vector<Tower> Points() {
    Ids reason;
    if (const std::optional<bool> truth = TruthOf(claim_, reason))
      return *truth ? std::vector{Completed()} : std::vector<Tower>();
    const std::vector<Settled*> spans = CoverFibre(true);
    return found_ ? std::vector{*found_} : SamplesOf(spans);
  }

  std::vector<Shadow> Shadows() {
    skips_points_ = false;
    std::vector<Shadow> shadows;
    bool follows = false;
    for (const Settled* span : CoverFibre(true)) {
      const auto number = [](const Span::End& end) {
        return end.mark == nullptr ? nullptr : end.mark->number;
      };
      if (!span->samples.empty())
        shadows.push_back({number(span->low), number(span->high), span->samples.front(), follows});
      follows = !span->samples.empty();
    }
    return shadows;
  }

 private:
  /// How many variables of the order must have numbers before it has a sign.
  std::size_t HeightOf(Id id) const {
    std::size_t height = 0;
    for (const std::size_t i : table_.UsedBy(id)) height = std::max(height, heights_[i]);
    return height;
  }

  std::optional<int> SignOf(Id id) {
    const std::size_t height = HeightOf(id);
    if (height > floors_.size()) return std::nullopt;
    if (height == 0) return tower_.Sign(table_[id], budget_);
    Floor& floor = floors_[height - 1];
    if (const auto known = floor.signs.find(id); known != floor.signs.end()) return known->second;
    const Fibre::Roots* roots = floor.fibre.KnownRootsOf(id);
    const bool is_root = roots != nullptr && std::ranges::count(roots->marks, floor.sample) > 0;
    return floor.signs[id] = is_root ? 0 : tower_.Sign(table_[id], budget_);
  }

  /// Adds to `reason` polynomials whose signs settle the claim, if it is settled.
  std::optional<bool> TruthOf(const Claim& claim, Ids& reason) {
    budget_.Charge(100);
    if (claim.IsLiteral()) {
      std::optional<int> product = 1;
      for (const Id id : claim.factors) {
        const std::optional<int> sign = SignOf(id);
        if (sign == 0) {
          reason.push_back(id);
          return (claim.signs & kZero) != 0;
        }
        product = sign && product ? std::optional(*sign * *product) : std::nullopt;
      }
      if (!product) return std::nullopt;
      reason.insert(reason.end(), claim.factors.begin(), claim.factors.end());
      return (claim.signs & SignSetOf(*product)) != 0;
    }
    const bool decisive = claim.kind == Clause::Kind::kAny;
    std::optional<Ids> best;
    std::optional<Ids> all = Ids();
    for (const Claim& part : claim.parts) {
      Ids own;
      const std::optional<bool> truth = TruthOf(part, own);
      if (!truth) all.reset();
      if (truth && all) all->insert(all->end(), own.begin(), own.end());
      if (truth == decisive && (!best || WeightOf(own) < WeightOf(*best))) best = std::move(own);
    }
    if (!best && !all) return std::nullopt;
    std::ranges::copy(best ? *best : *all, std::back_inserter(reason));
    return best ? decisive : !decisive;
  }

  /// Light reasons have small projections.
  std::pair<std::size_t, std::size_t> WeightOf(const Ids& reason) const {
    std::pair<std::size_t, std::size_t> weight;
    for (const Id id : reason) {
      const std::size_t height = HeightOf(id);
      const slong degree = height == 0 ? 0 : table_.Degree(id, order_[height - 1]);
      weight = {std::max(weight.first, height), weight.second + degree * table_[id].TermCount()};
    }
    return weight;
  }

  /// An equation that must hold, and leaves finitely many points of the top fibre.
  std::optional<Id> Equation() {
    std::optional<Id> best;
    for (const Claim& part : parts_[floors_.size()]) {
      if (!part.IsUnit() || part.signs != kZero) continue;
      if (best && WeightOf({*best}) <= WeightOf(part.factors)) continue;
      if (!floors_.back().fibre.RootsOf(part.factors[0]).is_annulled) best = part.factors[0];
    }
    return best;
  }

  Tower Completed() const {
    Tower point = tower_;
    for (std::size_t k = floors_.size(); k < order_.size(); ++k) point.Push(order_[k], NumberOf(0));
    return point;
  }

  /// Spans in which the claim holds throughout, one after another, need only one sample.
  static std::vector<Tower> SamplesOf(const std::vector<Settled*>& spans) {
    std::vector<Tower> samples;
    bool is_poor = false;
    for (std::size_t k = 0; k < spans.size(); ++k) {
      const Settled& span = *spans[k];
      const bool goes_on = k > 0 && span.holds_throughout && spans[k - 1]->holds_throughout &&
                           span.FirstPlace() <= spans[k - 1]->LastPlace() + 1;
      if (goes_on && (!is_poor || span.IsPoint())) continue;
      if (goes_on) samples.pop_back();
      std::ranges::move(spans[k]->samples, std::back_inserter(samples));
      is_poor = span.IsPoint();
    }
    return samples;
  }

  /// Opens a floor, which the caller closes. `is_pinned` says that equations allow the variables
  /// below only finitely many values, so that no reason is needed for them.
  std::vector<Settled*> CoverFibre(bool is_pinned) {
    floors_.push_back({Fibre(table_, tower_, order_[floors_.size()], budget_)});
    Floor& floor = floors_.back();
    const std::optional<Id> equation = Equation();
    if (equation) {
      std::vector<const Mark*> roots = floor.fibre.RootsOf(*equation).marks;
      std::ranges::sort(roots, {}, &Mark::rank);
      roots.push_back(nullptr);
      const Mark* last = nullptr;
      for (const Mark* root : roots)
        floor.spans.push_back(
            {{{std::exchange(last, root), *equation}, {root, *equation}, {*equation}}});
    }
    while (!found_) {
      budget_.Charge(2000 + 100 * static_cast<double>(floor.spans.size()));
      Sweep sweep = SweepOver(floor.spans, skips_points_);
      if (!sweep.gap) return std::move(sweep.chosen);
      const auto [low, high] = *sweep.gap;
      floor.sample = low != nullptr && low == high ? low : floor.fibre.MarkBetween(low, high);
      floor.signs.clear();
      tower_.Push(floor.fibre.variable(), floor.sample->number);
      Settle(floor, equation, is_pinned && equation);
      tower_.Pop();
    }
    return {};
  }

  /// Adds spans that hold the top floor's sample.
  void Settle(Floor& floor, std::optional<Id> equation, bool is_pinned) {
    const auto add = [&](Ids reason) -> Settled& {
      std::ranges::sort(reason);
      reason.erase(std::unique(reason.begin(), reason.end()), reason.end());
      floor.spans.push_back({SpanAround(floor.sample, reason, equation, table_, floor.fibre)});
      return floor.spans.back();
    };
    // Each part that fails gives a span, and the sweep keeps the widest. At a root of an equation
    // all are the same point, and it keeps the first.
    std::vector<Ids> reasons;
    for (const Claim& part : parts_[floors_.size()]) {
      if (Ids reason; TruthOf(part, reason) == false) reasons.push_back(std::move(reason));
    }
    std::ranges::stable_sort(reasons, {}, [&](const Ids& reason) { return WeightOf(reason); });
    for (Ids& reason : reasons) add(std::move(reason));
    if (!reasons.empty()) return;

    if (Ids reason; TruthOf(claim_, reason) == true) {
      if (goal_ == Goal::kOnePoint) {
        found_ = Completed();
        return;
      }
      budget_.Charge(kSampleCost);
      Settled& span = add(std::move(reason));
      span.samples = {Completed()};
      span.holds_throughout = true;
      return;
    }
    const std::vector<Settled*> above = CoverFibre(is_pinned);
    Ids reason;
    if (!is_pinned && !found_)
      reason = Project({above.begin(), above.end()}, table_, floors_.back().fibre, budget_);
    std::vector<Tower> samples = SamplesOf(above);
    floors_.pop_back();
    if (!found_) add(std::move(reason)).samples = std::move(samples);
  }

  const Claim& claim_;
  const Indices& order_;
  Goal goal_;
  Table& table_;
  Budget& budget_;
  Tower tower_;
  bool skips_points_;
  Indices heights_;      ///< For each variable, its place in the order from 1, or else 0.
  Matrix<Claim> parts_;  ///< For each height, the parts of the claim that change there.
  std::deque<Floor> floors_;
  std::optional<Tower> found_;
};

}  // namespace

std::vector<Tower> Cover(const Claim& claim, const Tower& base, const Indices& order, Goal goal,
                         Table& table, Budget& budget) {
  return Coverer(claim, base, order, goal, table, budget).Points();
}

std::vector<Shadow> ShadowsOf(const Claim& claim, const Indices& order, Table& table,
                              Budget& budget) {
  if (claim.IsFalse()) return {};
  return Coverer(claim, Tower(table.variables()), order, Goal::kEveryComponent, table, budget)
      .Shadows();
}

}  // namespace roadmap::cylinders
