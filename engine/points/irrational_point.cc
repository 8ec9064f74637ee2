#include "engine/points/irrational_point.h"

#include <algorithm>
#include <utility>

#include "engine/solve/finite_sets.h"

namespace roadmap {
namespace {

/// A residue for `Polynomial::operator()`. Constants carry no modulus.
struct FieldElement {
  explicit FieldElement(const Rational& constant) : value(constant) {}
  FieldElement(RationalPolynomial residue, const RationalPolynomial* minimal)
      : value(std::move(residue)), modulus(minimal) {}

  friend FieldElement operator+(const FieldElement& a, const FieldElement& b) {
    return {a.value + b.value, a.modulus != nullptr ? a.modulus : b.modulus};
  }
  friend FieldElement operator*(const FieldElement& a, const FieldElement& b) {
    const RationalPolynomial* minimal = a.modulus != nullptr ? a.modulus : b.modulus;
    return {minimal != nullptr ? a.value * b.value % *minimal : a.value * b.value, minimal};
  }

  RationalPolynomial value;
  const RationalPolynomial* modulus = nullptr;
};

IntegerPolynomial NumeratorOf(const RationalPolynomial& polynomial) {
  return Computed<IntegerPolynomial>(fmpq_poly_get_numerator, polynomial.get());
}

}  // namespace

const Box& IrrationalPoint::Enclosure(slong bits) const {
  return ladder_.At(bits, [&](slong rung_bits, const Box* /*below*/) {
    Box box(size());
    for (std::size_t i = 0; i < box.size(); ++i) {
      for (slong extra = 32; extra == 32 || box[i].AccurateBits() < rung_bits;
           extra = Doubled(extra)) {
        const WorkingPrecision precision(rung_bits + extra);
        box[i] = Evaluate(i);
      }
      arb_set_round(box[i].get(), box[i].get(), rung_bits + 32);
    }
    return box;
  });
}

int IrrationalPoint::SignOf(const Polynomial& polynomial) const {
  for (slong bits = kInitialBits;; bits = Doubled(bits)) {
    const WorkingPrecision precision(bits + 32);
    if (const std::optional<int> sign = polynomial(Enclosure(bits)).Sign()) return *sign;
    if (bits == 2 * kInitialBits && IsZeroOf(polynomial)) return 0;
  }
}

FieldPoint::FieldPoint(AlgebraicPointPtr root, std::vector<RationalPolynomial> coordinates)
    : root_(std::move(root)),
      minimal_(AsParametrized(*root_).Minimal()),
      coordinates_(std::move(coordinates)) {
  for (RationalPolynomial& x : coordinates_) x = x % minimal_;
}

std::vector<AlgebraicPointPtr> FieldPoint::RealRoots(const RationalPolynomial& q,
                                                     Context& context) {
  if (q.Degree() == 0) return {};
  const IntegerPolynomial whole = NumeratorOf(q);
  const auto repeated =
      Computed<IntegerPolynomial>(fmpz_poly_gcd, whole.get(), whole.Derivative().get());
  const auto squarefree = Computed<IntegerPolynomial>(fmpz_poly_div, whole.get(), repeated.get());
  const auto v =
      Computed<IntegerPolynomial>(fmpz_poly_shift_left, squarefree.Derivative().get(), 1);
  return ParametrizedPoint::RealPointsOf({squarefree, {v}, {1}}, context);
}

std::shared_ptr<const FieldPoint> FieldPoint::Of(const PointFamily& family,
                                                 AlgebraicPointPtr root) {
  const RationalPolynomial minimal(AsParametrized(*root).Minimal());
  std::vector<RationalPolynomial> coordinates;
  // As a rule the coordinates share their denominator.
  const RationalPolynomial* last = nullptr;
  RationalPolynomial inverse;
  for (const auto& [numerator, denominator] : family.coordinates) {
    if (last == nullptr || fmpq_poly_equal(last->get(), denominator.get()) == 0) {
      const RationalPolynomial divisor = denominator % minimal;
      if (divisor.Degree() < 0) return nullptr;
      inverse = divisor.InverseModulo(minimal);
    }
    last = &denominator;
    coordinates.push_back(numerator * inverse);
  }
  return std::make_shared<const FieldPoint>(std::move(root), std::move(coordinates));
}

std::optional<Rational> FieldPoint::RationalCoordinate(std::size_t index) const {
  const RationalPolynomial& x = coordinates_[index];
  return x.Degree() > 0 ? std::nullopt : std::optional(x.Coefficient(0));
}

IrrationalPtr FieldPoint::Restricted(const Indices& kept) const {
  std::vector<RationalPolynomial> part;
  for (const std::size_t i : kept) part.push_back(coordinates_[i]);
  return std::make_shared<const FieldPoint>(root_, std::move(part));
}

std::shared_ptr<const FieldPoint> FieldPoint::InField(Context& /*context*/) const {
  return std::make_shared<const FieldPoint>(root_, coordinates_);
}

IrrationalPtr FieldPoint::WithReciprocalOf(const Polynomial& divisor) const {
  std::vector<RationalPolynomial> lifted = coordinates_;
  lifted.push_back(ValueOf(divisor).InverseModulo(minimal_));
  return std::make_shared<const FieldPoint>(root_, std::move(lifted));
}

AlgebraicPointPtr FieldPoint::Parametrized(const SolverSetting& setting) const {
  Polynomials functions;
  for (const RationalPolynomial& x : coordinates_)
    functions.push_back(Polynomial::InVariable(x, 0));
  const std::vector<AlgebraicPointPtr> conjugates = ParametrizedPoint::RealPointsOf(
      Image(AsParametrized(*root_), functions, setting), setting.context);
  return conjugates[Identify(*this, conjugates, size())];
}

Ball FieldPoint::Evaluate(std::size_t index) const {
  const RationalPolynomial& x = coordinates_[index];
  return NumeratorOf(x)(root_->Enclosure(WorkingPrecision::Bits()).front()) /
         Ball(Rational(Integer::CopyOf(fmpq_poly_denref(x.get()))));
}

RationalPolynomial FieldPoint::ValueOf(const Polynomial& polynomial) const {
  std::vector<FieldElement> point;
  for (const RationalPolynomial& x : coordinates_) point.emplace_back(x, &minimal_);
  return polynomial(point).value;
}

bool FieldPoint::IsZeroOf(const Polynomial& polynomial) const {
  return ValueOf(polynomial).Degree() < 0;
}

void SetExactly(NamedPoint& point, const IrrationalPtr& exact) {
  // Far closer than the digits that were given.
  slong bits = 0;
  for (const Coordinate& x : point.stated) bits = std::max(bits, x.rational.Bits());
  const WorkingPrecision precision(kInitialBits + bits);
  point.coordinates.clear();
  point.irrational = nullptr;
  for (std::size_t i = 0; i < exact->size(); ++i) {
    std::optional<Rational> x = exact->RationalCoordinate(i);
    if (!x) {
      point.irrational = exact;
      x = RoundedTo<Float>(exact->Enclosure(WorkingPrecision::Bits())[i].Middle()).ToRational();
    }
    point.coordinates.push_back(std::move(*x));
  }
}

PointPtr ExactPoint(const NamedPoint& point) {
  if (point.irrational) return point.irrational;
  return ParametrizedPoint::FromRationals(point.coordinates);
}

int SignAt(const Polynomial& polynomial, const NamedPoint& point) {
  return point.irrational ? point.irrational->SignOf(polynomial)
                          : polynomial(point.coordinates).Sign();
}

bool IsZeroOfAll(const NamedPoint& point, const Polynomials& polynomials) {
  return std::ranges::all_of(polynomials,
                             [&](const Polynomial& f) { return SignAt(f, point) == 0; });
}

}  // namespace roadmap
