#include <sys/wait.h>

#include <optional>
#include <system_error>
#include <utility>

#include "server/compute/child_process.h"
#include "server/compute/overseer.h"
#include "server/compute/perform.h"
#include "server/compute/runner.h"
#include "server/compute/task_relay.h"
#include "server/store/job_rules.h"

namespace roadmap::server {
namespace {

/// More than the link buffers, so that a worker has been reading a request that is sent whole.
constexpr std::size_t kLargeRequestBytes = 1 << 20;

Refusal NoWorker(const std::string& cause) {
  return {grpc::StatusCode::UNAVAILABLE, "WORKER_UNAVAILABLE",
          "the server cannot start a worker process (" + cause +
              "); try again, or have its operator check its limits on processes and memory"};
}

class ProcessRunner final : public Runner {
 public:
  explicit ProcessRunner(std::vector<std::string> command) : command_(std::move(command)) {}

  std::string Name() const override { return child_ ? std::to_string(child_->id()) : "none"; }
  /// A worker that cannot start is reported when one is needed.
  void WarmUp() override { [[maybe_unused]] const bool has_failed = static_cast<bool>(Start()); }

  bool Prepare(const Impatience& gives_up) override {
    // One that died while it was idle is nobody's fault.
    if (child_ && !child_->IsSound()) child_.reset();
    if (const std::error_code error = Start()) throw NoWorker(error.message());
    if (has_greeted_) return true;
    worker::Report greeting;
    has_greeted_ = child_->work().Receive(greeting, gives_up);
    if (has_greeted_) return true;
    const int status = child_->End();
    child_.reset();
    if (gives_up()) return false;
    throw NoWorker(DeathOf(status));
  }

  worker::Result Run(Errand errand) override {
    bool has_begun = true;
    worker::Result result = Try(errand, has_begun);
    // A worker that died before it read the errand did not die of it.
    return result.has_death() && !has_begun ? Try(errand, has_begun) : std::move(result);
  }

 private:
  worker::Result Try(Errand& errand, bool& has_begun) {
    if (!Prepare(errand.is_abandoned)) return ResultWith(CancelledFailure());
    Overseer overseer(errand, [this] { AskToStop(); });
    std::optional<TaskRelay> relay;
    if (errand.tasks) relay.emplace(*errand.tasks, child_->control());
    std::optional<worker::Result> result = Converse(errand, overseer, relay);
    if (result && !result->is_spent()) return std::move(*result);
    has_begun =
        !child_->work().was_unread() || errand.request.work_case() == worker::Request::WORK_NOT_SET;
    const int status = child_->End();
    relay.reset();
    child_.reset();
    WarmUp();
    if (result) return std::move(*result);
    if (overseer.has_given_up()) return overseer.Verdict();
    if (WIFEXITED(status) && WEXITSTATUS(status) == kOutOfMemoryStatus)
      return ResultWith(MemoryLimitFailure(errand.allowance.limits.memory_bytes));
    result.emplace().set_death(DeathOf(status));
    return std::move(*result);
  }

  std::error_code Start() {
    if (child_) return {};
    has_greeted_ = false;
    try {
      child_.emplace(command_);
      return {};
    } catch (const std::system_error& error) {
      return error.code();
    }
  }

  /// It must not wait: a worker that does not listen is killed shortly.
  void AskToStop() {
    worker::Control control;
    control.set_stop(serial_);
    child_->control().Send(control, [] { return true; });
  }

  /// Nothing if the worker died, or the overseer gave up.
  std::optional<worker::Result> Converse(Errand& errand, Overseer& overseer,
                                         std::optional<TaskRelay>& relay) {
    const Impatience gives_up = [&] { return overseer.GivesUp(); };
    worker::Request& request = errand.request;
    request.set_serial(++serial_);
    request.set_wants_events(static_cast<bool>(errand.emit));
    request.set_has_tasks(relay.has_value());
    SetAllowance(request, errand.allowance);
    if (!child_->work().Send(request, gives_up)) return std::nullopt;
    if (static_cast<std::size_t>(request.GetCachedSize()) > kLargeRequestBytes)
      request.clear_work();
    for (worker::Report report; child_->work().Receive(report, gives_up);) {
      if (report.has_result()) return std::move(*report.mutable_result());
      if (report.has_event()) errand.emit(std::move(*report.mutable_event()));
      if (report.has_call()) relay->Serve(std::move(*report.mutable_call()));
      if (gives_up()) break;
    }
    return std::nullopt;
  }

  std::vector<std::string> command_;
  std::optional<ChildProcess> child_;
  bool has_greeted_ = false;
  std::uint64_t serial_ = 0;
};

}  // namespace

std::unique_ptr<Runner> NewProcessRunner(std::vector<std::string> command) {
  return std::make_unique<ProcessRunner>(std::move(command));
}

}  // namespace roadmap::server
