#include "engine/structure/line_set.h"

#include <algorithm>
#include <utility>

#include "engine/cylinders/covering.h"
#include "engine/deciding/exact_search.h"
#include "engine/points/irrational_point.h"
#include "engine/points/point_text.h"
#include "engine/structure/spot.h"

namespace roadmap::structure {
namespace {

using cylinders::Budget;
using cylinders::Number;
using deciding::Nearby;
using deciding::Printed;

/// A component. An end that is missing is infinite.
struct Stretch {
  struct End {
    std::optional<Number> number;
    bool is_closed = false;
  };

  End low;
  End high;
  Number sample;
  bool is_point = true;
};

std::optional<std::vector<Stretch>> StretchesOf(const Factor& factor, Budget& budget) {
  std::optional<reduction::Translation> translation =
      reduction::Translate(*factor.formula(), factor.axes(), budget);
  if (!translation) return std::nullopt;
  std::vector<Stretch> stretches;
  for (const cylinders::Shadow& shadow :
       ShadowsOf(translation->claim, translation->variables, translation->table, budget)) {
    const bool is_point = shadow.low && shadow.low == shadow.high;
    const auto end = [&](const cylinders::NumberPtr& number) {
      return Stretch::End{number ? std::optional(*number) : std::nullopt, is_point};
    };
    if (!shadow.touches_last) stretches.push_back({end(shadow.low), {}, *shadow.sample[0]});
    if (!is_point) stretches.back().sample = *shadow.sample[0];
    stretches.back().is_point = stretches.back().is_point && is_point;
    stretches.back().high = end(shadow.high);
  }
  return stretches;
}

/// It refines a copy, so that threads may share the number.
Nearby NearbyOf(Number number, slong bits, Context& context) {
  if (number.rational) return {{*number.rational}};
  Budget budget(HUGE_VAL, context);
  const WorkingPrecision precision(bits + 16);
  return deciding::NearbyIn({Range(cylinders::Tower(0).Enclose(number, bits, budget))});
}

Nearby NearbyOf(const NamedPoint& point, slong bits) {
  if (!point.irrational) return {point.coordinates};
  const WorkingPrecision precision(bits + 16);
  return deciding::NearbyIn({Range(point.irrational->Enclosure(bits).front())});
}

/// The sign of point - number.
int SideOf(const NamedPoint& point, const Number& number) {
  const auto past = [&](const Rational& x) {
    return point.irrational ? SignAt(Polynomial::Variable(0) - x, point)
                            : (point.coordinates.front() - x).Sign();
  };
  if (number.rational) return past(*number.rational);
  if (past(number.isolating.low.ToRational()) <= 0) return -1;
  if (past(number.isolating.high.ToRational()) >= 0) return 1;
  const int sign = SignAt(Polynomial::InVariable(RationalPolynomial(*number.own), 0), point);
  if (sign == 0) return 0;
  return sign == SignAt(*number.own, number.isolating.low) ? -1 : 1;
}

class SolvedLine final : public SolvedByStructure {
 public:
  SolvedLine(const Factor& factor, std::vector<Stretch> stretches, Context& context)
      : SolvedByStructure(factor), stretches_(std::move(stretches)) {
    std::vector<Coordinates> samples;
    for (std::size_t k = 0; k < stretches_.size(); ++k) {
      const auto at = [&](slong bits) { return NearbyOf(stretches_[k].sample, bits, context); };
      samples.push_back(SpotAt(at, k, context).part.coordinates);
    }
    SetContractible(std::move(samples));
    for (const Stretch& stretch : stretches_)
      census_.facts.push_back(
          {stretch.is_point ? 0 : 1, stretch.low.number && stretch.high.number});
  }

  PlacedPart Label(const Site& site, const SolverSetting& setting) const override {
    return Placed(site, setting.context).part;
  }

  FactorPath Join(const PathQuestion& question, const SolverSetting& setting) const override {
    const Spot from = Placed(question.ends[0], setting.context);
    const Spot to = Placed(question.ends[1], setting.context);
    if (from.part.component != to.part.component) return NoPath(formula(), from, to);
    FactorPath path = StraightPath(formula(), from, to, question.step, setting.context);
    path.points.front() = from.part.coordinates;
    path.points.back() = to.part.coordinates;
    if (RationalsOf(from.part.coordinates) != from.point.middle ||
        RationalsOf(to.part.coordinates) != to.point.middle)
      path.segments_are_proved = false;
    return path;
  }

  void Save(WordWriter& out, const SolverSetting& /*setting*/) const override {
    SaveSamples(out.Line("intervals"));
  }

  /// Loading has found the intervals anew, and has put each sample in its own.
  void Verify(Verification& report, const SolverSetting& /*setting*/) const override {
    report.not_rechecked.emplace_back(kDecidedAgain);
  }

