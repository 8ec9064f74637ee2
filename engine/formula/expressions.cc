#include "engine/formula/expressions.h"

#include <algorithm>
#include <unordered_set>
#include <utility>

namespace roadmap {
namespace {

/// Never 0.
std::uint32_t HashOfWords(std::uint64_t a, std::uint64_t b) {
  constexpr std::uint64_t kGolden = 0x9e3779b97f4a7c15ULL;
  const std::uint64_t mixed = (a + b * kGolden) * kGolden;
  return static_cast<std::uint32_t>(((mixed ^ (mixed >> 32)) * kGolden) >> 32) | 0x8000'0000U;
}

}  // namespace

int Expressions::Instruction::Operands() const {
  if (operation <= Operation::kVariable) return 0;
  return operation <= Operation::kMax ? 2 : 1;
}

template <class Test>
Expressions::Node Expressions::FindOrReserve(std::uint32_t hash, Test is_same) {
  const auto search = [this](std::uint32_t wanted, auto accepts) -> Slot& {
    for (std::size_t i = wanted;; ++i) {
      Slot& slot = slots_[i & (slots_.size() - 1)];
      if (slot.hash == 0 || (slot.hash == wanted && accepts(slot.node))) return slot;
    }
  };
  if (2 * size() >= slots_.size()) {
    for (const Slot& slot :
         std::exchange(slots_, std::vector<Slot>(std::max<std::size_t>(2 * slots_.size(), 16)))) {
      if (slot.hash != 0) search(slot.hash, [](Node) { return false; }) = slot;
    }
  }
  Slot& slot = search(hash, is_same);
  if (slot.hash == 0) slot = {hash, static_cast<Node>(size())};
  return slot.node;
}

Expressions::Node Expressions::Intern(const Instruction& instruction) {
  const std::uint32_t hash =
      HashOfWords(std::uint64_t{instruction.first} << 32 | instruction.second,
                  static_cast<std::uint64_t>(instruction.operation));
  const Node node =
      FindOrReserve(hash, [&](Node other) { return instructions_[other] == instruction; });
  if (node == size()) instructions_.push_back(instruction);
  return node;
}

Expressions::Node Expressions::Constant(const Rational& value) {
  constexpr ulong kPrime = (ulong{1} << 61) - 1;
  const std::uint32_t hash = HashOfWords(fmpz_fdiv_ui(fmpq_numref(value.get()), kPrime),
                                         fmpz_fdiv_ui(fmpq_denref(value.get()), kPrime));
  const Node node = FindOrReserve(hash, [&](Node other) {
    return instructions_[other].operation == Operation::kConstant && ValueOf(other) == value;
  });
  if (node == size()) {
    instructions_.push_back({Operation::kConstant, static_cast<std::uint32_t>(constants_.size())});
    constants_.push_back(value);
  }
  return node;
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
