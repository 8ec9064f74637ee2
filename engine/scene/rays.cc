#include "engine/scene/rays.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "engine/arithmetic/ball_polynomial.h"

namespace roadmap {
namespace {

/// In operations on polynomials, of well under a microsecond each.
constexpr std::ptrdiff_t kRayWork = 5'000;
constexpr slong kRayBits = 192;
constexpr slong kMostRayDegree = 24;
constexpr int kRayHalvings = 4;
/// With more variables there are too many diagonals.
constexpr std::size_t kMostForDiagonals = 4;

slong DegreeInT(const BallPolynomial& p) { return arb_poly_degree(p.get()); }

std::optional<int> SignFarOut(const BallPolynomial& p) {
  return p.Coefficient(std::max<slong>(DegreeInT(p), 0)).Sign();
}

bool HasNoCoefficientAgainst(const BallPolynomial& p, int sign) {
  for (slong power = 0; power <= DegreeInT(p); ++power) {
    if (p.Coefficient(power).Sign().value_or(-sign) == -sign) return false;
  }
  return true;
}

/// Whether p has this sign, 1 or -1, for all t ≥ 0. Halving maps both t ≥ 1 and 0 < t ≤ 1 there.
bool KeepsSign(const BallPolynomial& p, int sign, int halvings = kRayHalvings) {
  if (p.Coefficient(0).Sign() != sign || SignFarOut(p) != sign) return false;
  if (HasNoCoefficientAgainst(p, sign)) return true;
  const auto keeps_beyond_one = [&](const BallPolynomial& q) {
    const Ball one(Float(1.0));
    return KeepsSign(Computed<BallPolynomial>(arb_poly_taylor_shift, q.get(), one.get(), kRayBits),
                     sign, halvings - 1);
  };
  if (halvings == 0 || !keeps_beyond_one(p)) return false;
  Box reversed;
  for (slong power = DegreeInT(p); power >= 0; --power) reversed.push_back(p.Coefficient(power));
  return keeps_beyond_one(BallPolynomial(reversed));
}

/// A formula's expressions on one ray.
class ValuesOnRay {
 public:
  enum class Part : std::uint8_t {
    kWhole,
    kWithRoom,  ///< All of it, and no atom that is relied on is zero.
    kFarOut,
  };

  ValuesOnRay(const Formula& formula, const std::vector<Rational>& start,
              const std::vector<Rational>& direction, Part part)
      : formula_(formula), part_(part) {
    const WorkingPrecision precision(kRayBits);
    for (Expressions::Node node = 0; node < formula.expressions.size(); ++node) {
      const auto [operation, first, second] = formula.expressions[node];
      values_.push_back(operation == Expressions::Operation::kVariable
                            ? BallPolynomial(Box{Ball(start[first]), Ball(direction[first])})
                            : Compute(node));
      if (values_.back() && DegreeInT(*values_.back()) > kMostRayDegree) values_.back().reset();
    }
  }

  std::optional<int> SignOf(const Atom& atom) const {
    return values_[atom.value] ? SignOf(*values_[atom.value]) : std::nullopt;
  }

  bool LiesInSet() const { return Satisfies(formula_.root); }

 private:
  std::optional<int> SignOf(const BallPolynomial& p) const {
    const std::optional<int> sign = SignFarOut(p);
    return !sign || sign == 0 || part_ == Part::kFarOut || KeepsSign(p, *sign) ? sign
                                                                               : std::nullopt;
  }

  bool Satisfies(const Clause& clause) const {
    const auto satisfies = [&](const Clause& part) { return Satisfies(part); };
    if (clause.kind == Clause::Kind::kAll) return std::ranges::all_of(clause.parts, satisfies);
    if (clause.kind == Clause::Kind::kAny) return std::ranges::any_of(clause.parts, satisfies);
    const Atom& atom = formula_.atoms[clause.atom];
    const std::optional<int> sign = SignOf(atom);
    return sign && Holds(atom.relation, *sign) && (sign != 0 || part_ != Part::kWithRoom);
  }

  /// Nothing if it is not shown to be defined, and a polynomial, on the part of the ray.
  std::optional<BallPolynomial> Compute(Expressions::Node node) const {
    using enum Expressions::Operation;
    const Expressions::Instruction& instruction = formula_.expressions[node];
    const auto [operation, first, second] = instruction;
    if (operation == kConstant) return Constant(Ball(formula_.expressions.ValueOf(node)));
    if (operation == kPi) return Constant(Computed<Ball>(arb_const_pi, kRayBits));
    const auto& a = values_[first];
    const auto& b = values_[instruction.Operands() > 1 ? second : first];
    if (!a || !b) return std::nullopt;
    switch (operation) {
      case kAdd:
        return Computed<BallPolynomial>(arb_poly_add, a->get(), b->get(), kRayBits);
      case kSubtract:
        return Difference(*a, *b);
      case kMultiply:
        return *a * *b;
      case kPower:
        if (DegreeInT(*a) * second > kMostRayDegree) return std::nullopt;
        return Computed<BallPolynomial>(arb_poly_pow_ui, a->get(), second, kRayBits);
      case kDivide:
        if (DegreeInT(*b) != 0 || b->Coefficient(0).MayBeZero()) return std::nullopt;
        return *a * Constant(Ball(Float(1.0)) / b->Coefficient(0));
      case kAbs:
        return Chosen(*a, Difference({}, *a), 1);
      case kMin:
      case kMax:
        return Chosen(*a, *b, operation == kMax ? 1 : -1);
      default:
        return DegreeInT(*a) > 0 ? std::nullopt : OfConstant(instruction, a->Coefficient(0));
    }
  }

