#include "engine/certify/local_tests.h"

#include <optional>
#include <utility>

namespace roadmap {
namespace {

/// An approximate inverse Y of a square block of a matrix.
struct Block {
  Pivots pivots;
  Matrix<Float> inverse;

  /// Row i of Y times the block's rows of `matrix`, in one column.
  Ball Times(const Matrix<Ball>& matrix, std::size_t i, std::size_t column) const {
    Ball sum;
    for (std::size_t k = 0; k < inverse.size(); ++k) {
      sum = sum + Ball(inverse[i][k]) * matrix[pivots.rows[k]][column];
    }
    return sum;
  }

  /// The sum of the absolute entries in row i of I - Y·block.
  Ball Defect(const Matrix<Ball>& matrix, std::size_t i) const {
    Ball sum;
    for (std::size_t j = 0; j < inverse.size(); ++j) {
      sum = sum + Abs(Times(matrix, i, pivots.columns[j]) - Ball(Float(i == j ? 1.0 : 0.0)));
    }
    return sum;
  }
};

std::optional<Block> InvertBestBlock(const Matrix<Ball>& matrix, std::size_t size) {
  if (matrix.size() < size) return std::nullopt;
  Matrix<Float> middle(matrix.size());
  for (std::size_t i = 0; i < matrix.size(); ++i) {
    for (const Ball& entry : matrix[i]) middle[i].push_back(entry.Middle());
  }
  std::optional<Pivots> pivots = ChoosePivots(middle, matrix.front().size(), size);
  if (!pivots) return std::nullopt;
  Matrix<Float> square(size);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < size; ++j)
      square[i].push_back(middle[pivots->rows[i]][pivots->columns[j]]);
  }
  std::optional<Matrix<Float>> inverse = Inverse(std::move(square));
  if (!inverse) return std::nullopt;
  return Block{std::move(*pivots), std::move(*inverse)};
}

}  // namespace

bool ProvesRank(const Matrix<Ball>& matrix, std::size_t rank) {
  if (rank == 0) return true;
  const std::optional<Block> block = InvertBestBlock(matrix, rank);
  if (!block) return false;
  for (std::size_t i = 0; i < rank; ++i) {
    if (!(block->Defect(matrix, i).Upper() < 1.0)) return false;
  }
  return true;
}

}  // namespace roadmap
