#include "engine/formula/point_values.h"

namespace roadmap {

PointValues::PointValues(const IntervalProgram& program)
    : program_(&program), values_(program.steps().size()), stamps_(program.steps().size()) {}

void PointValues::SetPoint(std::span<const double> point) {
  std::ranges::copy(point, values_.begin());
  std::fill_n(stamps_.begin(), point.size(), ++stamp_);
}

double PointValues::Value(std::size_t output) {
  using Operation = Expressions::Operation;
  const auto value_of = [&](const IntervalProgram::Step& step) {
    if (step.operation == Operation::kAdd) {
      double sum = step.constant.low;
      for (const IntervalProgram::Summand& summand : program_->SummandsOf(step)) {
        const double x = values_[summand.operand] + summand.shift.low;
        sum += summand.factor.low * (summand.is_squared ? x * x : x);
      }
      return sum;
    }
    const double a = values_[step.first];
    switch (step.operation) {
      case Operation::kMultiply:
        return a * values_[step.second];
      case Operation::kDivide:
        return a / values_[step.second];
      case Operation::kMin:
        return std::min(a, values_[step.second]);
      case Operation::kMax:
        return std::max(a, values_[step.second]);
      case Operation::kPower:
        return step.second == 2 ? a * a : std::pow(a, step.second);
      case Operation::kRoot:
        if (a < 0 && step.second % 2 == 0) return 0.0;
        return step.second == 2 ? std::sqrt(a)
                                : std::copysign(std::pow(std::fabs(a), 1.0 / step.second), a);
      case Operation::kSin:
        return std::sin(a);
      case Operation::kCos:
        return std::cos(a);
      default:
        return std::fabs(a);
    }
  };
  const std::uint32_t last = program_->StepOf(output);
  program_->InOrder(last, stamps_, stamp_, waiting_, [&](std::uint32_t index) {
    values_[index] = value_of(program_->steps()[index]);
  });
  return values_[last];
}

}  // namespace roadmap
