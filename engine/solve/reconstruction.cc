#include "engine/solve/reconstruction.h"

#include <algorithm>
#include <chrono>
#include <numbers>
#include <utility>

#include "engine/arithmetic/ball_polynomial.h"

namespace roadmap {
namespace {

constexpr slong kFirstBits = 512;
constexpr slong kMaxBits = 1 << 20;
constexpr slong kGuardBits = 40;
constexpr double kPrimeBits = 31;
/// Refining never gained a prime's bits faster than this, for each coefficient of the result.
constexpr double kLeastSecondsPerCoefficient = 4e-6;

/// q, and then as many of the v_i as are wanted.
using Fractions = std::vector<BallPolynomial>;

template <class Work>
double Seconds(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

class Reconstructor {
 public:
  Reconstructor(const CertifiedRoots& roots, std::span<const std::int64_t> form, Context& context)
      : roots_(roots), form_(form), context_(context) {
    // The set lists each zero that is not real just before its conjugate.
    const std::vector<IsolatedRoot>& all = roots.set.roots();
    for (std::size_t i = 0; i < all.size(); i += all[i].is_real ? 1 : 2) points_.push_back(all[i]);
  }

  /// @pre `bits` is at most twice that of the call before, if there was one.
  void Refine(slong bits) {
    context_.ParallelFor(points_.size(), [&](std::size_t i) {
      for (slong known = 64; bits_ == 0 && known < bits; known *= 2) {
        roots_.test.Improve(points_[i].centre, known);
      }
      roots_.test.Improve(points_[i].centre, bits);
    });
    bits_ = bits;
  }

  /// q without its leading 1, then the first `numerators` of the v_i, from the highest power down.
  std::optional<ScaledIntegers> Recognize(std::size_t numerators) const {
    const Fractions fractions = Sum(0, points_.size(), numerators);
    const WorkingPrecision precision(bits_);
    ScaledIntegers result;
    std::vector<Ball> values;
    for (const BallPolynomial& polynomial : fractions) {
      for (auto power = std::ssize(roots_.set.roots()); power-- > 0;) {
        context_.Checkpoint();
        values.push_back(polynomial.Coefficient(power));
        // Denominators grow by a short factor at a time, and each is the simplest that fits.
        const Ball scaled = values.back() * Ball(Float(result.denominator));
        if (scaled.Radius().Exponent() > -kGuardBits) return std::nullopt;
        if (arb_contains_int(scaled.get()) != 0) continue;
        const Rational fraction =
            SimplestBetween(scaled.Lower().ToRational(), scaled.Upper().ToRational());
        const Integer factor = Integer::CopyOf(fmpq_denref(fraction.get()));
        if (2 * factor.Bits() + kGuardBits > -scaled.Radius().Exponent()) return std::nullopt;
        fmpz_mul(result.denominator.get(), result.denominator.get(), factor.get());
      }
    }
    for (const Ball& value : values) {
      const Ball scaled = value * Ball(Float(result.denominator));
      if (arb_get_unique_fmpz(result.numerators.emplace_back().get(), scaled.get()) == 0) {
        return std::nullopt;
      }
    }
    return result;
  }

 private:
  Fractions Leaf(const IsolatedRoot& root, std::size_t numerators) const {
    const WorkingPrecision precision(bits_);
    ComplexPoint x;
    ComplexBall t;
    for (std::size_t i = 0; i < form_.size(); ++i) {
      // A guess at the error of Newton's method: the witness has the last word.
      const Float error = Shifted(root.centre[i].AbsUpper() + 1.0, kGuardBits - bits_);
      x.push_back(root.centre[i].Widened(error) * ComplexBall(Shifted(1.0, roots_.shifts[i])));
      AddProduct(t, x[i], ComplexBall(static_cast<double>(form_[i])));
    }
    const Ball one(Float(1.0));
    const Ball two(Float(2.0));
    Fractions leaf = {root.is_real
                          ? BallPolynomial(Box{-t.Real(), one})
                          : BallPolynomial(Box{(t * t.Conjugate()).Real(), -two * t.Real(), one})};
    for (std::size_t i = 0; i < numerators; ++i) {
      leaf.push_back(
          root.is_real ? BallPolynomial(Box{x[i].Real()})
                       : BallPolynomial({-two * (x[i] * t.Conjugate()).Real(), two * x[i].Real()}));
    }
    return leaf;
  }

  Fractions Sum(std::size_t begin, std::size_t end, std::size_t numerators) const {
    if (end - begin == 1) return Leaf(points_[begin], numerators);
    const std::size_t middle = (begin + end) / 2;
    std::vector<Fractions> halves(2);
    context_.ParallelFor(2, [&](std::size_t i) {
      halves[i] = i == 0 ? Sum(begin, middle, numerators) : Sum(middle, end, numerators);
    });
    Fractions sum(numerators + 1);
    context_.ParallelFor(sum.size(), [&](std::size_t i) {
      const WorkingPrecision precision(bits_);
      sum[i] = halves[0][i] * halves[1][0];
      if (i > 0) AddProduct(sum[i], halves[1][i], halves[0][0]);
    });
    return sum;
  }

  const CertifiedRoots& roots_;
  std::span<const std::int64_t> form_;
  Context& context_;
  std::vector<IsolatedRoot> points_;
  slong bits_ = 0;
};

ComplexBall ValueOf(std::span<const std::int64_t> form, const IsolatedRoot& root,
                    const std::vector<slong>& shifts) {
  ComplexBall sum;
  for (std::size_t i = 0; i < form.size(); ++i)
    AddProduct(sum, root.Enclosure(i), ComplexBall(Shifted(Float(Integer(form[i])), shifts[i])));
  return sum;
}

}  // namespace

FormTest SeparatesRoots(const CertifiedRoots& roots) {
  return [&roots](std::span<const std::int64_t> form) {
    const WorkingPrecision precision(kFirstBits);
    std::vector<std::pair<ComplexBall, const IsolatedRoot*>> values;
    for (const IsolatedRoot& root : roots.set.roots())
      values.emplace_back(ValueOf(form, root, roots.shifts), &root);
    // Along a slanted line, so that conjugates part and equal values are neighbours.
    std::ranges::sort(values, {}, [](const auto& value) {
      return value.first.Real().Middle() + value.first.Imaginary().Middle() * std::numbers::inv_pi;
    });
    const auto refined = [&](const IsolatedRoot* root) {
      return ValueOf(form, roots.test.Tightened(*root, kFirstBits), roots.shifts);
    };
    return std::ranges::adjacent_find(values, [&](const auto& a, const auto& b) {
             return acb_overlaps(a.first.get(), b.first.get()) != 0 &&
                    acb_overlaps(refined(a.second).get(), refined(b.second).get()) != 0;
           }) == values.end();
  };
}

Shortcut Reconstruction(const CertifiedRoots& roots, bool races, Context& context) {
  return [&roots, races, &context](
             TracedSystem& traced,
             std::span<const std::int64_t> form) -> std::optional<ScaledIntegers> {
    const double seconds_per_prime = Seconds([&] { traced.Image(traced.witness().prime); });
    const auto coefficients = static_cast<double>(traced.witness().values.size());
    if (races && seconds_per_prime < kLeastSecondsPerCoefficient * coefficients)
      return std::nullopt;
    const double modular_seconds_per_bit = seconds_per_prime / kPrimeBits / context.threads();
    Reconstructor reconstructor(roots, form, context);
    for (slong bits = kFirstBits; bits <= kMaxBits; bits += bits * 3 / 4) {
      bool has_q = false;
      const double refining = Seconds([&] { reconstructor.Refine(bits); });
      const double multiplying = Seconds([&] { has_q = reconstructor.Recognize(0).has_value(); });
      std::optional<ScaledIntegers> all =
          has_q ? reconstructor.Recognize(form.size()) : std::nullopt;
      if (all && Agrees(*all, traced.witness())) return all;
      // The rungs add up to about twice the last, and each v_i takes two products to q's one.
      const double finishing =
          2 * refining + static_cast<double>(2 * form.size() + 3) * multiplying;
      if (races && finishing > modular_seconds_per_bit * static_cast<double>(bits)) break;
    }
    return std::nullopt;
  };
}

}  // namespace roadmap
