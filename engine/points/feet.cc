#include "engine/points/feet.h"

#include <utility>

#include "engine/certify/chart.h"
#include "engine/certify/newton_point.h"

namespace roadmap {
namespace {

constexpr int kNewtonRounds = 16;

/// The equations, and then x - p - λ·∇f, in (x, λ, p).
Polynomials NormalSystem(const Polynomials& equations, std::size_t n) {
  Polynomials system = equations;
  for (std::size_t i = 0; i < n; ++i) {
    Polynomial balance = Polynomial::Variable(i) - Polynomial::Variable(n + equations.size() + i);
    for (std::size_t k = 0; k < equations.size(); ++k)
      balance = balance - Polynomial::Variable(n + k) * equations[k].Derivative(i);
    system.push_back(std::move(balance));
  }
  return system;
}

Float SizeOf(const Box& box, std::size_t count) {
  Float size;
  for (std::size_t i = 0; i < count; ++i) size = Larger(size, box[i].AbsUpper());
  return size;
}

}  // namespace

Feet::Feet(const Polynomials& equations, std::size_t variables, PointPtr centre, slong bits)
    : variables_(variables),
      unknowns_(IndicesBelow(variables + equations.size())),
      centre_(std::move(centre)),
      bits_(bits),
      program_(std::make_shared<const MonomialProgram>(MonomialProgram::Unscaled(
          NormalSystem(equations, variables), unknowns_.size() + variables))) {}

std::optional<Box> Feet::Lifted(Box places) const {
  const std::size_t c = unknowns_.size() - variables_;
  const Box& centre = centre_->Enclosure(bits_);
  Box box = std::move(places);
  box.resize(unknowns_.size());
  box.insert(box.end(), centre.begin(), centre.begin() + static_cast<std::ptrdiff_t>(variables_));
  const Matrix<Ball> gradients = Evaluate(*program_, box).gradients;
  Matrix<Float> middle;
  for (std::size_t k = 0; k < c; ++k) middle.push_back(MiddleOf<Float>(gradients[k]));
  const std::optional<Indices> pivots = PivotsFor(middle, variables_, c);
  if (!pivots) return std::nullopt;
  Box offset;
  for (const std::size_t i : *pivots) offset.push_back(box[i] - centre[i]);
  const auto multipliers = Solved(Transposed(SquareAt(gradients, *pivots)), {offset});
  if (!multipliers) return std::nullopt;
  for (std::size_t k = 0; k < c; ++k) box[variables_ + k] = multipliers->front()[k];
  return box;
}

PointPtr Feet::Isolated(Box box) const {
  const Float room = Shifted(SizeOf(box, box.size()), -bits_ * 3 / 4);
  for (const std::size_t i : unknowns_) {
    arb_add_error_arf(box[i].get(), (box[i].Radius() + room).get());
  }
  if (!IsolatesZero(*program_, box, unknowns_)) return nullptr;
  return std::make_shared<NewtonPoint>(program_, std::move(box), unknowns_, bits_, centre_);
}

PointPtr Feet::From(const std::vector<Float>& place) const {
  const WorkingPrecision precision(bits_);
  std::optional<Box> box = Lifted({place.begin(), place.end()});
  for (int round = 0; box && round < kNewtonRounds; ++round) {
    for (const std::size_t i : unknowns_) (*box)[i] = Ball((*box)[i].Middle());
    const std::optional<Box> next = NewtonImage(*program_, *box, unknowns_);
    if (next && Distance(*next, *box, unknowns_.size()).Upper() <=
                    Shifted(SizeOf(*box, box->size()), -bits_ / 2)) {
      return Isolated(*next);
    }
    box = next;
  }
  return nullptr;
}

std::optional<std::vector<PointPtr>> Feet::Within(const Float& radius) const {
  const WorkingPrecision precision(bits_);
  Box places = centre_->Enclosure(bits_);
  places.resize(variables_);
  for (Ball& ball : places) arb_add_error_arf(ball.get(), radius.get());
  std::optional<Box> box = Lifted(std::move(places));
  // Every solution in a box is in its image too.
  for (int round = 0; box && round < kNewtonRounds; ++round) {
    const std::optional<Box> image = NewtonImage(*program_, *box, unknowns_);
    if (!image) return std::nullopt;
    Float width;
    for (const std::size_t i : unknowns_) {
      Ball& side = (*box)[i];
      if (!Overlap(side, (*image)[i])) return std::vector<PointPtr>();
      arb_intersection(side.get(), side.get(), (*image)[i].get(), bits_);
      width = Larger(width, side.Radius());
    }
    if (!(width <= Shifted(SizeOf(*box, box->size()), -bits_ / 2))) continue;
    if (PointPtr foot = Isolated(*box)) return std::vector{std::move(foot)};
    break;
  }
  return std::nullopt;
}

}  // namespace roadmap
