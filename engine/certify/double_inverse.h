// An approximate inverse Y of a complex matrix in doubles, and proved bounds on what it does.
//
// Nothing is assumed of Y. The bounds are for tests such as Krawczyk's, which need |Y·v| and
// |I - Y·A|·w for all v and A in given enclosures. Rounding is bounded in advance: a sum of n
// complex products errs by less than (n + 2)·2^-52 times the sum of their sizes, where the *size*
// of a number is |re| + |im|. An overflow gives an infinity or a NaN, which fails every later test.
#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

#include "engine/arithmetic/complex_ball.h"

namespace roadmap {

/// Complex numbers, each within `radius` of re + i·im. A matrix is listed row by row.
struct Discs {
  explicit Discs(std::size_t count) : re(count), im(count), radius(count) {}

  double Size(std::size_t i) const { return std::fabs(re[i]) + std::fabs(im[i]); }
  /// Makes entry i hold all of 2^shift·(real + i·imaginary).
  void Enclose(std::size_t i, const arb_struct* real, const arb_struct* imaginary, slong shift);

  std::vector<double> re;
  std::vector<double> im;
  std::vector<double> radius;
};

/// Turns a computed sum of products of nonnegative doubles into an upper bound, underflow included.
inline double SafelyAbove(double bound) { return bound * (1 + 0x1p-20) + 0x1p-400; }

class DoubleInverse {
 public:
  /// Inverts the centres.
  DoubleInverse(const Discs& matrix, std::size_t size);

  /// Encloses Y·v.
  Discs Times(const Discs& v) const;
  /// Takes the centres of the matrix A for `Spread`.
  void Compare(const Discs& matrix);
  /// Bounds |I - Y·A|·w, for every A within `radius` of those centres. @pre w ≥ 0.
  std::vector<double> Spread(const std::vector<double>& radius, const std::vector<double>& w) const;

 private:
  /// target ← target + (re + i·im)·(column k of Y).
  void AddColumn(double* target_re, double* target_im, std::size_t k, double re, double im) const;
  /// Adds |Y|·weights to `sums`, and rounds them up.
  void AddSizes(std::vector<double>& sums, const std::vector<double>& weights) const;

  std::size_t size_;
  double roundoff_;
  Discs columns_;                ///< Of Y, with each entry's size in place of a radius.
  std::vector<double> defects_;  ///< The sizes of the computed I - Y·A, column by column.
  std::vector<double> sizes_;    ///< Of the entries of A.
};

}  // namespace roadmap
