// The work behind a `CellCounter`: cut until no edge leaf is left, and then take each class with a
// peak that shares its flood with a larger one, until it is joined to another or parted from all.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/cells/atlas.h"
#include "engine/cells/joiner.h"

namespace roadmap::cells {

class Counter {
 public:
  Counter(const Formula& formula, Context& context);

  /// Null if the work was not enough.
  std::shared_ptr<const Atlas> Advance(std::uint64_t work);
  std::string Status();

 private:
  /// A leaf of a class that waits, and one of the largest class in its flood.
  struct Lesser {
    Index leaf;
    Index largest;
  };

  void Step();
  /// Sets `lesser_` and the bounds.
  void TakeSurvey(Context* context);
  void TakeUp(Lesser lesser);

  Context& context_;
  Subdivision subdivision_;
  Joiner joiner_;
  std::optional<Survey> survey_;
  std::vector<Lesser> lesser_;  ///< The smallest comes last.
  std::size_t least_ = 0;
  std::optional<std::size_t> most_;
  std::shared_ptr<const Atlas> atlas_;
};

}  // namespace roadmap::cells
