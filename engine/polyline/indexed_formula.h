// A formula made ready for questions about small boxes: among thousands of obstacles, it finds the
// few that are near.
//
// Space is halved again and again, and each part keeps the clauses that are undecided in it. The
// parts overlap by an eighth, so that a small box fits into a small part wherever it lies.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/formula/enclosures.h"
#include "engine/polyline/clause_list.h"
#include "engine/runtime/context.h"

namespace roadmap::polyline {

/// A box in doubles.
using Sides = std::vector<Interval>;

/// Threads may share it.
class IndexedFormula {
 public:
  struct Nearby {
    Clauses clauses;  ///< In the box, these hold just where the formula does.
    bool shrinks;     ///< A smaller box would have far fewer.
  };
  /// Atoms such as x - 1 >= 0 and 2 - 2*x > 0 are multiples of one function, their *seam*.
  struct Seam {
    std::uint32_t number = 0;  ///< 0 for an atom that shares none, or stands under no "or".
    int sign = 0;              ///< Of the multiple.
  };

  /// The formula must outlive this.
  IndexedFormula(const Formula& formula, const Context& context);

  const Formula& formula() const { return formula_; }
  std::size_t variables() const { return formula_.variables(); }
  /// Output i is atom i.
  const IntervalProgram& program() const { return program_; }
  /// They hold the set, and may be infinite.
  const Sides& bounds() const { return bounds_; }
  Clauses clauses() const { return clauses_; }
  Seam SeamOf(std::uint32_t atom) const { return seams_[atom]; }

  Nearby Near(std::span<const Interval> box) const;
  /// Sifts the clauses that are near, by plain intervals. It sets the box of `enclosures`.
  Truth SiftOver(std::span<const Interval> box, Enclosures& enclosures, ClauseList& left) const;

 private:
  struct Part {
    ClauseList clauses = {};
    Interval reach = {};      ///< Its side on the axis that its parent cuts.
    std::uint32_t child = 0;  ///< The first of two; 0 if there are none.
    std::uint32_t axis = 0;
    double cut = 0;
    double usual_size = 0;  ///< Of the lists of the smallest parts in it.
  };

  void FindSeams();
  void Divide(const Context& context);

  const Formula& formula_;
  IntervalProgram program_;
  Sides bounds_;
  Sides reach_;  ///< Of the first part.
  ClauseList clauses_;
  std::vector<Seam> seams_;
  std::vector<Part> parts_;
};

}  // namespace roadmap::polyline
