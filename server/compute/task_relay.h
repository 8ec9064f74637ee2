// Carries a job's use of its `TaskExchange` from the worker process to the server, which has the
// connection to the other servers. Each call is a report, and its reply comes on the control link.
#pragma once

#include <atomic>
#include <condition_variable>
#include <future>
#include <list>
#include <map>
#include <mutex>
#include <optional>
#include <shared_mutex>

#include "server/compute/link.h"

namespace roadmap::server {

/// The worker's end.
class RemoteTasks final : public TaskExchange {
 public:
  explicit RemoteTasks(Link& work) : work_(work) {}

  void Announce() override;
  std::unique_ptr<TaskBatch> Open(std::string_view statement, std::size_t count) override;
  /// From the thread that reads the control link.
  void Deliver(worker::TaskReply reply);

 private:
  class Batch;

  worker::TaskReply Call(worker::TaskCall::Function function, std::size_t index = 0,
                         std::string_view data = "", const std::function<void()>& checkpoint = {});

  Link& work_;
  std::atomic<bool> has_batch_ = false;
  std::mutex mutex_;
  std::condition_variable has_reply_;
  std::uint64_t calls_ = 0;
  std::map<std::uint64_t, std::optional<worker::TaskReply>> awaited_;
};

/// The server's end, for one errand. Its destructor gives up the tasks that are not finished.
class TaskRelay {
 public:
  TaskRelay(TaskExchange& tasks, Link& control) : tasks_(tasks), control_(control) {}
  ~TaskRelay();
  TaskRelay(const TaskRelay&) = delete;
  TaskRelay& operator=(const TaskRelay&) = delete;

  /// Returns at once: a call may wait for other servers, and so has a thread of its own.
  void Serve(worker::TaskCall call);

 private:
  void Make(const worker::TaskCall& call, worker::TaskReply& reply);
  /// Ends the calls that wait on the batch, and then the batch.
  void Close();

  TaskExchange& tasks_;
  Link& control_;
  std::atomic<bool> is_ending_ = false;
  std::atomic<bool> is_closing_ = false;
  std::shared_mutex using_batch_;  ///< Held alone to replace it.
  std::unique_ptr<TaskBatch> batch_;
  std::list<std::future<void>> calls_;
};

}  // namespace roadmap::server
