#include "engine/geometry/constraints.h"

#include <algorithm>

#include "engine/runtime/partition.h"

namespace roadmap {

std::vector<Block> IndependentBlocks(const std::vector<Condition>& conditions,
                                     std::size_t variables, const Indices& angles) {
  std::vector<Condition> parts;
  for (const Condition& condition : conditions) {
    if (condition.relation != Relation::kNotEqual || condition.value.Degree() <= 1) {
      parts.push_back(condition);
      continue;
    }
    for (const Polynomial& factor : condition.value.IrreducibleFactors()) {
      parts.push_back({factor, condition.relation, condition.line});
    }
  }
  Partition partition(variables);
  Indices homes;
  for (const Condition& part : parts) {
    const Indices used = part.value.UsedVariables();
    homes.push_back(used.empty() ? 0 : used.front());
    for (const std::size_t variable : used) partition.Join(variable, used.front());
  }
  const Indices labels = partition.Labels();
  std::vector<Block> blocks(std::ranges::max(labels) + 1);
  for (std::size_t i = 0; i < variables; ++i) {
    Block& block = blocks[labels[i]];
    if (std::ranges::count(angles, i) > 0) block.angles.push_back(block.variables.size());
    block.variables.push_back(i);
  }
  for (std::size_t i = 0; i < parts.size(); ++i) {
    Block& block = blocks[labels[homes[i]]];
    parts[i].value = parts[i].value.InVariables(block.variables);
    block.conditions.push_back(parts[i]);
  }
  return blocks;
}

}  // namespace roadmap
