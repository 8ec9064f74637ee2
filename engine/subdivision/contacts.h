// The points at which subdivision would never end, and the small balls that replace them.
//
// Two discs that touch leave no box about that point that is rising, inside or outside. A *contact*
// is such a point, known exactly, with a ball in which the set is a cone (contact/cone.h). If the
// point is in the set, the leaves in the ball count as one piece. If not, they are removed, and a
// rising direction in a leaf that meets the ball must also lead away from the point.
//
// Where the touching surfaces read only some variables, as when an arm's elbow touches a disc, the
// ball is a *tube* that is free in the others. Its centre must miss the set, and in each leaf that
// meets it all other surfaces must grow along a direction in the free variables: a large multiple
// of that, added to the cone's field, still pushes every path out of the tube.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "engine/contact/exact_point.h"
#include "engine/subdivision/sieve.h"

namespace roadmap::cells {

struct Contact {
  /// @pre The point is valid, and has a coordinate for each bit of `bound`.
  Contact(ExactPoint exact, std::uint32_t bound, std::size_t all_variables, double size);

  bool Binds(std::size_t variable) const { return (variables >> variable & 1) != 0; }
  bool IsTube() const { return point.coordinates.size() < centre.size(); }
  Interval SquaredDistance(std::span<const Interval> box) const;
  /// The first is sure, and the second holds unless the opposite is.
  bool Holds(std::span<const Interval> box) const;
  bool Meets(std::span<const Interval> box) const;
  /// Holds the ball.
  std::vector<Interval> Cube() const;

  ExactPoint point;
  std::uint32_t variables;
  double radius;
  std::vector<Interval> centre;  ///< Unbounded in the free variables.
  bool is_in_set = false;
  std::vector<std::size_t> lines;
};

class Contacts {
 public:
  /// Unless its cube meets that of another.
  bool Add(Contact contact);
  std::size_t size() const { return all_.size(); }
  const Contact& operator[](Index contact) const { return all_[contact]; }
  /// Those whose cubes meet the box.
  std::vector<Index> Near(std::span<const Interval> box) const;

 private:
  std::vector<Contact> all_;
  std::vector<std::vector<Interval>> cubes_;
  std::multimap<double, Index> by_first_side_;  ///< By its lower end.
  std::vector<Index> free_in_first_;
  double widest_ = 0;
};

/// A proved contact within a few widths of `spot`, a box that is tiny in the variables `bound`.
std::optional<Contact> FindContact(const Tree& tree, Sieve& sieve, std::vector<Interval> spot,
                                   std::uint32_t bound);

}  // namespace roadmap::cells
