#include "server/compute/worker_main.h"

#include <malloc.h>
#include <pthread.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <mutex>
#include <thread>
#include <utility>

#include "server/compute/child_process.h"
#include "server/compute/perform.h"
#include "server/compute/task_relay.h"

namespace roadmap::server {
namespace {

/// A shorter job has had no time to take much memory.
constexpr std::chrono::milliseconds kTimeWorthTidying{100};

std::size_t ThreadStackBytes() {
  pthread_attr_t defaults;
  std::size_t bytes = 0;
  pthread_attr_init(&defaults);
  pthread_attr_getstacksize(&defaults, &bytes);
  pthread_attr_destroy(&defaults);
  return bytes;
}

/// The limit on data counts what is mapped for writing. One on the address space would also count
/// what the allocator merely reserves for each thread.
void LimitMemory(const Allowance& allowance, rlimit inherited) {
  if (const std::size_t bytes = allowance.limits.memory_bytes; bytes > 0) {
    const std::size_t stacks = (allowance.threads + 1) * ThreadStackBytes();
    inherited.rlim_cur =
        std::min<rlim_t>(inherited.rlim_cur, bytes + stacks + kWorkerOverheadBytes);
  }
  setrlimit(RLIMIT_DATA, &inherited);
}

/// Gives a job's memory back to the system. False if so much stays that the next job would miss it.
bool TidyUp() {
  ReleaseThread();
  malloc_trim(0);
  std::size_t size = 0;
  std::size_t resident = 0;
  std::size_t shared = 0;
  std::ifstream("/proc/self/statm") >> size >> resident >> shared;
  return (resident - shared) * sysconf(_SC_PAGESIZE) < kWorkerOverheadBytes;
}

class WorkerLoop {
 public:
  [[noreturn]] void Run() {
    std::thread([this] { Listen(); }).detach();
    rlimit inherited{};
    getrlimit(RLIMIT_DATA, &inherited);
    work_.Send(worker::Report());
    for (std::pair<std::size_t, int> limited_for;;) {
      worker::Request request;
      if (!work_.Receive(request)) std::_Exit(0);
      const Allowance allowance = AllowanceOf(request);
      if (const std::pair need(allowance.limits.memory_bytes, allowance.threads);
          need != std::exchange(limited_for, need))
        LimitMemory(allowance, inherited);
      worker::Report report;
      *report.mutable_result() = Perform(request);
      work_.Send(report);
    }
  }

 private:
  worker::Result Perform(const worker::Request& request) {
    const auto start = std::chrono::steady_clock::now();
    std::function<void(v1::Event)> emit;
    if (request.wants_events()) {
      emit = [this](v1::Event event) {
        worker::Report report;
        *report.mutable_event() = std::move(event);
        work_.Send(report);
      };
    }
    worker::Result result = performer_.Perform(request, Begin(request.serial()), emit,
                                               request.has_tasks() ? &tasks_ : nullptr);
    if (request.has_job() && std::chrono::steady_clock::now() - start > kTimeWorthTidying)
      result.set_is_spent(!TidyUp());
    return result;
  }

  /// The two links keep no order between them, so a request's stop may have come before it.
  std::stop_token Begin(std::uint64_t serial) {
    const std::lock_guard lock(mutex_);
    current_ = serial;
    stop_ = {};
    if (stopped_ == current_) stop_.request_stop();
    return stop_.get_token();
  }

  [[noreturn]] void Listen() {
    for (worker::Control control; control_.Receive(control);) {
      if (control.has_reply()) {
        tasks_.Deliver(std::move(*control.mutable_reply()));
        continue;
      }
      const std::lock_guard lock(mutex_);
      stopped_ = control.stop();
      if (stopped_ == current_) stop_.request_stop();
    }
    std::_Exit(0);
  }

  Link work_{kWorkDescriptor};
  Link control_{kControlDescriptor};
  RemoteTasks tasks_{work_};
  Performer performer_;
  std::mutex mutex_;
  std::stop_source stop_;
  std::uint64_t current_ = 0;
  std::uint64_t stopped_ = 0;
};

}  // namespace

void ServeAsWorker() {
  prctl(PR_SET_NAME, "roadmap-worker");
  // A terminal or a service manager may signal the whole group, and the server wants to drain.
  std::signal(SIGINT, SIG_IGN);
  std::signal(SIGTERM, SIG_IGN);
  // If the machine runs out of memory, the kernel is to kill a worker rather than the server.
  std::ofstream("/proc/self/oom_score_adj") << 1000;
  WorkerLoop().Run();
}

void EndForLackOfMemory() { std::_Exit(kOutOfMemoryStatus); }

}  // namespace roadmap::server
