// What is left of a formula in a cell. Of 2,000 discs only those near it are left, and a cell's
// children start from those.
#pragma once

#include <functional>
#include <vector>

#include "engine/formula/enclosures.h"
#include "engine/subdivision/tree.h"

namespace roadmap::cells {

/// Bounds on the height over a cell.
struct Height {
  double low;
  double high;
  double around;  ///< A lower bound that also holds just beyond the cell's faces.

  bool is_inside() const { return low > 0; }
  bool is_outside() const { return high < 0; }
};

enum class Keep : std::uint8_t {
  kMembership,  ///< What is left holds at the same points of the cell.
  kHeight,      ///< It also has the same height there, where that is not negative.
};

/// One for each thread.
class Sieve {
 public:
  /// Sharper bounds on a surface, for a part of the box that the caller knows.
  using Sharper = std::function<Interval(std::uint32_t surface)>;

  explicit Sieve(const Terrain& terrain) : terrain_(terrain), enclosures_(terrain.program()) {}

  /// All other members work on the widened box of these sides.
  void SetBox(std::span<const Side> sides);

  /// Replaces `left` by what is left of `clauses` in the cell, which lies in the box. With
  /// `sharper`, the cell's literals are taken as true; else only the whole box can be inside.
  Height Sift(const Cell& cell, Tokens clauses, Keep keep, std::vector<Token>& left,
              const Sharper* sharper = nullptr);
  /// After a cell was found outside: an atom of the clause that fails, or kNoIndex.
  Index blame() const { return blame_; }

  /// Of the function that is positive where the literal holds.
  Interval Bounds(Literal literal);
  void AppendGradient(Literal literal, std::vector<Interval>& gradients);

  /// Bounds on the sum of two literals' functions, with the positive weight that cancels most of
  /// their gradients. Where it is negative at most one holds. Unbounded if there is no such weight.
  Interval Combination(Literal a, Literal b);
  /// Whether no point of the box satisfies one literal and is a limit of points of the other.
  bool AreApart(Literal a, Literal b);
  /// Whether the literals of two touching cells show that no path goes from one to the other.
  /// `seam` is the axis on which they touch across the seam, or -1. It sets the box.
  bool AreParted(const Cell& a, const Cell& b, int seam);

  const Terrain& terrain() const { return terrain_; }
  Enclosures& enclosures() { return enclosures_; }

 private:
  struct Part {
    std::size_t begin;
    double bound;
  };

  Height OfAtom(Token atom);
  Height OfClause(Tokens clause);
  Height OfAll(Tokens parts);
  Height OfAny(Tokens parts);
  /// Drops the parts from `first` on whose bound exceeds `most`. Returns how many are left.
  std::size_t DropAbove(std::size_t first, double most);

  const Terrain& terrain_;
  Enclosures enclosures_;
  std::vector<Interval> box_;
  Index blame_ = kNoIndex;

  // The state of one pass.
  const Cell* cell_ = nullptr;
  const Sharper* sharper_ = nullptr;
  std::vector<Token>* left_ = nullptr;
  Keep keep_ = Keep::kMembership;
  bool is_centred_ = false;
  bool wants_centred_ = false;
  std::size_t kept_ = 0;
  std::vector<Part> parts_;
  std::vector<Token> first_pass_;
  std::vector<Side> common_;
};

/// Whether the clause holds in all of the cell by its faces alone.
bool HoldsByFaces(const Terrain& terrain, const Cell& cell, Tokens clause);

/// Appends the literals of the clauses, but for those in a clause that holds by faces.
void AppendOpenLiterals(const Terrain& terrain, const Cell& cell, Tokens clauses,
                        std::vector<Literal>& literals);

}  // namespace roadmap::cells
