#include "engine/steps/step_check.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "engine/arithmetic/ball_polynomial.h"

namespace roadmap {
namespace {

using Curves = std::vector<BallPolynomial>;

constexpr std::size_t kMaxPieces = 20000;

/// The range over |s| ≤ 1.
Ball RangeOf(const BallPolynomial& polynomial) {
  Ball range = polynomial.Coefficient(0);
  for (slong power = 1; power < polynomial.get()->length; ++power) {
    arb_add_error(range.get(), polynomial.get()->coeffs + power);
  }
  return range;
}

/// Whether `holds` of the curves on each piece of some subdivision of |s| ≤ 1.
bool HoldsThroughout(Curves curves, const std::function<bool(const Curves&)>& holds,
                     const Context& context) {
  std::vector<std::pair<Curves, slong>> waiting;
  waiting.emplace_back(std::move(curves), 0);
  for (std::size_t pieces = 0; !waiting.empty(); ++pieces) {
    context.Checkpoint();
    const auto [piece, depth] = std::move(waiting.back());
    waiting.pop_back();
    if (holds(piece)) continue;
    if (pieces > kMaxPieces || depth > WorkingPrecision::Bits()) return false;
    for (const double side : {-0.5, 0.5}) {
      const BallPolynomial half({Ball(Float(side)), Ball(Float(0.5))});
      Curves halves;
      for (const BallPolynomial& curve : piece) {
        halves.push_back(Computed<BallPolynomial>(arb_poly_compose, curve.get(), half.get(),
                                                  WorkingPrecision::Bits()));
      }
      waiting.emplace_back(std::move(halves), depth + 1);
    }
  }
  return true;
}

/// The arc, or with `is_thick` its slabs.
Curves CurvesOf(const Step& step, bool is_thick) {
  Curves curves;
  for (std::size_t i = 0; i < step.arc.size(); ++i) {
    Box terms(step.arc[i].begin(), step.arc[i].end());
    const bool is_pivot = std::ranges::count(step.pivots, i) > 0;
    if (is_thick) terms[0] = Ball(step.arc[i][0], is_pivot ? step.pivot_radius : step.free_radius);
    curves.emplace_back(terms);
  }
  return curves;
}

bool Contracts(const Step& step, const Jets<BallPolynomial>& thick, const Curves& thin_values,
               const Context& context) {
  const std::size_t n = step.arc.size();
  for (std::size_t i = 0; i < step.pivots.size(); ++i) {
    // Row i of Y·f', less the identity, and then of Y·f.
    Curves row(n + 1);
    row[step.pivots[i]] = BallPolynomial(Float(-1.0));
    for (std::size_t k = 0; k < step.pivots.size(); ++k) {
      const BallPolynomial weight(step.preconditioner[i][k]);
      for (std::size_t j = 0; j < n; ++j) AddProduct(row[j], weight, thick.gradients[k][j]);
      AddProduct(row[n], weight, thin_values[k]);
    }
    const auto holds = [&](const Curves& piece) {
      Ball contraction;
      Ball reach(RangeOf(piece[n]).AbsUpper());
      for (std::size_t j = 0; j < n; ++j) {
        const Ball size(RangeOf(piece[j]).AbsUpper());
        const bool is_pivot = std::ranges::count(step.pivots, j) > 0;
        if (is_pivot) contraction = contraction + size;
        AddProduct(reach, size, Ball(is_pivot ? step.pivot_radius : step.free_radius));
      }
      return contraction.Upper() <= 0.5 && reach.Upper() < step.pivot_radius;
    };
    if (!HoldsThroughout(std::move(row), holds, context)) return false;
  }
  return true;
}

/// `piece` holds the walls and then |x - a|². With g = g_0·(1 + u) and |u| ≤ m < 1,
/// log(1 + u) ≥ u - u²/2 - m³/(3(1 - m)).
bool IsBelow(const Curves& piece, const std::vector<Float>& weights, const Float& ceiling) {
  const Ball one(Float(1.0));
  BallPolynomial height = piece.back();
  for (std::size_t k = 0; k < weights.size(); ++k) {
    const Ball base(piece[k].Coefficient(0).Middle());
    BallPolynomial u(Float(-1.0));
    AddProduct(u, piece[k], BallPolynomial({one / base}));
    const Ball m(RangeOf(u).AbsUpper());
    if (!(m.Upper() < 0.5)) return false;
    BallPolynomial logarithm({Log(Abs(base)) - m * m * m / (Ball(Float(3.0)) * (one - m))});
    AddProduct(logarithm, u, BallPolynomial(Float(1.0)));
    AddProduct(logarithm, u * u, BallPolynomial(Float(-0.5)));
    AddProduct(height, BallPolynomial(-weights[k]), logarithm);
  }
  return RangeOf(height).Upper() < ceiling;
}

}  // namespace

std::optional<std::string> FaultOf(const Step& step, const Region& region,
                                   const std::optional<Ceiling>& ceiling, const Context& context) {
  const slong bits = step.bits + 64;
  const WorkingPrecision precision(bits);
  if (!step.Holds(-1, step.from->Enclosure(bits)) || !step.Holds(1, step.to->Enclosure(bits))) {
    return "a step does not meet its neighbour";
  }
  const MonomialProgram& program = *region.program();
  const Curves slabs = CurvesOf(step, true);
  const Jets<BallPolynomial> thick = Evaluate(program, slabs, !step.pivots.empty());
  if (!step.pivots.empty() &&
      !Contracts(step, thick, Evaluate(program, CurvesOf(step, false), false).values, context)) {
    return "a step is not proved to stay on the set";
  }
  Curves walls(thick.values.begin() + std::ssize(step.pivots), thick.values.end());
  for (const BallPolynomial& wall : walls) {
    const auto is_clear = [](const Curves& piece) { return !RangeOf(piece[0]).MayBeZero(); };
    if (!HoldsThroughout({wall}, is_clear, context)) return "a step is not proved to miss a wall";
  }
  if (!ceiling) return std::nullopt;
  BallPolynomial& distance = walls.emplace_back();
  for (std::size_t i = 0; i < slabs.size(); ++i) {
    BallPolynomial offset(-ceiling->centre[i]);
    AddProduct(offset, slabs[i], BallPolynomial(Float(1.0)));
    AddProduct(distance, offset, offset);
  }
  const auto is_below = [&](const Curves& piece) {
    return IsBelow(piece, ceiling->weights, ceiling->height);
  };
  if (!HoldsThroughout(std::move(walls), is_below, context))
    return "a step is not proved to stay below its saddle";
  return std::nullopt;
}

}  // namespace roadmap
