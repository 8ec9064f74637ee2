// Points of a claim, or the proof that it has none, in exact arithmetic: its variables are peeled
// off, each independent part of the base is settled by linear programming or by a covering, and
// the points are lifted again.
#pragma once

#include <optional>
#include <vector>

#include "engine/cylinders/covering.h"
#include "engine/reduction/peeling.h"

namespace roadmap::deciding {

using cylinders::Goal;

class ExactSearch {
 public:
  /// The translation must outlive this, and only its table changes.
  ExactSearch(reduction::Translation& translation, Goal goal)
      : translation_(translation), goal_(goal) {}

  /// Goes on for about so many seconds of counted work, and keeps what it has finished. The points
  /// are none just if the set is empty.
  std::optional<std::vector<cylinders::Tower>> Advance(double effort, Context& context);

 private:
  struct Part {
    reduction::ClaimPart part;
    bool is_relaxed = false;  ///< Linear programming has had its turn.
    std::optional<std::vector<cylinders::Tower>> points = {};
  };

  void Relax(Part& part, cylinders::Budget& budget);
  void Work(Part& part, double effort, Context& context);
  std::vector<cylinders::Tower> Lifted(cylinders::Budget& budget);

  reduction::Translation& translation_;
  Goal goal_;
  std::optional<reduction::Peeled> peeled_;
  std::vector<Part> parts_;
};

/// The result of `work(budget)`, or nothing if the effort does not suffice.
template <class Work>
auto WithinEffort(double effort, Context& context, Work work)
    -> std::optional<decltype(work(std::declval<cylinders::Budget&>()))> {
  cylinders::Budget budget(effort, context);
  try {
    return work(budget);
  } catch (const cylinders::OutOfWork&) {
    return std::nullopt;
  }
}

}  // namespace roadmap::deciding
