// The work behind a `CellCounter`: cut until no edge leaf is left, and then take each class with a
// peak that shares its flood with a larger one, until it is joined to another or parted from all.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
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
  /// A class with a peak that may share its flood.
  struct Rival {
    std::size_t size;
    Index leaf;
    Index flood;  ///< As the survey found it.
    auto operator<=>(const Rival&) const = default;
  };

  void Step();
  /// Sets `rivals_` and the bounds.
  void TakeSurvey(Context* context);
  void TakeUpSmallest();

  Context& context_;
  Subdivision subdivision_;
  Joiner joiner_;
  std::optional<Survey> survey_;
  std::set<Rival> rivals_;
  std::map<Index, std::size_t> rivals_in_;  ///< For each flood.
  std::size_t least_ = 0;
  std::optional<std::size_t> most_;
  std::shared_ptr<const Atlas> atlas_;
};

}  // namespace roadmap::cells
