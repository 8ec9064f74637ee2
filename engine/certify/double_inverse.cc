#include "engine/certify/double_inverse.h"

#include <algorithm>
#include <numeric>

namespace roadmap {
namespace {

/// target ← target + (re + i·im)·source, on `count` complex numbers.
void AddComplexMultiple(double* __restrict target_re, double* __restrict target_im,
                        const double* source_re, const double* source_im, double re, double im,
                        std::size_t count) {
  if (re == 0 && im == 0) return;
  for (std::size_t j = 0; j < count; ++j) {
    target_re[j] += re * source_re[j] - im * source_im[j];
    target_im[j] += re * source_im[j] + im * source_re[j];
  }
}

}  // namespace

void Discs::Enclose(std::size_t i, const arb_struct* real, const arb_struct* imaginary,
                    slong shift) {
  Ball scaled;
  double error = 0;
  const auto middle = [&](const arb_struct* x) {
    if (x == nullptr || arb_is_zero(x) != 0) return 0.0;
    arb_mul_2exp_si(scaled.get(), x, shift);
    const double rounded = arf_get_d(arb_midref(scaled.get()), ARF_RND_NEAR);
    error += mag_get_d(arb_radref(scaled.get())) + std::fabs(rounded) * 0x1p-52 + 0x1p-400;
    return rounded;
  };
  re[i] = middle(real);
  im[i] = middle(imaginary);
  radius[i] = error * (1 + 0x1p-20);
}

DoubleInverse::DoubleInverse(const Discs& matrix, std::size_t size)
    : size_(size), roundoff_(static_cast<double>(size + 2) * 0x1p-52), columns_(size * size) {
  // Gauss and Jordan's elimination in place. Rows stay where they are, and are judged as pivots by
  // their entries relative to their own size.
  std::vector<double> re = matrix.re;
  std::vector<double> im = matrix.im;
  std::vector<double> weights(size);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < size; ++j) weights[i] += matrix.Size(i * size + j);
    weights[i] = 1 / weights[i];
  }
  std::vector<std::size_t> order(size);
  std::iota(order.begin(), order.end(), 0);
  for (std::size_t k = 0; k < size; ++k) {
    std::swap(order[k], *std::ranges::max_element(order.begin() + static_cast<std::ptrdiff_t>(k),
                                                  order.end(), {}, [&](std::size_t i) {
                                                    const std::size_t at = i * size + k;
                                                    return (std::fabs(re[at]) + std::fabs(im[at])) *
                                                           weights[i];
                                                  }));
    const std::size_t pivot = order[k] * size;
    const double scale = 1 / (std::fabs(re[pivot + k]) + std::fabs(im[pivot + k]));
    const double a = std::exchange(re[pivot + k], 1) * scale;
    const double b = std::exchange(im[pivot + k], 0) * scale;
    const double norm = scale / (a * a + b * b);
    for (std::size_t j = pivot; j < pivot + size; ++j) {
      const double real = (re[j] * a + im[j] * b) * norm;
      im[j] = (im[j] * a - re[j] * b) * norm;
      re[j] = real;
    }
    for (std::size_t row = 0; row < size * size; row += size) {
      if (row == pivot) continue;
      const double factor_re = -std::exchange(re[row + k], 0);
      const double factor_im = -std::exchange(im[row + k], 0);
      AddComplexMultiple(&re[row], &im[row], &re[pivot], &im[pivot], factor_re, factor_im, size);
    }
  }
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t k = 0; k < size; ++k) {
      const std::size_t at = order[k] * size + i;
      columns_.re[at] = re[order[i] * size + k];
      columns_.im[at] = im[order[i] * size + k];
      columns_.radius[at] = columns_.Size(at);
    }
  }
}

void DoubleInverse::AddColumn(double* target_re, double* target_im, std::size_t k, double re,
                              double im) const {
  AddComplexMultiple(target_re, target_im, &columns_.re[k * size_], &columns_.im[k * size_], re, im,
                     size_);
}

void DoubleInverse::AddSizes(std::vector<double>& sums, const std::vector<double>& weights) const {
  for (std::size_t k = 0; k < size_; ++k) {
    const double weight = SafelyAbove(weights[k]);
    for (std::size_t i = 0; i < size_; ++i) sums[i] += columns_.radius[k * size_ + i] * weight;
  }
  for (double& sum : sums) sum = SafelyAbove(sum);
}

Discs DoubleInverse::Times(const Discs& v) const {
  Discs product(size_);
  std::vector<double> errors(size_);
  for (std::size_t k = 0; k < size_; ++k) {
    AddColumn(product.re.data(), product.im.data(), k, v.re[k], v.im[k]);
    errors[k] = v.radius[k] + roundoff_ * v.Size(k);
  }
  AddSizes(product.radius, errors);
  return product;
}

void DoubleInverse::Compare(const Discs& matrix) {
  defects_.resize(size_ * size_);
  sizes_.resize(size_ * size_);
  std::vector<double> re;
  std::vector<double> im;
  for (std::size_t j = 0; j < size_; ++j) {
    re.assign(size_, 0);
    im.assign(size_, 0);
    for (std::size_t k = 0; k < size_; ++k) {
      AddColumn(re.data(), im.data(), k, matrix.re[k * size_ + j], matrix.im[k * size_ + j]);
      sizes_[k * size_ + j] = matrix.Size(k * size_ + j);
    }
    re[j] -= 1;
    // The last term stands for products that underflowed.
    for (std::size_t i = 0; i < size_; ++i)
      defects_[j * size_ + i] = std::fabs(re[i]) + std::fabs(im[i]) + 0x1p-600;
  }
}

std::vector<double> DoubleInverse::Spread(const std::vector<double>& radius,
                                          const std::vector<double>& w) const {
  std::vector<double> sums(size_);
  std::vector<double> errors(size_);
  for (std::size_t k = 0; k < size_; ++k) {
    for (std::size_t j = 0; j < size_; ++j) {
      errors[k] += (radius[k * size_ + j] + roundoff_ * sizes_[k * size_ + j] + 0x1p-600) * w[j];
      sums[j] += defects_[k * size_ + j] * w[k];
    }
  }
  AddSizes(sums, errors);
  return sums;
}

}  // namespace roadmap
