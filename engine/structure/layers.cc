#include "engine/structure/layers.h"

#include <algorithm>
#include <optional>
#include <ranges>
#include <utility>

namespace roadmap::structure {
namespace {

using cylinders::Claim;
using reduction::Peel;

/// The tightest bounds on a peeled variable above a point.
struct Reach {
  std::optional<Rational> low;
  std::optional<Rational> high;
};

Reach ReachOf(const Peel& peel, const Place& point, const cylinders::Table& table) {
  Reach reach;
  for (const Claim& unit : Conjuncts(peel.condition)) {
    Rational slope;
    Rational rest;
    const Indices& used = table.UsedBy(unit.factors.front());
    for (const Term& term : table[unit.factors.front()].Terms()) {
      Rational product(term.coefficient);
      for (const std::size_t i : used) {
        if (i != peel.variable && term.exponents[i] > 0)
          product = product * Power(point[i], term.exponents[i]);
      }
      Rational& sum = term.exponents[peel.variable] > 0 ? slope : rest;
      sum = sum + product;
    }
    if (slope.Sign() == 0) throw UnluckyDraw("a point lies too near where a variable is not given");
    const Rational root = -rest / slope;
    if ((unit.signs & cylinders::SignSetOf(-slope.Sign())) == 0)
      reach.low = std::max(reach.low.value_or(root), root);
    if ((unit.signs & cylinders::SignSetOf(slope.Sign())) == 0)
      reach.high = std::min(reach.high.value_or(root), root);
  }
  return reach;
}

/// sign(u)·|u|^(1/order).
Rational SignedRoot(const Rational& u, slong order) {
  if (u.Sign() == 0) return 0;
  const auto root =
      Computed<Ball>(arb_root_ui, Ball(Abs(u)).get(), order, WorkingPrecision::Bits());
  const Rational simple = SimplestBetween(root.Lower().ToRational(), root.Upper().ToRational());
  return u.Sign() * (simple.Bits() < 60 ? simple : root.Middle().ToRational());
}

}  // namespace

bool Layers::HasPowers() const {
  return std::ranges::count(peels, Peel::Kind::kPower, &Peel::kind) > 0;
}

Place Layers::Extended(Place point) const {
  point.resize(table.variables());
  for (const Peel& peel : peels) {
    Rational& x = point[peel.variable];
    if (peel.kind == Peel::Kind::kNamed) x = ReachOf(peel, point, table).low.value();
    if (peel.kind == Peel::Kind::kPower)
      point[peel.image] = x.Sign() * Power(Abs(x), peel.exponent);
  }
  return point;
}

Place Layers::ErrorsAt(const Place& point, const Rational& radius) const {
  Place errors(point.size(), radius);
  for (const Peel& peel : peels) {
    Rational& error = errors[peel.variable];
    const Rational size = Abs(point[peel.variable]);
    if (peel.kind == Peel::Kind::kPower)
      errors[peel.image] = Power(size + error, peel.exponent) - Power(size, peel.exponent);
    if (peel.kind != Peel::Kind::kNamed) continue;
    // Its own coefficient is a whole number, and so at least 1 in size.
    for (const Term& term : table[peel.condition.factors.front()].Terms())
      error = error + radius * Abs(Rational(term.coefficient));
  }
  return errors;
}

std::vector<Rational> Layers::MiddleHeights() const {
  return std::vector<Rational>(peels.size(), Rational(1, 2));
}

std::vector<Rational> Layers::HeightsOf(const Place& point) const {
  std::vector<Rational> heights = MiddleHeights();
  for (std::size_t k = 0; k < peels.size(); ++k) {
    if (peels[k].kind != Peel::Kind::kBounded) continue;
    const auto [low, high] = ReachOf(peels[k], point, table);
    const Rational& x = point[peels[k].variable];
    if (low && high) {
      if (*low < *high) heights[k] = std::clamp<Rational>((x - *low) / (*high - *low), 0, 1);
    } else {
      heights[k] = low || high ? std::max<Rational>(low ? x - *low : *high - x, 0) : x;
    }
  }
  return heights;
}

std::vector<Rational> Layers::Between(const std::vector<Rational>& from,
                                      const std::vector<Rational>& to,
                                      const Rational& share) const {
  std::vector<Rational> heights;
  for (std::size_t k = 0; k < peels.size(); ++k) {
    Rational height = from[k] + share * (to[k] - from[k]);
    // A bound that is closed at both ends may give way to a strict one between them.
    const bool may_graze = from[k] == to[k] && (height == 0 || height == 1) &&
                           std::ranges::any_of(Conjuncts(peels[k].condition), cylinders::IsStrict);
    if (may_graze) height = height + (height == 0 ? 1 : -1) * share * (1 - share) / 4;
    heights.push_back(std::move(height));
  }
  return heights;
}

Place Layers::Lifted(Place point, const std::vector<Rational>& heights) const {
  for (std::size_t k = peels.size(); k-- > 0;) {
    Rational& x = point[peels[k].variable];
    if (peels[k].kind == Peel::Kind::kNamed) continue;
    if (peels[k].kind == Peel::Kind::kPower) {
      x = SignedRoot(point[peels[k].image], peels[k].exponent);
      continue;
    }
    const auto [low, high] = ReachOf(peels[k], point, table);
    if (low && high) {
      x = *low + heights[k] * (*high - *low);
    } else {
      x = low ? *low + heights[k] : high ? *high - heights[k] : heights[k];
    }
  }
  return point;
}

}  // namespace roadmap::structure
