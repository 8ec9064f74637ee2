#include "engine/descent/descend.h"

#include <algorithm>
#include <utility>

#include "engine/arithmetic/eigen.h"

namespace roadmap {
namespace {

constexpr slong kMaxBits = 4096;
constexpr int kCorrections = 3;
/// So many steps mean a long thin valley, for which more terms and bits pay.
constexpr std::size_t kStepsPerPrecision = 300;
constexpr std::size_t kMostStepsPastASpot = 64;

/// That of the point's largest coordinate, or 0 if that is less.
slong ExponentOf(const RefinablePoint& point, const RoutingFunction& routing) {
  slong exponent = 0;
  for (std::size_t i = 0; i < routing.centre.size(); ++i)
    exponent = std::max(exponent, point.Enclosure(kDoubleBits)[i].Middle().Exponent());
  return exponent;
}

/// The series on 0 ≤ τ ≤ 1, as one on -1 ≤ s ≤ 1.
template <class Real>
std::vector<Real> Centred(std::vector<Real> series) {
  Real scale = 1.0;
  for (Real& term : series) {
    term = term * scale;
    scale = scale * 0.5;
  }
  for (std::size_t i = 0; i + 1 < series.size(); ++i) {
    for (std::size_t j = series.size() - 1; j-- > i;) series[j] += series[j + 1];
  }
  return series;
}

/// The solution z(τ) of critical(z) + damping·(x - x(0)) = (1 - τ)·residual.
template <class Real>
struct DampedCurve {
  Matrix<Real> series;
  Real damping;
  std::vector<Real> residual;
};

/// Steps downhill at one precision.
template <class Real>
class Walker {
 public:
  Walker(const RoutingFunction& routing, slong bits, std::size_t terms, const RefinablePoint& start,
         const RefinablePoint* saddle)
      : routing_(routing),
        bits_(bits),
        terms_(terms),
        prover_(routing.region, bits),
        models_(*routing.program, bits) {
    // Far from the origin, steps are as long as the way is.
    trust_ = Larger(trust_, RoundedTo<Real>(Shifted(1.0, ExponentOf(start, routing) - 8)));
    if (saddle == nullptr) return;
    const WorkingPrecision precision(bits + 32);
    ceiling_.emplace(routing.centre, routing.weights,
                     routing.HeightAt(saddle->Enclosure(bits + 1)).Lower());
  }

  StepPtr Chord(const PointPtr& from, const PointPtr& to) {
    return prover_.Chord(from, to, terms_, ceiling_);
  }

  /// Null if this precision is not enough.
  StepPtr Downhill(const PointPtr& from) {
    const std::optional<DampedCurve<Real>> curve =
        CurveFrom(MiddleOf<Real>(from->Enclosure(bits_)));
    if (!curve) return nullptr;
    const Ball height = HeightOf(*from);
    for (slong halvings = 0; halvings <= bits_ / 2; halvings += 1 + halvings / 3) {
      const Real reach = RoundedTo<Real>(Shifted(1.0, -halvings));
      Real length = 0.0;
      for (std::size_t i = 0; i < routing_.centre.size(); ++i)
        length = Larger(length, Abs(curve->series[i][1]) * reach);
      StepPtr step = prover_.Prove(ArcOf(*curve, reach), from, nullptr, ceiling_);
      if (!step || !CertainlyLess(HeightOf(*step->to), height)) continue;
      // A step may be short for other reasons than the trusted length, so only a failure lowers it.
      trust_ = halvings == 0 ? Larger(trust_, length * 3.0) : Larger(trust_ * reach, length) * 1.5;
      was_cut_ = halvings > 0;
      return step;
    }
    return nullptr;
  }

 private:
  Ball HeightOf(const RefinablePoint& point) const {
    const WorkingPrecision precision(bits_);
    return routing_.HeightAt(point.Enclosure(bits_));
  }

