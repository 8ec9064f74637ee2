#include "engine/formula/parts.h"

#include <algorithm>
#include <optional>
#include <unordered_map>
#include <utility>

#include "engine/runtime/partition.h"

namespace roadmap {
namespace {

using Node = Expressions::Node;
using Operation = Expressions::Operation;
/// One of the variables that something reads, if it reads any.
using Home = std::optional<std::size_t>;

Home Linked(Home a, Home b, Partition& groups) {
  if (a && b) groups.Join(*a, *b);
  return a ? a : b;
}

void ListValues(const Formula& formula, const Clause& clause, std::vector<Node>& values) {
  if (clause.kind == Clause::Kind::kAtom) values.push_back(formula.atoms[clause.atom].value);
  for (const Clause& part : clause.parts) ListValues(formula, part, values);
}

/// For each clause of the root. It joins the variables that one of them reads.
std::vector<Home> HomesOfClauses(const Formula& formula, Partition& groups) {
  std::vector<Node> values;
  ListValues(formula, formula.root, values);
  std::vector<bool> is_needed(formula.expressions.size());
  for (const Node value : values) is_needed[value] = true;
  for (std::size_t node = is_needed.size(); node-- > 0;) {
    const Expressions::Instruction& instruction = formula.expressions[node];
    if (is_needed[node] && instruction.Operands() > 0) is_needed[instruction.first] = true;
    if (is_needed[node] && instruction.Operands() > 1) is_needed[instruction.second] = true;
  }
  std::vector<Home> of_node(is_needed.size());
  for (Node node = 0; node < of_node.size(); ++node) {
    const Expressions::Instruction& instruction = formula.expressions[node];
    if (!is_needed[node]) continue;
    if (instruction.operation == Operation::kVariable) of_node[node] = instruction.first;
    if (instruction.Operands() > 0) of_node[node] = of_node[instruction.first];
    if (instruction.Operands() > 1)
      of_node[node] = Linked(of_node[node], of_node[instruction.second], groups);
  }
  std::vector<Home> homes;
  for (const Clause& clause : formula.root.parts) {
    values.clear();
    ListValues(formula, clause, values);
    Home& home = homes.emplace_back();
    for (const Node value : values) home = Linked(home, of_node[value], groups);
  }
  return homes;
}

class PartBuilder {
 public:
  PartBuilder(const Formula& whole, const std::vector<std::size_t>& variables, const Clause& root)
      : whole_(whole) {
    for (const std::size_t i : variables) part_.wraps.push_back(whole.wraps[i]);
    std::vector<Node> values;
    ListValues(whole, root, values);
    for (const Node node : whole.expressions.Needed(values)) nodes_[node] = Copied(node, variables);
    part_.root = Copied(root);
  }

  Formula Take() && { return std::move(part_); }

 private:
  Node Copied(Node node, const std::vector<std::size_t>& variables) {
    const auto& [operation, first, second] = whole_.expressions[node];
    Expressions& into = part_.expressions;
    switch (operation) {
      case Operation::kConstant:
        return into.Constant(whole_.expressions.ValueOf(node));
      case Operation::kPi:
        return into.Pi();
      case Operation::kVariable:
        return into.Variable(std::ranges::find(variables, first) - variables.begin());
      case Operation::kPower:
        return into.Power(nodes_.at(first), second);
      case Operation::kRoot:
        return into.Root(nodes_.at(first), second);
      default:
        return whole_.expressions[node].Operands() == 1
                   ? into.Unary(operation, nodes_.at(first))
                   : into.Binary(operation, nodes_.at(first), nodes_.at(second));
    }
  }

  Clause Copied(const Clause& clause) {
    Clause copy{clause.kind};
    if (clause.kind == Clause::Kind::kAtom) {
      copy.atom = part_.atoms.size();
      part_.atoms.push_back(whole_.atoms[clause.atom]);
      part_.atoms.back().value = nodes_.at(part_.atoms.back().value);
    }
    for (const Clause& part : clause.parts) copy.parts.push_back(Copied(part));
    return copy;
  }

  const Formula& whole_;
  Formula part_;
  std::unordered_map<Node, Node> nodes_;
};

}  // namespace

std::vector<FormulaPart> IndependentParts(const std::shared_ptr<const Formula>& whole) {
  Partition groups(whole->variables());
  const std::vector<Home> homes = HomesOfClauses(*whole, groups);
  const std::vector<std::size_t> labels = groups.Labels();
  std::vector<FormulaPart> parts(std::ranges::max(labels) + 1, {{}, whole});
  for (std::size_t i = 0; i < labels.size(); ++i) parts[labels[i]].variables.push_back(i);
  if (parts.size() == 1) return parts;
  std::vector<Clause> roots(parts.size());
  for (std::size_t i = 0; i < homes.size(); ++i)
    roots[labels[homes[i].value_or(0)]].parts.push_back(whole->root.parts[i]);
  for (std::size_t i = 0; i < parts.size(); ++i)
    parts[i].formula =
        std::make_shared<const Formula>(PartBuilder(*whole, parts[i].variables, roots[i]).Take());
  return parts;
}

}  // namespace roadmap