  static std::optional<BallPolynomial> OfConstant(const Expressions::Instruction& instruction,
                                                  const Ball& x) {
    using enum Expressions::Operation;
    if (instruction.operation == kSin) return Constant(Computed<Ball>(arb_sin, x.get(), kRayBits));
    if (instruction.operation == kCos) return Constant(Computed<Ball>(arb_cos, x.get(), kRayBits));
    if (x.Sign() != 1) return std::nullopt;
    return Constant(Computed<Ball>(arb_root_ui, x.get(), instruction.second, kRayBits));
  }

  /// The larger for a `side` of 1, and the smaller for -1.
  std::optional<BallPolynomial> Chosen(const BallPolynomial& a, const BallPolynomial& b,
                                       int side) const {
    const std::optional<int> sign = SignOf(Difference(a, b));
    if (!sign) return std::nullopt;
    return sign == side ? a : b;
  }

  static BallPolynomial Constant(const Ball& x) { return BallPolynomial(Box{x}); }
  static BallPolynomial Difference(const BallPolynomial& a, const BallPolynomial& b) {
    return Computed<BallPolynomial>(arb_poly_sub, a.get(), b.get(), kRayBits);
  }

  const Formula& formula_;
  Part part_;
  std::vector<std::optional<BallPolynomial>> values_;
};

/// The equation that is all of the formula, whose function is then continuous everywhere.
const Atom* SoleEquation(const Formula& formula) {
  const std::vector<Clause>& parts = formula.root.parts;
  if (parts.size() != 1 || parts[0].kind != Clause::Kind::kAtom) return nullptr;
  const Atom& atom = formula.atoms[parts[0].atom];
  return atom.relation == Relation::kEqual ? &atom : nullptr;
}

}  // namespace

RaySearch::RaySearch(const Formula& formula) : formula_(formula), work_(kRayWork) {
  for (std::size_t i = 0; i < formula.variables(); ++i) {
    if (!formula.wraps[i]) lines_.push_back(i);
  }
}

bool RaySearch::AffordsRay() {
  work_ -= static_cast<std::ptrdiff_t>(formula_.expressions.size() + formula_.variables());
  return work_ >= 0;
}

std::vector<std::vector<Rational>> RaySearch::DirectionsAt(
    const std::vector<Rational>& point) const {
  std::vector<std::vector<Rational>> directions;
  const auto add_both_ways = [&](std::vector<Rational> direction) {
    directions.push_back(direction);
    for (Rational& x : direction) x = -x;
    directions.push_back(std::move(direction));
  };
  std::vector<Rational> outward(point.size());
  for (const std::size_t i : lines_) outward[i] = point[i];
  if (std::ranges::any_of(outward, &Rational::Sign)) add_both_ways(std::move(outward));
  for (const std::size_t i : lines_) {
    std::vector<Rational> direction(point.size());
    direction[i] = 1;
    add_both_ways(direction);
    for (const std::size_t j : lines_) {
      if (j >= i || lines_.size() > kMostForDiagonals) break;
      for (const int slope : {1, -1}) {
        direction[j] = slope;
        add_both_ways(direction);
      }
      direction[j] = 0;
    }
  }
  return directions;
}

bool RaySearch::IsInterior(const std::vector<Rational>& point) {
  const std::vector<Rational> still(point.size());
  return AffordsRay() &&
         ValuesOnRay(formula_, point, still, ValuesOnRay::Part::kWithRoom).LiesInSet();
}

bool RaySearch::EscapesFrom(const std::vector<Rational>& point) {
  const auto holds = [&](const std::vector<Rational>& direction) {
    return AffordsRay() &&
           ValuesOnRay(formula_, point, direction, ValuesOnRay::Part::kWhole).LiesInSet();
  };
  return holds(std::vector<Rational>(point.size())) &&
         std::ranges::any_of(DirectionsAt(point), holds);
}

bool RaySearch::ReachesInfinity() {
  const Atom* equation = lines_.size() > 1 ? SoleEquation(formula_) : nullptr;
  // An uneven point shows the signs of most directions, and the origin a set that holds an axis.
  const std::vector<Rational> origin(formula_.variables());
  std::vector<Rational> uneven;
  for (slong i = 0; i < std::ssize(origin); ++i) uneven.emplace_back(37 + i * (11 + 2 * i), 64);
  std::optional<int> seen;
  for (const std::vector<Rational>& start : {uneven, origin}) {
    for (const std::vector<Rational>& direction : DirectionsAt(start)) {
      if (!AffordsRay()) return false;
      const ValuesOnRay ray(formula_, start, direction, ValuesOnRay::Part::kFarOut);
      if (ray.LiesInSet()) return true;
      const std::optional<int> sign = equation ? ray.SignOf(*equation) : std::nullopt;
      if (sign && seen && sign != seen) return true;
      if (sign) seen = sign;
    }
  }
  return false;
}

}  // namespace roadmap
