#include "engine/solve/common_denominator.h"

#include <algorithm>

#include "engine/groebner/echelon_form.h"

namespace roadmap {
namespace {

constexpr std::size_t kConfirmingImages = 2;
/// Reduction takes time that is quadratic in the bits to be gained, so they come a few at a time.
constexpr std::size_t kImagesAtOnce = 16;

class SquareIntegerMatrix {
 public:
  explicit SquareIntegerMatrix(const Matrix<Integer>& rows) {
    fmpz_mat_init(&raw_, std::ssize(rows), std::ssize(rows));
    for (std::size_t i = 0; i < rows.size(); ++i) {
      for (std::size_t j = 0; j < rows.size(); ++j)
        fmpz_set(fmpz_mat_entry(&raw_, i, j), rows[i][j].get());
    }
  }
  ~SquareIntegerMatrix() { fmpz_mat_clear(&raw_); }
  SquareIntegerMatrix(const SquareIntegerMatrix&) = delete;
  SquareIntegerMatrix& operator=(const SquareIntegerMatrix&) = delete;

  fmpz_mat_struct* get() { return &raw_; }
  /// By Lenstra, Lenstra and Lovász's algorithm in doubles. Whatever it does, the lattice stays.
  void Reduce() {
    fmpz_lll_struct settings;
    fmpz_lll_context_init(&settings, 0.75, 0.51, Z_BASIS, APPROX);
    fmpz_lll_d(&raw_, nullptr, &settings);
  }

 private:
  fmpz_mat_struct raw_{};
};

/// The u with u_0 = 1 for which u·basis is a multiple of (1, a_1, ..., a_k) modulo the prime.
std::optional<std::vector<ulong>> FittingCombination(const Matrix<Integer>& basis,
                                                     const ModularImage& image) {
  const PrimeField field(image.prime);
  const std::size_t count = basis.size() - 1;
  // Condition i has n_i - d·a_i for each vector of the basis, with the first vector last.
  EchelonForm conditions(count + 1, field);
  for (std::size_t i = 0; i < count; ++i) {
    std::vector<Residue> row;
    for (std::size_t j = 1; j <= count + 1; ++j) {
      const std::vector<Integer>& vector = basis[j % (count + 1)];
      const auto residue = [&](std::size_t place) {
        return static_cast<Residue>(fmpz_fdiv_ui(vector[place].get(), image.prime));
      };
      row.push_back(
          field.Add(residue(i + 1), field.Negate(field.Multiply(residue(0), image.values[i]))));
    }
    if (!conditions.Add(row.data(), 1) || conditions.Pivot(i) == count) return std::nullopt;
  }
  conditions.BackSubstitute(Context());
  std::vector<ulong> combination(count + 1, 1);
  for (std::size_t i = 0; i < count; ++i)
    combination[conditions.Pivot(i) + 1] = field.Negate(conditions.Row(i)[count]);
  return combination;
}

}  // namespace

CommonDenominator::CommonDenominator(std::size_t count)
    : basis_(count + 1, std::vector<Integer>(count + 1)) {
  for (std::size_t i = 0; i <= count; ++i) basis_[i][i] = 1;
}

bool CommonDenominator::Restrict(std::span<const ModularImage> images) {
  // The combinations that fit are the multiples of one, and all multiples of the modulus. Since
  // the basis is nearly orthogonal, short combinations give short vectors.
  Matrix<Integer> fitting(basis_.size(), std::vector<Integer>(basis_.size()));
  Integer modulus = 1;
  for (const ModularImage& image : images) {
    const std::optional<std::vector<ulong>> combination = FittingCombination(basis_, image);
    if (!combination) return false;
    for (std::size_t j = 0; j < basis_.size(); ++j) {
      fitting[0][j] = Computed<Integer>(fmpz_CRT_ui, fitting[0][j].get(), modulus.get(),
                                        (*combination)[j], image.prime, 0);
    }
    modulus = modulus * image.prime;
  }
  for (std::size_t j = 1; j < basis_.size(); ++j) fitting[j][j] = modulus;
  SquareIntegerMatrix combinations(fitting);
  combinations.Reduce();
  SquareIntegerMatrix next(basis_);
  fmpz_mat_mul_classical(next.get(), combinations.get(), SquareIntegerMatrix(basis_).get());
  next.Reduce();
  for (std::size_t i = 0; i < basis_.size(); ++i) {
    for (std::size_t j = 0; j < basis_.size(); ++j)
      fmpz_swap(basis_[i][j].get(), fmpz_mat_entry(next.get(), i, j));
  }
  return true;
}

std::optional<Integer> CommonDenominator::From(std::span<const ModularImage> images) {
  const auto is_confirmed = [&] {
    const std::vector<Integer>& shortest = basis_.front();
    const ScaledIntegers fractions{{shortest.begin() + 1, shortest.end()}, shortest.front()};
    return std::ranges::all_of(
        images.subspan(used_, kConfirmingImages), [&](const ModularImage& image) {
          const auto first = std::span(image.values).first(fractions.numerators.size());
          return Agrees(fractions, {image.prime, {first.begin(), first.end()}});
        });
  };
  while (!basis_.empty() && used_ + kConfirmingImages <= images.size()) {
    if (is_confirmed()) {
      Integer content;
      for (const Integer& entry : basis_.front())
        fmpz_gcd(content.get(), content.get(), entry.get());
      const auto denominator = Computed<Integer>(fmpz_divexact, basis_[0][0].get(), content.get());
      return Computed<Integer>(fmpz_abs, denominator.get());
    }
    const std::size_t count = std::min(kImagesAtOnce, images.size() - kConfirmingImages - used_);
    if (count == 0) break;
    if (!Restrict(images.subspan(used_, count))) basis_.clear();
    used_ += count;
  }
  return std::nullopt;
}

}  // namespace roadmap
