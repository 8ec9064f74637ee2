#include "engine/terrain/least_step.h"

namespace roadmap::cells {
namespace {

/// The inequalities that hold with equality, and their multipliers.
class ActiveSet {
 public:
  explicit ActiveSet(std::size_t variables) : n_(variables) {}

  /// Moves d until a·d = b, letting go of whatever no longer holds it back.
  bool Enforce(const Direction& a, double b, Direction& d) {
    for (double multiplier = 0;;) {
      Direction rest;
      Direction shares;
      const double size = Project(a, size_, rest, shares);
      const double full = size > 1e-28 * Dot(a, a) ? (b - Dot(a, d)) / size : kInfinity;
      double step = full;
      std::size_t released = size_;
      Direction weights;
      for (std::size_t j = size_; j-- > 0;) {
        weights[j] = shares[j];
        for (std::size_t k = j + 1; k < size_; ++k) weights[j] -= triangle_[k][j] * weights[k];
        if (weights[j] > 0 && multipliers_[j] / weights[j] < step) {
          step = multipliers_[j] / weights[j];
          released = j;
        }
      }
      if (!(step < kInfinity)) return false;
      for (std::size_t i = 0; i < n_ && full < kInfinity; ++i) d[i] += step * rest[i];
      for (std::size_t j = 0; j < size_; ++j) multipliers_[j] -= step * weights[j];
      multiplier += step;
      if (released == size_) {
        if (size_ == n_) return false;
        rows_[size_] = a;
        multipliers_[size_] = multiplier;
        Orthogonalize(size_++);
        return true;
      }
      for (--size_; released < size_; ++released) {
        rows_[released] = rows_[released + 1];
        multipliers_[released] = multipliers_[released + 1];
        Orthogonalize(released);
      }
    }
  }

 private:
  double Dot(const Direction& a, const Direction& b) const {
    double sum = 0;
    for (std::size_t i = 0; i < n_; ++i) sum += a[i] * b[i];
    return sum;
  }

  /// a = rest + Σ shares[j]·basis[j], for j below `count`. Returns |rest|². The second pass removes
  /// what rounding left of the basis.
  double Project(const Direction& a, std::size_t count, Direction& rest, Direction& shares) const {
    std::copy_n(a.begin(), n_, rest.begin());
    std::fill_n(shares.begin(), count, 0);
    for (int pass = 0; pass < 2; ++pass) {
      for (std::size_t j = 0; j < count; ++j) {
        const double share = Dot(rest, basis_[j]) / sizes_[j];
        shares[j] += share;
        for (std::size_t i = 0; i < n_; ++i) rest[i] -= share * basis_[j][i];
      }
    }
    return Dot(rest, rest);
  }

  void Orthogonalize(std::size_t j) { sizes_[j] = Project(rows_[j], j, basis_[j], triangle_[j]); }

  std::size_t n_;
  std::size_t size_ = 0;
  std::array<Direction, kMostVariables> rows_;
  std::array<Direction, kMostVariables> basis_;
  std::array<Direction, kMostVariables> triangle_;
  Direction sizes_;
  Direction multipliers_;
};

/// The ways along an axis in which the function is not sure to rise.
Barred UselessAxes(std::span<const Interval> gradient) {
  Barred useless;
  for (std::size_t i = 0; i < gradient.size(); ++i) {
    if (!(gradient[i].low > 0)) useless.up |= 1U << i;
    if (!(gradient[i].high < 0)) useless.down |= 1U << i;
  }
  return useless;
}

}  // namespace

bool LeastStep(std::size_t variables, const Violation& violation, Direction& d) {
  std::fill_n(d.begin(), variables, 0);
  ActiveSet active(variables);
  Direction a{};
  for (std::size_t round = 0; round < 6 * variables + 10; ++round) {
    const std::optional<double> b = violation(d, a);
    if (!b) return true;
    if (!active.Enforce(a, *b, d)) return false;
  }
  return false;
}

bool GuessRise(std::size_t variables, std::span<const Interval> gradients, Barred barred,
               Direction& d) {
  const std::size_t n = variables;
  const std::uint32_t all = (1U << n) - 1;
  Barred common = barred;
  for (std::size_t row = 0; row < gradients.size(); row += n) {
    const auto [up, down] = UselessAxes(gradients.subspan(row, n));
    if (((up | barred.up) & (down | barred.down)) == all) return false;
    common = {common.up | up, common.down | down};
  }
  if ((common.up & common.down) != all) {
    for (std::size_t i = 0; i < n; ++i) {
      d[i] = (common.up >> i & 1) == 0 ? 1 : (common.down >> i & 1) == 0 ? -1 : 0;
    }
    return true;
  }
  std::uint32_t frozen = barred.up & barred.down;
  for (std::size_t k = 0; k < gradients.size(); ++k) {
    if (!gradients[k].IsBounded()) frozen |= 1U << k % n;
  }
  const auto is_barred = [&](std::size_t i, double x) {
    return ((x > 0 ? barred.up : barred.down) >> i & 1) != 0;
  };
  const auto violation = [&](const Direction& x, Direction& a) -> std::optional<double> {
    for (std::size_t i = 0; i < n; ++i) {
      if (std::fabs(x[i]) < 1e-3 || !is_barred(i, x[i])) continue;
      std::fill_n(a.begin(), n, 0);
      a[i] = x[i] > 0 ? -1 : 1;
      return 0;
    }
    double least = 0.25;
    for (std::size_t row = 0; row < gradients.size(); row += n) {
      Direction corner;
      double size = 0;
      double product = 0;
      for (std::size_t i = 0; i < n; ++i) {
        const Interval g = (frozen >> i & 1) != 0 ? Interval() : gradients[row + i];
        corner[i] = x[i] > 0 ? g.low : x[i] < 0 ? g.high : std::clamp(0.0, g.low, g.high);
        size += g.Magnitude();
        product += corner[i] * x[i];
      }
      if (product > least * size) continue;
      least = size > 0 ? product / size : -kInfinity;
      for (std::size_t i = 0; i < n; ++i) a[i] = size > 0 ? corner[i] / size : 0;
    }
    return least < 0.25 ? std::optional(1.0) : std::nullopt;
  };
  if (!LeastStep(n, std::cref(violation), d)) return false;
  for (std::size_t i = 0; i < n; ++i) {
    if (!std::isfinite(d[i])) return false;
    if (is_barred(i, d[i])) d[i] = 0;
  }
  return true;
}

}  // namespace roadmap::cells
