#include "engine/deciding/rounding.h"

#include <algorithm>
#include <utility>

#include "engine/arithmetic/decimal.h"

namespace roadmap::deciding {
namespace {

constexpr slong kMostPrintedDigits = 20'000;

bool HoldsBy(const Clause& clause, const std::vector<bool>& atoms) {
  if (clause.kind == Clause::Kind::kAtom) return atoms[clause.atom];
  const auto holds = [&](const Clause& part) { return HoldsBy(part, atoms); };
  return clause.kind == Clause::Kind::kAll ? std::ranges::all_of(clause.parts, holds)
                                           : std::ranges::any_of(clause.parts, holds);
}

}  // namespace

void Rounder::Judge(std::vector<Range> box, bool strict, std::vector<bool>& holds) {
  evaluator_.SetBox(std::move(box));
  for (std::size_t k = 0; k < holds.size(); ++k) {
    const Atom& atom = formula_.atoms[k];
    if (Holds(atom.relation, 0) == strict) continue;
    const std::optional<int> sign = evaluator_.Value(atom.value).Sign();
    holds[k] = sign ? Holds(atom.relation, *sign) : !strict;
  }
}

std::optional<Printed> Rounder::Round(const std::function<Nearby(slong)>& at,
                                      const Test& is_enough) {
  for (slong digits = 17; digits < kMostPrintedDigits; digits *= 2) {
    const WorkingPrecision precision(128 + 4 * digits);
    const Nearby point = at(WorkingPrecision::Bits());
    const Range blur = Hull(Range(point.radius), Range(-point.radius));
    Printed printed;
    std::vector<Range> way;
    std::vector<Range> around;
    for (const Rational& x : point.middle) {
      Decimal decimal = RoundToDecimal(x, digits);
      way.push_back(Hull(Range(x), Range(decimal.value)));
      around.push_back(way.back() + blur);
      printed.text.push_back(std::move(decimal.text));
      printed.values.push_back(std::move(decimal.value));
    }
    std::vector<bool> holds(formula_.atoms.size());
    Judge(std::move(way), true, holds);
    Judge(std::move(around), false, holds);
    if (HoldsBy(formula_.root, holds) && (!is_enough || is_enough(printed))) return printed;
  }
  return std::nullopt;
}

Nearby NearbyIn(const std::vector<Range>& box) {
  Nearby point;
  for (const Range& side : box) {
    const Rational low = side.low.ToRational();
    const Rational high = side.high.ToRational();
    point.middle.push_back(side.MayBeZero() ? 0 : (low + high) / 2);
    point.radius = std::max(point.radius, high - low);
  }
  return point;
}

Nearby OnAxes(const cylinders::Tower& point, const Axes& axes, slong bits,
              cylinders::Budget& budget) {
  const WorkingPrecision precision(bits);
  std::vector<Range> box;
  for (const Axis& axis : axes) {
    Ball value = point.Enclose(*point[axis.variable], bits, budget);
    if (axis.is_angle) {
      const Ball sine = point.Enclose(*point[axis.variable + 1], bits, budget);
      value = Computed<Ball>(arb_atan2, sine.get(), value.get(), bits);
    }
    box.emplace_back(value);
  }
  Nearby nearby = NearbyIn(box);
  for (std::size_t i = 0; i < axes.size(); ++i) {
    const std::optional<Rational>& exact = point[axes[i].variable]->rational;
    if (exact && !axes[i].is_angle) nearby.middle[i] = *exact;
  }
  return nearby;
}

Error NotPrintable() {
  return {ErrorKind::kLimit, "PRECISION",
          "a point of the set is too near its edge to be printed in " +
              std::to_string(kMostPrintedDigits) + " digits; rescale the problem"};
}

}  // namespace roadmap::deciding
