#include "engine/descent/routing_function.h"

#include <algorithm>
#include <utility>

namespace roadmap {

RoutingFunction::RoutingFunction(const Region& domain, std::vector<Float> a, std::vector<Float> w)
    : region(domain), centre(std::move(a)), weights(std::move(w)) {
  const std::size_t n = region.variables();
  const Polynomials both = Joined(region.equations(), region.walls());
  for (std::size_t i = 0; i < n; ++i) {
    Polynomial balance = (Polynomial::Variable(i) - centre[i].ToRational()) * Rational(2);
    for (std::size_t k = 0; k < both.size(); ++k) {
      balance = balance - Polynomial::Variable(n + k) * both[k].Derivative(i);
    }
    critical.push_back(balance);
  }
  critical = Joined(critical, region.equations());
  for (std::size_t k = 0; k < weights.size(); ++k) {
    critical.push_back(Polynomial::Variable(critical.size()) * region.walls()[k] -
                       weights[k].ToRational());
  }
  program =
      std::make_shared<const MonomialProgram>(MonomialProgram::Unscaled(critical, critical.size()));
}

Ball RoutingFunction::HeightAt(const Box& box) const {
  Ball height;
  for (std::size_t i = 0; i < centre.size(); ++i) {
    const Ball offset = box[i] - Ball(centre[i]);
    AddProduct(height, offset, offset);
  }
  if (weights.empty()) return height;
  const Box values = Evaluate(*region.program(), box, false).values;
  for (std::size_t k = 0; k < weights.size(); ++k) {
    AddProduct(height, Ball(-weights[k]), Log(Abs(values[region.equations().size() + k])));
  }
  return height;
}

RoutingFunction DrawRoutingFunction(const Region& region, int draw, const Random& source) {
  Random random = source.Fork(draw);
  // Short numbers keep the exact route quick, and later draws widen the choice.
  const slong bits = 7 + 3 * draw;
  const auto draw_below_two = [&] {
    return Shifted(static_cast<double>(2 * random.Below(std::uint64_t{1} << bits) + 1), -bits);
  };
  const WorkingPrecision precision(kInitialBits);
  std::vector<Float> centre(region.variables());
  std::vector<Float> weights(region.walls().size());
  for (Float& a : centre) a = draw_below_two() - 1.0;
  for (Float& w : weights) w = Shifted(draw_below_two() + 1.0, -1);
  return {region, centre, weights};
}

template <class Scalar>
std::optional<Slope<Scalar>> SlopeAt(const RoutingFunction& routing, std::vector<Scalar> point,
                                     const Indices& pivots, const Matrix<Scalar>& directions,
                                     Along along) {
  const std::size_t n = routing.region.variables();
  const std::size_t c = pivots.size();
  const Jets<Scalar> jets = Evaluate(*routing.region.program(), point);
  std::vector<Scalar> mu;
  for (std::size_t k = 0; k < routing.weights.size(); ++k) {
    mu.push_back(ScalarOf<Scalar>(routing.weights[k]) / jets.values[c + k]);
  }
  const auto tangents = Tangents(jets.gradients, n, pivots, directions);
  if (!tangents) return std::nullopt;
  std::vector<Scalar> ambient;
  for (std::size_t i = 0; i < n; ++i) {
    ambient.push_back((point[i] - ScalarOf<Scalar>(routing.centre[i])) * ScalarOf<Scalar>(2.0));
    for (std::size_t k = 0; k < mu.size(); ++k)
      AddProduct(ambient[i], -mu[k], jets.gradients[c + k][i]);
  }
  const std::vector<Scalar> gradient = Times(*tangents, ambient);
  // λ balances φ's gradient in the pivots or, for geodesics, its normal part.
  std::vector<Scalar> pull;
  for (const std::size_t i : pivots) {
    pull.push_back(ambient[i]);
    for (std::size_t u = 0; along == Along::kGeodesics && u < gradient.size(); ++u) {
      AddProduct(pull.back(), -gradient[u], (*tangents)[u][i]);
    }
  }
  const Matrix<Scalar> square = SquareAt(jets.gradients, pivots);
  const auto lambda = Solved(c == 0 ? square : Transposed(square), Matrix<Scalar>{pull});
  if (!lambda) return std::nullopt;
  point.resize(n);
  point.insert(point.end(), lambda->front().begin(), lambda->front().end());
  point.insert(point.end(), mu.begin(), mu.end());

  Slope<Scalar> slope{point, Evaluate(*routing.program, point), gradient, {}};
  Matrix<Scalar> rises;
  for (const std::vector<Scalar>& tangent : *tangents) {
    std::vector<Scalar>& rise = rises.emplace_back();
    for (std::size_t k = 0; k < mu.size(); ++k) {
      rise.push_back(Dot(tangent, jets.gradients[c + k]) / jets.values[c + k]);
    }
  }
  for (std::size_t u = 0; u < tangents->size(); ++u) {
    std::vector<Scalar> bent(n);
    for (std::size_t i = 0; i < n; ++i) bent[i] = Dot((*tangents)[u], slope.critical.gradients[i]);
    std::vector<Scalar>& row = slope.hessian.emplace_back(Times(*tangents, bent));
    for (std::size_t k = 0; k < mu.size(); ++k) {
      const Scalar weighted = ScalarOf<Scalar>(routing.weights[k]) * rises[u][k];
      for (std::size_t v = 0; v < row.size(); ++v) AddProduct(row[v], weighted, rises[v][k]);
    }
  }
  return slope;
}

std::optional<std::size_t> NegativeInertia(Matrix<Ball> form) {
  std::size_t negative = 0;
  for (std::size_t step = 0; step < form.size(); ++step) {
    if (form[step][step].MayBeZero()) return std::nullopt;
    if (form[step][step].Sign() == -1) ++negative;
    for (std::size_t i = step + 1; i < form.size(); ++i) {
      const Ball factor = -form[i][step] / form[step][step];
      for (std::size_t j = step + 1; j < form.size(); ++j) {
        AddProduct(form[i][j], factor, form[step][j]);
      }
    }
  }
  return negative;
}

template std::optional<Slope<double>> SlopeAt(const RoutingFunction&, std::vector<double>,
                                              const Indices&, const Matrix<double>&, Along);
template std::optional<Slope<Float>> SlopeAt(const RoutingFunction&, std::vector<Float>,
                                             const Indices&, const Matrix<Float>&, Along);
template std::optional<Slope<Ball>> SlopeAt(const RoutingFunction&, Box, const Indices&,
                                            const Matrix<Ball>&, Along);

}  // namespace roadmap
