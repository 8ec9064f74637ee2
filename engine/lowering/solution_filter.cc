#include "engine/lowering/solution_filter.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numbers>
#include <string>
#include <utility>

#include "engine/certify/enclosure_ladder.h"
#include "engine/formula/ball_values.h"
#include "engine/formula/bounds.h"
#include "engine/points/angle_point.h"
#include "engine/points/point_text.h"

namespace roadmap {
namespace {

/// A point in the polynomials' variables, seen on the axes: an angle is scale·(θ + 2π·turns), for
/// the θ in (-π, π] of its cosine and sine.
class TurnedPoint final : public RefinablePoint {
 public:
  TurnedPoint(AlgebraicPointPtr point, Axes axes, std::vector<slong> scales,
              std::vector<slong> turns)
      : point_(std::move(point)),
        axes_(std::move(axes)),
        scales_(std::move(scales)),
        turns_(std::move(turns)) {}

  const Box& Enclosure(slong bits) const override {
    return ladder_.At(bits, [this](slong rung, const Box* /*below*/) {
      const WorkingPrecision precision(rung + 64);
      const Box& lifted = point_->Enclosure(rung);
      Box box;
      for (std::size_t i = 0; i < axes_.size(); ++i) {
        const std::size_t k = axes_[i].variable;
        box.push_back(lifted[k]);
        if (!axes_[i].is_angle) continue;
        const Ball angle =
            Computed<Ball>(arb_atan2, lifted[k + 1].get(), lifted[k].get(), rung + 64);
        box.back() = (angle + Enclose(Coordinate{0, 2 * turns_[i]})) * Ball(Rational(scales_[i]));
      }
      return box;
    });
  }

 private:
  AlgebraicPointPtr point_;
  Axes axes_;
  std::vector<slong> scales_;
  std::vector<slong> turns_;
  EnclosureLadder ladder_;
};

Box AtomValues(const Formula& formula, const Indices& atoms, const Box& point) {
  std::vector<Expressions::Node> nodes;
  for (const std::size_t atom : atoms) nodes.push_back(formula.atoms[atom].value);
  return EncloseValues(formula.expressions, nodes, point);
}

/// The signs of a formula's atoms at one point, found as they are needed.
class SignsAtPoint {
 public:
  SignsAtPoint(const Formula& formula, const RefinablePoint& point, const Indices& zeros,
               std::function<std::optional<bool>(std::size_t)> is_zero, const Context& context)
      : formula_(formula),
        point_(point),
        is_zero_(std::move(is_zero)),
        context_(context),
        signs_(formula.atoms.size()),
        was_tested_(formula.atoms.size()) {
    for (const std::size_t atom : zeros) signs_[atom] = 0;
  }

  /// Nothing if that needs the `undecided()` atoms.
  std::optional<bool> Holds(const Clause& clause) {
    constexpr slong kBitsBeforeAlgebra = 512;
    for (slong bits = kInitialBits;; bits = Doubled(bits)) {
      context_.Checkpoint();
      Indices open;
      if (const std::optional<bool> holds = Evaluate(clause, open)) return holds;
      if (!undecided_.empty()) return std::nullopt;
      const WorkingPrecision precision(bits + 32);
      const Box values = AtomValues(formula_, open, point_.Enclosure(bits));
      for (std::size_t k = 0; k < open.size(); ++k) {
        signs_[open[k]] = values[k].Sign();
        if (!signs_[open[k]] && bits >= kBitsBeforeAlgebra && values[k].AbsUpper() < 0x1p-100)
          Test(open[k]);
      }
    }
  }

  const Indices& undecided() const { return undecided_; }
  Indices Nonzero() const {
    Indices atoms = IndicesBelow(signs_.size());
    std::erase_if(atoms, [&](std::size_t atom) { return signs_[atom].value_or(0) == 0; });
    return atoms;
  }

 private:
  void Test(std::size_t atom) {
    if (was_tested_[atom]) return;
    was_tested_[atom] = true;
    const std::optional<bool> is_zero = is_zero_(atom);
    if (!is_zero) undecided_.push_back(atom);
    if (is_zero == true) signs_[atom] = 0;
  }

  /// If that is not known yet, adds the atoms that matter to `open`.
  std::optional<bool> Evaluate(const Clause& clause, Indices& open) const {
    if (clause.kind == Clause::Kind::kAtom) {
      const std::optional<int>& sign = signs_[clause.atom];
      if (sign) return roadmap::Holds(formula_.atoms[clause.atom].relation, *sign);
      open.push_back(clause.atom);
      return std::nullopt;
    }
    const bool decisive = clause.kind == Clause::Kind::kAny;
    const std::size_t before = open.size();
    for (const Clause& part : clause.parts) {
      if (Evaluate(part, open) != decisive) continue;
      open.resize(before);
      return decisive;
    }
    return open.size() > before ? std::nullopt : std::optional(!decisive);
  }

