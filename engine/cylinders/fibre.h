// The *fibre* over a tower is the line of the next variable. Its *marks* are the numbers on it that
// have come up so far, roots and samples, each kept once and in order.
#pragma once

#include <deque>
#include <map>
#include <vector>

#include "engine/cylinders/table.h"
#include "engine/cylinders/tower.h"

namespace roadmap::cylinders {

struct Mark {
  NumberPtr number;
  std::size_t rank = 0;  ///< How many marks are below it. It grows as marks are added.
};

class Fibre {
 public:
  struct Roots {
    /// If the tower annuls the polynomial, they are those of its first derivative in lexicographic
    /// order that it does not, as Lazard's method asks.
    bool is_annulled = false;
    std::vector<const Mark*> marks = {};
  };

  /// The table and the budget must outlive this.
  Fibre(const Table& table, Tower base, std::size_t variable, Budget& budget)
      : table_(table), base_(std::move(base)), variable_(variable), budget_(budget) {}

  const Tower& base() const { return base_; }
  std::size_t variable() const { return variable_; }

  const Roots& RootsOf(Id id);
  /// Null if they have not been asked for.
  const Roots* KnownRootsOf(Id id) const;
  /// A new mark at a short decimal between the two, where null stands for infinity.
  const Mark* MarkBetween(const Mark* low, const Mark* high);

 private:
  const Mark* Add(NumberPtr number);
  Rational DecimalBetween(const Mark* low, const Mark* high);

  const Table& table_;
  Tower base_;
  std::size_t variable_;
  Budget& budget_;
  std::deque<Mark> marks_;
  std::vector<Mark*> sorted_;
  std::map<Id, Roots> roots_;
};

/// The one with the fewest digits, and then the least in size. @pre low < high.
Rational ShortDecimalIn(const Rational& low, const Rational& high);

}  // namespace roadmap::cylinders
