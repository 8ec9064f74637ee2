#include "engine/contact/germ.h"

#include <algorithm>
#include <map>

#include "engine/formula/range_evaluator.h"

namespace roadmap::cells {
namespace {

/// to ← to + factor·(the derivatives of `from`).
void AddDerivatives(Jet& to, const Range& factor, const Jet& from) {
  for (std::size_t i = 0; i < to.gradient.size(); ++i) {
    if (!from.gradient[i].IsZero()) to.gradient[i] = to.gradient[i] + factor * from.gradient[i];
    for (std::size_t j = 0; j < to.gradient.size(); ++j) {
      if (from.hessian[i][j].IsZero()) continue;
      to.hessian[i][j] = to.hessian[i][j] + factor * from.hessian[i][j];
    }
  }
}

/// Adds factor·∇a·∇bᵀ to the Hessian matrix.
void AddOuterProduct(Jet& to, const Range& factor, const Jet& a, const Jet& b) {
  for (std::size_t i = 0; i < to.gradient.size(); ++i) {
    for (std::size_t j = 0; j < to.gradient.size() && !a.gradient[i].IsZero(); ++j) {
      to.hessian[i][j] = to.hessian[i][j] + factor * a.gradient[i] * b.gradient[j];
    }
  }
}

/// Fills in the derivatives of `jet`, whose value is known.
bool ChainRule(const Expressions::Instruction& instruction, const Jet& a, const Jet& b, Jet& jet) {
  using enum Expressions::Operation;
  const auto compose = [&](const Range& slope, const Range& bend) {
    AddDerivatives(jet, slope, a);
    AddOuterProduct(jet, bend, a, a);
  };
  const Range k = instruction.second;
  switch (instruction.operation) {
    case kAdd:
    case kSubtract:
      AddDerivatives(jet, 1, a);
      AddDerivatives(jet, instruction.operation == kAdd ? 1 : -1, b);
      return true;
    case kMultiply:
      AddDerivatives(jet, b.value, a);
      AddDerivatives(jet, a.value, b);
      AddOuterProduct(jet, 1, a, b);
      AddOuterProduct(jet, 1, b, a);
      return true;
    case kDivide:
      AddDerivatives(jet, 1 / b.value, a);
      AddDerivatives(jet, -jet.value / b.value, b);
      AddOuterProduct(jet, -1 / b.value, jet, b);
      AddOuterProduct(jet, -1 / b.value, b, jet);
      return !b.value.MayBeZero();
    case kMin:
    case kMax:
      AddDerivatives(jet, 1,
                     (a.value.low < b.value.low) == (instruction.operation == kMin) ? a : b);
      return Intersection(a.value, b.value).IsEmpty();
    case kPower:
      compose(k * Power(a.value, instruction.second - 1),
              k * (k - 1) * Power(a.value, instruction.second - 2));
      return true;
    case kRoot:
      compose(jet.value / (k * a.value), (1 - k) * jet.value / Power(k * a.value, 2));
      return !jet.value.MayBeZero();
    case kAbs:
      AddDerivatives(jet, a.value.low.Sign(), a);
      return !a.value.MayBeZero();
    default:
      compose(instruction.operation == kSin ? Cos(a.value) : -Sin(a.value), -jet.value);
      return true;
  }
}

}  // namespace

Germ::Germ(const Expressions& source, std::span<const Expressions::Node> nodes,
           const Indices& variables)
    : size(variables.size()) {
  using enum Expressions::Operation;
  std::map<Expressions::Node, Expressions::Node> copies;
  const auto copy = [&](Expressions::Node node) {
    const auto [operation, a, b] = source[node];
    if (operation == kConstant) return expressions.Constant(source.ValueOf(node));
    if (operation == kPi) return expressions.Pi();
    if (operation == kVariable) {
      return expressions.Variable(std::ranges::find(variables, a) - variables.begin());
    }
    if (operation == kPower) return expressions.Power(copies[a], b);
    if (operation == kRoot) return expressions.Root(copies[a], b);
    return source[node].Operands() == 1 ? expressions.Unary(operation, copies[a])
                                        : expressions.Binary(operation, copies[a], copies[b]);
  };
  for (const Expressions::Node node : source.Needed(nodes)) copies[node] = copy(node);
  for (const Expressions::Node node : nodes) functions.push_back(copies[node]);
}

std::optional<std::vector<Jet>> JetsOver(const Germ& germ, const std::vector<Range>& box) {
  using enum Expressions::Operation;
  const std::vector<Range> zeros(germ.size);
  std::vector<Jet> jets(germ.expressions.size(), {0, zeros, Matrix<Range>(germ.size, zeros)});
  for (Expressions::Node node = 0; node < jets.size(); ++node) {
    const Expressions::Instruction& instruction = germ.expressions[node];
    Jet& jet = jets[node];
    if (instruction.operation == kConstant) {
      jet.value = Range(germ.expressions.ValueOf(node));
    } else if (instruction.operation == kPi) {
      jet.value = Range::Pi();
    } else if (instruction.operation == kVariable) {
      jet.value = box[instruction.first];
      jet.gradient[instruction.first] = 1;
    } else {
      const Jet& a = jets[instruction.first];
      const Jet& b = instruction.Operands() > 1 ? jets[instruction.second] : a;
      jet.value = Apply(instruction, a.value, b.value);
      if (!ChainRule(instruction, a, b, jet)) return std::nullopt;
    }
  }
  std::vector<Jet> chosen;
  for (const Expressions::Node node : germ.functions) chosen.push_back(jets[node]);
  return chosen;
}

bool AreIndependent(Matrix<Range> rows) {
  while (!rows.empty()) {
    Float largest = 0;
    std::pair<std::size_t, std::size_t> best;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      for (std::size_t j = 0; j < rows[i].size(); ++j) {
        if (rows[i][j].MayBeZero() || Abs(rows[i][j]).low <= largest) continue;
        largest = Abs(rows[i][j]).low;
        best = {i, j};
      }
    }
    if (largest.Sign() == 0) return false;
    std::swap(rows[best.first], rows.back());
    const std::vector<Range> pivot = std::move(rows.back());
    rows.pop_back();
    for (std::vector<Range>& row : rows) {
      const Range factor = row[best.second] / pivot[best.second];
      for (std::size_t j = 0; j < row.size(); ++j) row[j] = row[j] - factor * pivot[j];
      row[best.second] = 0;
    }
  }
  return true;
}

}  // namespace roadmap::cells
