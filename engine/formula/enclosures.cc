#include "engine/formula/enclosures.h"

namespace roadmap {
namespace {

/// factor·x, where the factor is most often 1 or -1.
Interval Scaled(Interval factor, Interval x) {
  if (factor.low != factor.high || std::fabs(factor.low) != 1) return factor * x;
  return factor.low > 0 ? x : -x;
}

void AddMultiple(Interval factor, const Interval* from, std::span<Interval> to) {
  for (std::size_t i = 0; i < to.size(); ++i) {
    if (from[i].IsZero()) continue;
    const Interval product = from[i] == Interval(1) ? factor : Scaled(factor, from[i]);
    to[i] = to[i].IsZero() ? product : to[i] + product;
  }
}

}  // namespace

Enclosures::Enclosures(const IntervalProgram& program)
    : program_(&program), variables_(program.variables()) {
  const std::size_t size = program.steps().size();
  for (Layer* layer : {&over_box_, &at_middle_}) {
    layer->values.resize(size);
    layer->slopes.resize(size);
    layer->stamps.resize(size);
  }
  gradients_.resize(size * variables_);
  gradient_stamps_.resize(size);
  for (std::size_t i = 0; i < variables_; ++i) gradients_[i * variables_ + i] = 1;
}

void Enclosures::SetBox(std::span<const Interval> box) {
  ++stamp_;
  for (std::size_t i = 0; i < variables_; ++i) {
    over_box_.values[i] = box[i];
    at_middle_.values[i] =
        box[i].IsBounded() ? box[i].Middle() : std::clamp(0.0, box[i].low, box[i].high);
    over_box_.stamps[i] = at_middle_.stamps[i] = gradient_stamps_[i] = stamp_;
  }
}

void Enclosures::SetPoint(std::span<const double> point) {
  std::ranges::copy(point, over_box_.values.begin());
  SetBox({over_box_.values.data(), variables_});
}

void Enclosures::Evaluate(Layer& layer, std::uint32_t last) {
  using Operation = Expressions::Operation;
  const Interval* values = layer.values.data();
  const auto value_of = [&](const IntervalProgram::Step& step, Interval& slope) {
    if (step.operation == Operation::kAdd) {
      Interval sum = step.constant;
      for (const IntervalProgram::Summand& summand : program_->SummandsOf(step)) {
        const Interval x = values[summand.operand];
        sum = sum + Scaled(summand.factor, summand.is_squared ? Square(x + summand.shift) : x);
      }
      return sum;
    }
    const Interval a = values[step.first];
    switch (step.operation) {
      case Operation::kMultiply:
        return a * values[step.second];
      case Operation::kDivide:
        return a / values[step.second];
      case Operation::kMin:
        return Min(a, values[step.second]);
      case Operation::kMax:
        return Max(a, values[step.second]);
      case Operation::kPower:
        return Power(a, step.second);
      case Operation::kRoot:
        return Root(a, step.second);
      case Operation::kAbs:
        return Abs(a);
      default:
        Wave& wave = layer.waves[step.first % layer.waves.size()];
        if (wave.angle != a) wave = {a, SinCos(a)};
        const auto [sine, cosine] = wave.values;
        slope = step.operation == Operation::kSin ? cosine : -sine;
        return step.operation == Operation::kSin ? sine : cosine;
    }
  };
  program_->InOrder(last, layer.stamps, stamp_, waiting_, [&](std::uint32_t index) {
    layer.values[index] = value_of(program_->steps()[index], layer.slopes[index]);
  });
}

void Enclosures::Differentiate(std::uint32_t index) {
  using Operation = Expressions::Operation;
  const IntervalProgram::Step& step = program_->steps()[index];
  const std::vector<Interval>& values = over_box_.values;
  const std::span<Interval> gradient(gradients_.data() + index * variables_, variables_);
  std::ranges::fill(gradient, Interval());
  const auto of = [&](std::uint32_t operand) { return gradients_.data() + operand * variables_; };
  const auto add = [&](Interval factor, std::uint32_t operand) {
    AddMultiple(factor, of(operand), gradient);
  };
  if (step.operation == Operation::kAdd) {
    for (const auto& [factor, shift, operand, is_squared] : program_->SummandsOf(step)) {
      const Interval base = values[operand] + shift;
      add(is_squared ? Scaled(factor, base + base) : factor, operand);
    }
    return;
  }
  const Interval a = values[step.first];
  const Interval b = step.operation <= Operation::kMax ? values[step.second] : Interval();
  switch (step.operation) {
    case Operation::kMultiply:
      add(b, step.first);
      return add(a, step.second);
    case Operation::kDivide:
      add(b.Contains(0) ? Interval::Whole() : 1 / b, step.first);
      return add(b.Contains(0) ? Interval::Whole() : -values[index] / b, step.second);
    case Operation::kMin:
    case Operation::kMax:
      if (!Overlap(a, b)) {
        return add(
            1, (a.low < b.low) == (step.operation == Operation::kMin) ? step.first : step.second);
      }
      for (std::size_t i = 0; i < variables_; ++i) {
        gradient[i] = Hull(of(step.first)[i], of(step.second)[i]);
      }
      return;
    case Operation::kPower:
      return add(step.second * Power(a, step.second - 1), step.first);
    case Operation::kRoot:
      return add(values[index].Contains(0)
                     ? Interval::Whole()
                     : 1 / (step.second * Power(values[index], step.second - 1)),
                 step.first);
    case Operation::kAbs:
      return add({a.low > 0 ? 1.0 : -1.0, a.high < 0 ? -1.0 : 1.0}, step.first);
    default:
      return add(over_box_.slopes[index], step.first);
  }
}

std::span<const Interval> Enclosures::GradientOfStep(std::uint32_t step) {
  if (gradient_stamps_[step] != stamp_) {
    ValueOfStep(step);
    program_->InOrder(step, gradient_stamps_, stamp_, waiting_,
                      [&](std::uint32_t index) { Differentiate(index); });
  }
  return {gradients_.data() + step * variables_, variables_};
}

std::span<const Interval> Enclosures::Gradient(std::size_t output) {
  return GradientOfStep(program_->StepOf(output));
}

Interval Enclosures::ValueAtMiddle(std::size_t output) {
  const std::uint32_t step = program_->StepOf(output);
  if (at_middle_.stamps[step] != stamp_) Evaluate(at_middle_, step);
  return at_middle_.values[step];
}

Interval Enclosures::CentredValue(std::size_t output) {
  const std::span<const Interval> gradient = Gradient(output);
  Interval sum = ValueAtMiddle(output);
  for (std::size_t i = 0; i < variables_; ++i) {
    sum = sum + gradient[i] * (over_box_.values[i] - at_middle_.values[i]);
  }
  // They can be apart only where the expression is nowhere defined.
  return Overlap(sum, Value(output)) ? Intersection(sum, Value(output)) : sum;
}

}  // namespace roadmap
