#include "engine/polyline/exact_signs.h"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "engine/formula/affine_form.h"
#include "engine/formula/constant_sign.h"
#include "engine/formula/linear_form.h"
#include "engine/points/angle_point.h"

namespace roadmap::polyline {
namespace {

/// Polynomials are not expanded beyond these.
constexpr slong kMostExpandedDegree = 256;
constexpr std::size_t kMostTermProducts = 1 << 22;

/// The node as a sum in one fixed order, so that equal sums become one node and cancel.
Expressions::Node Collected(Expressions& numbers, Expressions::Node node) {
  using enum Expressions::Operation;
  const AffineForm form = AffineFormOf(numbers, node);
  if (form.constant == 0 && form.terms.size() == 1 && form.terms[0].second == 1)
    return form.terms[0].first;
  Expressions::Node sum = numbers.Constant(form.constant);
  for (const auto& [term, factor] : form.terms)
    sum = numbers.Binary(kAdd, sum, numbers.Binary(kMultiply, numbers.Constant(factor), term));
  return sum;
}

/// The cosine or sine of a sum of whole multiples of angles.
std::optional<Polynomial> TurnPolynomial(const LinearForm& angle, bool is_sine, const Axes& axes) {
  if (angle.constant != 0 || angle.half_turns != 0) return std::nullopt;
  Polynomial cosine(1);
  Polynomial sine(0);
  for (const auto& [axis, slope] : angle.slopes) {
    if (!axes[axis].is_angle || !slope.IsInteger() || slope.Bits() > 4 ||
        cosine.TermCount() > 4096) {
      return std::nullopt;
    }
    const Polynomial c = Polynomial::Variable(axes[axis].variable);
    const Polynomial s = Polynomial::Variable(axes[axis].variable + 1) * Rational(slope.Sign());
    for (slong k = 0; Abs(slope) > k; ++k) {
      Polynomial next = cosine * c - sine * s;
      sine = sine * c + cosine * s;
      cosine = std::move(next);
    }
  }
  return is_sine ? sine : cosine;
}

std::optional<Polynomial> SmallProduct(const Polynomial& a, const Polynomial& b) {
  if (a.Degree() + b.Degree() > kMostExpandedDegree ||
      a.TermCount() * b.TermCount() > kMostTermProducts) {
    return std::nullopt;
  }
  return a * b;
}

std::optional<Polynomial> AsPolynomial(const Expressions& expressions, Expressions::Node last,
                                       const Axes& axes) {
  using enum Expressions::Operation;
  std::unordered_map<Expressions::Node, std::optional<Polynomial>> known;
  const auto expand = [&](Expressions::Node node) -> std::optional<Polynomial> {
    const auto [operation, first, second] = expressions[node];
    if (operation == kConstant) return Polynomial(expressions.ValueOf(node));
    if (operation == kVariable && !axes[first].is_angle)
      return Polynomial::Variable(axes[first].variable);
    if (operation == kSin || operation == kCos) {
      const std::optional<LinearForm> angle = LinearFormOf(expressions, first);
      return angle ? TurnPolynomial(*angle, operation == kSin, axes) : std::nullopt;
    }
    const int operands = expressions[node].Operands();
    if (operands == 0) return std::nullopt;
    const std::optional<Polynomial>& a = known[first];
    const std::optional<Polynomial>& b = known[operands == 2 ? second : first];
    if (!a || !b) return std::nullopt;
    if (operation == kAdd) return *a + *b;
    if (operation == kSubtract) return *a - *b;
    if (operation == kMultiply) return SmallProduct(*a, *b);
    if (operation == kDivide && expressions[second].operation == kConstant && !b->IsZero())
      return *a * (1 / expressions.ValueOf(second));
    if (operation != kPower) return std::nullopt;
    std::optional<Polynomial> power = a;
    for (std::uint32_t k = 1; power && k < second; ++k) power = SmallProduct(*power, *a);
    return power;
  };
  for (const Expressions::Node node : expressions.Needed({&last, 1})) known[node] = expand(node);
  return known[last];
}

}  // namespace

std::optional<int> ExactSign(const Expressions& expressions, Expressions::Node node,
                             const std::vector<Coordinate>& point) {
  using enum Expressions::Operation;
  Expressions numbers;
  std::unordered_map<Expressions::Node, Expressions::Node> copies;
  const auto copy = [&](Expressions::Node from) {
    const auto [operation, first, second] = expressions[from];
    if (operation == kConstant) return numbers.Constant(expressions.ValueOf(from));
    if (operation == kPi) return numbers.Pi();
    if (operation == kVariable) {
      const Expressions::Node turns = numbers.Constant(point[first].half_turns);
      const Expressions::Node angle = numbers.Binary(kMultiply, turns, numbers.Pi());
      return numbers.Binary(kAdd, numbers.Constant(point[first].rational), angle);
    }
    if (operation == kPower) return numbers.Power(copies[first], second);
    if (operation == kRoot) return numbers.Root(copies[first], second);
    return expressions[from].Operands() == 1
               ? numbers.Unary(operation, copies[first])
               : numbers.Binary(operation, copies[first], copies[second]);
  };
  for (const Expressions::Node from : expressions.Needed({&node, 1}))
    copies[from] = Collected(numbers, copy(from));
  return SignOfConstant(numbers, copies[node]);
}

std::optional<int> ExactSign(const Expressions& expressions, Expressions::Node node,
                             const NamedPoint& point, const Axes& axes) {
  // Of a family, only the rational coordinates can be put in.
  std::vector<Coordinate> stated = point.stated;
  bool reads_irrational = false;
  if (stated.empty()) {
    stated.resize(axes.size());
    for (const Expressions::Node read : expressions.Needed({&node, 1})) {
      if (expressions[read].operation != Expressions::Operation::kVariable) continue;
      const Axis& axis = axes[expressions[read].first];
      const std::optional<Rational> x = point.irrational
                                            ? point.irrational->RationalCoordinate(axis.variable)
                                            : point.coordinates[axis.variable];
      reads_irrational = reads_irrational || axis.is_angle || !x;
      stated[expressions[read].first].rational = x.value_or(0);
    }
  }
  if (!reads_irrational) {
    if (const std::optional<int> sign = ExactSign(expressions, node, stated)) return sign;
  }
  const std::optional<Polynomial> polynomial = AsPolynomial(expressions, node, axes);
  return polynomial ? std::optional(SignAt(*polynomial, point)) : std::nullopt;
}

std::vector<Range> RangesOf(const NamedPoint& point, const Axes& axes) {
  std::vector<Range> ranges;
  for (const Coordinate& x : point.stated)
    ranges.push_back(x.half_turns == 0 ? Range(x.rational) : Range(Enclose(x)));
  if (!ranges.empty()) return ranges;
  const PointPtr exact = ExactPoint(point);
  const Box& box = exact->Enclosure(WorkingPrecision::Bits());
  for (const Axis& axis : axes) {
    const Ball& x = box[axis.variable];
    ranges.emplace_back(axis.is_angle ? Computed<Ball>(arb_atan2, box[axis.variable + 1].get(),
                                                       x.get(), WorkingPrecision::Bits())
                                      : x);
  }
  return ranges;
}

std::optional<std::vector<Rational>> RationalOnAxes(const NamedPoint& point, const Axes& axes) {
  if (point.stated.empty()) {
    if (point.irrational || VariableCount(axes) != axes.size()) return std::nullopt;
    return point.coordinates;
  }
  std::vector<Rational> coordinates;
  for (const Coordinate& x : point.stated) {
    if (x.half_turns != 0) return std::nullopt;
    coordinates.push_back(x.rational);
  }
  return coordinates;
}

}  // namespace roadmap::polyline
