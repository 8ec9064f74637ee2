#include "engine/cylinders/ball_roots.h"

#include <algorithm>
#include <utility>

namespace roadmap::cylinders {
namespace {

void ChargeBalls(std::size_t operations, Budget& budget) {
  budget.Charge(static_cast<double>(operations) *
                (80 + ProductCost(static_cast<double>(WorkingPrecision::Bits()))));
}

/// low + share·(high - low), exactly.
Float Between(const Float& low, const Float& high, double share) {
  const WorkingPrecision exact(ARF_PREC_EXACT);
  return low + (high - low) * share;
}

/// The value and the derivative.
std::pair<Ball, Ball> Horner(const Box& coefficients, const Ball& x) {
  Ball value;
  Ball slope;
  for (std::size_t k = coefficients.size(); k-- > 0;) {
    slope = slope * x + value;
    value = value * x + coefficients[k];
  }
  return {std::move(value), std::move(slope)};
}

/// The Bernstein coefficients on an interval, of which the first and the last have known signs.
struct Stretch {
  Box values;
  Float low;
  Float high;
};

/// The most that the balls allow, or 2 if that is more.
int SignChanges(const Box& values) {
  int changes = 0;
  int last = *values.front().Sign();
  int unknown = 0;
  for (const Ball& value : values) {
    const std::optional<int> sign = value.Sign();
    if (!sign) ++unknown;
    if (sign.value_or(0) == 0) continue;
    if (unknown > (*sign == last ? 0 : 1)) return 2;
    if (*sign != last) ++changes;
    last = *sign;
    unknown = 0;
  }
  return std::min(changes, 2);
}

/// By de Casteljau's rule, at a point that is no root.
std::optional<std::pair<Stretch, Stretch>> Parted(const Stretch& whole, Budget& budget) {
  const std::size_t size = whole.values.size();
  for (const double share : {0.5, 0.4375, 0.59375}) {
    ChargeBalls(size * size, budget);
    const Ball after{Float(share)};
    const Ball before{Float(1 - share)};
    Box left;
    Box right = whole.values;
    for (std::size_t count = size; count > 0; --count) {
      left.push_back(right.front());
      for (std::size_t k = 0; k + 1 < count; ++k) {
        right[k] = right[k] * before;
        AddProduct(right[k], right[k + 1], after);
      }
    }
    if (right.front().MayBeZero()) continue;
    const Float cut = Between(whole.low, whole.high, share);
    return std::pair(Stretch{std::move(left), whole.low, cut},
                     Stretch{std::move(right), cut, whole.high});
  }
  return std::nullopt;
}

/// On the stretch from 0 to `end`, which may be negative.
Box BernsteinUpTo(const Box& coefficients, const Float& end) {
  const std::size_t degree = coefficients.size() - 1;
  Box values;
  Ball scale{Float(1.0)};
  for (std::size_t k = 0; k <= degree; ++k) {
    values.push_back(coefficients[k] * scale);
    if (k < degree) {
      scale = scale * Ball(end) * Ball(Float(static_cast<double>(k + 1))) /
              Ball(Float(static_cast<double>(degree - k)));
    }
  }
  for (std::size_t pass = 0; pass < degree; ++pass) {
    for (std::size_t k = degree; k > pass; --k) values[k] = values[k] + values[k - 1];
  }
  return values;
}

}  // namespace

std::optional<std::vector<RootInterval>> IsolateWithBalls(const Box& coefficients, Budget& budget) {
  if (coefficients.front().MayBeZero() || coefficients.back().MayBeZero()) return std::nullopt;
  // Fujiwara's bound on the roots, as a power of two.
  const slong degree = std::ssize(coefficients) - 1;
  slong reach = 0;
  for (slong k = 0; k < degree; ++k) {
    const Float ratio = (coefficients[k] / coefficients.back()).AbsUpper();
    if (!IsFinite(ratio)) return std::nullopt;
    reach = std::max(reach, std::max<slong>(ratio.Exponent(), 0) / (degree - k) + 3);
  }
  const Float bound = Shifted(1.0, reach);
  ChargeBalls(coefficients.size() * (coefficients.size() + 8), budget);
  std::vector<Stretch> waiting = {{BernsteinUpTo(coefficients, bound), 0.0, bound},
                                  {BernsteinUpTo(coefficients, -bound), -bound, 0.0}};
  std::ranges::reverse(waiting.back().values);
  std::vector<RootInterval> roots;
  while (!waiting.empty()) {
    const Stretch stretch = std::move(waiting.back());
    waiting.pop_back();
    if (stretch.values.front().MayBeZero() || stretch.values.back().MayBeZero())
      return std::nullopt;
    const int changes = SignChanges(stretch.values);
    if (changes == 1) roots.push_back({stretch.low, stretch.high, *stretch.values.front().Sign()});
    if (changes < 2) continue;
    // Exact coefficients could go on for ever at a multiple root.
    if (Shifted(stretch.high - stretch.low, WorkingPrecision::Bits() / 2) < Abs(stretch.low))
      return std::nullopt;
    auto halves = Parted(stretch, budget);
    if (!halves) return std::nullopt;
    waiting.push_back(std::move(halves->second));
    waiting.push_back(std::move(halves->first));
  }
  return roots;
}

bool ShrinkWithBalls(const Box& coefficients, RootInterval& root, slong bits, Budget& budget) {
  const auto halve = [&](double share) {
    const Float cut = Between(root.low, root.high, share);
    const int sign = Horner(coefficients, Ball(cut)).first.Sign().value_or(0);
    if (sign != 0) (sign == root.sign_below ? root.low : root.high) = cut;
    return sign != 0;
  };
  while (Shifted(root.high - root.low, bits) > std::min(Abs(root.low), Abs(root.high))) {
    ChargeBalls(12 * coefficients.size() + 10, budget);
    const Ball middle(Between(root.low, root.high, 0.5));
    const Ball slope = Horner(coefficients, root.Enclosure()).second;
    if (!slope.MayBeZero()) {
      const Ball step = middle - Horner(coefficients, middle).first / slope;
      if (Shifted(step.Radius(), 2) < root.high - root.low) {
        root.low = std::max(root.low, step.Lower());
        root.high = std::min(root.high, step.Upper());
        continue;
      }
    }
    if (!halve(0.5) && !halve(0.3125)) return false;
  }
  return true;
}

}  // namespace roadmap::cylinders
