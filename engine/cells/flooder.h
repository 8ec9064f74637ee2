// The work behind a `Flood`.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "engine/cells/flood.h"
#include "engine/cells/joiner.h"

namespace roadmap::cells {

class Flooder {
 public:
  Flooder(std::shared_ptr<const Terrain> terrain, const std::vector<Range>& from,
          const std::vector<Range>& to, Context& context);
  Flooder(std::shared_ptr<const Terrain> terrain, const std::vector<Rational>& from,
          const std::vector<Rational>& to, Context& context);

  /// As those of `Flood`.
  Flood::Outcome Advance(std::uint64_t work);
  std::vector<std::size_t> BlockingLines() const { return blocking_lines_; }
  CellRoute Route() const;
  std::vector<std::vector<Interval>> Corridor() const;
  std::string Status() const;

 private:
  struct Terminal {
    std::vector<Range> ranges;
    std::vector<Rational> stated;
    std::optional<Point> inner;  ///< Joined to it by a segment.
  };

  bool CanJoin() const { return ends_[0].inner && ends_[1].inner; }
  /// Cuts until the inner point is in a solid leaf. Returns whether that has come to an end.
  bool Focus(Terminal& end);
  /// The leaves that are known to belong with an end.
  std::vector<Index> LeavesOf(const Terminal& end);
  std::vector<std::size_t> LinesAround(const std::vector<Index>& flood) const;
  void Round();

  Context& context_;
  Subdivision subdivision_;
  Joiner joiner_;
  std::array<Terminal, 2> ends_;
  Classes classes_;
  std::size_t contacts_known_ = 0;
  Flood::Outcome outcome_ = Flood::Outcome::kUnknown;
  std::vector<std::size_t> blocking_lines_;
};

}  // namespace roadmap::cells
