#include "engine/problem/polynomial_form.h"

#include <map>
#include <optional>

#include "engine/formula/linear_form.h"
#include "engine/runtime/error.h"

namespace roadmap {
namespace {

Phasor PhasorOfSum(const LinearForm& angle, const std::vector<Axis>& axes,
                   StraightLineProgram& program) {
  std::optional<Phasor> product;
  for (const auto& [axis, times] : angle.slopes) {
    const std::size_t cosine = axes[axis].variable;
    const Phasor factor = MultipleAngle({program.Variable(cosine), program.Variable(cosine + 1)},
                                        fmpz_get_si(fmpq_numref(times.get())), program);
    product = product ? Rotated(*product, factor, program) : factor;
  }
  return product.value();
}

}  // namespace

Phasor Rotated(Phasor a, Phasor b, StraightLineProgram& program) {
  const auto cosines = program.Multiply(a.cosine, b.cosine);
  const auto mixed = program.Multiply(a.cosine, b.sine);
  return {program.Subtract(cosines, program.Multiply(a.sine, b.sine)),
          program.Add(mixed, program.Multiply(a.sine, b.cosine))};
}

Phasor MultipleAngle(Phasor unit, slong times, StraightLineProgram& program) {
  if (times < 0) {
    unit.sine = program.Subtract(program.Constant(0), unit.sine);
    times = -times;
  }
  if (times == 1) return unit;
  const Phasor half = MultipleAngle(unit, times / 2, program);
  const Phasor twice = Rotated(half, half, program);
  return times % 2 == 0 ? twice : Rotated(twice, unit, program);
}

std::vector<StraightLineProgram::Node> RecordPolynomials(const Expressions& expressions,
                                                         std::span<const Expressions::Node> outputs,
                                                         const std::vector<Axis>& axes,
                                                         StraightLineProgram& program) {
  using enum Expressions::Operation;
  std::vector<bool> is_needed(expressions.size());
  for (const Expressions::Node output : outputs) is_needed[output] = true;
  for (auto node = static_cast<Expressions::Node>(expressions.size()); node-- > 0;) {
    const Expressions::Instruction& step = expressions[node];
    if (!is_needed[node] || step.operation == kSin || step.operation == kCos) continue;
    if (step.Operands() > 0) is_needed[step.first] = true;
    if (step.Operands() > 1) is_needed[step.second] = true;
  }
  std::vector<StraightLineProgram::Node> recorded(expressions.size());
  std::map<Expressions::Node, Phasor> phasors;
  for (Expressions::Node node = 0; node < expressions.size(); ++node) {
    if (!is_needed[node]) continue;
    const auto [operation, first, second] = expressions[node];
    if (operation == kConstant) {
      recorded[node] = program.Constant(expressions.ValueOf(node));
    } else if (operation == kVariable) {
      recorded[node] = program.Variable(axes[first].variable);
    } else if (operation == kAdd) {
      recorded[node] = program.Add(recorded[first], recorded[second]);
    } else if (operation == kSubtract) {
      recorded[node] = program.Subtract(recorded[first], recorded[second]);
    } else if (operation == kMultiply) {
      recorded[node] = program.Multiply(recorded[first], recorded[second]);
    } else if (operation == kPower) {
      recorded[node] = program.Power(recorded[first], second);
    } else {
      Ensure(operation == kSin || operation == kCos, "the expression is a polynomial");
      if (!phasors.contains(first))
        phasors[first] = PhasorOfSum(LinearFormOf(expressions, first).value(), axes, program);
      recorded[node] = operation == kSin ? phasors[first].sine : phasors[first].cosine;
    }
  }
  std::vector<StraightLineProgram::Node> nodes;
  nodes.reserve(outputs.size());
  for (const Expressions::Node output : outputs) nodes.push_back(recorded[output]);
  return nodes;
}

StraightLineProgram::Node RecordCircle(std::size_t cosine, StraightLineProgram& program) {
  const auto cosine_squared = program.Power(program.Variable(cosine), 2);
  const auto norm = program.Add(cosine_squared, program.Power(program.Variable(cosine + 1), 2));
  return program.Subtract(norm, program.Constant(1));
}

}  // namespace roadmap
