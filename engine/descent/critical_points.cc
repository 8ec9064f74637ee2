#include "engine/descent/critical_points.h"

#include <algorithm>
#include <utility>

#include "engine/arithmetic/eigen.h"
#include "engine/certify/newton_point.h"
#include "engine/geometry/value_order.h"
#include "engine/solve/solver.h"

namespace roadmap {
namespace {

/// A box with short numbers, and wide enough for the interval Newton step to land inside it.
Box Inflated(const Box& tight, slong bits) {
  Float size = Shifted(1.0, -bits);
  for (const Ball& ball : tight) size = Larger(size, ball.AbsUpper());
  Box box;
  for (const Ball& ball : tight) {
    const Float radius = Shifted(ball.AbsUpper() + Shifted(size, -bits / 4), -bits * 3 / 4);
    box.emplace_back(ball.Middle(), Shifted(1.0, radius.Exponent()));
  }
  return box;
}

CriticalPoint Classify(const RoutingFunction& routing, const AlgebraicPoint& point,
                       const Context& context) {
  const Indices all = IndicesBelow(routing.critical.size());
  for (slong bits = kInitialBits; bits <= 4 * Patience(point); bits = Doubled(bits)) {
    context.Checkpoint();
    const WorkingPrecision precision(bits + 32);
    const Box& tight = point.Enclosure(bits);
    // Each coordinate has `bits` correct bits, so the wider box still holds the point.
    CriticalPoint critical{Inflated({tight.begin(), tight.begin() + std::ssize(all)}, bits), bits};
    if (!IsolatesZero(*routing.program, critical.box, all)) continue;
    const std::optional<Curvature> curvature =
        CurvatureAt(routing, *PointOf(routing, critical), bits);
    if (!curvature) continue;
    critical.index = curvature->index;
    return critical;
  }
  throw UnluckyDraw("the routing function has a degenerate critical point");
}

}  // namespace

std::optional<Curvature> CurvatureAt(const RoutingFunction& routing, const RefinablePoint& point,
                                     slong bits) {
  const WorkingPrecision precision(bits + 32);
  const Region& region = routing.region;
  const Box& box = point.Enclosure(bits);
  const std::vector<Float> middle = MiddleOf<Float>(box);
  const std::optional<Indices> pivots = PivotsFor(Evaluate(*region.program(), middle).gradients,
                                                  region.variables(), region.equations().size());
  if (!pivots) return std::nullopt;
  const std::size_t dimension = region.variables() - pivots->size();
  const auto rough = SlopeAt(routing, middle, *pivots, Identity<Float>(dimension));
  if (!rough) return std::nullopt;
  // Congruence keeps the index, whatever the error in these axes.
  const std::vector<Eigenpair<Float>> pairs = Eigenpairs(rough->hessian, bits / 2);
  Matrix<Ball> axes;
  for (const Eigenpair<Float>& pair : pairs)
    axes.emplace_back(pair.vector.begin(), pair.vector.end());
  const auto slope = SlopeAt(routing, box, *pivots, axes);
  const auto index =
      slope && axes.size() == dimension ? NegativeInertia(slope->hessian) : std::nullopt;
  if (!index || (*index > 0 && slope->hessian[0][0].Sign() != -1)) return std::nullopt;
  return Curvature{*pivots, *index, pairs.empty() ? std::vector<Float>() : pairs.front().vector};
}

PointPtr PointOf(const RoutingFunction& routing, const CriticalPoint& critical) {
  return std::make_shared<NewtonPoint>(routing.program, critical.box,
                                       IndicesBelow(critical.box.size()), critical.bits);
}

std::vector<CriticalPoint> Classified(const RoutingFunction& routing,
                                      const std::vector<AlgebraicPointPtr>& solutions,
                                      Context& context) {
  std::vector<std::pair<Float, CriticalPoint>> found(solutions.size());
  context.ParallelFor(found.size(), [&](std::size_t i) {
    const AlgebraicPoint& point = *solutions[i];
    if (!routing.region.Admits(point)) return;
    found[i].second = Classify(routing, point, context);
    const WorkingPrecision precision(found[i].second.bits + 32);
    found[i].first = routing.HeightAt(point.Enclosure(found[i].second.bits)).Middle();
  });
  std::erase_if(found, [](const auto& entry) { return entry.second.box.empty(); });
  std::ranges::stable_sort(found, [](const auto& a, const auto& b) { return a.first < b.first; });
  std::vector<CriticalPoint> points;
  for (auto& [height, point] : found) points.push_back(std::move(point));
  return points;
}

std::vector<CriticalPoint> FindCriticalPoints(const RoutingFunction& routing,
                                              const SolverSetting& setting) {
  const std::optional<RealSolutions> solutions =
      FindReal({routing.critical, routing.critical.size()}, setting);
  if (!solutions) throw UnluckyDraw("the routing function has infinitely many critical points");
  return Classified(routing, solutions->real, setting.context);
}

}  // namespace roadmap
