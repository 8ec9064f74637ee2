#include "engine/polyline/path_builder.h"

#include <algorithm>
#include <numbers>
#include <utility>

#include "engine/arithmetic/decimal.h"
#include "engine/geometry/path_limit.h"
#include "engine/polyline/figures.h"
#include "engine/polyline/shortening.h"

namespace roadmap::polyline {
namespace {

/// Until so much work is done, the search keeps a margin.
constexpr std::uint64_t kCarefulWork = 20'000'000;
/// What other ways round the obstacles may cost, beyond a multiple of the first.
constexpr std::uint64_t kLeastRetryWork = 2'000'000;
constexpr std::uint64_t kMostRetryWork = 100'000'000;
constexpr int kMostRetries = 8;

Float Approximate(const Rational& x) { return Range(x).low; }

/// To a place with few digits.
Point Moved(Point place, const Point& direction, double length) {
  double scale = 1;
  while (scale * length < 1000) scale *= 10;
  for (std::size_t i = 0; i < place.size(); ++i) {
    if (direction[i] != 0)
      place[i] = std::round((place[i] + length * direction[i]) * scale) / scale;
  }
  return place;
}

/// Into how many pieces each segment is cut.
std::vector<slong> PieceCounts(const Matrix<Rational>& corners, const std::vector<bool>& wraps,
                               const std::optional<Rational>& step, const Context& context) {
  const WorkingPrecision precision(64);
  std::vector<Float> lengths;
  std::vector<double> turns(corners.size());
  Float whole;
  for (std::size_t k = 0; k + 1 < corners.size(); ++k) {
    Float squares;
    for (std::size_t i = 0; i < wraps.size(); ++i) {
      const Float change = Approximate(corners[k + 1][i] - corners[k][i]);
      AddProduct(squares, change, change);
      if (wraps[i]) turns[k] = std::max(turns[k], Abs(change).ToDouble());
    }
    lengths.push_back(Sqrt(squares));
    whole += lengths.back();
  }
  const Float longest = step ? Approximate(*step) : whole / 100;
  std::vector<slong> counts;
  double points = 1;
  for (std::size_t k = 0; k < lengths.size(); ++k) {
    // An angle that wraps moves a radian at most, which shows the way round. Pieces differ by a
    // hundredth in length, since their ends have few digits.
    const double steps =
        lengths[k].Sign() == 0 ? 0 : std::max((lengths[k] / longest).ToDouble(), turns[k]);
    const double count = steps < 1 - 1e-12 ? 1 : std::ceil(1.011 * steps);
    points += count;
    RequireFewPathPoints(points, context);
    counts.push_back(static_cast<slong>(count));
  }
  return counts;
}

Matrix<Rational> PointsAlong(const Matrix<Rational>& corners, const std::vector<slong>& counts,
                             const Context& context) {
  Matrix<Rational> points = {corners.front()};
  for (std::size_t k = 0; k < counts.size(); ++k) {
    slong grid = 100;
    while (grid < 100 * counts[k]) grid *= 10;
    std::vector<Rational> unit;
    for (std::size_t i = 0; i < corners[k].size(); ++i)
      unit.push_back((corners[k + 1][i] - corners[k][i]) / grid);
    for (slong piece = 1; piece <= counts[k]; ++piece) {
      if (piece % 1024 == 0) context.Checkpoint();
      const Rational units = std::lround(
          static_cast<double>(piece) / static_cast<double>(counts[k]) * static_cast<double>(grid));
      points.push_back(corners[k]);
      for (std::size_t i = 0; i < unit.size(); ++i)
        fmpq_addmul(points.back()[i].get(), unit[i].get(), units.get());
    }
  }
  return points;
}

}  // namespace

PathBuilder::PathBuilder(const IndexedFormula& indexed, std::array<FormulaPoint, 2> ends,
                         std::optional<Rational> step, const SolverSetting& setting)
    : indexed_(indexed),
      ends_(std::move(ends)),
      step_(std::move(step)),
      setting_(setting),
      magnifier_(indexed),
      prover_(indexed) {
  const Corner start(ends_[0].printed);
  const Corner goal(ends_[1].printed);
  for (std::size_t i = 0; i < indexed.variables(); ++i) {
    const double change = goal.at()[i] - start.at()[i];
    distance_ = std::hypot(distance_, indexed.formula().wraps[i]
                                          ? std::remainder(change, 2 * std::numbers::pi)
                                          : change);
  }
  inner_ = {InnerOf(ends_[0]), InnerOf(ends_[1])};
}

std::optional<Corner> PathBuilder::InnerOf(const FormulaPoint& point) {
  if (!point.is_printed_exactly()) return std::nullopt;
  Corner corner(point.printed);
  if (prover_.Proves(corner.box())) return corner;
  const WorkingPrecision precision(point.bits);
  // The direction must suit all walls that doubles cannot tell from the point.
  const double shortest = Shifted(SizeOf(point.enclosure), -44).ToDouble();
  if (shortest < 1e-280 || shortest > 1e90) return std::nullopt;
  std::vector<std::pair<Point, double>> ways;
  if (auto inward = magnifier_.Inward(Widened(point.enclosure, shortest / 4)))
    ways.emplace_back(std::move(*inward), kMarginShare * distance_);
  // Where an obstacle touches a wall there is none, but a way may lead along the wall. It should be
  // long, to get out of the cusp.
  for (std::size_t k = 0; k < 2 * corner.at().size(); ++k)
    ways.emplace_back(Point(corner.at().size()), distance_ / 4).first[k / 2] = k % 2 == 0 ? 1 : -1;
  for (const auto& [direction, longest] : ways) {
    setting_.context.Checkpoint();
    for (double length = std::clamp(longest, 64 * shortest, 1e100); length > shortest;
         length /= 4) {
      Corner inner(Moved(corner.at(), direction, length));
      if (prover_.Proves(inner.box()) &&
          magnifier_.RisesTo(point.enclosure, RangesOf(inner.Exact())))
        return inner;
    }
  }
  return std::nullopt;
}

bool PathBuilder::Arrive(Polyline& line) {
  const FormulaPoint goal = TurnedTowards(magnifier_, ends_[1], line.back().at());
  const std::optional<Corner> inner = goal.text == ends_[1].text ? inner_[1] : InnerOf(goal);
  line.back() = Corner(goal.printed);
  if (!inner) return false;
  // A route's last corners may be on the boundary, where doubles prove nothing.
  for (std::size_t kept = line.size() - 1; kept > 0 && kept + 4 > line.size(); --kept) {
    if (!prover_.Proves(line[kept - 1].box(), inner->box())) continue;
    line.erase(line.begin() + static_cast<std::ptrdiff_t>(kept), line.end() - 1);
    if (inner->Exact() != goal.printed) line.insert(line.end() - 1, *inner);
    return true;
  }
  return false;
}

std::optional<Polyline> PathBuilder::Completed(Polyline line) {
  if (!Arrive(line)) return std::nullopt;
  if (line.front().Exact() != ends_[0].printed) line.emplace(line.begin(), ends_[0].printed);
  return Shortened(prover_, std::move(line), setting_.context);
}

std::optional<FactorPath> PathBuilder::Straight() {
  if (ends_[0].rational && ends_[0].rational == ends_[1].rational)
    return Printed({Corner(*ends_[0].rational), Corner(*ends_[0].rational)}, true);
  if (ends_[0].text == ends_[1].text) {
    const WorkingPrecision precision(ends_[0].bits);
    if (magnifier_.Anchor(HullOf(ends_[0].enclosure, ends_[1].enclosure)))
      return Printed({Corner(ends_[0].printed), Corner(ends_[0].printed)}, false);
  }
  if (!CanSearch()) return std::nullopt;
  Point goal = inner_[1]->at();
  for (std::size_t i = 0; i < goal.size(); ++i) {
    const double start = inner_[0]->at()[i];
    if (indexed_.formula().wraps[i])
      goal[i] = start + std::remainder(goal[i] - start, 2 * std::numbers::pi);
  }
  const std::optional<Polyline> line = Completed({*inner_[0], Corner(goal)});
  return line ? std::optional(Printed(*line, true)) : std::nullopt;
}

std::optional<FactorPath> PathBuilder::Search(std::uint64_t more) {
  if (!search_) search_.emplace(prover_, *inner_[0], *inner_[1], setting_.random.Fork(0));
  const double margin = work() < kCarefulWork ? kMarginShare * distance_ / 2 : 0;
  std::optional<Polyline> best = search_->Advance(more, margin, setting_.context);
  if (best) best = Completed(std::move(*best));
  if (!best) return std::nullopt;
  std::uint64_t left = std::min(kLeastRetryWork + 4 * work(), kMostRetryWork);
  for (int retry = 1; retry <= kMostRetries && left > 0; ++retry) {
    const double length = LengthOf(*best);
    if (length < 1.02 * distance_) break;
    TreeSearch again(prover_, *inner_[0], *inner_[1], setting_.random.Fork(retry), length);
    const std::uint64_t before = again.work();
    std::optional<Polyline> line = again.Advance(left, margin, setting_.context);
    if (line) line = Completed(std::move(*line));
    if (line && LengthOf(*line) < length) best = std::move(line);
    left -= std::min(left, again.work() - before);
  }
  return Printed(*best, true);
}

FactorPath PathBuilder::Along(const CellRoute& route) {
  Polyline line;
  for (const CellPoint& point : route.points) {
    std::vector<Rational> coordinates = point.coordinates;
    for (Rational& x : coordinates) x = point.is_exact ? x : RoundToDecimal(x, 30).value;
    line.emplace_back(std::move(coordinates));
  }
  if (line.size() == 1) line.push_back(line.front());
  bool is_in_set = route.is_polyline;
  if (route.points.front().coordinates != ends_[0].rational) {
    line.front() = Corner(ends_[0].printed);
    is_in_set = false;
  }
  if (route.points.back().coordinates != ends_[1].rational) is_in_set = Arrive(line) && is_in_set;
  return Printed(Shortened(prover_, std::move(line), setting_.context), is_in_set);
}

FactorPath PathBuilder::Blocked(std::vector<std::size_t> lines) const {
  return {.ends = {ends_[0].AsPart(), ends_[1].AsPart()},
          .is_proved = true,
          .blocking_lines = std::move(lines)};
}

FactorPath PathBuilder::Printed(const Polyline& line, bool is_in_set) {
  const Context& context = setting_.context;
  Matrix<Rational> corners;
  for (const Corner& corner : line) corners.push_back(corner.Exact());
  Matrix<Rational> points =
      PointsAlong(corners, PieceCounts(corners, indexed_.formula().wraps, step_, context), context);
  FactorPath path = Blocked({});
  path.segments_are_proved = is_in_set;
  for (std::vector<Rational>& point : points) {
    if (path.points.size() % 256 == 0) context.Checkpoint();
    Coordinates text;
    for (const Rational& x : point) {
      if (std::optional<std::string> digits = DecimalText(x)) text.push_back(std::move(*digits));
    }
    // As in the plane 3·x = 1, where no decimal is in the set.
    if (text.size() < point.size()) {
      FormulaPoint rounded = PrintPoint(magnifier_, point);
      text = std::move(rounded.text);
      point = std::move(rounded.printed);
      path.segments_are_proved = false;
    }
    path.points.push_back(std::move(text));
  }
  path.points.erase(std::unique(path.points.begin(), path.points.end()), path.points.end());
  path.clearances = ClearancesAt(indexed_, points, context);
  return path;
}

}  // namespace roadmap::polyline
