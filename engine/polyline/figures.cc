#include "engine/polyline/figures.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <numeric>

#include "engine/arithmetic/decimal.h"
#include "engine/polyline/magnifier.h"

namespace roadmap::polyline {
namespace {

constexpr int kClearanceDigits = 6;
constexpr std::size_t kLanes = 16;
/// So many consecutive points are passed over at once for an obstacle that is far from them.
constexpr std::size_t kRunLength = 16 * kLanes;

/// A value at several points at once.
struct Lanes {
  std::array<double, kLanes> at;

  template <class Function>
  static Lanes Of(const Function& function) {
    Lanes lanes;
    for (std::size_t k = 0; k < kLanes; ++k) lanes.at[k] = function(k);
    return lanes;
  }
  friend Lanes operator-(const Lanes& a) {
    return Of([&](std::size_t k) { return -a.at[k]; });
  }
  friend Lanes Min(const Lanes& a, const Lanes& b) {
    return Of([&](std::size_t k) { return std::min(a.at[k], b.at[k]); });
  }
  friend Lanes Max(const Lanes& a, const Lanes& b) { return -Min(-a, -b); }
  friend Lanes Abs(const Lanes& a) { return Max(a, -a); }
};

/// Finds where each clause is least, in plain floating point.
class LeastPlaces {
 public:
  LeastPlaces(const IndexedFormula& indexed, const std::vector<Clauses>& clauses,
              const std::vector<Sides>& points)
      : least(clauses.size(), kInfinity),
        where(clauses.size()),
        indexed_(indexed),
        clauses_(clauses),
        points_(points),
        values_(indexed.program().steps().size()),
        stamps_(values_.size()) {}

  /// Tries some of the clauses at the points first, first + stride, ...
  void Try(const std::vector<std::size_t>& which, std::size_t first, std::size_t stride) {
    const auto point = [&](std::size_t k) {
      return std::min(first + k * stride, points_.size() - 1);
    };
    ++stamp_;
    for (std::size_t i = 0; i < indexed_.variables(); ++i) {
      values_[i] = Lanes::Of([&](std::size_t k) { return points_[point(k)][i].low; });
      stamps_[i] = stamp_;
    }
    const IntervalProgram& program = indexed_.program();
    const auto value_of = [&](std::uint32_t atom) {
      program.InOrder(program.StepOf(atom), stamps_, stamp_, waiting_,
                      [&](std::uint32_t step) { values_[step] = ValueOf(program.steps()[step]); });
      return values_[program.StepOf(atom)];
    };
    for (const std::size_t c : which) {
      const Lanes height = HeightOf(indexed_.formula(), clauses_[c], value_of);
      double lowest = least[c];
      for (const double value : height.at) lowest = std::min(lowest, value);
      if (lowest == least[c]) continue;
      least[c] = lowest;
      where[c] = point(std::ranges::find(height.at, lowest) - height.at.begin());
    }
  }

  std::vector<double> least;
  std::vector<std::size_t> where;

 private:
  Lanes ValueOf(const IntervalProgram::Step& step) const {
    using enum Expressions::Operation;
    if (step.operation == kAdd) {
      Lanes sum = Lanes::Of([&](std::size_t) { return step.constant.low; });
      for (const IntervalProgram::Summand& term : indexed_.program().SummandsOf(step)) {
        Lanes x =
            Lanes::Of([&](std::size_t k) { return values_[term.operand].at[k] + term.shift.low; });
        if (term.is_squared) x = Lanes::Of([&](std::size_t k) { return x.at[k] * x.at[k]; });
        sum = Lanes::Of([&](std::size_t k) { return sum.at[k] + term.factor.low * x.at[k]; });
      }
      return sum;
    }
    const Lanes& a = values_[step.first];
    const Lanes& b = values_[step.operation <= kMax ? step.second : step.first];
    if (step.operation == kMin) return Min(a, b);
    if (step.operation == kMax) return Max(a, b);
    if (step.operation == kAbs) return Abs(a);
    return Lanes::Of([&](std::size_t k) {
      const double x = a.at[k];
      if (step.operation == kMultiply) return x * b.at[k];
      if (step.operation == kDivide) return x / b.at[k];
      if (step.operation == kPower) return step.second == 2 ? x * x : std::pow(x, step.second);
      if (step.operation == kRoot) return std::isfinite(x) ? Root(Interval(x), step.second).low : x;
      return step.operation == kSin ? std::sin(x) : std::cos(x);
    });
  }

