#include "engine/certify/double_krawczyk.h"

#include <algorithm>
#include <utility>

#include "engine/certify/evaluation.h"

namespace roadmap {
namespace {

constexpr int kMostNewtonSteps = 12;
constexpr int kMostInflations = 4;
constexpr double kUlp = 0x1p-52;
/// Added to a coefficient's size, in case it underflowed when it was rounded.
constexpr double kLeastCoefficient = 0x1p-600;

Discs InDoubles(const ComplexPoint& point) {
  Discs rounded(point.size());
  for (std::size_t i = 0; i < point.size(); ++i) {
    rounded.re[i] = arf_get_d(arb_midref(acb_realref(point[i].get())), ARF_RND_NEAR);
    rounded.im[i] = arf_get_d(arb_midref(acb_imagref(point[i].get())), ARF_RND_NEAR);
  }
  return rounded;
}

double LargestSize(const Discs& point) {
  double size = 0;
  for (std::size_t i = 0; i < point.re.size(); ++i) size = Larger(size, point.Size(i));
  return size;
}

bool IsReal(const Discs& point) {
  return std::ranges::all_of(point.im, [](double im) { return im == 0; });
}

}  // namespace

DoubleKrawczyk::DoubleKrawczyk(const MonomialProgram& program)
    : size_(program.variables()), products_(program.products()) {
  for (std::size_t index = 0; index < program.forms().size(); ++index) {
    const MonomialProgram::Form& form = program.forms()[index];
    std::vector<Summand>& summands =
        (index == program.ValueForm(index / (size_ + 1)) ? values_ : derivatives_).emplace_back();
    for (std::size_t i = 0; i < form.monomials.size(); ++i)
      summands.push_back({form.coefficients[i].ToDouble(), form.monomials[i]});
    roundoff_ = std::max(roundoff_, static_cast<double>(summands.size() + 2) * kUlp);
  }
}

Discs DoubleKrawczyk::Monomials(const Discs& point) const {
  Discs monomials(products_.size());
  auto& [re, im, radius] = monomials;
  re[0] = 1;
  for (std::size_t i = 1; i < products_.size(); ++i) {
    const auto [parent, v] = products_[i];
    re[i] = re[parent] * point.re[v] - im[parent] * point.im[v];
    im[i] = re[parent] * point.im[v] + im[parent] * point.re[v];
    const double rounding = parent == 0 ? 0 : 2 * kUlp * (monomials.Size(parent) * point.Size(v));
    radius[i] = SafelyAbove(monomials.Size(parent) * point.radius[v] +
                            radius[parent] * (point.Size(v) + point.radius[v]) + rounding);
  }
  return monomials;
}

Discs DoubleKrawczyk::Values(const Discs& monomials) const {
  Discs values(size_);
  for (std::size_t i = 0; i < size_; ++i) {
    double re = 0;
    double im = 0;
    double partial_sums = 0;
    double radius = 0;
    for (const auto [coefficient, m] : values_[i]) {
      re += coefficient * monomials.re[m];
      im += coefficient * monomials.im[m];
      partial_sums += std::fabs(re) + std::fabs(im);
      radius += (std::fabs(coefficient) + kLeastCoefficient / kUlp) *
                (monomials.radius[m] + kUlp * monomials.Size(m));
    }
    values.re[i] = re;
    values.im[i] = im;
    values.radius[i] = SafelyAbove(radius + partial_sums * (kUlp / 2));
  }
  return values;
}

Discs DoubleKrawczyk::Jacobian(const Discs& monomials) const {
  Discs jacobian(size_ * size_);
  for (std::size_t i = 0; i < derivatives_.size(); ++i) {
    double re = 0;
    double im = 0;
    for (const auto [coefficient, m] : derivatives_[i]) {
      re += coefficient * monomials.re[m];
      im += coefficient * monomials.im[m];
    }
    jacobian.re[i] = re;
    jacobian.im[i] = im;
  }
  return jacobian;
}

std::vector<double> DoubleKrawczyk::JacobianRadii(const Discs& monomials) const {
  std::vector<double> weights(products_.size());
  for (std::size_t m = 0; m < weights.size(); ++m)
    weights[m] = monomials.radius[m] + roundoff_ * monomials.Size(m);
  std::vector<double> radii(derivatives_.size());
  for (std::size_t i = 0; i < radii.size(); ++i) {
    double sum = 0;
    for (const auto [coefficient, m] : derivatives_[i])
      sum += (std::fabs(coefficient) + kLeastCoefficient / kUlp) * weights[m];
    radii[i] = derivatives_[i].empty() ? 0 : SafelyAbove(sum);
  }
  return radii;
}

DoubleInverse DoubleKrawczyk::Polish(Discs& point) const {
  std::optional<DoubleInverse> inverse;
  double previous = 0;
  bool is_fresh = false;
  for (int round = 0; round < kMostNewtonSteps; ++round) {
    const Discs monomials = Monomials(point);
    if (!is_fresh) inverse.emplace(Jacobian(monomials), size_);
    const Discs step = inverse->Times(Values(monomials));
    bool is_noise = true;
    is_fresh = true;
    for (std::size_t i = 0; i < size_; ++i) {
      point.re[i] -= step.re[i];
      point.im[i] -= step.im[i];
      is_noise = is_noise && step.Size(i) < step.radius[i];
      is_fresh = is_fresh && step.Size(i) < 0x1p-30 * point.Size(i) + step.radius[i];
    }
    const double size = LargestSize(step);
    if (is_noise || !(size > 0x1p-43 * LargestSize(point)) || (round > 1 && !(size < previous)))
      break;
    previous = size;
  }
  return is_fresh ? std::move(*inverse) : DoubleInverse(Jacobian(Monomials(point)), size_);
}

std::optional<DoubleKrawczyk::Contraction> DoubleKrawczyk::Prove(const Discs& centre,
                                                                 DoubleInverse& inverse) const {
  const Discs monomials = Monomials(centre);
  inverse.Compare(Jacobian(monomials));
  const Discs step = inverse.Times(Values(monomials));
  std::vector<double> residual(size_);
  Discs polydisc = centre;
  const double floor = 0x1p-106 * (LargestSize(centre) + 0x1p-106);
  for (std::size_t i = 0; i < size_; ++i) {
    residual[i] = step.Size(i) + step.radius[i];
    polydisc.radius[i] = 4 * residual[i] + 0x1p-53 * centre.Size(i) + floor;
  }
  for (int inflation = 0; inflation <= kMostInflations; ++inflation) {
    std::vector<double> spread =
        inverse.Spread(JacobianRadii(Monomials(polydisc)), polydisc.radius);
    bool holds = true;
    for (std::size_t i = 0; i < size_; ++i) {
      // The excess over 2 covers the rounding of `reach`.
      const double reach = residual[i] + spread[i];
      if (reach * 2.001 < polydisc.radius[i]) continue;
      polydisc.radius[i] = reach * 4;
      holds = false;
    }
    if (holds) return Contraction{std::move(polydisc), std::move(spread)};
  }
  return std::nullopt;
}

std::optional<IsolatedRoot> DoubleKrawczyk::Isolate(const ComplexPoint& guess,
                                                    std::size_t count) const {
  Discs point = InDoubles(guess);
  DoubleInverse inverse = Polish(point);
  std::optional<Contraction> proof = Prove(point, inverse);
  if (!proof) return std::nullopt;
  bool is_apart = false;
  for (std::size_t i = 0; i < count; ++i)
    is_apart = is_apart || std::fabs(point.im[i]) > 0.51 * proof->polydisc.radius[i];
  if (!is_apart && !IsReal(point)) {
    point.im.assign(size_, 0);
    proof = Prove(point, inverse);
    if (!proof) return std::nullopt;
  }
  const std::vector<double>& radius = proof->polydisc.radius;
  IsolatedRoot root{{}, {radius.begin(), radius.end()}, kDoubleBits, IsReal(point)};
  root.centre.reserve(size_);
  for (std::size_t i = 0; i < size_; ++i) root.centre.emplace_back(point.re[i], point.im[i]);
  return root;
}

std::optional<IsolatedRoot> DoubleKrawczyk::Refine(const MonomialProgram& program,
                                                   ComplexPoint guess, slong bits) const {
  const Discs centre = InDoubles(guess);
  DoubleInverse inverse(Jacobian(Monomials(centre)), size_);
  const std::optional<Contraction> proof = Prove(centre, inverse);
  if (!proof) return std::nullopt;
  const std::vector<double>& radius = proof->polydisc.radius;
  const WorkingPrecision precision(bits + 16);
  // `gained` is the number of bits by which the point is thought to be nearer than those radii.
  for (slong gained = 0;;) {
    const ComplexPoint exact = Evaluate(program, guess, false).values;
    Discs values(size_);
    for (std::size_t i = 0; i < size_; ++i)
      values.Enclose(i, acb_realref(exact[i].get()), acb_imagref(exact[i].get()), gained);
    const Discs step = inverse.Times(values);
    double ratio = 0;
    for (std::size_t i = 0; i < size_; ++i)
      ratio = Larger(ratio, SafelyAbove((step.Size(i) + step.radius[i]) / radius[i]));
    if (!(ratio < (gained == 0 ? 1 : 0x1p-8))) return std::nullopt;
    const slong more = std::max(1, -std::ilogb(ratio) - 1);
    if (gained + more < bits - kDoubleBits) {
      for (std::size_t i = 0; i < size_; ++i) {
        const ComplexBall change(Shifted(step.re[i], -gained), Shifted(step.im[i], -gained));
        guess[i] = (guess[i] - change).Middle();
      }
      gained += more;
      continue;
    }
    // The map contracts by half, so the zero is within 2·ratio times the radii. One more use of
    // x - zero = Y·F(x) + (I - Y·F')·(x - zero) gives each coordinate a bound of its own.
    IsolatedRoot root{std::move(guess), {}, bits, true};
    for (std::size_t i = 0; i < size_; ++i) {
      const double error = step.Size(i) + step.radius[i] + 2 * ratio * proof->spread[i];
      root.radius.push_back(Shifted(SafelyAbove(2 * error), -gained));
      const Float offset = (root.centre[i] - ComplexBall(centre.re[i], centre.im[i])).AbsUpper();
      if (!(offset < 0.75 * radius[i] && root.radius[i] < 0.2 * radius[i])) return std::nullopt;
      root.is_real = root.is_real && arb_is_zero(acb_imagref(root.centre[i].get())) != 0;
    }
    return root;
  }
}

}  // namespace roadmap