  const Formula& formula_;
  const RefinablePoint& point_;
  std::function<std::optional<bool>(std::size_t)> is_zero_;
  const Context& context_;
  std::vector<std::optional<int>> signs_;
  std::vector<bool> was_tested_;
  Indices undecided_;
};

}  // namespace

SolutionFilter::SolutionFilter(const Formula& formula, Axes axes, std::vector<slong> scales,
                               Context& context)
    : formula_(formula), axes_(std::move(axes)), scales_(std::move(scales)), context_(context) {
  scales_.resize(axes_.size(), 1);
  const bool has_limits = std::ranges::count(formula.wraps, true) < std::ssize(AnglesOf(axes_));
  bounds_ = has_limits ? ProveBounds(formula, context) : std::vector<Interval>(axes_.size());
}

std::vector<PointPtr> SolutionFilter::TurnsOf(const AlgebraicPointPtr& point) const {
  constexpr double kMostTurns = 1e6;
  if (!bounds_) return {};
  Matrix<slong> turns(1, std::vector<slong>(axes_.size()));
  const Box plain = TurnedPoint(point, axes_, scales_, turns[0]).Enclosure(kInitialBits);
  for (std::size_t i = 0; i < axes_.size(); ++i) {
    if (!axes_[i].is_angle || formula_.wraps[i]) continue;
    // This only lists the turns that may fit, with room to spare.
    const double period = 2 * std::numbers::pi * static_cast<double>(scales_[i]);
    const double first =
        std::ceil(((*bounds_)[i].low - plain[i].Middle().ToDouble()) / period - 1e-3);
    const double last =
        std::floor(((*bounds_)[i].high - plain[i].Middle().ToDouble()) / period + 1e-3);
    if (!(std::max({-first, last, (last - first + 1) * static_cast<double>(turns.size())}) <
          kMostTurns)) {
      throw Error(ErrorKind::kLimit, "TOO_MANY_SOLUTIONS",
                  "the limits of " + axes_[i].name + " span too many turns; narrow them");
    }
    for (std::vector<slong>& chosen : std::exchange(turns, {})) {
      for (chosen[i] = std::lround(first); chosen[i] <= std::lround(last); ++chosen[i])
        turns.push_back(chosen);
    }
  }
  std::vector<PointPtr> points;
  for (std::vector<slong>& chosen : turns)
    points.push_back(std::make_shared<TurnedPoint>(point, axes_, scales_, std::move(chosen)));
  return points;
}

Indices SolutionFilter::Add(const std::vector<AlgebraicPointPtr>& points, const Indices& zeros,
                            const std::vector<Clause>& excluded, const ZeroTest& is_zero) {
  Matrix<Kept> kept(points.size());
  Matrix<std::size_t> undecided(points.size());
  context_.ParallelFor(points.size(), [&](std::size_t i) {
    for (const PointPtr& point : TurnsOf(points[i])) {
      SignsAtPoint signs(
          formula_, *point, zeros, [&](std::size_t atom) { return is_zero(*points[i], atom); },
          context_);
      std::optional<bool> is_kept = signs.Holds(formula_.root);
      for (auto clause = excluded.begin(); clause != excluded.end() && is_kept == true; ++clause) {
        is_kept = signs.Holds(*clause);
        if (is_kept) is_kept = !*is_kept;
      }
      if (is_kept == true) kept[i].push_back({point, signs.Nonzero()});
      if (!is_kept) std::ranges::copy(signs.undecided(), std::back_inserter(undecided[i]));
    }
  });
  Indices atoms;
  for (const Indices& own : undecided) atoms.insert(atoms.end(), own.begin(), own.end());
  std::ranges::sort(atoms);
  atoms.erase(std::unique(atoms.begin(), atoms.end()), atoms.end());
  for (std::size_t i = 0; atoms.empty() && i < kept.size(); ++i)
    std::ranges::move(kept[i], std::back_inserter(kept_));
  return atoms;
}

std::vector<Coordinates> SolutionFilter::Texts() const {
  const Axes plain = AxesOf(axes_.size(), {});
  std::vector<Coordinates> texts(kept_.size());
  context_.ParallelFor(kept_.size(), [&](std::size_t i) {
    std::vector<PointPtr> others;
    for (const Kept& other : kept_) {
      if (&other != &kept_[i]) others.push_back(other.point);
    }
    const RoundingTest is_apart = ApartFrom(std::move(others));
    texts[i] = RoundPoint(*kept_[i].point, plain, [&](Box rounded, const Float& error, slong bits) {
      if (!is_apart(rounded, error, bits)) return false;
      for (Ball& ball : rounded) arb_add_error_arf(ball.get(), error.get());
      return std::ranges::none_of(AtomValues(formula_, kept_[i].nonzero, rounded),
                                  &Ball::MayBeZero);
    });
  });
  SortPoints(texts);
  return texts;
}

}  // namespace roadmap
