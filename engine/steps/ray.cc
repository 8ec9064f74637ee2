#include "engine/steps/ray.h"

#include <algorithm>
#include <utility>

#include "engine/certify/newton_point.h"
#include "engine/polynomials/jacobian.h"

namespace roadmap {
namespace {

constexpr slong kMaxRayBits = 1 << 14;

}  // namespace

std::optional<Sweep> SweepOf(const Region& region, const Box& start, const Ray& ray) {
  const std::size_t n = region.variables();
  const Indices free = FreeCoordinates(ray.pivots, n);
  Sweep sweep{{start.begin(), start.begin() + static_cast<std::ptrdiff_t>(n)}, {}, {}};
  for (std::size_t j = 0; j < free.size(); ++j) {
    sweep.direction.emplace_back(ray.offset[j], (start[free[j]] - Ball(ray.origin[j])).AbsUpper());
  }
  const auto velocity_over = [&](const Box& box) {
    return Tangents(Evaluate(*region.program(), box).gradients, n, ray.pivots, {sweep.direction});
  };
  const std::optional<Matrix<Ball>> first = velocity_over(sweep.hull);
  if (!first) return std::nullopt;
  Float room;
  for (const Ball& rate : first->front()) room = Larger(room, Shifted(rate.AbsUpper(), 1));
  for (const std::size_t i : ray.pivots) arb_add_error_arf(sweep.hull[i].get(), room.get());
  for (const std::size_t i : free) arb_add_error(sweep.hull[i].get(), first->front()[i].get());
  const std::optional<Matrix<Ball>> all = velocity_over(sweep.hull);
  if (!all) return std::nullopt;
  sweep.velocity = all->front();
  const auto stays = [&](std::size_t i) { return sweep.velocity[i].AbsUpper() < room; };
  return std::ranges::all_of(ray.pivots, stays) ? std::optional(sweep) : std::nullopt;
}

PointPtr EndOf(const Region& region, const Box& start, const Ray& ray, const Sweep& sweep,
               bool forward) {
  Box end;
  for (std::size_t i = 0; i < region.variables(); ++i) {
    end.push_back(forward ? start[i] + sweep.velocity[i] : start[i] - sweep.velocity[i]);
  }
  const Indices free = FreeCoordinates(ray.pivots, region.variables());
  for (std::size_t j = 0; j < free.size(); ++j) {
    const Float offset = forward ? ray.offset[j] : -ray.offset[j];
    end[free[j]] = Ball(Computed<Float>(arf_add, ray.origin[j].get(), offset.get(),
                                        slong{ARF_PREC_EXACT}, ARF_RND_NEAR));
  }
  const NewtonPoint wide(region.program(), std::move(end), ray.pivots, ray.bits);
  return std::make_shared<NewtonPoint>(region.program(), wide.Enclosure(ray.bits), ray.pivots,
                                       ray.bits);
}

Ray ShortenedRay(const Region& region, const RefinablePoint& start, const Indices& pivots,
                 const std::vector<Float>& direction, slong bits, Float reach,
                 const std::function<bool(const Ray&)>& works) {
  for (slong shrink = 2; bits <= kMaxRayBits; ++shrink, reach = Shifted(reach, -shrink / 2)) {
    const WorkingPrecision precision(bits + 32);
    const Box& box = start.Enclosure(bits);
    Ray ray{bits, pivots, {}, {}};
    Float width;
    for (const std::size_t i : FreeCoordinates(pivots, region.variables())) {
      ray.offset.push_back(direction[ray.origin.size()] * reach);
      ray.origin.push_back(box[i].Middle());
      width = Larger(width, box[i].Radius());
    }
    if (works(ray)) return ray;
    if (reach.Exponent() < -bits / 2 || reach < Shifted(width, 24)) bits *= 2;
  }
  throw UnluckyDraw("no way leads out of a critical or boundary point");
}

PointPtr StepInward(const Region& region, const RefinablePoint& start, const Polynomials& active,
                    const Polynomials& others, const Float& reach) {
  constexpr slong kBits = 512;
  const WorkingPrecision precision(kBits);
  const std::size_t n = region.variables();
  const std::size_t c = region.equations().size();
  const Matrix<Polynomial> jacobian = Jacobian(Joined(region.equations(), active), n);
  Matrix<Float> rows;
  for (const Box& row : Evaluate(jacobian, start.Enclosure(kBits)))
    rows.push_back(MiddleOf<Float>(row));
  Matrix<Float> gram;
  std::vector<Float> rates;
  for (const std::vector<Float>& row : rows) {
    gram.push_back(Times(rows, row));
    rates.push_back(rates.size() < c ? Float() : Norm(row));
  }
  const std::optional<Indices> pivots = PivotsFor(rows, n, c);
  const auto weights = Solved(gram, Matrix<Float>{rates});
  if (!pivots || !weights || rows.size() > n) return nullptr;
  const std::vector<Float> inward = Times(Transposed(rows), weights->front());
  std::vector<Float> direction;
  for (const std::size_t i : FreeCoordinates(*pivots, n))
    direction.push_back(inward[i] / Norm(inward));

  PointPtr end;
  const auto works = [&](const Ray& ray) {
    const Box& box = start.Enclosure(ray.bits);
    const std::optional<Sweep> sweep = SweepOf(region, box, ray);
    if (!sweep) return false;
    const Box rises = Times(Evaluate(jacobian, sweep->hull), sweep->velocity);
    if (std::any_of(rises.begin() + static_cast<std::ptrdiff_t>(c), rises.end(),
                    [](const Ball& rise) { return rise.Sign() != 1; }) ||
        std::ranges::any_of(others,
                            [&](const Polynomial& g) { return g(sweep->hull).MayBeZero(); })) {
      return false;
    }
    end = EndOf(region, box, ray, *sweep, true);
    return true;
  };
  try {
    ShortenedRay(region, start, *pivots, direction, 2 * kInitialBits, Shifted(reach, -2), works);
  } catch (const UnluckyDraw&) {
    return nullptr;
  }
  return end;
}

}  // namespace roadmap
