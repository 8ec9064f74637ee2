// Expressions made ready for evaluation in doubles. A sum of multiples and of shifted squares, such
// as (x - 1)² + (y - 2)² - 9, becomes one step.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/formula/formula.h"
#include "engine/formula/interval.h"

namespace roadmap {

class IntervalProgram {
 public:
  /// factor·operand, or factor·(operand + shift)².
  struct Summand {
    Interval factor;
    Interval shift;
    std::uint32_t operand = 0;
    bool is_squared = false;
  };
  /// kAdd is `constant` plus the summands from `first` up to `second`. Else they are as in an
  /// instruction, but name steps. The first steps are the variables.
  struct Step {
    Expressions::Operation operation;
    std::uint32_t first = 0;
    std::uint32_t second = 0;
    Interval constant = {};
  };

  IntervalProgram(const Expressions& expressions, std::size_t variables,
                  std::span<const Expressions::Node> outputs);
  /// Output i is the value of atom i.
  explicit IntervalProgram(const Formula& formula);

  std::size_t variables() const { return variables_; }
  std::size_t outputs() const { return outputs_.size(); }
  std::uint32_t StepOf(std::size_t output) const { return outputs_[output]; }
  const std::vector<Step>& steps() const { return steps_; }
  std::span<const Summand> SummandsOf(const Step& sum) const {
    return {summands_.data() + sum.first, sum.second - sum.first};
  }

  /// Calls `compute` on `last` and on all that it reads, operands first, but for the steps whose
  /// stamp is `stamp`, which it gives them. `waiting` is scratch space.
  template <class Compute>
  void InOrder(std::uint32_t last, std::vector<std::uint64_t>& stamps, std::uint64_t stamp,
               std::vector<std::uint32_t>& waiting, const Compute& compute) const;

 private:
  std::size_t variables_;
  std::vector<Step> steps_;
  std::vector<Summand> summands_;
  std::vector<std::uint32_t> outputs_;
};

template <class Compute>
void IntervalProgram::InOrder(std::uint32_t last, std::vector<std::uint64_t>& stamps,
                              std::uint64_t stamp, std::vector<std::uint32_t>& waiting,
                              const Compute& compute) const {
  for (std::uint32_t index = last;;) {
    if (stamps[index] != stamp) {
      const Step& step = steps_[index];
      const std::size_t before = waiting.size();
      const auto need = [&](std::uint32_t operand) {
        if (stamps[operand] == stamp) return;
        if (waiting.size() == before) waiting.push_back(index);
        waiting.push_back(operand);
      };
      if (step.operation == Expressions::Operation::kAdd) {
        for (const Summand& summand : SummandsOf(step)) need(summand.operand);
      } else {
        need(step.first);
        if (step.operation <= Expressions::Operation::kMax) need(step.second);
      }
      if (waiting.size() == before) {
        compute(index);
        stamps[index] = stamp;
      }
    }
    if (waiting.empty()) return;
    index = waiting.back();
    waiting.pop_back();
  }
}

}  // namespace roadmap
