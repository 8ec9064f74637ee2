#include <future>
#include <mutex>
#include <utility>

#include "server/compute/overseer.h"
#include "server/compute/perform.h"
#include "server/compute/runner.h"
#include "server/store/job_rules.h"

namespace roadmap::server {
namespace {

class ThreadRunner final : public Runner {
 public:
  std::string Name() const override { return "thread"; }

  bool Prepare(const Impatience& gives_up) override {
    while (running_.valid() && !HasFinished()) {
      if (gives_up()) return false;
    }
    running_ = {};
    return true;
  }

  worker::Result Run(Errand errand) override {
    if (!Prepare(errand.is_abandoned)) return ResultWith(CancelledFailure());
    std::stop_source stop;
    Overseer overseer(errand, [&] { stop.request_stop(); });
    SetAllowance(errand.request, errand.allowance);
    emit_ = std::move(errand.emit);
    std::function<void(v1::Event)> emit;
    if (emit_) emit = [this](v1::Event event) { Emit(std::move(event)); };
    running_ =
        std::async(std::launch::async, [this, request = std::move(errand.request), emit,
                                        tasks = std::move(errand.tasks), token = stop.get_token()] {
          worker::Result result = performer_.Perform(request, token, emit, tasks.get());
          ReleaseThread();
          return result;
        });
    while (!HasFinished()) {
      if (!overseer.GivesUp()) continue;
      const std::lock_guard lock(mutex_);
      emit_ = nullptr;
      return overseer.Verdict();
    }
    return running_.get();
  }

 private:
  /// Waits a moment.
  bool HasFinished() const {
    return running_.wait_for(kOversightInterval) == std::future_status::ready;
  }

  void Emit(v1::Event event) {
    const std::lock_guard lock(mutex_);
    if (emit_) emit_(std::move(event));
  }

  Performer performer_;
  std::mutex mutex_;
  std::function<void(v1::Event)> emit_;
  /// Last, because its destructor waits for a thread that uses the others.
  std::future<worker::Result> running_;
};

}  // namespace

std::unique_ptr<Runner> NewThreadRunner() { return std::make_unique<ThreadRunner>(); }

}  // namespace roadmap::server
