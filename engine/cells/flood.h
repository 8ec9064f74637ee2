// Whether two points of a set are connected, without a count.
//
// Space is cut into boxes, and a *flood* spreads from one point through those that are not proved
// to miss the set. If it never meets the other point, there is no path. Boxes are cut further only
// where the flood leaks, so a small pocket about either point is cheap, in an unbounded set too.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "engine/cells/cell_route.h"
#include "engine/formula/formula.h"
#include "engine/formula/interval.h"
#include "engine/formula/range.h"
#include "engine/runtime/context.h"

namespace roadmap {

namespace cells {
class Flooder;
}

class Flood {
 public:
  enum class Outcome : std::uint8_t { kUnknown, kApart, kJoined };

  /// The formula may have equations, but then the outcome is seldom kJoined, and nor is it for an
  /// end on the boundary that is not given exactly. The context must outlive this.
  /// @pre Each holds a point of the set. They should be as narrow as doubles allow, or narrower.
  Flood(const Formula& formula, const std::vector<Range>& from, const std::vector<Range>& to,
        Context& context);
  /// For rational ends, which may lie on the boundary.
  Flood(const Formula& formula, const std::vector<Rational>& from, const std::vector<Rational>& to,
        Context& context);
  ~Flood();

  /// Goes on for about `work` more boxes, of about a microsecond each.
  /// @throws Error of kind kLimit if no work would be enough. Its message, and that of a timeout or
  /// of the memory limit, ends with `Status`.
  Outcome Advance(std::uint64_t work);

  /// After kApart: lines whose constraints alone part the points, in increasing order.
  std::vector<std::size_t> BlockingLines() const;
  /// After kJoined. An end that was given by ranges is replaced by their middle, from which the
  /// segment to any point in them lies in the set.
  CellRoute Route() const;
  /// While the outcome is unknown: the likeliest chain of touching boxes from one to the other.
  std::vector<std::vector<Interval>> Corridor() const;
  /// Where the flood leaks, as a clause.
  std::string Status() const;

 private:
  std::unique_ptr<cells::Flooder> flooder_;
};

}  // namespace roadmap
