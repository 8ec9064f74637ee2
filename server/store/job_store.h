// Where jobs, their queue and their events are kept. Handlers and workers meet only here.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <variant>
#include <vector>

#include "engine/runtime/task_exchange.h"
#include "roadmap/v1/roadmap.pb.h"
#include "server/store/refusal.h"
#include "server/store/stored_value.h"

namespace roadmap::server {

struct Success {
  std::string answer;      ///< A serialized `v1::Answer`; parsed, it would be many times as large.
  std::string scene = {};  ///< Empty if the job keeps none.
};
using Outcome = std::variant<Success, v1::Failure>;

struct StoreLimits {
  std::size_t queued_jobs = 10'000;
  int crashes = 4;        ///< A job fails once its worker process has died so often.
  std::size_t bytes = 0;  ///< 0 for as many as the disk holds.
  /// It also fails once the whole server has died so often while it ran; 0 for `crashes`.
  int interruptions = 0;
  // One client's shares; 0 for no limit but the server's.
  std::size_t client_queued_jobs = 0;
  std::size_t client_running_jobs = 0;
  int priority_ceiling = 0;  ///< See turns.h.
};

/// A job as one client may name it. To any other owner it does not exist.
struct JobKey {
  std::string owner;
  std::string id;
};

/// Every function may be called from any thread, and throws a `Refusal` for an unknown job or a
/// store that cannot be read or written. A call that throws has changed nothing, unless it
/// is UNAVAILABLE; then it may have, and may be made again.
class JobStore {
 public:
  /// The express lane takes a job only while no regular worker is free, and only once. It takes a
  /// client's newest, so that a short job waits for one try of a long one and not for all.
  enum class Lane : std::uint8_t { kRegular, kExpress };
  /// The large parts of a job. The problem is a `v1::JobSpec` to merge into the summary's.
  enum class Part : std::uint8_t { kProblem, kAnswer, kScene };
  /// A full store refuses new jobs, but can still cancel, delete and expire.
  enum class Health : std::uint8_t { kSound, kFull, kUnreachable };

  struct Claim {
    v1::Job job;
    std::stop_token cancellation;
    std::shared_ptr<TaskExchange> tasks = nullptr;  ///< If other servers may share the work.
  };

  struct Page {
    std::vector<v1::Job> jobs;  ///< Without their problems and answers.
    std::uint64_t next = 0;     ///< The cursor of the next page; 0 at the end.
  };

  /// `head` and `tail` together are a serialized `v1::Event`.
  struct Event {
    std::uint64_t number;
    std::string head;
    StoredValue tail;
  };

  struct Events {
    std::vector<Event> events;
    bool has_ended = false;  ///< No event will follow these.
  };

  /// A queued job with a time limit, which waits for the answer of an identical one that runs.
  struct Waiter {
    JobKey key;
    double timeout_seconds;
  };

  struct Load {
    std::size_t queued = 0;
    std::size_t running = 0;
  };

  virtual ~JobStore() = default;

  /// Stores a job durably. A `request_id` that the owner has used gives that job again. If the
  /// owner has asked the same before, the job takes that answer, at once or when it is ready.
  virtual v1::Job Create(const std::string& owner, const std::string& request_id,
                         const v1::JobSpec& spec) = 0;
  /// Without its large parts.
  virtual v1::Job Summary(const JobKey& key) = 0;
  /// Empty if the job has none.
  virtual StoredValue Open(const JobKey& key, Part part) = 0;
  /// Oldest first. The first page has cursor 0.
  virtual Page List(const std::string& owner, std::uint64_t cursor, std::size_t count) = 0;
  /// Ends the job at once unless it has ended, and signals its worker through the claim.
  /// @pre The failure's message is short.
  virtual void Abort(const JobKey& key, const v1::Failure& failure) = 0;
  /// Refuses a job that has not ended.
  virtual void Delete(const JobKey& key) = 0;
  /// Some events numbered above `after`, waiting up to `patience` for the first.
  virtual Events Read(const JobKey& key, std::uint64_t after,
                      std::chrono::milliseconds patience) = 0;

  /// Waits for a client's turn, and marks running its first job, by priority and then by age. Gives
  /// nothing once `stop` is requested. A claim ends with `Finish`, `Release` or `NoteCrash`.
  virtual std::optional<Claim> ClaimNext(Lane lane, std::stop_token stop) = 0;
  /// Numbers and records an event. These four do nothing to a job that has ended, or has
  /// passed to another server.
  virtual void Append(const std::string& id, v1::Event event) = 0;
  virtual void Finish(const std::string& id, const Outcome& outcome) = 0;
  /// Queues the job again, for the regular lane.
  virtual void Release(const std::string& id) = 0;
  /// Its worker process died as `death` says. It is queued again, or fails if that was too often.
  virtual void NoteCrash(const std::string& id, const std::string& death) = 0;
  virtual std::vector<Waiter> Waiters() = 0;

  /// Waits for another server's job that has tasks to share. The claim is on these alone, and needs
  /// no ending. Gives nothing once `stop` is requested, and at once if there are no other servers.
  virtual std::optional<Claim> NextToHelp(const std::stop_token& /*stop*/) { return std::nullopt; }

  /// Deletes the jobs that ended longer ago than `age`.
  virtual void Expire(std::chrono::duration<double> age) = 0;
  virtual Load CurrentLoad() = 0;

  /// Whether jobs outlive this process.
  virtual bool IsDurable() const = 0;
  /// Whether other servers may use it too.
  virtual bool IsShared() const { return false; }
  /// Cheap, and never throws.
  virtual Health CurrentHealth() = 0;
};

}  // namespace roadmap::server