  /// Enough to make the Hessian positive and to keep Newton's step within the trusted length.
  /// Nothing if the Hessian is too ill-conditioned for this precision.
  std::optional<Real> DampingFor(const Slope<Real>& slope) const {
    const std::vector<Eigenpair<Real>> pairs = Eigenpairs(slope.hessian, bits_);
    if (pairs.empty()) return std::nullopt;
    const Real& least = pairs.front().value;
    // Off the floor of a curved valley, the least eigenvalue comes from a force that the step
    // removes. Without damping the curve would then be singular at its end.
    Real damping = Larger(least * -1.5, was_cut_ ? least * 2.0 : Real(0.0));
    for (const auto& [value, vector] : pairs) {
      damping = Larger(damping, Abs(Dot(vector, slope.gradient)) / trust_ - value);
    }
    const Real noise = pairs.back().value * RoundedTo<Real>(Shifted(1.0, -bits_ * 2 / 3));
    return least + damping > noise ? std::optional(damping) : std::nullopt;
  }

  /// The part 0 ≤ τ ≤ reach, on -1 ≤ s ≤ 1. Its last term is changed to end on the curve itself:
  /// in a narrow valley the least error there would cost many steps to undo.
  Matrix<Real> ArcOf(const DampedCurve<Real>& curve, const Real& reach) const {
    const std::size_t n = routing_.centre.size();
    Matrix<Real> arc = curve.series;
    std::vector<Real> end(arc.size());
    for (std::size_t i = 0; i < arc.size(); ++i) {
      Real scale = 1.0;
      for (Real& term : arc[i]) {
        term = term * scale;
        end[i] += term;
        scale = scale * reach;
      }
    }
    for (int round = 0; round < kCorrections; ++round) {
      Jets<Real> jets = Evaluate(*routing_.program, end);
      for (std::size_t i = 0; i < end.size(); ++i) {
        AddProduct(jets.values[i], reach - 1.0, curve.residual[i]);
        if (i >= n) continue;
        AddProduct(jets.values[i], curve.damping, end[i] - arc[i][0]);
        jets.gradients[i][i] += curve.damping;
      }
      const auto excess = Solved(jets.gradients, Matrix<Real>{jets.values});
      for (std::size_t i = 0; excess && i < end.size(); ++i) {
        end[i] += -excess->front()[i];
        arc[i].back() += -excess->front()[i];
      }
    }
    arc.resize(n);
    for (std::vector<Real>& series : arc) series = Centred(std::move(series));
    return arc;
  }

  std::optional<DampedCurve<Real>> CurveFrom(std::vector<Real> point) {
    const Region& region = routing_.region;
    const std::size_t n = region.variables();
    const Matrix<Real> gradients = Evaluate(*region.program(), point).gradients;
    const std::optional<Indices> pivots = PivotsFor(gradients, n, region.equations().size());
    if (!pivots) return std::nullopt;
    const Indices free = FreeCoordinates(*pivots, n);
    const auto tangents = Tangents(gradients, n, *pivots, Identity<Real>(free.size()));
    if (!tangents) return std::nullopt;
    Matrix<Real> directions;
    for (const std::vector<Real>& tangent : Orthonormal(*tangents)) {
      directions.emplace_back();
      for (const std::size_t i : free) directions.back().push_back(tangent[i]);
    }
    auto slope = SlopeAt(routing_, std::move(point), *pivots, directions, Along::kGeodesics);
    if (!slope) return std::nullopt;
    const std::optional<Real> damping = DampingFor(*slope);
    if (!damping) return std::nullopt;
    for (std::size_t i = 0; i < n; ++i) slope->critical.gradients[i][i] += *damping;
    const std::optional<Matrix<Real>> inverse = Inverse(slope->critical.gradients);
    if (!inverse) return std::nullopt;

    Matrix<Real> curve(inverse->size(), std::vector<Real>(terms_));
    for (std::size_t i = 0; i < curve.size(); ++i) curve[i][0] = slope->lifted[i];
    models_.SetLength(terms_);
    models_.UpdatePower(curve, 0);
    std::vector<Real> defect = slope->critical.values;
    for (std::size_t power = 1; power < terms_; ++power) {
      models_.UpdatePower(curve, power);
      for (std::size_t i = 0; power > 1 && i < curve.size(); ++i) {
        defect[i] = models_.Coefficient(routing_.program->ValueForm(i), power);
      }
      for (std::size_t i = 0; i < curve.size(); ++i) curve[i][power] = -Dot((*inverse)[i], defect);
      models_.UpdatePower(curve, power);
    }
    return DampedCurve<Real>{std::move(curve), *damping, slope->critical.values};
  }

