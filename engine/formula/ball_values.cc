#include "engine/formula/ball_values.h"

#include <unordered_map>

namespace roadmap {
namespace {

Ball EncloseRealRoot(const Ball& radicand, ulong order) {
  const slong bits = WorkingPrecision::Bits();
  if (arb_is_finite(radicand.get()) == 0) return radicand;
  const int sign = radicand.Sign().value_or(0);
  if (sign != 0) {
    const Ball root = Computed<Ball>(arb_root_ui, Abs(radicand).get(), order, bits);
    return sign > 0 ? root : -root;
  }
  const Ball most = Computed<Ball>(arb_root_ui, Ball(radicand.AbsUpper()).get(), order, bits);
  return {Float(), most.AbsUpper()};
}

Ball EncloseOperation(const Expressions::Instruction& step, const Ball& a, const Ball& b) {
  using enum Expressions::Operation;
  const slong bits = WorkingPrecision::Bits();
  switch (step.operation) {
    case kAdd:
      return a + b;
    case kSubtract:
      return a - b;
    case kMultiply:
      return a * b;
    case kDivide:
      return a / b;
    case kMin:
    case kMax:
      return Computed<Ball>(step.operation == kMin ? arb_min : arb_max, a.get(), b.get(), bits);
    case kPower:
      return Computed<Ball>(arb_pow_ui, a.get(), step.second, bits);
    case kRoot:
      return EncloseRealRoot(a, step.second);
    case kSin:
    case kCos:
      return Computed<Ball>(step.operation == kSin ? arb_sin : arb_cos, a.get(), bits);
    default:
      return Abs(a);
  }
}

}  // namespace

Box EncloseValues(const Expressions& expressions, std::span<const Expressions::Node> outputs,
                  const Box& point) {
  using enum Expressions::Operation;
  std::unordered_map<Expressions::Node, Ball> values;
  for (const Expressions::Node node : expressions.Needed(outputs)) {
    const Expressions::Instruction& step = expressions[node];
    Ball& value = values[node];
    if (step.operation == kConstant) value = Ball(expressions.ValueOf(node));
    if (step.operation == kPi) arb_const_pi(value.get(), WorkingPrecision::Bits());
    if (step.operation == kVariable) value = point.at(step.first);
    if (step.Operands() > 0)
      value = EncloseOperation(step, values.at(step.first),
                               values.at(step.Operands() > 1 ? step.second : step.first));
  }
  Box results;
  results.reserve(outputs.size());
  for (const Expressions::Node output : outputs) results.push_back(values.at(output));
  return results;
}

}  // namespace roadmap
