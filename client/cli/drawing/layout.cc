#include "client/cli/drawing/layout.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>
#include <sstream>

#include "client/cli/exit_status.h"
#include "engine/runtime/text.h"

namespace roadmap::cli {
namespace {

constexpr double kHalfTurn = std::numbers::pi;
/// Past this ratio of its sides, each axis of a picture takes its own scale.
constexpr double kFlattestFrame = 6;

using Points = google::protobuf::RepeatedPtrField<v1::Point>;

/// The values that one axis shows.
struct Interval {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  bool is_angle = false;

  double Middle() const { return (low + high) / 2; }
  double Reach() const { return (high - low) / 2; }
};

template <class Visit>
void ForEachPoint(const v1::PictureResult& picture, Visit visit) {
  for (const v1::Line& line : picture.lines()) std::ranges::for_each(line.points(), visit);
  for (const v1::Line& line : picture.sketch()) std::ranges::for_each(line.points(), visit);
  for (const v1::Vertex& vertex : picture.critical_points()) visit(vertex.point());
  for (const v1::NamedPoint& named : picture.points()) visit(named.point());
  std::ranges::for_each(picture.path(), visit);
}

double CoordinateOf(const v1::Point& point, int variable) {
  return std::strtod(point.coordinates().at(variable).c_str(), nullptr);
}

Interval IntervalOf(const v1::PictureResult& picture, int variable) {
  if (std::ranges::count(picture.angles(), picture.variables(variable)) > 0)
    return {-kHalfTurn, kHalfTurn, true};
  Interval interval;
  ForEachPoint(picture, [&](const v1::Point& point) {
    interval.low = std::min(interval.low, CoordinateOf(point, variable));
    interval.high = std::max(interval.high, CoordinateOf(point, variable));
  });
  return interval.low > interval.high ? Interval{-1, 1} : interval;
}

/// Adds a margin. `widest` is the largest reach among the axes.
void Widen(Interval& interval, double widest) {
  if (interval.is_angle) return;
  const double size = std::max(std::abs(interval.low), std::abs(interval.high));
  double margin = interval.Reach() / 12;
  // The sketch has nine digits, so a narrower spread is noise about one value.
  if (interval.Reach() <= std::max(1e-8 * widest, 1e-13 * size))
    margin = widest > 1e-12 * size ? widest / 2 : std::max(size, 1.0);
  interval.low -= margin;
  interval.high += margin;
}

std::vector<Drawing::Tick> TicksOn(const Interval& interval, double reach) {
  if (interval.is_angle) {
    return {{-reach, "−π"}, {-reach / 2, "−π/2"}, {0, "0"}, {reach / 2, "π/2"}, {reach, "π"}};
  }
  const double least = interval.Reach() / reach / 4;
  const double decade = std::pow(10, std::floor(std::log10(least)));
  double stride = 10 * decade;
  for (const double factor : {5, 2, 1})
    stride = factor * decade >= least ? factor * decade : stride;
  std::vector<Drawing::Tick> ticks;
  for (auto i = std::llround(std::ceil(interval.low / stride)); i * stride <= interval.high; ++i) {
    std::ostringstream text;
    text.precision(14);
    text << std::abs(i * stride);
    ticks.push_back({(i * stride - interval.Middle()) / interval.Reach() * reach,
                     (i < 0 ? "−" : "") + text.str()});
  }
  return ticks;
}

Spot Between(const Spot& from, const Spot& to, double share) {
  Spot spot{};
  for (std::size_t i = 0; i < spot.size(); ++i) spot[i] = std::lerp(from[i], to[i], share);
  return spot;
}

double DistanceToChord(const Spot& spot, const Spot& from, const Spot& to) {
  double along = 0;
  double length = 0;
  for (std::size_t i = 0; i < spot.size(); ++i) {
    along += (spot[i] - from[i]) * (to[i] - from[i]);
    length += (to[i] - from[i]) * (to[i] - from[i]);
  }
  const Spot foot = Between(from, to, length > 0 ? std::clamp(along / length, 0.0, 1.0) : 0);
  return std::hypot(spot[0] - foot[0], spot[1] - foot[1], spot[2] - foot[2]);
}

/// Without the spots that move it by less than a twentieth of a pixel.
Stroke Thinned(const Stroke& stroke) {
  constexpr std::size_t kLongestRun = 200;
  Stroke kept = {stroke.front()};
  for (std::size_t i = 1, last = 0; i < stroke.size(); ++i) {
    const auto is_on_chord = [&](const Spot& spot) {
      return DistanceToChord(spot, stroke[last], stroke[i + 1]) < 2e-4;
    };
    if (i + 1 < stroke.size() && i - last < kLongestRun &&
        std::ranges::all_of(std::span(stroke).subspan(last + 1, i - last), is_on_chord)) {
      continue;
    }
    kept.push_back(stroke[last = i]);
  }
  return kept;
}

/// Carries a picture's points into the frame.
class Framing {
 public:
  Framing(const v1::PictureResult& picture, const std::vector<int>& variables)
      : variables_(variables) {
    for (const int variable : variables) intervals_.push_back(IntervalOf(picture, variable));
    const double widest = std::ranges::max(intervals_, {}, &Interval::Reach).Reach();
    for (Interval& interval : intervals_) Widen(interval, widest);
    const auto [least, most] = std::ranges::minmax(intervals_, {}, &Interval::Reach);
    const bool has_one_scale = most.Reach() <= kFlattestFrame * least.Reach();
    axes[1].reach = 0.2;
    for (std::size_t i = 0; i < variables.size(); ++i) {
      const double reach = has_one_scale ? intervals_[i].Reach() / most.Reach() : 1;
      axes[i] = {picture.variables(variables[i]), reach, TicksOn(intervals_[i], reach)};
    }
  }

