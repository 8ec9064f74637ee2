#include "server/memory_budget.h"

#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "server/compute/worker_main.h"

namespace roadmap::server {
namespace {

/// Less would fail even small problems.
constexpr std::size_t kLeastLimit = 16 << 20;

/// The limit for each of `count` processes that have `bytes` between them.
std::size_t LimitOfEach(std::size_t bytes, std::size_t count) {
  const std::size_t each = bytes / std::max<std::size_t>(count, 1);
  return std::max(each, kLeastLimit + kWorkerOverheadBytes) - kWorkerOverheadBytes;
}

}  // namespace

std::size_t AvailableMemory(const std::string& root) {
  std::size_t least = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGE_SIZE);
  std::ifstream groups(root + "/proc/self/cgroup");
  // A line is "0::PATH" in the second version of control groups, and "N:memory:PATH" in the first.
  for (std::string line; std::getline(groups, line);) {
    const bool is_unified = line.starts_with("0::");
    if (!is_unified && line.find(":memory:") == std::string::npos) continue;
    const std::string top = root + (is_unified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/memory");
    const char* file = is_unified ? "/memory.max" : "/memory.limit_in_bytes";
    for (std::filesystem::path group = line.substr(line.find(':', line.find(':') + 1) + 1);;
         group = group.parent_path()) {
      if (std::size_t limit = 0; std::ifstream(top + group.string() + file) >> limit)
        least = std::min(least, limit);
      if (!group.has_relative_path()) break;
    }
  }
  return least;
}

std::size_t DivideMemory(const MemoryWishes& wishes, ServerOptions& options) {
  const std::size_t short_work = options.queries + (options.express_seconds > 0 ? 1 : 0);
  const std::size_t jobs = options.workers + (wishes.is_cluster ? 1 : 0);
  options.own_memory_bytes = wishes.budget / 8;
  options.query_memory_bytes =
      wishes.query.value_or(wishes.job == 0 ? 0 : LimitOfEach(wishes.budget / 4, short_work));
  const auto taken_beside_jobs = [&](std::size_t each) {
    return options.own_memory_bytes + short_work * (each + kWorkerOverheadBytes);
  };
  const std::size_t left =
      wishes.budget - std::min(wishes.budget, taken_beside_jobs(options.query_memory_bytes));
  // Queries that are given no limit of their own have that of jobs, and so count as jobs.
  std::size_t& job = options.job.limits.memory_bytes;
  job =
      wishes.job.value_or(wishes.query == 0 ? LimitOfEach(wishes.budget / 8 * 7, jobs + short_work)
                                            : LimitOfEach(left, jobs));
  if (job == 0) return SIZE_MAX;
  return taken_beside_jobs(ShortWorkMemory(options)) + jobs * (job + kWorkerOverheadBytes);
}

std::size_t MessageBytesWithin(const ServerOptions& options) {
  return std::max<std::size_t>(OwnQuarter(options) / kCopiesOfSubmission >> 20, 1) << 20;
}

int StreamsWithin(const ServerOptions& options, bool is_cluster) {
  // A piece from the store, the one being sent and gRPC's copy of it, a thread and a connection.
  const std::size_t each = is_cluster ? 1 << 20 : 1 << 19;
  return static_cast<int>(std::clamp<std::size_t>(OwnQuarter(options) / each, 1, 1 << 30));
}

}  // namespace roadmap::server
