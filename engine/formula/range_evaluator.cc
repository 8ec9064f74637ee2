#include "engine/formula/range_evaluator.h"

#include <algorithm>

namespace roadmap {

Range Apply(const Expressions::Instruction& instruction, const Range& a, const Range& b) {
  using enum Expressions::Operation;
  switch (instruction.operation) {
    case kAdd:
      return a + b;
    case kSubtract:
      return a - b;
    case kMultiply:
      return a * b;
    case kDivide:
      return a / b;
    case kMin:
      return Min(a, b);
    case kMax:
      return Max(a, b);
    case kPower:
      return Power(a, instruction.second);
    case kRoot:
      return Root(a, instruction.second);
    case kSin:
      return Sin(a);
    case kCos:
      return Cos(a);
    default:
      return Abs(a);
  }
}

RangeEvaluator::RangeEvaluator(const Expressions& expressions, std::size_t variables)
    : expressions_(&expressions), box_(variables) {}

void RangeEvaluator::SetBox(std::vector<Range> box) {
  ++stamp_;
  box_ = std::move(box);
  middle_.clear();
}

template <class Result, class Compute>
const Result& RangeEvaluator::Demand(Known<Result>& known, Expressions::Node last,
                                     const Compute& compute) {
  known.results.resize(expressions_->size());
  known.stamps.resize(expressions_->size());
  for (waiting_.assign(1, last); !waiting_.empty();) {
    const Expressions::Node node = waiting_.back();
    const Expressions::Instruction& instruction = (*expressions_)[node];
    if (known.stamps[node] == stamp_) {
      waiting_.pop_back();
    } else if (instruction.Operands() > 0 && known.stamps[instruction.first] != stamp_) {
      waiting_.push_back(instruction.first);
    } else if (instruction.Operands() > 1 && known.stamps[instruction.second] != stamp_) {
      waiting_.push_back(instruction.second);
    } else {
      compute(node, known.results[node]);
      known.stamps[node] = stamp_;
    }
  }
  return known.results[last];
}

const Range& RangeEvaluator::ValueOver(const std::vector<Range>& box, Known<Range>& known,
                                       Expressions::Node last) {
  known.precisions.resize(expressions_->size());
  return Demand(known, last, [&](Expressions::Node node, Range& value) {
    const Expressions::Instruction& instruction = (*expressions_)[node];
    if (instruction.operation == Expressions::Operation::kConstant) {
      // It is kept from box to box, since rounding a rational costs more than all else.
      if (std::exchange(known.precisions[node], WorkingPrecision::Bits()) !=
          WorkingPrecision::Bits()) {
        value = Range(expressions_->ValueOf(node));
      }
    } else if (instruction.operation == Expressions::Operation::kPi) {
      value = Range::Pi();
    } else if (instruction.operation == Expressions::Operation::kVariable) {
      value = box[instruction.first];
    } else {
      value =
          Apply(instruction, known.results[instruction.first],
                known.results[instruction.Operands() > 1 ? instruction.second : instruction.first]);
    }
  });
}

const Range& RangeEvaluator::Value(Expressions::Node node) {
  return ValueOver(box_, values_, node);
}

void RangeEvaluator::Differentiate(Expressions::Node node, std::vector<Range>& gradient) const {
  using enum Expressions::Operation;
  const Expressions::Instruction& instruction = (*expressions_)[node];
  const auto [operation, first, second] = instruction;
  gradient.assign(box_.size(), Range());
  if (operation == kVariable) gradient[first] = 1;
  if (instruction.Operands() == 0) return;
  const Expressions::Node other = instruction.Operands() > 1 ? second : first;
  const Range& value = values_.results[node];
  const Range& a = values_.results[first];
  const Range& b = values_.results[other];
  Range slope;
  if (operation == kPower) slope = second * Power(a, second - 1);
  if (operation == kRoot) {
    slope = value.MayBeZero() ? Range::Whole() : 1 / (second * Power(value, second - 1));
  }
  if (operation == kAbs) slope = {a.low.Sign() > 0 ? 1.0 : -1.0, a.high.Sign() < 0 ? -1.0 : 1.0};
  if (operation == kSin) slope = Cos(a);
  if (operation == kCos) slope = -Sin(a);
  for (std::size_t i = 0; i < gradient.size(); ++i) {
    const Range& da = gradients_.results[first][i];
    const Range& db = gradients_.results[other][i];
    if (da.IsZero() && db.IsZero()) continue;
    if (operation == kAdd || operation == kSubtract) {
      gradient[i] = Apply(instruction, da, db);
    } else if (operation == kMultiply) {
      gradient[i] = da * b + a * db;
    } else if (operation == kDivide) {
      gradient[i] = b.MayBeZero() ? Range::Whole() : (da - value * db) / b;
    } else if (operation != kMin && operation != kMax) {
      gradient[i] = slope * da;
    } else if (a.high < b.low || b.high < a.low) {
      gradient[i] = (a.low < b.low) == (operation == kMin) ? da : db;
    } else {
      gradient[i] = Hull(da, db);
    }
  }
}

const std::vector<Range>& RangeEvaluator::Gradient(Expressions::Node node) {
  Value(node);
  return Demand(gradients_, node, [&](Expressions::Node next, std::vector<Range>& gradient) {
    Differentiate(next, gradient);
  });
}

Range RangeEvaluator::CentredValue(Expressions::Node node) {
  while (middle_.size() < box_.size()) {
    // The mean value theorem holds about any point, and an unbounded side has no middle.
    const Range& side = box_[middle_.size()];
    const Float middle =
        side.IsBounded() ? side.Middle() : std::clamp(Float(), side.low, side.high);
    middle_.emplace_back(middle, middle);
  }
  Range sum = ValueOver(middle_, middle_values_, node);
  const std::vector<Range>& gradient = Gradient(node);
  for (std::size_t i = 0; i < box_.size(); ++i) sum = sum + gradient[i] * (box_[i] - middle_[i]);
  const Range both = Intersection(sum, Value(node));
  return both.IsEmpty() ? sum : both;
}

}  // namespace roadmap
