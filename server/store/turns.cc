#include "server/store/turns.h"

#include <algorithm>
#include <tuple>

namespace roadmap::server {

std::optional<std::size_t> Turns::Choose(JobStore::Lane lane,
                                         std::span<const Contender> contenders) const {
  // The express lane is where a client with long jobs running gets its short ones done.
  const auto running = [&](const Contender& one) {
    return lane == JobStore::Lane::kRegular ? one.running : 0;
  };
  const auto rank = [&](const Contender& one) {
    const auto last = last_.find({lane, one.owner});
    return std::tuple(std::max(one.priority, limits_.priority_ceiling), running(one),
                      last == last_.end() ? 0 : last->second);
  };
  std::optional<std::size_t> winner;
  for (std::size_t i = 0; i < contenders.size(); ++i) {
    if (limits_.client_running_jobs > 0 && running(contenders[i]) >= limits_.client_running_jobs)
      continue;
    if (!winner || rank(contenders[i]) < rank(contenders[*winner])) winner = i;
  }
  return winner;
}

}  // namespace roadmap::server
