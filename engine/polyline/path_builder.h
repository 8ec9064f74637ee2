// Paths between two points of a formula's set, from the first polyline to the printed points.
//
// The corners are decimals, and the points between them lie exactly on the segments. So whatever
// the step, the polyline through the printed points is the very curve that was proved.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "engine/cells/cell_route.h"
#include "engine/method/method.h"
#include "engine/polyline/formula_point.h"
#include "engine/polyline/tree_search.h"

namespace roadmap::polyline {

/// For one thread.
class PathBuilder {
 public:
  /// The formula and the setting must outlive this.
  PathBuilder(const IndexedFormula& indexed, std::array<FormulaPoint, 2> ends,
              std::optional<Rational> step, const SolverSetting& setting);

  const FormulaPoint& end(std::size_t which) const { return ends_[which]; }
  /// Whether both ends are decimals in the inside of the set, or a proved step from it.
  bool CanSearch() const { return inner_[0] && inner_[1]; }
  /// In about nanoseconds, counted.
  std::uint64_t work() const { return search_ ? search_->work() : prover_.work(); }

  /// The straight segment, the short way round each angle that wraps, if it is proved.
  std::optional<FactorPath> Straight();
  /// Takes up the search for about so much more work. After a quick success it tries other ways
  /// round the obstacles, and keeps the shortest. @pre CanSearch().
  std::optional<FactorPath> Search(std::uint64_t more);
  /// A route from end to end, shortened.
  FactorPath Along(const CellRoute& route);
  FactorPath Blocked(std::vector<std::size_t> lines) const;

 private:
  /// The end itself if doubles can tell that it is in the set, or else a point a proved step
  /// inward.
  std::optional<Corner> InnerOf(const FormulaPoint& point);
  /// From the start's inner point, and with a last segment that is not proved, to a whole path.
  std::optional<Polyline> Completed(Polyline line);
  /// Puts the goal, with the whole turns of the last corner, in that corner's place.
  bool Arrive(Polyline& line);
  /// `is_in_set` says whether the segments are.
  FactorPath Printed(const Polyline& line, bool is_in_set);

  const IndexedFormula& indexed_;
  std::array<FormulaPoint, 2> ends_;
  std::optional<Rational> step_;
  const SolverSetting& setting_;
  Magnifier magnifier_;
  SegmentProver prover_;
  double distance_ = 0;
  std::array<std::optional<Corner>, 2> inner_;
  std::optional<TreeSearch> search_;
};

}  // namespace roadmap::polyline
