// Which client's job runs next, when several have jobs waiting.
//
// Each client puts forward its own first job. The lowest priority wins, though none counts as lower
// than the ceiling. Among equals the client with the fewest running jobs wins, and then the one
// whose last turn is longest ago. So a client's thousand jobs delay another's first by one turn.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include "server/store/job_store.h"

namespace roadmap::server {

struct Contender {
  std::string owner;
  int priority;  ///< Of its first job.
  std::size_t running;
};

/// For one thread at a time.
class Turns {
 public:
  explicit Turns(const StoreLimits& limits) : limits_(limits) {}

  /// The index of the winner, unless each has as many jobs running as it may.
  std::optional<std::size_t> Choose(JobStore::Lane lane,
                                    std::span<const Contender> contenders) const;
  void NoteTurn(JobStore::Lane lane, const std::string& owner) { last_[{lane, owner}] = ++turns_; }

 private:
  StoreLimits limits_;
  std::uint64_t turns_ = 0;
  std::map<std::pair<JobStore::Lane, std::string>, std::uint64_t> last_;
};

}  // namespace roadmap::server