  const IndexedFormula& indexed_;
  const std::vector<Clauses>& clauses_;
  const std::vector<Sides>& points_;
  std::vector<Lanes> values_;
  std::vector<std::uint64_t> stamps_;
  std::uint64_t stamp_ = 0;
  std::vector<std::uint32_t> waiting_;
};

Interval HeightOver(Magnifier& magnifier, Clauses clause) {
  return HeightOf(magnifier.formula(), clause,
                  [&](std::uint32_t atom) { return magnifier.enclosures().Value(atom); });
}

std::string HeightText(Magnifier& magnifier, Clauses clause, const std::vector<Rational>& point,
                       const Sides& sides) {
  magnifier.enclosures().SetBox(sides);
  const Interval rough = HeightOver(magnifier, clause);
  if (rough.low > 1e-4 && rough.high < 9e5 && rough.Width() < 1e-9 * rough.low) {
    std::array<char, 32> text{};
    return {text.data(), std::to_chars(text.data(), text.data() + text.size(), rough.Middle(),
                                       std::chars_format::general, kClearanceDigits)
                             .ptr};
  }
  if (rough.high <= 0) return "0";
  slong bits = 0;
  for (const Rational& x : point) bits = std::max(bits, x.Bits());
  const WorkingPrecision precision(192 + 4 * bits);
  RangeEvaluator& evaluator = magnifier.evaluator();
  evaluator.SetBox(RangesOf(point));
  const Range height = HeightOf(magnifier.formula(), clause, [&](std::uint32_t atom) {
    return evaluator.Value(magnifier.formula().atoms[atom].value);
  });
  if (height.low.Sign() <= 0 || !height.IsBounded()) return "0";
  return RoundToDecimal(height.Middle().ToRational(), kClearanceDigits).text;
}

std::vector<Clauses> MeasuredClauses(const IndexedFormula& indexed) {
  std::vector<Clauses> clauses;
  for (Clauses rest = indexed.clauses(); !rest.empty();) {
    const Clauses clause = TakeClause(rest);
    const auto is_inequality = [&](Item item) {
      return item.is_atom() && indexed.formula().atoms[item.detail].relation != Relation::kEqual;
    };
    const auto is_empty = [](Item item) { return !item.is_atom() && item.detail == 0; };
    if (std::ranges::any_of(clause, is_inequality) && std::ranges::none_of(clause, is_empty))
      clauses.push_back(clause);
  }
  return clauses;
}

}  // namespace

std::vector<PathAnswer::Clearance> ClearancesAt(const IndexedFormula& indexed,
                                                const std::vector<std::vector<Rational>>& points,
                                                const Context& context) {
  const std::vector<Clauses> clauses = MeasuredClauses(indexed);
  std::vector<Sides> boxes(points.size());
  for (std::size_t p = 0; p < points.size(); ++p) {
    for (const Rational& x : points[p]) boxes[p].push_back(Interval::Around(x));
  }
  Magnifier magnifier(indexed);
  LeastPlaces places(indexed, clauses, boxes);
  std::vector<std::size_t> all(clauses.size());
  std::iota(all.begin(), all.end(), 0);
  const bool is_long = points.size() > kRunLength;
  if (is_long) places.Try(all, 0, points.size() / (kLanes - 1));
  for (std::size_t first = 0; first < points.size(); first += kRunLength) {
    context.Checkpoint();
    const std::size_t end = std::min(first + kRunLength, points.size());
    std::vector<std::size_t> near = all;
    if (is_long) {
      Sides hull = boxes[first];
      for (std::size_t p = first; p < end; ++p) {
        for (std::size_t i = 0; i < hull.size(); ++i) hull[i] = Hull(hull[i], boxes[p][i]);
      }
      magnifier.enclosures().SetBox(hull);
      std::erase_if(near, [&](std::size_t c) {
        return HeightOver(magnifier, clauses[c]).low >= places.least[c];
      });
    }
    for (std::size_t p = first; p < end; p += kLanes) places.Try(near, p, 1);
  }
  std::vector<PathAnswer::Clearance> clearances;
  for (std::size_t c = 0; c < clauses.size(); ++c) {
    const std::size_t p = places.where[c];
    const Item first = *std::ranges::find_if(clauses[c], &Item::is_atom);
    clearances.push_back({indexed.formula().atoms[first.detail].line,
                          HeightText(magnifier, clauses[c], points[p], boxes[p])});
  }
  return clearances;
}

}  // namespace roadmap::polyline