  void Adopt(std::vector<Coordinates> samples, Context& context) {
    WordReader::Require(samples.size() == stretches_.size(), "its count of intervals is wrong");
    for (std::size_t k = 0; k < samples.size(); ++k) {
      WordReader::Require(LandsOn(RationalsOf(samples[k]).front(), k, context),
                          "a sample is not on its interval");
    }
    census_.samples = std::move(samples);
  }

 private:
  /// The component that holds a point or is nearest to it.
  struct Landing {
    std::size_t component;
    const Stretch::End* end = nullptr;  ///< Null if it holds the point.
    bool is_tie = false;
  };

  /// @pre The set is not empty.
  Landing LandingOf(const NamedPoint& point, slong bits, Context& context) const {
    const auto is_beyond = [&](const Stretch::End& end, int side) {
      return end.number && side * SideOf(point, *end.number) >= (end.is_closed ? 1 : 0);
    };
    const auto next = std::ranges::partition_point(
        stretches_, [&](const Stretch& stretch) { return is_beyond(stretch.high, 1); });
    const auto k = static_cast<std::size_t>(next - stretches_.begin());
    if (next == stretches_.end()) return {k - 1, &stretches_.back().high};
    if (!is_beyond(next->low, -1)) return {k};
    if (k == 0) return {k, &next->low};
    const Stretch::End& before = stretches_[k - 1].high;
    const Nearby own = NearbyOf(point, bits);
    const Nearby left = NearbyOf(*before.number, bits, context);
    const Nearby right = NearbyOf(*next->low.number, bits, context);
    const Rational lead = left.middle[0] + right.middle[0] - 2 * own.middle[0];
    const bool is_tie = Abs(lead) <= left.radius + right.radius + 2 * own.radius;
    return lead.Sign() > 0 ? Landing{k - 1, &before, is_tie} : Landing{k, &next->low, is_tie};
  }

  bool LandsOn(const Rational& x, std::size_t component, Context& context) const {
    const Landing landing = LandingOf({"", {x}, false, 0}, 128 + 2 * x.Bits(), context);
    return landing.component == component && !landing.is_tie &&
           (landing.end == nullptr || landing.end->is_closed);
  }

  Spot SpotAt(const std::function<Nearby(slong)>& at, std::size_t component,
              Context& context) const {
    Spot spot;
    std::optional<Printed> printed = deciding::Rounder(formula()).Round(
        [&](slong bits) { return spot.point = at(bits); },
        [&](const Printed& text) { return LandsOn(text.values.front(), component, context); });
    if (!printed) throw deciding::NotPrintable();
    spot.part = {std::move(printed->text), {}, component};
    return spot;
  }

  Spot Placed(const Site& site, Context& context) const {
    if (stretches_.empty()) throw NoPointToLieOn(site);
    const NamedPoint& given = site.given;
    const slong precision = 2 * BitsFor(given);
    const Landing landing = LandingOf(given, precision, context);
    if (landing.end == nullptr)
      return SpotAt([&](slong bits) { return NearbyOf(given, bits); }, landing.component, context);
    const auto at = [&](slong bits) { return NearbyOf(*landing.end->number, bits, context); };
    const Ball moved = DistanceOf(NearbyOf(given, precision).middle, at(precision).middle);
    if (given.is_exact || !landing.end->is_closed || moved.Lower().ToRational() > site.snap)
      throw MissesTheSet(formula(), site, moved);
    if (landing.is_tie) throw TooCloseToTell(site);
    Spot spot = SpotAt(at, landing.component, context);
    spot.part.moved = moved;
    return spot;
  }

  std::vector<Stretch> stretches_;
};

std::unique_ptr<SolvedLine> LineWithin(const Factor& factor, double effort, Context& context) {
  auto stretches = deciding::WithinEffort(
      effort, context, [&](Budget& budget) { return StretchesOf(factor, budget); });
  if (!stretches || !*stretches) return nullptr;
  return std::make_unique<SolvedLine>(factor, std::move(**stretches), context);
}

}  // namespace

std::unique_ptr<SolvedFactor> SolveLine(const Factor& factor, double effort, Context& context) {
  return LineWithin(factor, effort, context);
}

std::unique_ptr<SolvedFactor> LoadLine(const Factor& factor, WordReader& in, Context& context) {
  if (!in.Accept("intervals")) return nullptr;
  std::unique_ptr<SolvedLine> solved =
      VariableCount(factor.axes()) == 1 ? LineWithin(factor, HUGE_VAL, context) : nullptr;
  WordReader::Require(solved != nullptr, "it has intervals for a set that is none");
  solved->Adopt(ReadSamples(in, factor), context);
  return solved;
}

}  // namespace roadmap::structure
