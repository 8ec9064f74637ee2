#include "server/memory_budget.h"

#include <gtest/gtest.h>

#include "server/quota.h"
#include "server/server.h"
#include "tests/support/jobs.h"
#include "tests/support/process.h"

namespace roadmap::testing {
namespace {

constexpr std::size_t kGigabyte = 1 << 30;

TEST(MemoryBudget, HoldsForAnyNumberOfWorkers) {
  for (const int workers : {1, 2, 4, 32}) {
    for (const bool is_cluster : {false, true}) {
      server::ServerOptions options{.workers = workers, .express_seconds = 1};
      const std::size_t most =
          server::DivideMemory({.budget = 8 * kGigabyte, .is_cluster = is_cluster}, options);
      const std::size_t jobs = (workers + (is_cluster ? 1 : 0)) * options.job.limits.memory_bytes;
      const std::size_t short_work = (options.queries + 1) * server::ShortWorkMemory(options);
      EXPECT_LE(options.own_memory_bytes + jobs + short_work, most);
      EXPECT_LE(most, 8 * kGigabyte);
      EXPECT_GT(jobs, 3 * kGigabyte);
    }
  }
}

TEST(MemoryBudget, KeepsALimitThatIsGivenAndTellsWhatItComesTo) {
  server::ServerOptions options{.workers = 4};
  EXPECT_GT(server::DivideMemory({.budget = 8 * kGigabyte, .job = 3 * kGigabyte}, options),
            12 * kGigabyte);
  EXPECT_EQ(options.job.limits.memory_bytes, 3 * kGigabyte);
  EXPECT_EQ(server::DivideMemory({.budget = 8 * kGigabyte, .job = 0}, options), SIZE_MAX);
  EXPECT_EQ(server::ShortWorkMemory(options), 0);
}

TEST(MemoryBudget, CountsAllOfAThingThatIsBeyondItsClientsShare) {
  server::Quota quota(100, 25);
  const server::Quota::Hold large = quota.TryTake("first", 60);
  EXPECT_TRUE(large);
  EXPECT_FALSE(quota.TryTake("first", 1));
  EXPECT_FALSE(quota.TryTake("second", 60));
  EXPECT_TRUE(quota.TryTake("second", 40));
}

TEST(MemoryBudget, LetsNoAnswerOrSceneIntoTheServerThatItsWorkersPartWouldNotHold) {
  server::ServerOptions options{.job = {1}, .query_memory_bytes = 300};
  options.job.limits.memory_bytes = 3'000'000;
  server::Server server(options);
  const client::Client client(server.InProcessChannel());
  EXPECT_TRUE(client.Run(LongPathSpec(10'000)).has_answer());
  EXPECT_EQ(client.Run(LongPathSpec(30'000)).failure().reason(), "MEMORY_LIMIT");
  const v1::QuerySceneRequest query = LabelQuery(client);
  EXPECT_EQ(RefusalOf([&] { client.Query(query); }), "MEMORY_LIMIT");
}

TEST(MemoryBudget, StartsFromTheLeastLimitOfAnyControlGroup) {
  const ScratchDirectory root;
  for (const char* folder : {"proc/self", "sys/fs/cgroup/outer/inner", "sys/fs/cgroup/memory/old"})
    std::filesystem::create_directories(root.Path(folder));
  root.Write("sys/fs/cgroup/outer/inner/memory.max", "max\n");
  root.Write("sys/fs/cgroup/outer/memory.max", "5000000\n");
  root.Write("sys/fs/cgroup/memory/old/memory.limit_in_bytes", "7000000\n");
  EXPECT_GT(server::AvailableMemory(root.Path("")), 7'000'000);
  root.Write("proc/self/cgroup", "0::/outer/inner\n");
  EXPECT_EQ(server::AvailableMemory(root.Path("")), 5'000'000);
  root.Write("proc/self/cgroup", "5:cpu:/outer\n4:memory:/old\n");
  EXPECT_EQ(server::AvailableMemory(root.Path("")), 7'000'000);
}

}  // namespace
}  // namespace roadmap::testing
