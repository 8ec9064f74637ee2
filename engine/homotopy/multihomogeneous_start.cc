#include "engine/homotopy/multihomogeneous_start.h"

#include <algorithm>
#include <utility>

namespace roadmap {
namespace {

/// Products of forms take longer to evaluate and to follow than x^d - 1.
constexpr double kCostOfAPath = 1.6;
constexpr std::size_t kMaxGroups = 4;
constexpr std::size_t kMaxStates = 20'000;
/// A path costs about as much as this many terms looked at.
constexpr double kTermsInAPath = 2000;

/// A start solution gives each equation to a group, each group getting as many as it has variables,
/// and picks one of that equation's forms in that group.
class Grouping {
 public:
  /// `labels` holds each variable's group.
  Grouping(const TermLists& system, const Indices& labels) : size_(system.size()) {
    groups_.resize(std::ranges::max(labels) + 1);
    for (std::size_t i = 0; i < size_; ++i) groups_[labels[i]].push_back(i);
    std::erase(groups_, Indices{});
    for (const std::vector<Term>& terms : system) {
      Indices& row = degrees_.emplace_back();
      for (const Indices& group : groups_) row.push_back(DegreeIn(terms, group));
    }
    std::size_t states = 1;
    for (const Indices& group : groups_) {
      strides_.push_back(std::exchange(states, states * (group.size() + 1)));
    }
    if (states > kMaxStates) return;
    completions_.resize(states);
    completions_[0] = 1;
    for (std::size_t state = 1; state < states; ++state) {
      std::size_t left = 0;
      for (std::size_t g = 0; g < groups_.size(); ++g) left += Room(state, g);
      for (std::size_t g = 0; g < groups_.size(); ++g) {
        if (Room(state, g) == 0) continue;
        completions_[state] +=
            static_cast<double>(degrees_[left - 1][g]) * completions_[state - strides_[g]];
      }
    }
  }

  double paths() const { return completions_.empty() ? HUGE_VAL : completions_.back(); }

  std::vector<PathPoint> Find(const MonomialProgram& target, const Tracker& tracker,
                              Random& random) const {
    Matrix<LinearProduct> factors(size_);
    for (std::size_t i = 0; i < size_; ++i) {
      for (std::size_t g = 0; g < groups_.size(); ++g) {
        factors[i].push_back(RandomProduct(degrees_[i][g], groups_[g], size_, random));
      }
    }
    std::vector<PathPoint> starts(static_cast<std::size_t>(paths()));
    tracker.context.ParallelFor(starts.size(),
                                [&](std::size_t i) { starts[i] = StartPoint(i, factors); });
    const CircuitSystem start = [&](Circuit& circuit) {
      std::vector<Jet> equations;
      for (const std::vector<LinearProduct>& row : factors) {
        LinearProduct all;
        for (const LinearProduct& some : row) all.insert(all.end(), some.begin(), some.end());
        equations.push_back(InCircuit(all, circuit));
      }
      return equations;
    };
    return tracker.Track(StraightLine(start, AsCircuit(target), random), starts);
  }

 private:
  /// A state says how many more equations each group needs.
  std::size_t Room(std::size_t state, std::size_t g) const {
    return state / strides_[g] % (groups_[g].size() + 1);
  }

  PathPoint StartPoint(std::size_t index, const Matrix<LinearProduct>& factors) const {
    Matrix<const ComplexForm*> chosen(groups_.size());
    std::size_t state = completions_.size() - 1;
    for (std::size_t i = size_; i-- > 0;) {
      for (std::size_t g = 0;; ++g) {
        if (Room(state, g) == 0 || degrees_[i][g] == 0) continue;
        const auto each = static_cast<std::size_t>(completions_[state - strides_[g]]);
        if (index < each * degrees_[i][g]) {
          chosen[g].push_back(&factors[i][g][index / each]);
          index %= each;
          state -= strides_[g];
          break;
        }
        index -= each * degrees_[i][g];
      }
    }
    PathPoint point(size_);
    for (std::size_t g = 0; g < groups_.size(); ++g) SolveForms(chosen[g], groups_[g], point);
    return point;
  }

  std::size_t size_;
  std::vector<Indices> groups_;
  Matrix<std::size_t> degrees_;  ///< By equation and group.
  Indices strides_;
  std::vector<double> completions_;  ///< By state: the choices for the first equations.
};

StartSystem StartOn(const Grouping& grouping) {
  return {grouping.paths(), kCostOfAPath * grouping.paths(),
          std::bind_front(&Grouping::Find, grouping)};
}

}  // namespace

StartSystem MultihomogeneousStart(const TermLists& system, double cost_to_beat,
                                  const Context& context) {
  double work_of_a_trial = 0;
  for (const std::vector<Term>& terms : system) work_of_a_trial += terms.size() + 50;
  double work = 0;
  Indices labels(system.size());
  Grouping best(system, labels);
  for (bool has_improved = true; has_improved;) {
    has_improved = false;
    const Indices before = labels;
    for (std::size_t move = 0; move < before.size() * kMaxGroups; ++move) {
      context.Checkpoint();
      Indices moved = before;
      moved[move / kMaxGroups] = move % kMaxGroups;
      if (moved == before || move % kMaxGroups > std::ranges::max(before) + 1) continue;
      work += work_of_a_trial / kTermsInAPath;
      if (work * 10 > std::min({cost_to_beat, best.paths(), 1e5})) break;
      if (Grouping other(system, moved); other.paths() < best.paths()) {
        best = std::move(other);
        labels = moved;
        has_improved = true;
      }
    }
  }
  return StartOn(best);
}

StartSystem ColumnDegreeStart(const TermLists& system, const Indices& multipliers) {
  Indices labels(system.size());
  for (const std::size_t variable : multipliers) labels[variable] = 1;
  return StartOn(Grouping(system, labels));
}

}  // namespace roadmap
