// Counted work, and the two ways in which a subdivision ends without an answer.
#pragma once

#include <cstdint>
#include <exception>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "engine/charts/sides.h"
#include "engine/runtime/context.h"

namespace roadmap::charts {

/// The caller's effort is spent.
struct OutOfEffort : std::exception {};

/// No affordable work would settle the set.
struct Trouble : std::exception {
  enum class Cause : std::uint8_t { kTooFine, kTooLarge };

  Trouble(Cause why, Point where, std::vector<std::size_t> involved)
      : cause(why), place(std::move(where)), lines(std::move(involved)) {}

  Cause cause;
  Point place;
  std::vector<std::size_t> lines;
};

/// Work is counted as by `Frame::work`. It is spent between parallel loops, so that the count does
/// not depend on the threads.
class Budget {
 public:
  /// `effort` is in seconds on one thread, about.
  Budget(std::optional<double> effort, Context& context) : effort_(effort), context_(context) {}

  void Spend(std::uint64_t work) {
    spent_ += static_cast<double>(work) / kWorkInASecond;
    context_.Checkpoint();
    if (effort_ && spent_ > *effort_) throw OutOfEffort();
  }
  /// Whether it is time to say that the set is too large for this method.
  bool is_exhausted() const { return spent_ > kMostSeconds; }

  Context& context() const { return context_; }

 private:
  static constexpr double kWorkInASecond = 3e7;
  static constexpr double kMostSeconds = 60;

  std::optional<double> effort_;
  Context& context_;
  double spent_ = 0;
};

}  // namespace roadmap::charts
