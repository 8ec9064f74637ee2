#include "engine/certify/iterative_solve.h"

#include <algorithm>

#include "engine/certify/double_inverse.h"

namespace roadmap {
namespace {

constexpr slong kMostBits = 400;
/// A round that gains fewer bits is not worth it, and its bound is not sharp.
constexpr int kLeastGain = 12;

/// |I - Y·A|·w for a w that bounds the error, if one is found.
std::optional<std::vector<double>> Leftover(const DoubleInverse& inverse, const Discs& matrix,
                                            const Discs& step) {
  std::vector<double> w(step.re.size());
  std::vector<double> spread(w.size());
  for (int attempt = 0; attempt < 3; ++attempt) {
    for (std::size_t i = 0; i < w.size(); ++i)
      w[i] = 2 * (step.Size(i) + step.radius[i] + spread[i]);
    spread = inverse.Spread(matrix.radius, w);
    bool holds = true;
    for (std::size_t i = 0; i < w.size(); ++i)
      holds = holds && SafelyAbove(step.Size(i) + step.radius[i] + spread[i]) < w[i];
    if (holds) return spread;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Box> SolvedByIteration(const Matrix<Ball>& a, const Box& v) {
  const std::size_t size = v.size();
  if (WorkingPrecision::Bits() > kMostBits) return std::nullopt;
  Discs matrix(size * size);
  for (std::size_t i = 0; i < size * size; ++i)
    matrix.Enclose(i, a[i / size][i % size].get(), nullptr, 0);
  DoubleInverse inverse(matrix, size);
  inverse.Compare(matrix);

  Box x(size);
  Box residual = v;
  for (slong gained = 0;;) {
    Float largest;
    for (const Ball& entry : residual) largest = Larger(largest, entry.AbsUpper());
    if (!(largest > 0.0) || !IsFinite(largest)) return std::nullopt;
    const slong exponent = largest.Exponent();
    Discs scaled(size);
    for (std::size_t i = 0; i < size; ++i) scaled.Enclose(i, residual[i].get(), nullptr, -exponent);
    const Discs step = inverse.Times(scaled);
    const std::optional<std::vector<double>> spread = Leftover(inverse, matrix, step);
    if (!spread) return std::nullopt;
    // Further rounds could remove only the part of the error that the doubles made.
    Discs uncertainty(size);
    for (std::size_t i = 0; i < size; ++i)
      uncertainty.radius[i] = std::max(0.0, scaled.radius[i] - scaled.Size(i) * 0x1p-51);
    const std::vector<double> inherent = inverse.Times(uncertainty).radius;
    bool is_sharp = true;
    double size_of_step = 0;
    double size_of_spread = 0;
    for (std::size_t i = 0; i < size; ++i) {
      is_sharp = is_sharp && step.radius[i] + (*spread)[i] < 1.5 * inherent[i];
      size_of_step += step.Size(i) + step.radius[i];
      size_of_spread += (*spread)[i];
      x[i] = x[i] + Ball(Shifted(step.re[i], exponent));
    }
    if (!(size_of_spread < std::ldexp(size_of_step, -kLeastGain))) return std::nullopt;
    gained -= std::max(-50, std::ilogb(size_of_spread / size_of_step));
    if (is_sharp || gained > WorkingPrecision::Bits()) {
      for (std::size_t i = 0; i < size; ++i) {
        const Float error = Shifted(SafelyAbove(step.radius[i] + (*spread)[i]), exponent);
        arb_add_error_arf(x[i].get(), error.get());
      }
      return x;
    }
    residual = v;
    for (std::size_t j = 0; j < size; ++j) {
      x[j] = Ball(x[j].Middle());
      for (std::size_t i = 0; i < size; ++i) {
        if (arb_is_zero(a[i][j].get()) == 0)
          arb_submul(residual[i].get(), a[i][j].get(), x[j].get(), WorkingPrecision::Bits());
      }
    }
  }
}

}  // namespace roadmap
