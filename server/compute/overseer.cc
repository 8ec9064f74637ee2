#include "server/compute/overseer.h"

#include <utility>

#include "server/compute/execute.h"
#include "server/store/job_rules.h"

namespace roadmap::server {
namespace {

/// Enough for the engine to come to a checkpoint, as a rule, which saves starting a process.
constexpr std::chrono::duration<double> kGrace{0.2};

}  // namespace

Overseer::Overseer(const Errand& errand, std::function<void()> ask_to_stop)
    : is_abandoned_(errand.is_abandoned),
      ask_to_stop_(std::move(ask_to_stop)),
      seconds_(SecondsFor(errand.request.has_job() ? errand.request.job().options()
                                                   : errand.request.query().question().options(),
                          errand.allowance)) {}

bool Overseer::GivesUp() {
  const Clock::time_point now = Clock::now();
  if (!abandoned_ && is_abandoned_()) {
    abandoned_ = now;
    ask_to_stop_();
  }
  const std::chrono::duration<double> spent = now - start_;
  // The engine refuses a time limit that is not positive.
  has_given_up_ = (abandoned_ && now - *abandoned_ > kGrace) ||
                  (seconds_ > 0 && (spent - kGrace).count() > *seconds_);
  return has_given_up_;
}

worker::Result Overseer::Verdict() const {
  return ResultWith(abandoned_ ? CancelledFailure() : TimeLimitFailure(seconds_.value_or(0)));
}

worker::Result ResultWith(v1::Failure failure) {
  worker::Result result;
  *result.mutable_failure() = std::move(failure);
  return result;
}

}  // namespace roadmap::server
