#include "engine/formula/interval_program.h"

#include "engine/formula/affine_form.h"

namespace roadmap {
namespace {

std::vector<Expressions::Node> ValuesOfAtoms(const Formula& formula) {
  std::vector<Expressions::Node> values;
  for (const Atom& atom : formula.atoms) values.push_back(atom.value);
  return values;
}

/// Appends the summands of `form`, whose operands are still nodes.
void AppendSummands(const Expressions& expressions, const AffineForm& form,
                    std::vector<IntervalProgram::Summand>& summands) {
  for (const auto& [node, factor] : form.terms) {
    const auto [operation, base, exponent] = expressions[node];
    if (operation != Expressions::Operation::kPower || exponent != 2) {
      summands.push_back({Interval::Around(factor), {}, node, false});
      continue;
    }
    // The operand of (p - 3)² is p as it was written, which other atoms share.
    const auto [inner, a, b] = expressions[base];
    const bool is_sum = inner == Expressions::Operation::kAdd;
    IntervalProgram::Summand square{Interval::Around(factor), {}, base, true};
    if (is_sum || inner == Expressions::Operation::kSubtract) {
      for (const auto& [number, other] : {std::pair(a, b), std::pair(b, a)}) {
        if (expressions[number].operation != Expressions::Operation::kConstant) continue;
        const Interval shift = Interval::Around(expressions.ValueOf(number));
        square.shift = is_sum ? shift : -shift;
        square.operand = other;
      }
    }
    summands.push_back(square);
  }
}

}  // namespace

IntervalProgram::IntervalProgram(const Formula& formula)
    : IntervalProgram(formula.expressions, formula.variables(), ValuesOfAtoms(formula)) {}

IntervalProgram::IntervalProgram(const Expressions& expressions, std::size_t variables,
                                 std::span<const Expressions::Node> outputs)
    : variables_(variables) {
  using Operation = Expressions::Operation;
  for (std::uint32_t i = 0; i < variables; ++i) steps_.push_back({Operation::kVariable, i});
  // Steps are numbered as they are first asked for, and filled in afterwards.
  constexpr std::uint32_t kNoStep = -1;
  std::vector<std::uint32_t> step_of(expressions.size(), kNoStep);
  std::vector<Expressions::Node> nodes(variables);
  const auto step_for = [&](Expressions::Node node) {
    if (expressions[node].operation == Operation::kVariable) return expressions[node].first;
    if (step_of[node] == kNoStep) {
      step_of[node] = nodes.size();
      nodes.push_back(node);
    }
    return step_of[node];
  };
  for (const Expressions::Node output : outputs) outputs_.push_back(step_for(output));
  while (steps_.size() < nodes.size()) {
    const Expressions::Node node = nodes[steps_.size()];
    const Expressions::Instruction& instruction = expressions[node];
    const AffineForm form = AffineFormOf(expressions, node);
    const auto begin = static_cast<std::uint32_t>(summands_.size());
    if (instruction.operation == Operation::kPi) {
      steps_.push_back({Operation::kAdd, begin, begin, Interval::Pi()});
    } else if (form.terms.size() == 1 && form.terms[0].first == node) {
      const std::uint32_t first = step_for(instruction.first);
      steps_.push_back(
          {instruction.operation, first,
           instruction.Operands() == 2 ? step_for(instruction.second) : instruction.second});
    } else {
      AppendSummands(expressions, form, summands_);
      const auto end = static_cast<std::uint32_t>(summands_.size());
      for (std::uint32_t i = begin; i < end; ++i) {
        summands_[i].operand = step_for(summands_[i].operand);
      }
      steps_.push_back({Operation::kAdd, begin, end, Interval::Around(form.constant)});
    }
  }
}

}  // namespace roadmap
