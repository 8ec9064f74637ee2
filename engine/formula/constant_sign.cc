#include "engine/formula/constant_sign.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_map>
#include <vector>

#include "engine/formula/linear_form.h"

namespace roadmap {
namespace {

Ball EncloseRootOfConstant(const Ball& radicand, ulong order) {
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

Ball EncloseListedConstants(const Expressions& expressions,
                            const std::vector<Expressions::Node>& needed) {
  using enum Expressions::Operation;
  const slong bits = WorkingPrecision::Bits();
  std::unordered_map<Expressions::Node, Ball> values;
  for (const Expressions::Node node : needed) {
    const auto [operation, first, second] = expressions[node];
    const int operands = expressions[node].Operands();
    const Ball a = operands > 0 ? values.at(first) : Ball();
    const Ball b = operands > 1 ? values.at(second) : Ball();
    Ball& value = values[node];
    switch (operation) {
      case kConstant:
        value = Ball(expressions.ValueOf(node));
        break;
      case kPi:
        arb_const_pi(value.get(), bits);
        break;
      case kVariable:
        arb_indeterminate(value.get());
        break;
      case kAdd:
        value = a + b;
        break;
      case kSubtract:
        value = a - b;
        break;
      case kMultiply:
        value = a * b;
        break;
      case kDivide:
        value = a / b;
        break;
      case kMin:
      case kMax:
        (operation == kMin ? arb_min : arb_max)(value.get(), a.get(), b.get(), bits);
        break;
      case kPower:
        arb_pow_ui(value.get(), a.get(), second, bits);
        break;
      case kRoot:
        value = EncloseRootOfConstant(a, second);
        break;
      case kAbs:
        value = Abs(a);
        break;
      case kSin:
      case kCos:
        (operation == kSin ? arb_sin : arb_cos)(value.get(), a.get(), bits);
        break;
    }
  }
  return values.at(needed.back());
}

/// Upper bounds on log₂ u and log₂ l, neither negative. Both are infinite if the number is not
/// known to be algebraic.
struct ConjugateBits {
  double upper = HUGE_VAL;
  double lower = HUGE_VAL;
};

/// A number b such that the last node is 0 or at least 2^-b in size; perhaps infinite.
double SeparationBits(const Expressions& expressions,
                      const std::vector<Expressions::Node>& needed) {
  using enum Expressions::Operation;
  constexpr slong kMostTurnDivisions = 1 << 20;
  std::unordered_map<Expressions::Node, ConjugateBits> sizes;
  double degree = 1;
  slong turn_divisions = 1;  // The sines and cosines lie in the field of these roots of unity.
  for (const Expressions::Node node : needed) {
    const auto [operation, first, second] = expressions[node];
    const int operands = expressions[node].Operands();
    const ConjugateBits a = operands > 0 ? sizes.at(first) : ConjugateBits();
    const ConjugateBits b = operands > 1 ? sizes.at(second) : ConjugateBits();
    const double order = second;
    ConjugateBits& size = sizes[node];
    if (operation == kConstant) {
      const fmpq* value = expressions.ValueOf(node).get();
      size = {static_cast<double>(fmpz_bits(fmpq_numref(value))),
              static_cast<double>(fmpz_bits(fmpq_denref(value)))};
    } else if (operation == kAdd || operation == kSubtract) {
      size = {std::max(a.upper + b.lower, a.lower + b.upper) + 1, a.lower + b.lower};
    } else if (operation == kMultiply) {
      size = {a.upper + b.upper, a.lower + b.lower};
    } else if (operation == kDivide) {
      size = {a.upper + b.lower, a.lower + b.upper};
    } else if (operation == kMin || operation == kMax) {
      size = {std::max(a.upper, b.upper), std::max(a.lower, b.lower)};
    } else if (operation == kPower) {
      size = {a.upper * order, a.lower * order};
    } else if (operation == kRoot) {
      size = {std::ceil((a.upper + (order - 1) * a.lower) / order), a.lower};
      degree *= order;
    } else if (operation == kAbs) {
      size = a;
    } else if (operation == kSin || operation == kCos) {
      const std::optional<LinearForm> angle = LinearFormOf(expressions, first);
      if (!angle || angle->constant != 0 || angle->half_turns.Bits() > 16) continue;
      const slong divisions = 4 * fmpz_get_si(fmpq_denref(angle->half_turns.get()));
      turn_divisions = std::lcm(turn_divisions, divisions);
      if (turn_divisions > kMostTurnDivisions) return HUGE_VAL;
      size = {1, 1};
    }
  }
  const auto totient = static_cast<double>(n_euler_phi(turn_divisions));
  const ConjugateBits& last = sizes.at(needed.back());
  return last.lower + degree * totient * (last.upper + 1);
}

}  // namespace

Ball EncloseConstant(const Expressions& expressions, Expressions::Node node) {
  return EncloseListedConstants(expressions, expressions.Needed({&node, 1}));
}

std::optional<int> SignOfConstant(const Expressions& expressions, Expressions::Node node) {
  // Operations times bits: about a tenth of a second.
  constexpr double kMostWork = 1 << 22;
  constexpr slong kBitsWithoutBound = 4096;
  if (expressions[node].operation == Expressions::Operation::kConstant)
    return expressions.ValueOf(node).Sign();
  const std::vector<Expressions::Node> needed = expressions.Needed({&node, 1});
  std::optional<double> separation;
  for (slong bits = 64; static_cast<double>(bits * std::ssize(needed)) <= kMostWork; bits *= 2) {
    const WorkingPrecision precision(bits);
    const Ball value = EncloseListedConstants(expressions, needed);
    if (value.Sign()) return value.Sign();
    if (!separation) separation = SeparationBits(expressions, needed);
    if (arb_is_finite(value.get()) != 0 &&
        static_cast<double>(value.AbsUpper().Exponent()) < -*separation) {
      return 0;
    }
    if (bits >= kBitsWithoutBound && *separation > kMostWork) break;
  }
  return std::nullopt;
}

}  // namespace roadmap
