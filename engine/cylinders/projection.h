// Why a covering of one fibre also covers the fibres near it.
//
// A *span* is a point or an open interval of a fibre, between consecutive roots of some
// polynomials. Over a connected cell on which the *projection* of those polynomials keeps its
// valuation, their roots are continuous and never cross. So the span sweeps out a connected cell on
// which they keep their valuations in turn, and with that their signs. The projection is Lazard's
// (McCallum, Parusiński and Paunescu, "Validity proof of Lazard's method for CAD construction"):
// discriminants, resultants, and leading and trailing coefficients. It needs no hypothesis. The
// trailing ones are left out where no polynomial is annulled (Brown and McCallum, "Enhancements to
// Lazard's method for cylindrical algebraic decomposition").
#pragma once

#include <optional>
#include <set>
#include <vector>

#include "engine/cylinders/fibre.h"

namespace roadmap::cylinders {

struct Span {
  struct End {
    const Mark* mark = nullptr;  ///< Null at infinity.
    Id id = 0;                   ///< A polynomial that has this root.
  };

  End low = {};
  End high = {};
  Ids own = {};    ///< The polynomials that read the fibre's variable.
  Ids below = {};  ///< The others.

  bool IsPoint() const { return low.mark != nullptr && low.mark == high.mark; }
  /// Mark k is at the place 2k + 1, and even places lie between marks. Both ends are included.
  std::size_t FirstPlace() const;
  std::size_t LastPlace() const;
};

/// The largest span that holds the mark. If `equation` is given, it must have a root there.
Span SpanAround(const Mark* sample, const Ids& polynomials, std::optional<Id> equation,
                const Table& table, Fibre& fibre);

/// For spans in order, each of which reaches the next.
Ids Project(const std::vector<const Span*>& spans, Table& table, Fibre& fibre, Budget& budget);

}  // namespace roadmap::cylinders
