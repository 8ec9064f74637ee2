// The components of a set without equations, by certified subdivision (docs/cells.md). No prime is
// used, so every answer is proved.
//
//     const Cells cells = CountCells(formula, context);
//     const std::optional<std::size_t> component = cells.Label({Range(1), Range(2)});
//
// Points are in the formula's coordinates. An angle that wraps may have any number of turns.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/cells/cell_route.h"
#include "engine/formula/formula.h"
#include "engine/formula/interval.h"
#include "engine/formula/range.h"
#include "engine/runtime/context.h"

namespace roadmap {

class WordReader;
struct WordWriter;

namespace cells {
class Atlas;
class Counter;
}  // namespace cells

/// A finished count. It is cheap to copy, needs the formula no longer, and threads may share it.
class Cells {
 public:
  /// A box of the subdivision, for pictures.
  struct Patch {
    std::vector<Interval> box;  ///< It may be unbounded.
    std::size_t component = 0;
    bool is_inside = false;  ///< Else the set's boundary may cross it.
  };

  explicit Cells(std::shared_ptr<const cells::Atlas> atlas) : atlas_(std::move(atlas)) {}
  /// Reads what `Save` wrote for the same formula, and trusts it; `CheckCells` does not.
  /// @throws Error of kind kBadInput if the words are malformed.
  static Cells Load(const Formula& formula, WordReader& words, Context& context);
  void Save(WordWriter& words) const;

  std::size_t components() const;
  std::size_t boxes() const;
  /// A point of the component, with few digits, well inside it if it has an inside.
  CellPoint Sample(std::size_t component) const;

  /// The component of a point, at the working precision. Nothing if the enclosure is too wide to
  /// tell, which takes a point within rounding of two components.
  /// @pre The ranges hold a point of the set.
  std::optional<std::size_t> Label(const std::vector<Range>& point) const;

  /// @pre Both are points of one component.
  /// @throws Error of kind kLimit if doubles cannot resolve the way from one of them.
  CellRoute Route(const std::vector<Rational>& from, const std::vector<Rational>& to,
                  const Context& context) const;

  /// Boxes that together hold the set.
  std::vector<Patch> Patches() const;

  const cells::Atlas& atlas() const { return *atlas_; }

 private:
  std::shared_ptr<const cells::Atlas> atlas_;
};

/// A count that can be taken up again. Work is counted in boxes, of about a microsecond each.
class CellCounter {
 public:
  /// The context must outlive this.
  /// @throws Error of kind kUnsupported if there are too many variables.
  CellCounter(const Formula& formula, Context& context);
  ~CellCounter();

  /// Goes on for about `work` more. Nothing if that was not enough. The result does not depend on
  /// the number of threads.
  /// @throws Error of kind kLimit if no work would be enough. Its message, and that of a timeout or
  /// of the memory limit, ends with `Status`.
  std::optional<Cells> Advance(std::uint64_t work);

  /// The bounds on the count that are proved so far, and where the trouble is, as a clause.
  std::string Status() const;

 private:
  std::unique_ptr<cells::Counter> counter_;
};

/// Advances to the end. The set may be unbounded if its boundary is bounded, or parallel to the
/// axes far out. Of equations, only those that fix one variable can be settled.
Cells CountCells(const Formula& formula, Context& context);

}  // namespace roadmap
