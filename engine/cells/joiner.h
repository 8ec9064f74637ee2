// The step that counts and floods have in common: join a class to a foreign one, or find that its
// flood is closed, or else cut the leaves where it leaks.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "engine/cells/bridges.h"
#include "engine/cells/spread.h"
#include "engine/runtime/error.h"

namespace roadmap::cells {

class Joiner {
 public:
  enum class Outcome : std::uint8_t {
    kJoined,
    kClosed,
    kRefined,
    kWaiting,  ///< For the refiner, which suspects a contact.
  };

  Joiner(Subdivision& subdivision, Keep keep, Context& context);

  /// With `classes`, the seeds and the foreign leaves are solid, and it tries to link them.
  Outcome Try(const std::vector<Index>& seeds, const std::function<bool(Index)>& is_foreign,
              Classes* classes);

  std::uint64_t work() const { return refiner.work + bridges_.work(); }
  /// The error for a leaf that doubles cannot cut, if there is one.
  std::optional<Error> Obstacle() const;

  Refiner refiner;
  Sieve sieve;
  std::vector<Index> reached;  ///< By the last flood.
  std::vector<Index> chain;    ///< The first by which it leaked.

 private:
  Subdivision& subdivision_;
  Bridges bridges_;
  Spreader spreader_;
  std::optional<Index> unbridged_;
};

/// Calls `action`, and appends `status()` to the message of a limit or timeout that it meets.
void WithStatus(const std::function<void()>& action, const std::function<std::string()>& status);

}  // namespace roadmap::cells