  Spot SpotOf(const v1::Point& point) const {
    Spot spot{};
    for (std::size_t i = 0; i < variables_.size(); ++i) {
      double value = CoordinateOf(point, variables_[i]);
      if (intervals_[i].is_angle) value = std::remainder(value, 2 * kHalfTurn);
      spot[i] = (value - intervals_[i].Middle()) / intervals_[i].Reach() * axes[i].reach;
    }
    return spot;
  }

  void AddLine(const Points& points, std::vector<Stroke>& strokes) const {
    if (points.empty()) return;
    std::vector<Stroke> pieces = {{SpotOf(points[0])}};
    for (int i = 1; i < points.size(); ++i) Extend(pieces, SpotOf(points[i]));
    for (const Stroke& piece : pieces) strokes.push_back(Thinned(piece));
  }

  std::array<Drawing::Axis, 3> axes;

 private:
  /// Goes the short way round each angle, and starts a new piece at each side that it crosses.
  void Extend(std::vector<Stroke>& pieces, Spot to) const {
    Spot from = pieces.back().back();
    std::vector<std::pair<double, std::size_t>> crossings;
    for (std::size_t i = 0; i < intervals_.size(); ++i) {
      const double reach = axes[i].reach;
      if (!intervals_[i].is_angle || std::abs(to[i] - from[i]) <= reach) continue;
      const double side = std::copysign(reach, from[i] - to[i]);
      to[i] += 2 * side;
      crossings.emplace_back(to[i] == from[i] ? 0 : (side - from[i]) / (to[i] - from[i]), i);
    }
    std::ranges::sort(crossings);
    for (const auto& [share, i] : crossings) {
      pieces.back().push_back(Between(from, to, share));
      const double turn = 2 * pieces.back().back()[i];
      from[i] -= turn;
      to[i] -= turn;
      pieces.push_back({Between(from, to, share)});
    }
    pieces.back().push_back(to);
  }

  const std::vector<int>& variables_;
  std::vector<Interval> intervals_;
};

}  // namespace

std::vector<int> AxesAmong(const google::protobuf::RepeatedPtrField<std::string>& variables,
                           const std::vector<std::string>& names) {
  std::vector<int> axes;
  for (int i = 0; names.empty() && i < std::min(variables.size(), 3); ++i) axes.push_back(i);
  // y^2 = x^3 has y first, but nobody draws it across.
  const auto is_cartesian = [&](int i) {
    return variables[i] == "x" || variables[i] == "y" || variables[i] == "z";
  };
  if (std::ranges::all_of(axes, is_cartesian))
    std::ranges::sort(axes, {}, [&](int i) { return variables[i]; });
  for (const std::string& name : names) {
    const int index = std::ranges::find(variables, name) - variables.begin();
    if (index == variables.size() || std::ranges::count(axes, index) > 0) break;
    axes.push_back(index);
  }
  if (names.empty() || (axes.size() == names.size() && axes.size() >= 2 && axes.size() <= 3))
    return axes;
  throw Exit(ExitStatus::kBadInput,
             "--axes takes two or three different variables between commas, out of " +
                 JoinedText(variables, ", "));
}

Drawing LayOut(const v1::PictureResult& picture, const std::vector<int>& axes) {
  const Framing framing(picture, axes);
  Drawing drawing;
  drawing.axes = framing.axes;
  drawing.components.resize(picture.components());
  drawing.has_samples =
      picture.method() == v1::METHOD_CELLS || picture.method() == v1::METHOD_STRUCTURE;
  drawing.is_filled =
      drawing.has_samples && picture.lines().empty() &&
      std::ranges::all_of(picture.sketch(), [](const v1::Line& line) {
        return !line.points().empty() && std::ranges::equal(line.points(0).coordinates(),
                                                            line.points().rbegin()->coordinates());
      });
  for (const v1::Line& line : picture.sketch()) {
    framing.AddLine(line.points(), line.component() < picture.components()
                                       ? drawing.components[line.component()].sketch
                                       : drawing.outlines);
  }
  for (const v1::Line& line : picture.lines())
    framing.AddLine(line.points(), drawing.components.at(line.component()).curves);
  for (const v1::Vertex& vertex : picture.critical_points()) {
    drawing.components.at(vertex.component())
        .critical_points.push_back({framing.SpotOf(vertex.point()), ""});
  }
  for (const v1::NamedPoint& named : picture.points()) {
    drawing.components.at(named.component())
        .named_points.push_back({framing.SpotOf(named.point()), named.name()});
  }
  framing.AddLine(picture.path(), drawing.path);
  return drawing;
}

}  // namespace roadmap::cli
