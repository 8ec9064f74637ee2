#include "engine/certify/krawczyk.h"

#include <algorithm>
#include <utility>

#include "engine/certify/double_krawczyk.h"
#include "engine/certify/evaluation.h"
#include "engine/certify/refinable_point.h"

namespace roadmap {
namespace {

constexpr int kMaxNewtonSteps = 12;
constexpr int kMaxInflations = 4;
constexpr slong kGuardBits = 32;
/// Past this, doubling the correct bits by Newton's method is faster than adding 45 at a time.
constexpr slong kMostBitsByDoubles = 1200;

/// Overwrites `right`, whose rows match those of `a`, with about a⁻¹·right.
void SolveInPlace(Matrix<ComplexBall> a, Matrix<ComplexBall>& right) {
  const std::size_t size = a.size();
  const auto subtract = [](std::vector<ComplexBall>& row, const ComplexBall& factor,
                           const std::vector<ComplexBall>& other, std::size_t from) {
    const ComplexBall opposite = -factor.Middle();
    if (acb_is_zero(opposite.get()) != 0) return;
    for (std::size_t j = from; j < row.size(); ++j) AddProduct(row[j], opposite, other[j]);
  };
  for (std::size_t step = 0; step < size; ++step) {
    const std::size_t best =
        std::ranges::max_element(a.begin() + step, a.end(), {},
                                 [&](const auto& row) { return row[step].Middle().AbsUpper(); }) -
        a.begin();
    std::swap(a[step], a[best]);
    std::swap(right[step], right[best]);
    const ComplexBall scale = a[step][step].Reciprocal();
    for (std::size_t j = step + 1; j < size; ++j) a[step][j] = (a[step][j] * scale).Middle();
    for (ComplexBall& entry : right[step]) entry = (entry * scale).Middle();
    for (std::size_t i = step + 1; i < size; ++i) {
      subtract(a[i], a[i][step], a[step], step + 1);
      subtract(right[i], a[i][step], right[step], 0);
    }
  }
  for (std::size_t step = size; step-- > 0;) {
    for (ComplexBall& entry : right[step]) entry = entry.Middle();
    for (std::size_t i = 0; i < step; ++i) subtract(right[i], a[i][step], right[step], 0);
  }
}

/// The test in Arb, at one precision.
class Prover {
 public:
  Prover(const MonomialProgram& program, slong bits)
      : program_(program), size_(program.variables()), bits_(bits) {}

  /// Returns the size of the step. The correction needs only `correction_bits`.
  Float NewtonStep(ComplexPoint& point, slong correction_bits) const {
    Jets<ComplexBall> jets = Evaluate(program_, point);
    Matrix<ComplexBall> step;
    for (const ComplexBall& value : jets.values) step.push_back({value.Middle()});
    {
      const WorkingPrecision precision(correction_bits);
      SolveInPlace(std::move(jets.gradients), step);
    }
    Float size = 0.0;
    for (std::size_t i = 0; i < size_; ++i) {
      point[i] = (point[i] - step[i][0]).Middle();
      size = Larger(size, step[i][0].AbsUpper());
    }
    return size;
  }

  void Polish(ComplexPoint& point) const {
    Float previous = 0.0;
    for (int i = 0; i < kMaxNewtonSteps; ++i) {
      const Float size = NewtonStep(point, bits_);
      if (!(size > Unit(bits_ - 10) * SizeOf(point)) || (i > 1 && !(size < previous))) return;
      previous = size;
    }
  }

  std::optional<IsolatedRoot> Prove(const ComplexPoint& centre) const {
    auto [values, jacobian] = Evaluate(program_, centre);
    Matrix<ComplexBall> inverse(size_, ComplexPoint(size_));
    for (std::size_t i = 0; i < size_; ++i) inverse[i][i] = ComplexBall(1.0);
    SolveInPlace(std::move(jacobian), inverse);

    std::vector<Float> residual(size_);
    std::vector<Float> radius(size_);
    const Float floor = Unit(2 * bits_) * (SizeOf(centre) + Unit(2 * bits_));
    for (std::size_t i = 0; i < size_; ++i) {
      residual[i] = Dot(inverse[i], values).AbsUpper();
      radius[i] = residual[i] * 4.0 + Unit(bits_) * centre[i].AbsUpper() + floor;
    }
    for (int inflation = 0; inflation <= kMaxInflations; ++inflation) {
      if (!Contracts(centre, inverse, residual, radius)) continue;
      IsolatedRoot root{centre, radius, bits_};
      root.is_real = std::ranges::all_of(
          root.centre, [](const ComplexBall& z) { return z.Imaginary().Sign() == 0; });
      return root;
    }
    return std::nullopt;
  }

