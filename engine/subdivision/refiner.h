// A subdivision, and the work of making it finer on all threads.
#pragma once

#include <array>
#include <deque>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <unordered_set>
#include <vector>

#include "engine/subdivision/grower.h"
#include "engine/terrain/headings.h"

namespace roadmap::cells {

using Point = std::vector<double>;
/// A polyline in the set, from a point of one solid leaf to a point of another.
using Link = std::vector<Point>;

struct Subdivision {
  Subdivision(std::shared_ptr<const Terrain> of, std::span<const Interval> bounds)
      : terrain(std::move(of)), tree(*terrain, bounds) {}

  /// All of space, in headings.
  static Subdivision Of(const Formula& formula, const Context& context);

  std::shared_ptr<const Terrain> terrain;
  Tree tree;
  Contacts contacts;
  std::vector<Link> links;
  Headings headings;  ///< The terrain's variables, in terms of the formula's.
};

/// Leaves are grown in batches and added in order, so the tree is the same on any number of
/// threads.
class Refiner {
 public:
  /// `keep` is as for a `Grower`. The root is waiting.
  Refiner(Subdivision& subdivision, Keep keep, Context& context);

  /// Whether some leaf waits to be grown, or to be searched for a contact.
  bool IsBusy() const;
  /// Does one batch of that. The tiniest cells come first, so that a hopeless spot is found soon.
  void Step();
  /// Grows only the coarse cells that wait. Returns whether there were any.
  bool StepCoarsely();
  /// Cuts edge and rising leaves `levels` times over, and ignores others. Returns false if some of
  /// them, or their parts, must first be searched for a contact.
  bool Refine(std::vector<Index> leaves, int levels);

  /// A leaf that had to be cut, and that doubles cannot cut.
  std::optional<Index> stuck() const { return stuck_; }

  /// The leaf that would be taken up next.
  std::optional<Index> Waiting() const;
  /// As "near (1.5, 2), on the boundary of lines 3, 7".
  std::string Describe(Index leaf) const;

  /// The caller may forbid contacts whose balls meet these boxes.
  std::vector<std::vector<Interval>> spared;
  std::uint64_t work = 0;

 private:
  template <class Body>
  void InParallel(std::size_t count, const Body& body);
  void GrowFrom(std::deque<Index>& queue, std::size_t most);
  void Grow(std::vector<Index> leaves, int levels);
  void Attach(Index leaf, Growth& growth);
  void SearchFrom(std::deque<Index>& queue);
  void Admit(Contact contact);

  Subdivision& subdivision_;
  Tree& tree_;
  Keep keep_;
  Context& context_;
  std::array<std::deque<Index>, 3> waiting_;   ///< By fineness.
  std::array<std::deque<Index>, 3> suspects_;  ///< They wait for a search, by fineness.
  std::unordered_set<Index> is_suspect_;
  std::optional<Index> stuck_;
  std::mutex mutex_;
  std::vector<std::unique_ptr<Grower>> idle_;
};

}  // namespace roadmap::cells
