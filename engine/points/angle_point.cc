#include "engine/points/angle_point.h"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

namespace roadmap {
namespace {

constexpr slong kMostFieldDegree = 8;
constexpr slong kMostRootOrder = 100'000;

Integer Floor(const Rational& x) {
  return Computed<Integer>(fmpz_fdiv_q, fmpq_numref(x.get()), fmpq_denref(x.get()));
}

/// Σ a·e^(i(R + πP)), by (R, P) with 0 ≤ P < 1.
class PhaseSum {
 public:
  explicit PhaseSum(const Rational& constant) { Add(0, 0, constant); }

  static PhaseSum Cosine(const Coordinate& angle) {
    PhaseSum sum(0);
    sum.Add(angle.rational, angle.half_turns, Rational(1, 2));
    sum.Add(-angle.rational, -angle.half_turns, Rational(1, 2));
    return sum;
  }

  friend PhaseSum operator+(PhaseSum a, const PhaseSum& b) {
    for (const auto& [phase, size] : b.terms_) a.Add(phase.first, phase.second, size);
    return a;
  }
  friend PhaseSum operator*(const PhaseSum& a, const PhaseSum& b) {
    if (a.terms_.size() * b.terms_.size() > 1'000'000) throw TooHard();
    PhaseSum product(0);
    for (const auto& [p, x] : a.terms_) {
      for (const auto& [q, y] : b.terms_)
        product.Add(p.first + q.first, p.second + q.second, x * y);
    }
    return product;
  }

  bool IsZero() const {
    Integer order = 1;
    for (const auto& [phase, size] : terms_)
      fmpz_lcm(order.get(), order.get(), fmpq_denref(phase.second.get()));
    if (Rational(order) > kMostRootOrder) throw TooHard();
    const RationalPolynomial cyclotomic(
        Computed<IntegerPolynomial>(fmpz_poly_cyclotomic, 2 * fmpz_get_ui(order.get())));
    std::map<Rational, RationalPolynomial> sums;
    for (const auto& [phase, size] : terms_) {
      fmpq_poly_set_coeff_fmpq(sums[phase.first].get(),
                               fmpz_get_si(Floor(phase.second * Rational(order)).get()),
                               size.get());
    }
    return std::ranges::all_of(
        sums, [&](const auto& sum) { return (sum.second % cyclotomic).Degree() < 0; });
  }

 private:
  static Error TooHard() {
    return {ErrorKind::kLimit, "PRECISION_LIMIT",
            "it is past the limit to tell whether a named point meets a constraint exactly; round "
            "its angles to decimals, and give it with 'near'"};
  }

  void Add(const Rational& radians, const Rational& half_turns, const Rational& size) {
    const Integer whole = Floor(half_turns);
    const auto place = terms_.try_emplace({radians, half_turns - Rational(whole)}).first;
    place->second = fmpz_is_odd(whole.get()) != 0 ? place->second - size : place->second + size;
    if (place->second == 0) terms_.erase(place);
  }

  std::map<std::pair<Rational, Rational>, Rational> terms_;
};

class AnglePoint final : public IrrationalPoint {
 public:
  /// A rational number, or the cosine of an angle.
  struct Entry {
    Coordinate value;
    bool is_cosine;
  };

  explicit AnglePoint(std::vector<Entry> entries) : entries_(std::move(entries)) {}

  std::size_t size() const override { return entries_.size(); }

  std::optional<Rational> RationalCoordinate(std::size_t index) const override {
    const auto& [value, is_cosine] = entries_[index];
    if (!is_cosine) return value.rational;
    const Rational sixths = value.half_turns * 6;
    if (value.rational != 0 || !sixths.IsInteger()) return std::nullopt;
    // Twice the cosine at each multiple of π/6, or 9 where that is ±√3.
    constexpr std::array<slong, 12> kTwice = {2, 9, 1, 0, -1, 9, -2, 9, -1, 0, 1, 9};
    const slong twice = kTwice.at(fmpz_fdiv_ui(fmpq_numref(sixths.get()), 12));
    return twice == 9 ? std::nullopt : std::optional(Rational(twice, 2));
  }

  IrrationalPtr Restricted(const Indices& kept) const override {
    std::vector<Entry> part;
    for (const std::size_t i : kept) part.push_back(entries_[i]);
    return std::make_shared<const AnglePoint>(std::move(part));
  }

  /// With T = 2·cos(π/N), cos(kπ/N) is Chebyshev's polynomial T_k at T/2.
  std::shared_ptr<const FieldPoint> InField(Context& context) const override {
    Integer parts = 1;
    for (const auto& [value, is_cosine] : entries_) {
      if (is_cosine && value.rational != 0) return nullptr;
      fmpz_lcm(parts.get(), parts.get(), fmpq_denref(value.half_turns.get()));
    }
    if (Rational(parts) > kMostRootOrder) return nullptr;
    const ulong order = 2 * fmpz_get_ui(parts.get());
    if (n_euler_phi(order) > 2 * kMostFieldDegree) return nullptr;
    std::vector<RationalPolynomial> coordinates;
    for (const auto& [value, is_cosine] : entries_) {
      const ulong k = fmpz_fdiv_ui(Floor(value.half_turns * Rational(parts)).get(), order);
      const RationalPolynomial chebyshev(Computed<IntegerPolynomial>(fmpz_poly_chebyshev_t, k));
      coordinates.push_back(is_cosine
                                ? Computed<RationalPolynomial>(fmpq_poly_rescale, chebyshev.get(),
                                                               Rational(1, 2).get())
                                : RationalPolynomial(value.rational));
    }
    const RationalPolynomial minimal(Computed<IntegerPolynomial>(fmpz_poly_cos_minpoly, order));
    return std::make_shared<const FieldPoint>(FieldPoint::RealRoots(minimal, context).back(),
                                              std::move(coordinates));
  }

 private:
  Ball Evaluate(std::size_t index) const override {
    if (const std::optional<Rational> x = RationalCoordinate(index)) return Ball(*x);
    return Computed<Ball>(arb_cos, Enclose(entries_[index].value).get(), WorkingPrecision::Bits());
  }

  bool IsZeroOf(const Polynomial& polynomial) const override {
    std::vector<PhaseSum> point;
    for (const auto& [value, is_cosine] : entries_)
      point.push_back(is_cosine ? PhaseSum::Cosine(value) : PhaseSum(value.rational));
    return polynomial(point).IsZero();
  }

  std::vector<Entry> entries_;
};

}  // namespace

IrrationalPtr AnglePointAt(const std::vector<Coordinate>& stated, const std::vector<Axis>& axes) {
  std::vector<AnglePoint::Entry> entries;
  for (std::size_t i = 0; i < axes.size(); ++i) {
    const Coordinate& x = stated[i];
    entries.push_back({x, axes[i].is_angle});
    if (axes[i].is_angle) entries.push_back({{x.rational, x.half_turns - Rational(1, 2)}, true});
  }
  return std::make_shared<const AnglePoint>(std::move(entries));
}

Ball Enclose(const Coordinate& coordinate) {
  return Ball(coordinate.rational) +
         Ball(coordinate.half_turns) * Computed<Ball>(arb_const_pi, WorkingPrecision::Bits());
}

}  // namespace roadmap
