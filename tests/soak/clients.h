// The clients of the soak, each of which does one round of its work at a time.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <mutex>
#include <string>
#include <vector>

#include "client/client.h"

namespace roadmap::testing {

/// The lines of a file for --tokens, with every client of the soak.
std::string SoakTokens();

/// Safe to share between threads. A round throws if the server did anything wrong.
class SoakClients {
 public:
  /// Has the server make the scene and the large answer that the rounds use.
  explicit SoakClients(const std::string& address);

  /// A small job whose answer is known, with queries if it leaves a scene. `who` is 0 or 1.
  void WorkHonestly(int who);
  /// A job or a query that never ends by itself, or that wants too much memory.
  void Hog();
  /// Watchers of the large answer that do not read it.
  void WatchSlowly();
  /// Reads again every honest job that was acknowledged and not deleted.
  void Recheck();

  std::atomic<int> honest_jobs = 0;
  std::atomic<int> honest_queries = 0;
  std::atomic<int> interrupted_jobs = 0;  ///< Honest ones that a kill made run again.
  std::atomic<int> hogs = 0;
  std::atomic<int> slow_watchers = 0;

 private:
  struct Acknowledged {
    int who;
    std::string id;
    std::size_t answer_hash;
  };

  void AskLabels(const client::Client& client, const std::string& job, int radius);

  std::string address_;
  std::vector<client::Client> honest_;
  client::Client hog_;
  v1::QuerySceneRequest endless_query_;
  std::string large_job_;
  std::atomic<int> numbers_ = 0;
  std::mutex mutex_;
  std::vector<Acknowledged> kept_;
};

}  // namespace roadmap::testing
