#include "engine/gluing/double_steps.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "engine/certify/chart.h"
#include "engine/certify/local_tests.h"
#include "engine/certify/slabs.h"
#include "engine/gluing/exact_points.h"
#include "engine/polynomials/jacobian.h"
#include "engine/steps/step.h"

namespace roadmap {
namespace {

constexpr slong kStepBits = 256;
/// A direction is given in doubles, so its box cannot be much smaller.
constexpr slong kMostHalvings = 40;

Matrix<Float> Middles(const Matrix<Ball>& matrix) {
  Matrix<Float> middles;
  for (const Box& row : matrix) middles.push_back(MiddleOf<Float>(row));
  return middles;
}

}  // namespace

std::optional<DoublePoint> DoublePoint::At(const Stratum& stratum, const AlgebraicPointPtr& point,
                                           const SolverSetting& setting) {
  const WorkingPrecision precision(kStepBits + 32);
  const std::size_t n = stratum.variables();
  Polynomials regular;
  Polynomials dependent;
  for (const Polynomial& equation : stratum.region.equations()) {
    const Matrix<Ball> rows =
        Evaluate(Jacobian(Joined(regular, {equation}), n), point->Enclosure(kStepBits));
    (ProvesRank(rows, rows.size()) ? regular : dependent).push_back(equation);
  }
  if (dependent.size() != 1 ||
      !IsZeroOf({point}, DependentGradients(stratum.region.equations(), n, setting.context),
                setting))
    return std::nullopt;
  return DoublePoint(stratum, point, Joined(regular, dependent), setting);
}

DoublePoint::DoublePoint(const Stratum& stratum, AlgebraicPointPtr point,
                         const Polynomials& equations, const SolverSetting& setting)
    : stratum_(stratum),
      point_(std::move(point)),
      setting_(setting),
      gradients_(Jacobian(equations, stratum.variables())),
      walls_through_(ZeroAmong({point_}, stratum.walls(), setting)) {
  for (const Polynomials& gradient : gradients_)
    hessians_.push_back(Jacobian(gradient, stratum.variables()));
}

Box DoublePoint::Here() const {
  Box box = point_->Enclosure(kStepBits);
  box.resize(stratum_.variables());
  return box;
}

std::optional<Matrix<Ball>> DoublePoint::HessianOfCombination(const Box& box) const {
  Matrix<Ball> hessian = Evaluate(hessians_.back(), box);
  const std::size_t regular = gradients_.size() - 1;
  if (regular == 0) return hessian;
  // The last gradient is a combination of the others, which its pivots' entries determine.
  const Matrix<Ball> rows = Evaluate(gradients_, Here());
  const std::optional<Indices> pivots = PivotsFor(Middles(rows), box.size(), regular);
  if (!pivots) return std::nullopt;
  Box last;
  for (const std::size_t j : *pivots) last.push_back(rows.back()[j]);
  const std::optional<Matrix<Ball>> shares = Solved(Transposed(SquareAt(rows, *pivots)), {last});
  if (!shares) return std::nullopt;
  for (std::size_t k = 0; k < regular; ++k) {
    const Matrix<Ball> own = Evaluate(hessians_[k], box);
    for (std::size_t i = 0; i < box.size(); ++i) {
      for (std::size_t j = 0; j < box.size(); ++j)
        AddProduct(hessian[i][j], -shares->front()[k], own[i][j]);
    }
  }
  return hessian;
}

Matrix<Rational> DoublePoint::Directions(Random& random) const {
  const WorkingPrecision precision(kStepBits);
  const std::size_t n = stratum_.variables();
  const std::size_t regular = gradients_.size() - 1;
  const Matrix<Float> rows = Middles(Evaluate(gradients_, Here()));
  const std::optional<Indices> pivots = PivotsFor(rows, n, regular);
  const std::optional<Matrix<Ball>> hessian = HessianOfCombination(Here());
  Matrix<Float> free(2, std::vector<Float>(n - regular));
  for (std::vector<Float>& vector : free) {
    for (Float& entry : vector) entry = static_cast<double>(random.NonZero(1000));
  }
  const auto plane = pivots && hessian ? Tangents(rows, n, *pivots, free) : std::nullopt;
  if (!plane) return {};
  const auto form = [&](std::size_t a, std::size_t b) {
    return Dot((*plane)[a], Times(Middles(*hessian), (*plane)[b]));
  };
  const Float discriminant = form(0, 1) * form(0, 1) - form(0, 0) * form(1, 1);
  if (!(discriminant > 0.0)) return {};
  Matrix<Rational> directions;
  for (const double root : {1.0, -1.0}) {
    std::vector<Float> v(n);
    Float size;
    for (std::size_t i = 0; i < n; ++i) {
      v[i] =
          (*plane)[0][i] * form(1, 1) + (*plane)[1][i] * (Sqrt(discriminant) * root - form(0, 1));
      size = Larger(size, Abs(v[i]));
    }
    for (const double side : {1.0, -1.0}) {
      std::vector<Rational>& direction = directions.emplace_back();
      for (const Float& x : v)
        direction.push_back(size > 0.0 ? Float((x / size).ToDouble() * side).ToRational() : 0);
    }
  }
  return directions;
}

std::optional<Box> DoublePoint::Prove(const Box& start, const Float& radius,
                                      const Float& length) const {
  const std::size_t n = start.size();
  const Box hull = Widened(Here(), Shifted(length, 1));
  const std::optional<Matrix<Ball>> hessian = HessianOfCombination(hull);
  if (!hessian) return std::nullopt;
  // The derivatives of the quotients in v, and their values at the start.
  Matrix<Ball> slopes = Evaluate(gradients_, hull);
  slopes.back() = Times(*hessian, start);
  Box values = Times(slopes, start);
  values.back() = values.back() * Ball(Float(0.5));
  const std::optional<Indices> pivots = PivotsFor(Middles(slopes), n, slopes.size());
  if (!pivots) return std::nullopt;
  Box directions = start;
  for (const std::size_t j : *pivots) directions[j] = Widened({start[j]}, radius).front();
  slopes.back() = Times(*hessian, directions);
  const std::optional<Matrix<Ball>> moves = Solved(SquareAt(slopes, *pivots), {values});
  for (std::size_t k = 0; k < pivots->size(); ++k) {
    if (!moves || !(moves->front()[k].AbsUpper() < radius)) return std::nullopt;
    directions[(*pivots)[k]] = start[(*pivots)[k]] - moves->front()[k];
  }
  for (std::size_t k = 0; k < stratum_.walls().size(); ++k) {
    const Polynomial& wall = stratum_.walls()[k];
    const Ball value = std::ranges::count(walls_through_, k) > 0
                           ? Times(Evaluate(Jacobian({wall}, n), hull), directions).front()
                           : wall(hull);
    if (value.MayBeZero()) return std::nullopt;
  }
  return directions;
}

PointPtr DoublePoint::Step(const std::vector<Rational>& direction, const Float& reach) const {
  const WorkingPrecision precision(kStepBits);
  const Region& region = stratum_.region;
  const Float longest = Shifted(reach, -1 - static_cast<slong>(std::bit_width(direction.size())));
  for (slong halvings = 3; halvings <= kMostHalvings; halvings += 1 + halvings / 3) {
    setting_.context.Checkpoint();
    const Float length = std::min(longest, Shifted(1.0, -2 * halvings));
    const std::optional<Box> found = Prove(Enclose(direction), Shifted(1.0, -halvings), length);
    if (!found) continue;
    Box end = Here();
    for (std::size_t i = 0; i < end.size(); ++i) AddProduct(end[i], Ball(length), (*found)[i]);
    const std::vector<Float> place = MiddleOf<Float>(end);
    const Box middle(place.begin(), place.end());
    PointPtr point = StepProver<Float>(region, kStepBits).PointBeside(place);
    if (!point || !region.IsOneCellNear(middle,
                                        std::max(GapBetween(middle, end),
                                                 GapBetween(middle, point->Enclosure(kStepBits))),
                                        kStepBits))
      continue;
    // It may have gone onto other zeros of the local equations.
    if (const Polynomials further = stratum_.FurtherEquations(); !further.empty())
      point = ExactPointBeside(region, further, point, setting_);
    return point && stratum_.Admits(*point) ? point : nullptr;
  }
  return nullptr;
}

}  // namespace roadmap