  std::optional<IsolatedRoot> Isolate(ComplexPoint point, std::size_t count) const {
    Polish(point);
    std::optional<IsolatedRoot> root = Prove(point);
    if (!root || root->is_real || AreApart(*root, root->Conjugate(), count)) return root;
    for (ComplexBall& z : point) z = z.RealMiddle();
    return Prove(point);
  }

 private:
  static Float Unit(slong bits) { return Shifted(1.0, -bits); }

  static Float SizeOf(const ComplexPoint& point) {
    Float size = 0.0;
    for (const ComplexBall& z : point) size = Larger(size, z.AbsUpper());
    return size;
  }

  /// Tests the inequality. Where it fails, the radius grows for the next try.
  bool Contracts(const ComplexPoint& centre, const Matrix<ComplexBall>& inverse,
                 const std::vector<Float>& residual, std::vector<Float>& radius) const {
    ComplexPoint disc(size_);
    for (std::size_t i = 0; i < size_; ++i) disc[i] = centre[i].Widened(radius[i]);
    const Matrix<ComplexBall> jacobian = Evaluate(program_, disc).gradients;
    const ComplexBall minus_one = ComplexBall(-1.0);
    const std::vector<Float> tried = radius;
    bool holds = true;
    for (std::size_t i = 0; i < size_; ++i) {
      Float reach = residual[i];
      for (std::size_t j = 0; j < size_; ++j) {
        ComplexBall entry = i == j ? minus_one : ComplexBall();
        for (std::size_t k = 0; k < size_; ++k) {
          if (acb_is_zero(jacobian[k][j].get()) == 0)
            AddProduct(entry, inverse[i][k], jacobian[k][j]);
        }
        AddProduct(reach, entry.AbsUpper(), tried[j]);
      }
      // The excess over 2 covers the rounding of `reach`.
      if (reach * 2.001 < tried[i]) continue;
      radius[i] = reach * 4.0;
      holds = false;
    }
    return holds;
  }

  const MonomialProgram& program_;
  std::size_t size_;
  slong bits_;
};

/// Whether the zero of `inner` lies where `outer` has only its own.
bool IsInside(const IsolatedRoot& inner, const IsolatedRoot& outer) {
  for (std::size_t i = 0; i < inner.centre.size(); ++i) {
    if (!((inner.Enclosure(i) - outer.centre[i]).AbsUpper() < outer.radius[i])) return false;
  }
  return true;
}

}  // namespace

ComplexBall IsolatedRoot::Enclosure(std::size_t coordinate) const {
  return centre[coordinate].Widened(Shifted(radius[coordinate], -1));
}

IsolatedRoot IsolatedRoot::Conjugate() const {
  IsolatedRoot conjugate = *this;
  for (ComplexBall& z : conjugate.centre) z = z.Conjugate();
  return conjugate;
}

bool AreApart(const IsolatedRoot& a, const IsolatedRoot& b, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) {
    if (acb_overlaps(a.Enclosure(i).get(), b.Enclosure(i).get()) == 0) return true;
  }
  return false;
}

KrawczykTest::KrawczykTest(MonomialProgram program)
    : program_(std::move(program)), in_doubles_(std::make_shared<DoubleKrawczyk>(program_)) {}

std::optional<IsolatedRoot> KrawczykTest::Isolate(const ComplexPoint& guess, std::size_t count,
                                                  slong max_bits) const {
  std::optional<IsolatedRoot> root = in_doubles_->Isolate(guess, count);
  for (slong bits = 2 * kInitialBits; !root && bits <= max_bits; bits *= 2) {
    const WorkingPrecision precision(bits);
    root = Prover(program_, bits).Isolate(guess, count);
  }
  return root;
}

IsolatedRoot KrawczykTest::Tightened(const IsolatedRoot& root, slong bits) const {
  if (bits > root.bits && bits <= kMostBitsByDoubles) {
    const WorkingPrecision precision(bits);
    std::optional<IsolatedRoot> tighter = in_doubles_->Refine(program_, root.centre, bits);
    if (tighter && IsInside(*tighter, root)) return std::move(*tighter);
  }
  for (bits = std::max(bits, root.bits);; bits = Doubled(bits)) {
    const WorkingPrecision precision(bits);
    const Prover prover(program_, bits);
    ComplexPoint point = root.centre;
    for (slong known = 2 * root.bits; known < bits; known *= 2) Improve(point, known);
    prover.Polish(point);
    std::optional<IsolatedRoot> tighter = prover.Prove(point);
    if (tighter && IsInside(*tighter, root)) return std::move(*tighter);
  }
}

void KrawczykTest::Improve(ComplexPoint& point, slong bits) const {
  const WorkingPrecision precision(bits + kGuardBits);
  Prover(program_, bits).NewtonStep(point, bits / 2 + 2 * kGuardBits);
}

}  // namespace roadmap
