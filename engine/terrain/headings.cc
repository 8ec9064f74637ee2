#include "engine/terrain/headings.h"

#include <bit>
#include <map>
#include <set>

#include "engine/terrain/sums.h"
#include "engine/terrain/terrain.h"

namespace roadmap::cells {
namespace {

bool IsWave(Expressions::Operation operation) {
  return operation == Expressions::Operation::kSin || operation == Expressions::Operation::kCos;
}

}  // namespace

Headings::Headings(const Formula& formula) {
  if (formula.variables() < 4 || formula.variables() > kMostVariables) return;
  const Expressions& expressions = formula.expressions;
  // The variables of each sum as bits, so that a sum comes after its parts.
  std::set<std::uint32_t> sums;
  for (Expressions::Node node = 0; node < expressions.size(); ++node) {
    if (!IsWave(expressions[node].operation)) continue;
    std::uint32_t sum = 0;
    for (const auto& [term, factor] : AffineFormOf(expressions, expressions[node].first).terms) {
      const auto [operation, variable, unused] = expressions[term];
      if (operation == Expressions::Operation::kPi) continue;
      if (operation != Expressions::Operation::kVariable || !formula.wraps[variable] ||
          factor != 1) {
        return;
      }
      sum |= 1U << variable;
    }
    if (sum != 0) sums.insert(sum);
  }
  std::vector<std::pair<std::size_t, std::size_t>> joints;
  std::map<std::uint32_t, std::size_t> last_of;
  std::uint32_t seen = 0;
  for (const std::uint32_t sum : sums) {
    const std::uint32_t before = sum & seen;
    if (!std::has_single_bit(sum - before) || (before != 0 && !last_of.contains(before))) return;
    last_of[sum] = std::countr_zero(sum - before);
    if (before != 0) joints.emplace_back(last_of[sum], last_of[before]);
    seen |= sum;
  }
  joints_ = std::move(joints);
}

Formula Headings::InHeadings(const Formula& formula) const {
  using enum Expressions::Operation;
  Formula changed{formula.wraps, {}, formula.atoms, formula.root};
  Expressions& to = changed.expressions;
  Sums sums(to, formula.variables());
  std::vector<Expressions::Node> angles;
  for (std::size_t i = 0; i < formula.variables(); ++i) angles.push_back(to.Variable(i));
  for (const auto& [own, before] : joints_) {
    angles[own] = to.Binary(kSubtract, to.Variable(own), to.Variable(before));
  }
  std::vector<Expressions::Node> copies;
  const auto copy = [&](Expressions::Node node) {
    const auto [operation, a, b] = formula.expressions[node];
    if (operation == kConstant) return to.Constant(formula.expressions.ValueOf(node));
    if (operation == kPi) return to.Pi();
    if (operation == kVariable) return angles[a];
    if (operation == kPower) return to.Power(copies[a], b);
    if (operation == kRoot) return to.Root(copies[a], b);
    if (operation == kAbs) return to.Unary(kAbs, copies[a]);
    // The differences cancel in the affine form.
    return IsWave(operation) ? to.Unary(operation, sums.Build(AffineFormOf(to, copies[a])))
                             : to.Binary(operation, copies[a], copies[b]);
  };
  while (copies.size() < formula.expressions.size()) copies.push_back(copy(copies.size()));
  for (Atom& atom : changed.atoms) atom.value = copies[atom.value];
  return changed;
}

}  // namespace roadmap::cells
