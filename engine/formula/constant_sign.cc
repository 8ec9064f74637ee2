#include "engine/formula/constant_sign.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_map>
#include <vector>

#include "engine/formula/ball_values.h"
#include "engine/formula/linear_form.h"

namespace roadmap {
namespace {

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
  return EncloseValues(expressions, {&node, 1}, {}).front();
}

Rational NearConstant(const Expressions& expressions, Expressions::Node node, slong bits) {
  if (SignOfConstant(expressions, node).value_or(0) == 0) return 0;
  for (slong precision = 2 * bits;; precision *= 2) {
    const WorkingPrecision working(precision);
    const Ball value = EncloseConstant(expressions, node);
    if (value.AccurateBits() >= bits) return value.Middle().ToRational();
  }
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
    const Ball value = EncloseConstant(expressions, node);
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
