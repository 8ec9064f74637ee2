// Decides when an errand has had its chance to end by itself.
#pragma once

#include <chrono>
#include <functional>
#include <optional>

#include "server/compute/runner.h"

namespace roadmap::server {

/// How often a runner that waits consults its overseer.
inline constexpr std::chrono::milliseconds kOversightInterval{20};

class Overseer {
 public:
  /// Starts the errand's clock. `ask_to_stop` is called once if it is abandoned; the engine keeps
  /// time for itself.
  Overseer(const Errand& errand, std::function<void()> ask_to_stop);

  /// Whether to wait no longer.
  bool GivesUp();
  bool has_given_up() const { return has_given_up_; }
  /// What stands in for the result after that.
  worker::Result Verdict() const;

 private:
  using Clock = std::chrono::steady_clock;

  Impatience is_abandoned_;
  std::function<void()> ask_to_stop_;
  std::optional<double> seconds_;
  Clock::time_point start_ = Clock::now();
  std::optional<Clock::time_point> abandoned_;
  bool has_given_up_ = false;
};

worker::Result ResultWith(v1::Failure failure);

}  // namespace roadmap::server
