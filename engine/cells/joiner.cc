#include "engine/cells/joiner.h"

#include "engine/runtime/unfinished.h"

namespace roadmap::cells {

Joiner::Joiner(Subdivision& subdivision, Keep keep, Context& context)
    : refiner(subdivision, keep, context),
      sieve(*subdivision.terrain),
      subdivision_(subdivision),
      bridges_(subdivision, sieve),
      spreader_(subdivision.tree, sieve, context) {}

Joiner::Outcome Joiner::Try(const std::vector<Index>& seeds,
                            const std::function<bool(Index)>& is_foreign, Classes* classes) {
  const Tree& tree = subdivision_.tree;
  std::vector<Index> doubtful;
  chain.clear();
  Spreader::Result result = spreader_.From(seeds, is_foreign, [&](const std::vector<Index>& found) {
    if (chain.empty()) chain = found;
    const std::vector<Index> rest =
        classes ? bridges_.Span(found, *classes, subdivision_.links) : found;
    doubtful.insert(doubtful.end(), rest.begin(), rest.end());
    return rest.empty();
  });
  reached = std::move(result.reached);
  refiner.work += reached.size();
  if (result.was_stopped) return Outcome::kJoined;
  if (result.leaks.empty()) return Outcome::kClosed;
  doubtful.insert(doubtful.end(), result.leaks.begin(), result.leaks.end());
  if (std::ranges::all_of(doubtful, [&](Index leaf) { return tree[leaf].is_solid(); })) {
    unbridged_ = doubtful[0];
  }
  const int levels = std::min<int>(tree.terrain->variables(), 3);
  return refiner.Refine(std::move(doubtful), levels) ? Outcome::kRefined : Outcome::kWaiting;
}

std::optional<Error> Joiner::Obstacle() const {
  const std::optional<Index> leaf = refiner.stuck() ? refiner.stuck() : unbridged_;
  if (!leaf) return std::nullopt;
  const Cell cell = subdivision_.tree.CellOf(*leaf);
  if (std::ranges::any_of(cell.sides, [](const Side& side) {
        return std::max(side.low, -side.high) > 0x1p40 && side.Width() > 1;
      })) {
    return Error(ErrorKind::kLimit, "UNBOUNDED",
                 "undecided by cells, since the set's boundary was not proved to be bounded; bound "
                 "the variables, or choose another method");
  }
  return Error(ErrorKind::kLimit, "UNSETTLED",
               "undecided by cells, since boundaries touch along a curve or to a high order, or "
               "come nearer than doubles can resolve; move them apart, or choose another method");
}

void WithStatus(const std::function<void()>& action, const std::function<std::string()>& status) {
  try {
    action();
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::kLimit && error.kind() != ErrorKind::kTimeout) throw;
    throw Unfinished(error, status());
  }
}

}  // namespace roadmap::cells
