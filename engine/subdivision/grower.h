// Growing the tree below one leaf. It only reads the tree, so threads can grow many leaves at once.
#pragma once

#include <deque>
#include <optional>
#include <utility>
#include <vector>

#include "engine/subdivision/contacts.h"
#include "engine/subdivision/cutting.h"
#include "engine/subdivision/rising.h"

namespace roadmap::cells {

/// The first node replaces the leaf, and indices count from it.
struct Growth {
  std::vector<Node> nodes;
  std::vector<std::pair<Index, std::vector<Token>>> clauses;
  std::vector<Index> unfinished;  ///< For lack of room.
  std::vector<Index> tiny;        ///< They have reached a new fineness, which is their `detail`.
  std::optional<Index> stuck;     ///< A leaf that doubles cannot cut.
};

class Grower {
 public:
  /// With Keep::kHeight an edge leaf is cut until none is left. Else such leaves may stay.
  Grower(const Tree& tree, const Contacts& contacts, Keep keep);

  /// Cuts the leaf at least `levels` times over unless it is decided, into about `room` at most.
  Growth Grow(Index leaf, int levels, std::size_t room);

  Sieve& sieve() { return sieve_; }
  Cutting& cutting() { return cutting_; }

 private:
  /// What a node takes from its parent.
  struct Heritage {
    Tokens clauses;
    std::size_t stored;  ///< The size of the nearest clauses that are stored.
    int levels;
    Index fineness;
    bool is_rising;
    std::optional<Literal> next_case = {};
  };

  void Visit(Index at, Heritage heritage, std::size_t depth);
  /// The leaf that the cell is, or the cut that it needs.
  Node Decide(Index at, const Height& height, Heritage& heritage);
  /// Returns a leaf if the cell is in a ball. It sets `outward_` and `forced_`.
  std::optional<Node> MeetContacts(bool is_checked);
  bool RisesAlongTube(const Contact& tube);

  const Tree& tree_;
  const Contacts& contacts_;
  Keep keep_;
  Sieve sieve_;
  RisingTest rising_;
  Cutting cutting_;

  Growth growth_;
  std::size_t room_ = 0;
  bool is_leak_ = false;
  Cell cell_;
  std::deque<std::vector<Token>> left_;  ///< One for each depth.
  std::vector<Index> near_;
  std::vector<Interval> outward_;  ///< Gradients of the distances to removed centres.
  std::uint32_t forced_ = 0;       ///< Variables in which a contact demands a cut.
};

}  // namespace roadmap::cells
