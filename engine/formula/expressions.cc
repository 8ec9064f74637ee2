#include "engine/formula/expressions.h"

#include <algorithm>
#include <unordered_set>

namespace roadmap {

int Expressions::Instruction::Operands() const {
  if (operation <= Operation::kVariable) return 0;
  return operation <= Operation::kMax ? 2 : 1;
}

std::size_t Expressions::Hash::operator()(const Instruction& instruction) const {
  const std::uint64_t operands = std::uint64_t{instruction.first} << 32 | instruction.second;
  return operands * 0x9e3779b97f4a7c15ULL + static_cast<std::uint64_t>(instruction.operation);
}

Expressions::Node Expressions::Intern(const Instruction& instruction) {
  const auto [entry, is_new] = known_.try_emplace(instruction, static_cast<Node>(size()));
  if (is_new) instructions_.push_back(instruction);
  return entry->second;
}

Expressions::Node Expressions::Constant(const Rational& value) {
  const auto [entry, is_new] = known_constants_.try_emplace(value, static_cast<Node>(size()));
  if (is_new) {
    instructions_.push_back({Operation::kConstant, static_cast<std::uint32_t>(constants_.size())});
    constants_.push_back(value);
  }
  return entry->second;
}

Expressions::Node Expressions::Variable(std::size_t index) {
  return Intern({Operation::kVariable, static_cast<std::uint32_t>(index)});
}

Expressions::Node Expressions::Power(Node base, std::uint32_t exponent) {
  if (exponent == 0) return Constant(1);
  return exponent == 1 ? base : Intern({Operation::kPower, base, exponent});
}

Expressions::Node Expressions::Root(Node radicand, std::uint32_t order) {
  return order == 1 ? radicand : Intern({Operation::kRoot, radicand, order});
}

std::vector<Expressions::Node> Expressions::Needed(std::span<const Node> outputs) const {
  // In time proportional to the result, since it is asked of each of thousands of constraints.
  std::unordered_set<Node> seen(outputs.begin(), outputs.end());
  std::vector<Node> needed(seen.begin(), seen.end());
  for (std::size_t i = 0; i < needed.size(); ++i) {
    const Instruction& instruction = instructions_[needed[i]];
    for (int k = 0; k < instruction.Operands(); ++k) {
      const Node operand = k == 0 ? instruction.first : instruction.second;
      if (seen.insert(operand).second) needed.push_back(operand);
    }
  }
  std::ranges::sort(needed);
  return needed;
}

}  // namespace roadmap
