#include "engine/contact/cone.h"

#include <algorithm>

namespace roadmap::cells {
namespace {

class ConeProof {
 public:
  ConeProof(const ExactPoint& point, Matrix<Element> gradients, std::vector<Jet> jets,
            double radius)
      : point_(point),
        gradients_(std::move(gradients)),
        jets_(std::move(jets)),
        n_(point.coordinates.size()),
        reach_(-radius, radius) {}

  /// For every subset that adds functions from `first` on to those of `rows_`.
  bool HoldsFrom(std::size_t first) {
    for (std::size_t i = first; i < jets_.size(); ++i) {
      rows_.push_back(Reduced(i));
      has_zeros_ = false;
      const bool holds = HoldsForRows() && (!has_zeros_ || HoldsFrom(i + 1));
      rows_.pop_back();
      if (!holds) return false;
    }
    return true;
  }

 private:
  /// A combination of the functions.
  struct Row {
    std::vector<Element> exact;  ///< Its gradient at z, and then its factors.
    std::size_t pivot = 0;       ///< The number of variables if that gradient is zero.
    std::vector<Range> gradient = {};
    Matrix<Range> hessian = {};  ///< Over the ball.
  };

  Row Reduced(std::size_t function) const {
    Row row{gradients_[function]};
    row.exact.resize(n_ + jets_.size());
    row.exact[n_ + function] = Element(1);
    for (const Row& other : rows_) {
      if (other.pivot == n_) continue;
      const Element factor = -point_.Product(
          row.exact[other.pivot], other.exact[other.pivot].InverseModulo(Element(point_.modulus)));
      for (std::size_t j = 0; j < row.exact.size(); ++j) {
        row.exact[j] = row.exact[j] + point_.Product(factor, other.exact[j]);
      }
    }
    // With whole factors, the Hessian matrices of balls through one circle cancel exactly.
    for (std::size_t j = n_; j < row.exact.size() && point_.modulus.Degree() == 1; ++j) {
      const Element scale(Rational(Integer::CopyOf(fmpq_poly_denref(row.exact[j].get()))));
      for (Element& entry : row.exact) entry = entry * scale;
    }
    row.pivot = n_;
    for (std::size_t j = 0; j < n_; ++j) {
      row.gradient.push_back(point_.Enclose(row.exact[j]));
      if (IsZero(row.exact[j])) continue;
      if (row.pivot == n_ || Abs(row.gradient[j]).low > Abs(row.gradient[row.pivot]).low) {
        row.pivot = j;
      }
    }
    row.hessian.assign(n_, std::vector<Range>(n_));
    for (std::size_t i = 0; i < jets_.size(); ++i) {
      if (IsZero(row.exact[n_ + i])) continue;
      const Range factor = point_.Enclose(row.exact[n_ + i]);
      for (std::size_t j = 0; j < n_ * n_; ++j) {
        Range& entry = row.hessian[j / n_][j % n_];
        entry = entry + factor * jets_[i].hessian[j / n_][j % n_];
      }
    }
    return row;
  }

  /// It vanishes identically, so it asks nothing of the field.
  bool IsVoid(const Row& row) const {
    return row.pivot == n_ && std::ranges::all_of(row.hessian, [](const std::vector<Range>& line) {
             return std::ranges::all_of(line, &Range::IsZero);
           });
  }

  static Range Inner(const std::vector<Range>& a, const std::vector<Range>& b) {
    Range sum;
    for (std::size_t i = 0; i < a.size(); ++i) sum = sum + a[i] * b[i];
    return sum;
  }

  /// The row's gradient at z + r·u, divided by r if it is zero at z. It also holds the gradient's
  /// mean from z to there, which is orthogonal to u where the row vanishes.
  std::vector<Range> Slope(const Row& row, const std::vector<Range>& u) const {
    std::vector<Range> slope;
    for (std::size_t j = 0; j < n_; ++j) {
      const Range change = Inner(row.hessian[j], u);
      slope.push_back(row.pivot == n_ ? change : row.gradient[j] + reach_ * change);
    }
    return slope;
  }

  bool HoldsForRows() {
    const std::vector<Range> cube(n_, Range(-1, 1));
    Matrix<Range> slopes;
    for (const Row& row : rows_) {
      if (row.pivot < n_) slopes.push_back(Slope(row, cube));
    }
    if (slopes.size() == n_) return AreIndependent(slopes);  // Then z is their only zero.
    if (std::ranges::all_of(rows_, [&](const Row& row) { return row.pivot < n_ || IsVoid(row); })) {
      // A dependence, multiplied by the mean gradients, would make this matrix singular.
      Matrix<Range> products(slopes.size());
      for (std::size_t i = 0; i < slopes.size(); ++i) {
        for (const std::vector<Range>& other : slopes) {
          products[i].push_back(Inner(slopes[i], other));
        }
      }
      has_zeros_ = true;
      if (AreIndependent(products)) return true;
    }
    // The other half of the cube's faces follows by symmetry.
    for (std::size_t j = 0; j < n_; ++j) {
      std::vector<Range> face = cube;
      face[j] = 1;
      if (!HoldsOver(face, j, 0)) return false;
    }
    return true;
  }

  bool HoldsOver(std::vector<Range> u, std::size_t fixed, std::size_t depth) {
    Matrix<Range> vectors = {u};
    for (const Row& row : rows_) {
      if (IsVoid(row)) continue;
      vectors.push_back(Slope(row, u));
      if (!Inner(vectors.back(), u).MayBeZero()) return true;
    }
    // Small boxes first, since a subset without zeros spares all that hold it.
    if (depth >= 3 * (n_ - 1) && AreIndependent(std::move(vectors))) {
      has_zeros_ = true;
      return true;
    }
    if (depth >= 16 * (n_ - 1) || --boxes_left_ < 0) return false;
    const std::size_t axis = (fixed + 1 + depth % (n_ - 1)) % n_;
    std::vector<Range> upper = u;
    upper[axis].low = u[axis].high = u[axis].Middle();
    return HoldsOver(std::move(u), fixed, depth + 1) &&
           HoldsOver(std::move(upper), fixed, depth + 1);
  }

  const ExactPoint& point_;
  Matrix<Element> gradients_;
  std::vector<Jet> jets_;
  std::size_t n_;
  Range reach_;
  std::vector<Row> rows_;
  bool has_zeros_ = false;  ///< The rows may have a common zero other than z.
  int boxes_left_ = 200'000;
};

}  // namespace

bool IsCone(const Germ& germ, const ExactPoint& point, double radius) {
  constexpr std::size_t kMostFunctions = 24;
  if (germ.functions.size() > kMostFunctions) return false;
  std::optional<Matrix<Element>> gradients = GradientsAtCommonZero(germ, point);
  if (!gradients) return false;
  const WorkingPrecision precision(64);
  std::vector<Range> cube = point.Enclose();
  for (Range& side : cube) side = side + Range(-radius, radius);
  std::optional<std::vector<Jet>> jets = JetsOver(germ, cube);
  return jets && ConeProof(point, std::move(*gradients), std::move(*jets), radius).HoldsFrom(0);
}

}  // namespace roadmap::cells
