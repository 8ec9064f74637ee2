#include "engine/polyline/least_move.h"

#include <algorithm>

#include "engine/arithmetic/matrix.h"

namespace roadmap::polyline {
namespace {

/// The multiples of the active normals whose sum lies on their planes.
std::optional<std::vector<double>> Multipliers(const std::vector<Plane>& planes,
                                               const Indices& active) {
  // With this much on the diagonal, a plane may be given twice.
  constexpr double kRidge = 1e-14;
  Matrix<double> products(active.size());
  std::vector<double> bounds;
  for (std::size_t i = 0; i < active.size(); ++i) {
    for (const std::size_t j : active)
      products[i].push_back(Dot(planes[active[i]].normal, planes[j].normal));
    products[i][i] += kRidge;
    bounds.push_back(planes[active[i]].bound);
  }
  const std::optional<Matrix<double>> inverse = Inverse(products);
  return inverse ? std::optional(Times(*inverse, bounds)) : std::nullopt;
}

}  // namespace

std::optional<Plane> TangentPlane(const Float& value, const std::vector<Range>& gradient) {
  if (!std::ranges::all_of(gradient, &Range::IsBounded) || !IsFinite(value)) return std::nullopt;
  std::vector<Float> middle;
  for (const Range& slope : gradient) middle.push_back(slope.Middle());
  const Float length = Sqrt(Dot(middle, middle));
  if (length.Sign() == 0) return std::nullopt;
  Plane plane{{}, (-value / length).ToDouble()};
  for (const Float& slope : middle) plane.normal.push_back((slope / length).ToDouble());
  return plane;
}

std::optional<std::vector<double>> LeastMove(const std::vector<Plane>& planes, std::size_t size) {
  Indices active;
  for (std::size_t i = 0; i < planes.size(); ++i) {
    if (planes[i].is_equation) active.push_back(i);
  }
  const auto equations = std::ssize(active);
  for (std::size_t round = 0; round < 16 + 4 * size; ++round) {
    const std::optional<std::vector<double>> weights = Multipliers(planes, active);
    if (!weights) break;
    const auto least = std::min_element(weights->begin() + equations, weights->end());
    if (least != weights->end() && *least < 0) {
      active.erase(active.begin() + (least - weights->begin()));
      continue;
    }
    std::vector<double> move(size);
    for (std::size_t i = 0; i < active.size(); ++i) {
      for (std::size_t k = 0; k < size; ++k) move[k] += (*weights)[i] * planes[active[i]].normal[k];
    }
    double length = 0;
    for (const double x : move) length = std::hypot(length, x);
    if (!std::isfinite(length)) break;
    std::optional<std::size_t> worst;
    double most = 1e-12 * length;
    for (std::size_t i = 0; i < planes.size(); ++i) {
      const double lack = planes[i].bound - Dot(planes[i].normal, move);
      if (std::ranges::count(active, i) > 0) {
        if (std::fabs(lack) > 0.1 * length) return std::nullopt;
      } else if (lack > most) {
        worst = i;
        most = lack;
      }
    }
    if (!worst) return move;
    active.push_back(*worst);
  }
  return std::nullopt;
}

}  // namespace roadmap::polyline
