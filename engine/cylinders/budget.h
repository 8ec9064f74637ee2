// A bound on work that reads no clock, so that one seed gives one output.
#pragma once

#include <exception>

#include "engine/runtime/context.h"

namespace roadmap::cylinders {

/// Whoever set the budget catches this.
class OutOfWork : public std::exception {
 public:
  const char* what() const noexcept override { return "the work allowed for a search is spent"; }
};

/// For one thread. Work is counted in about nanoseconds.
class Budget {
 public:
  Budget(double seconds, Context& context) : left_(seconds * 1e9), context_(context) {}

  /// Call it before the work. @throws OutOfWork, and as `Context::Checkpoint` does.
  void Charge(double nanoseconds) {
    constexpr double kBetweenCheckpoints = 1e6;
    left_ -= nanoseconds;
    if (left_ < 0) throw OutOfWork();
    unchecked_ += nanoseconds;
    if (unchecked_ < kBetweenCheckpoints) return;
    unchecked_ = 0;
    context_.Checkpoint();
  }

  Context& context() const { return context_; }

 private:
  double left_;
  double unchecked_ = 0;
  Context& context_;
};

/// The cost of one product of numbers of that length.
inline double ProductCost(double bits) {
  const double words = 1 + bits / 64;
  return 15 + (words < 40 ? words * words : 40 * words);
}

}  // namespace roadmap::cylinders
