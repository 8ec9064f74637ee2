#include "engine/formula/far_field.h"

#include <algorithm>

#include "engine/formula/range_evaluator.h"

namespace roadmap {
namespace {

/// s^degree·range.
struct Growth {
  Rational degree;
  Range range;
};

class FarField {
 public:
  /// R is 2^`bits`. A variable of weight 0 is bounded, or wraps.
  FarField(const Formula& formula, const std::vector<Rational>& weights, slong bits)
      : formula_(formula), weights_(weights), bits_(bits), values_(formula.expressions.size()) {}

  /// Whether the formula fails for all u in `box`. Each box takes its operations from `work`.
  bool Excludes(std::vector<Range> box, std::ptrdiff_t& work) {
    work -= static_cast<std::ptrdiff_t>(values_.size());
    if (work < 0) return false;
    for (Expressions::Node node = 0; node < values_.size(); ++node) values_[node] = Of(node, box);
    if (Fails(formula_.root)) return true;
    std::size_t widest = 0;
    Float most = 0;
    for (std::size_t i = 0; i < box.size(); ++i) {
      if (weights_[i].Sign() == 0 || box[i].high - box[i].low <= most) continue;
      most = box[i].high - box[i].low;
      widest = i;
    }
    if (most < 0x1p-10) return false;
    std::vector<Range> upper = box;
    upper[widest].low = box[widest].high = box[widest].Middle();
    return Excludes(std::move(box), work) && Excludes(std::move(upper), work);
  }

 private:
  Range InDegree(const Growth& x, const Rational& degree) const {
    if (x.degree == degree) return x.range;
    const double halvings = Range((degree - x.degree) * bits_).low.ToDouble(ARF_RND_FLOOR);
    return x.range * Range(0, Shifted(1, -static_cast<slong>(std::min(halvings, 1e6))));
  }

  Growth Of(Expressions::Node node, const std::vector<Range>& box) const {
    using enum Expressions::Operation;
    const Expressions::Instruction& instruction = formula_.expressions[node];
    const auto [operation, first, second] = instruction;
    if (operation == kConstant) return {0, Range(formula_.expressions.ValueOf(node))};
    if (operation == kPi) return {0, Range::Pi()};
    if (operation == kVariable) return {weights_[first], box[first]};
    const Growth& a = values_[first];
    const Growth& b = values_[instruction.Operands() > 1 ? second : first];
    if (operation == kMultiply) return {a.degree + b.degree, a.range * b.range};
    if (operation == kDivide) return {a.degree - b.degree, a.range / b.range};
    if (operation == kPower) return {a.degree * second, Power(a.range, second)};
    if (operation == kRoot) return {a.degree / second, Root(a.range, second)};
    if (operation == kSin || operation == kCos) return {0, {-1, 1}};
    const Rational degree = std::max(a.degree, b.degree);
    return {degree, Apply(instruction, InDegree(a, degree), InDegree(b, degree))};
  }

  bool Fails(const Clause& clause) const {
    const auto fails = [&](const Clause& part) { return Fails(part); };
    if (clause.kind == Clause::Kind::kAll) return std::ranges::any_of(clause.parts, fails);
    if (clause.kind == Clause::Kind::kAny) return std::ranges::all_of(clause.parts, fails);
    const Atom& atom = formula_.atoms[clause.atom];
    const std::optional<int> sign = values_[atom.value].range.Sign();
    return sign && !Holds(atom.relation, *sign);
  }

  const Formula& formula_;
  const std::vector<Rational>& weights_;
  slong bits_;
  std::vector<Growth> values_;
};

/// The highest power of the variable in any expression, as written, and at least 1.
slong HighestPower(const Expressions& expressions, std::size_t variable) {
  using enum Expressions::Operation;
  std::vector<slong> powers(expressions.size());
  slong highest = 1;
  for (Expressions::Node node = 0; node < powers.size(); ++node) {
    const auto [operation, first, second] = expressions[node];
    slong power = 0;
    if (operation == kVariable) power = first == variable ? 1 : 0;
    if (expressions[node].Operands() == 2) power = std::max(powers[first], powers[second]);
    if (operation == kMultiply) power = powers[first] + powers[second];
    if (operation == kPower) power = powers[first] * second;
    if (operation == kAbs) power = powers[first];
    powers[node] = std::min<slong>(power, 1000);
    highest = std::max(highest, powers[node]);
  }
  return highest;
}

bool IsEmptyBeyond(const Formula& formula, const std::vector<Range>& box,
                   const std::vector<Rational>& weights, slong bits) {
  std::vector<Range> cube = box;
  for (std::size_t i = 0; i < box.size(); ++i) {
    if (weights[i].Sign() == 0) continue;
    cube[i] = {box[i].low.Sign() < 0 ? -1.0 : 0.0, box[i].high.Sign() > 0 ? 1.0 : 0.0};
  }
  FarField field(formula, weights, bits);
  auto work = static_cast<std::ptrdiff_t>(50'000 + 16 * box.size() * formula.expressions.size());
  for (std::size_t i = 0; i < box.size(); ++i) {
    for (const Float& end : {cube[i].low, cube[i].high}) {
      if (weights[i].Sign() == 0 || end.Sign() == 0) continue;
      std::vector<Range> face = cube;
      face[i] = {end, end};
      if (!field.Excludes(std::move(face), work)) return false;
    }
  }
  return true;
}

}  // namespace

void BoundByGrowth(const Formula& formula, std::vector<Range>& box, const Context& context) {
  std::vector<Rational> even(box.size());
  std::vector<Rational> by_power(box.size());
  for (std::size_t i = 0; i < box.size(); ++i) {
    if (formula.wraps[i] || box[i].IsBounded()) continue;
    even[i] = 1;
    by_power[i] = Rational(1, HighestPower(formula.expressions, i));
  }
  for (const std::vector<Rational>& weights : {even, by_power}) {
    constexpr slong kMostBits = 256;
    if (!IsEmptyBeyond(formula, box, weights, kMostBits)) continue;
    slong bits = 1;
    for (; bits < kMostBits && !IsEmptyBeyond(formula, box, weights, bits); bits += 1 + bits / 2) {
      context.Checkpoint();
    }
    for (std::size_t i = 0; i < box.size(); ++i) {
      if (weights[i].Sign() == 0) continue;
      const double power =
          Range(weights[i] * std::min(bits, kMostBits)).high.ToDouble(ARF_RND_CEIL);
      const Float reach = Shifted(1, static_cast<slong>(std::ceil(power)));
      box[i] = Intersection(box[i], {-reach, reach});
    }
    return;
  }
}

}  // namespace roadmap