  const RoutingFunction& routing_;
  slong bits_;
  std::size_t terms_;
  StepProver<Real> prover_;
  TaylorModels<Real> models_;
  std::optional<Ceiling> ceiling_;
  bool was_cut_ = false;
  Real trust_ = 0.5;
};

struct Progress {
  PointPtr position;
  Descent descent = {};
  bool has_arrived = false;
};

/// Walks until it arrives, or needs more precision. Returns whether it used up its steps.
template <class Real>
bool Walk(Walker<Real> walker, slong bits, std::size_t variables,
          const std::vector<PointPtr>& points, const Indices& minima, Progress& progress,
          const Context& context, std::size_t most_steps = kStepsPerPrecision) {
  Matrix<Real> targets;
  for (const std::size_t i : minima) targets.push_back(MiddleOf<Real>(points[i]->Enclosure(bits)));
  Real milestone = 0.0;
  for (std::size_t count = 0; count < most_steps; ++count) {
    context.Checkpoint();
    const std::vector<Real> here = MiddleOf<Real>(progress.position->Enclosure(bits));
    const auto distance = [&](const std::vector<Real>& target) {
      Real sum = 0.0;
      for (std::size_t i = 0; i < variables; ++i) sum += Abs(target[i] - here[i]);
      return sum;
    };
    const auto nearest = std::ranges::min_element(targets, std::less(), distance);
    // A walk that keeps halving a great distance is long, but not slow.
    if (count == 0 || (distance(*nearest) > 256.0 && distance(*nearest) * 2.0 < milestone)) {
      milestone = distance(*nearest);
      count = 0;
    }
    progress.descent.minimum = minima[nearest - targets.begin()];
    StepPtr step = walker.Chord(progress.position, points[progress.descent.minimum]);
    progress.has_arrived = step != nullptr;
    if (!step) step = walker.Downhill(progress.position);
    if (!step) return false;
    progress.position = step->to;
    progress.descent.steps.push_back(std::move(step));
    if (progress.has_arrived) return false;
  }
  return true;
}

}  // namespace

Descent Descend(const RoutingFunction& routing, const PointPtr& start, const RefinablePoint* saddle,
                const std::vector<PointPtr>& points, const Indices& minima,
                const Context& context) {
  Ensure(!minima.empty(), "a proper function has a minimum on every component");
  const std::size_t n = routing.region.variables();
  Progress progress{start};
  std::size_t terms = 9;
  const auto walk_in_doubles = [&] {
    return Walk(Walker<double>(routing, kDoubleBits, terms, *progress.position, saddle),
                kDoubleBits, n, points, minima, progress, context);
  };
  bool was_slow = walk_in_doubles();
  // Doubles mostly fail at one spot, and a step in them is far faster.
  for (std::size_t steps = 2; steps <= kMostStepsPastASpot && !was_slow && !progress.has_arrived;
       steps *= 2) {
    const WorkingPrecision precision(2 * kInitialBits);
    if (!Walk(Walker<Float>(routing, 2 * kInitialBits, terms, *progress.position, saddle),
              2 * kInitialBits, n, points, minima, progress, context, steps))
      break;
    was_slow = walk_in_doubles();
  }
  for (slong bits = 2 * kInitialBits; !progress.has_arrived; bits *= 2) {
    if (bits > kMaxBits + 8 * ExponentOf(*start, routing) || terms > 60)
      throw UnluckyDraw("a descent stalled");
    if (was_slow) terms = terms * 3 / 2 + 4;
    const WorkingPrecision precision(bits);
    was_slow = Walk(Walker<Float>(routing, bits, terms, *progress.position, saddle), bits, n,
                    points, minima, progress, context);
  }
  return std::move(progress.descent);
}

}  // namespace roadmap
