// Runs a roadmapd on loopback under honest clients, hogs and slow watchers, and keeps killing it
// and its worker processes. It fails if an acknowledged job is lost, an answer is wrong, or the
// server's memory or descriptors grow.
//
// A restart would hide a leak. So the server itself is killed only in the first half, and is
// measured at rest after three fifths of the kills and at the end.
//
// With NATS nodes, the server is the one replica of a cluster on them. The nodes are not killed.
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <thread>

#include "engine/runtime/random.h"
#include "tests/cluster/nats_servers.h"
#include "tests/soak/clients.h"

namespace roadmap::testing {
namespace {

constexpr int kOneKillOfTheServerIn = 5;
/// The allocator keeps some of what a burst of watchers took.
constexpr double kSlackMegabytes = 16;
/// A query's process is started when it is first needed, and then has two.
constexpr std::size_t kSlackDescriptors = 6;

[[noreturn]] void Fail(const std::string& fault) {
  std::printf("FAILED: %s\n", fault.c_str());
  std::fflush(stdout);
  std::_Exit(1);
}

class Soak {
 public:
  Soak(int kills, int nats_nodes) : kills_(kills), nats_(nats_nodes) {}

  void Run() {
    KillUnderLoad(kills_ * 3 / 5);
    const auto [memory_before, descriptors_before] = MeasureAtRest();
    KillUnderLoad(kills_);
    const auto [memory, descriptors] = MeasureAtRest();
    // What is rechecked must come from the disk.
    daemon_.Start();
    clients_.Recheck();
    std::printf("kills: %d of workers, %d of the server\n", worker_kills_, server_kills_);
    std::printf("honest: %d jobs, %d of them run again, and %d queries; none lost, none wrong\n",
                clients_.honest_jobs.load(), clients_.interrupted_jobs.load(),
                clients_.honest_queries.load());
    std::printf("others: %d hogs, %d slow watchers\n", clients_.hogs.load(),
                clients_.slow_watchers.load());
    std::printf("over the last %d kills: %.1f to %.1f MB, %zu to %zu descriptors\n",
                kills_ - kills_ * 3 / 5, memory_before, memory, descriptors_before, descriptors);
    if (memory > memory_before + kSlackMegabytes)
      throw std::runtime_error("the server's memory grew");
    if (descriptors > descriptors_before + kSlackDescriptors)
      throw std::runtime_error("its descriptors grew");
  }

 private:
  /// Until there have been so many kills in all. The clients then finish their rounds.
  void KillUnderLoad(int total) {
    std::vector<std::jthread> threads;
    const auto repeat = [&](auto round) {
      threads.emplace_back([round](const std::stop_token& stop) {
        try {
          while (!stop.stop_requested()) round();
        } catch (const std::exception& error) {
          Fail(error.what());
        }
      });
    };
    for (const int who : {0, 0, 1}) repeat([this, who] { clients_.WorkHonestly(who); });
    repeat([this] { clients_.Hog(); });
    repeat([this] { clients_.WatchSlowly(); });
    while (worker_kills_ + server_kills_ < total) {
      // Work must go on between the kills, and be under way at each.
      const int jobs = clients_.honest_jobs;
      Await("honest work", [&] { return clients_.honest_jobs >= jobs + 4; });
      std::this_thread::sleep_for(std::chrono::microseconds(random_.Below(20'000)));
      KillOne();
    }
    for (std::jthread& thread : threads) thread.request_stop();
  }

  void KillOne() {
    const int done = worker_kills_ + server_kills_;
    const std::vector<pid_t> workers = daemon_.process().Children();
    if (done < kills_ / 2 && done % kOneKillOfTheServerIn == kOneKillOfTheServerIn - 1) {
      daemon_.Start();
      ++server_kills_;
      for (const pid_t worker : workers)
        Await("a worker to end with its server", [&] { return !IsAlive(worker); });
    } else if (!workers.empty() && kill(workers[random_.Below(workers.size())], SIGKILL) == 0) {
      ++worker_kills_;
    }
  }

  std::pair<double, std::size_t> MeasureAtRest() {
    Await("the server to come to rest", [&] {
      return daemon_.Metric("roadmap_streams") +
                 daemon_.Metric("roadmap_jobs{state=\"running\"}") ==
             0;
    });
    // The connections of the last calls are still closing.
    std::this_thread::sleep_for(std::chrono::milliseconds(500));
    return {daemon_.process().ResidentMegabytes(), daemon_.process().OpenDescriptors()};
  }

  std::vector<std::string> Flags() const {
    // No job is to fail for being killed by chance.
    std::vector<std::string> flags = {"--tokens",        files_.Write("tokens", SoakTokens()),
                                      "--threads",       "1",
                                      "--max-memory-mb", "64",
                                      "--max-crashes",   "1000000",
                                      "--metrics",       "127.0.0.1:0"};
    if (const std::string urls = nats_.Urls(); !urls.empty())
      flags.insert(flags.end(), {"--nats", urls, "--lease-seconds", "1"});
    return flags;
  }

  int kills_;
  NatsServers nats_;
  ScratchDirectory files_;
  Daemon daemon_{Flags()};
  SoakClients clients_{daemon_.address()};
  Random random_{1};
  int worker_kills_ = 0;
  int server_kills_ = 0;
};

}  // namespace
}  // namespace roadmap::testing

int main(int argc, char** argv) {
  const auto number = [&](int place, int fallback) {
    return place < argc ? static_cast<int>(std::strtol(argv[place], nullptr, 10)) : fallback;
  };
  const int kills = number(1, 1000);
  const int seconds = number(2, 1800);
  const int nats_nodes = number(3, 0);
  if (argc > 4 || kills < 10 || seconds < 1 || nats_nodes < 0 || nats_nodes > 5) {
    std::puts(
        "usage: roadmap_soak [KILLS [MOST_SECONDS [NATS_NODES]]]\n"
        "By default 1000 kills (at least 10), 1800 s, and SQLite in place of 1 to 5 nodes.");
    return 2;
  }
  std::thread([seconds] {
    std::this_thread::sleep_for(std::chrono::seconds(seconds));
    roadmap::testing::Fail("it did not finish in " + std::to_string(seconds) + " s");
  }).detach();
  try {
    roadmap::testing::Soak(kills, nats_nodes).Run();
  } catch (const std::exception& error) {
    roadmap::testing::Fail(error.what());
  }
}
