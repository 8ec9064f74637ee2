#include "engine/structure/polyhedron.h"

#include <algorithm>
#include <utility>

namespace roadmap::structure {
namespace {

using Vector = std::vector<Rational>;

Rational Inner(const Vector& a, const Vector& b) {
  Rational sum;
  for (std::size_t i = 0; i < a.size(); ++i) fmpq_addmul(sum.get(), a[i].get(), b[i].get());
  return sum;
}

/// The weights with which independent columns come nearest to (0, ..., 0, 1).
Vector LeastSquares(const Matrix<Rational>& columns, const Indices& active,
                    const Context& context) {
  Matrix<Rational> normal;
  for (const std::size_t a : active) {
    Vector& row = normal.emplace_back();
    for (const std::size_t b : active) row.push_back(Inner(columns[a], columns[b]));
    row.push_back(columns[a].back());
  }
  for (std::size_t i = 0; i < normal.size(); ++i) {
    context.Checkpoint();
    for (std::size_t k = 0; k < normal.size(); ++k) {
      if (k == i) continue;
      const Rational share = normal[k][i] / normal[i][i];
      for (std::size_t j = i; j < normal[k].size(); ++j)
        fmpq_submul(normal[k][j].get(), share.get(), normal[i][j].get());
    }
  }
  Vector weights;
  for (std::size_t i = 0; i < normal.size(); ++i)
    weights.push_back(normal[i].back() / normal[i][i]);
  return weights;
}

/// Moves the weights towards the least squares, and drops each column whose weight reaches zero.
void Rebalance(const Matrix<Rational>& columns, Indices& active, Vector& weights,
               const Context& context) {
  for (bool has_arrived = false; !has_arrived;) {
    const Vector target = LeastSquares(columns, active, context);
    Rational share = 1;
    for (std::size_t k = 0; k < active.size(); ++k) {
      const Rational& weight = weights[active[k]];
      if (target[k].Sign() < 0) share = std::min(share, weight / (weight - target[k]));
    }
    for (std::size_t k = 0; k < active.size(); ++k)
      weights[active[k]] = weights[active[k]] + share * (target[k] - weights[active[k]]);
    std::erase_if(active, [&](std::size_t a) { return weights[a].Sign() == 0; });
    has_arrived = share == 1;
  }
}

}  // namespace

Rational ValueAt(const reduction::LinearRow& row, const Vector& point) {
  Rational sum(row.constant);
  for (std::size_t i = 0; i < point.size(); ++i) {
    if (row.slopes[i].Sign() != 0) sum = sum + Rational(row.slopes[i]) * point[i];
  }
  return sum;
}

std::optional<Vector> NearestInClosure(const std::vector<reduction::LinearRow>& rows, Vector point,
                                       const Context& context) {
  // The column (g, h) says that the move d must have g·d ≥ h.
  Matrix<Rational> columns;
  for (const reduction::LinearRow& row : rows) {
    Vector column(row.slopes.begin(), row.slopes.end());
    column.push_back(-ValueAt(row, point));
    columns.push_back(column);
    if (row.relation != Relation::kEqual) continue;
    for (Rational& entry : column) entry = -entry;
    columns.push_back(std::move(column));
  }
  Vector weights(columns.size());
  for (Indices active;;) {
    Vector residual(point.size() + 1);
    residual.back() = 1;
    for (const std::size_t a : active) {
      for (std::size_t i = 0; i < residual.size(); ++i)
        fmpq_submul(residual[i].get(), weights[a].get(), columns[a][i].get());
    }
    if (residual.back().Sign() == 0) return std::nullopt;
    Vector gains;
    for (const Vector& column : columns) gains.push_back(Inner(column, residual));
    const auto best = std::ranges::max_element(gains);
    if (best == gains.end() || best->Sign() <= 0) {
      for (std::size_t i = 0; i < point.size(); ++i)
        point[i] = point[i] - residual[i] / residual.back();
      return point;
    }
    active.push_back(best - gains.begin());
    Rebalance(columns, active, weights, context);
  }
}

}  // namespace roadmap::structure
