#include "engine/picture/sketch.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <utility>

namespace roadmap {
namespace {

constexpr std::size_t kMostSketchLines = 800;
/// Slices of a solid only hide each other.
constexpr std::size_t kMostLinesInSolids = 120;

bool IsOnCircle(std::size_t variable, const std::vector<CircleVariables>& angles) {
  return std::ranges::any_of(
      angles, [&](const CircleVariables& pair) { return std::ranges::count(pair, variable) > 0; });
}

/// The least cube round the places, enlarged by `factor`. Angles have their whole turn.
Window CubeAround(const Matrix<double>& places, double factor,
                  const std::vector<CircleVariables>& angles) {
  Window window;
  double reach = 0;
  double size = 1;
  for (const std::vector<double>& values : Transposed(places)) {
    const auto [low, high] = std::ranges::minmax(values);
    const bool is_angle = IsOnCircle(window.centre.size(), angles);
    window.centre.push_back(is_angle ? 0 : (low + high) / 2);
    if (!is_angle) reach = std::max(reach, (high - low) / 2);
    size = std::max(size, std::abs(window.centre.back()));
  }
  for (std::size_t i = 0; i < window.centre.size(); ++i) {
    window.reach.push_back(IsOnCircle(i, angles) ? std::numbers::pi
                                                 : factor * (reach > 0 ? reach : size));
  }
  return window;
}

class Sketcher {
 public:
  /// `levels` is the number of slices across each coordinate.
  Sketcher(const Region& region, const std::vector<CircleVariables>& angles, Window window,
           std::size_t levels, const SolverSetting& setting)
      : region_(region),
        angles_(angles),
        window_(std::move(window)),
        levels_(levels),
        random_(setting.random.Fork(levels)) {
    for (std::size_t i = 0; i < region.variables(); ++i) {
      if (!IsOnCircle(i, angles)) straight_.push_back(i);
    }
    for (std::size_t start = 0; start < 60 * levels && lines.size() < kMostSketchLines; ++start) {
      setting.context.Checkpoint();
      const bool on_wall = start % 2 == 1 && !region.walls().empty();
      TryStart(on_wall ? std::optional(start / 2 % region.walls().size()) : std::nullopt);
    }
  }

  std::vector<SketchLine> lines;
  bool leaves_window = false;

 private:
  /// Each coordinate that is fixed, with its level.
  using Levels = std::map<std::size_t, std::size_t>;

  std::size_t Coordinates() const { return straight_.size() + angles_.size(); }

  std::size_t LevelAt(std::size_t coordinate, const FloatPoint& place) const {
    double across = 0;
    if (coordinate < straight_.size()) {
      across = window_.Offset(window_.centre, place)[straight_[coordinate]];
    } else {
      const CircleVariables& angle = angles_[coordinate - straight_.size()];
      across = std::atan2(place[angle[1]], place[angle[0]]) / std::numbers::pi;
    }
    return std::min(levels_ - 1, static_cast<std::size_t>((across + 1) / 2 * levels_));
  }

  Hyperplane CutAt(std::size_t coordinate, std::size_t level) const {
    const double across = (2.0 * level + 1) / levels_ - 1;
    Hyperplane cut{FloatPoint(region_.variables())};
    if (coordinate < straight_.size()) {
      const std::size_t i = straight_[coordinate];
      cut.normal[i] = 1;
      cut.level = window_.centre[i] + across * window_.reach[i];
    } else {
      const CircleVariables& angle = angles_[coordinate - straight_.size()];
      cut.normal[angle[0]] = -std::sin(across * std::numbers::pi);
      cut.normal[angle[1]] = std::cos(across * std::numbers::pi);
    }
    return cut;
  }

  std::optional<FloatPoint> Within(const FloatLocus& locus, FloatPoint start) const {
    std::optional<FloatPoint> place = locus.Project(std::move(start));
    return place && window_.Holds(*place) ? place : std::nullopt;
  }

  /// The walls' signs decide, so each pattern of them is looked at once.
  bool Admits(const FloatPoint& place) {
    const auto [entry, is_new] =
        admitted_.try_emplace(FloatLocus(region_, window_, std::nullopt).SignsAt(place));
    if (!is_new) return entry->second;
    std::vector<Rational> exact;
    for (const double x : place) exact.push_back(Float(x).ToRational());
    return entry->second = std::ranges::all_of(region_.conditions(), [&](const Condition& c) {
             return c.relation == Relation::kEqual || c.Allows(c.value(exact).Sign());
           });
  }

  bool Passes(const SketchLine& line, const FloatPoint& place) const {
    for (std::size_t i = 1; i < line.places.size(); ++i) {
      const FloatPoint along = window_.Offset(line.places[i - 1], line.places[i]);
      const FloatPoint to = window_.Offset(line.places[i - 1], place);
      const double s = std::clamp(Dot(to, along) / Dot(along, along), 0.0, 1.0);
      if (Dot(to, to) - 2 * s * Dot(to, along) + s * s * Dot(along, along) < 1e-5) return true;
    }
    return false;
  }

  /// From a random place to the nearest slice of the set or of a wall, and along it if it is new.
  void TryStart(std::optional<std::size_t> wall) {
    FloatPoint offset(region_.variables());
    for (double& x : offset) x = static_cast<double>(random_.NonZero(1 << 20)) / (1 << 20);
    const FloatLocus stratum(region_, window_, wall);
    std::optional<FloatPoint> place = Within(stratum, window_.Moved(window_.centre, 1, offset));
    const std::size_t dimension = place ? stratum.DimensionAt(*place) : 0;
    if (dimension == 0 || (dimension > 2 && lines_in_solids_ == kMostLinesInSolids)) return;

    Levels levels;
    while (levels.size() + 1 < std::min(dimension, Coordinates())) {
      const std::size_t coordinate = random_.Below(Coordinates());
      levels[coordinate] = LevelAt(coordinate, *place);
    }
    std::vector<Hyperplane> cuts;
    for (const auto& [coordinate, level] : levels) cuts.push_back(CutAt(coordinate, level));
    const FloatLocus slice(region_, window_, wall, std::move(cuts));
    place = Within(slice, *place);
    if (!place || slice.DimensionAt(*place) != 1 || slice.Clearance(*place) < 1e-5) return;
    const Matrix<double> beside = wall ? slice.Sides(*place) : Matrix<double>{*place};
    Indices& drawn = drawn_[{wall, levels}];
    if (std::ranges::none_of(beside, [&](const FloatPoint& side) { return Admits(side); }) ||
        std::ranges::any_of(drawn, [&](std::size_t i) { return Passes(lines[i], *place); })) {
      return;
    }

    FloatTrace trace = slice.Trace(*place);
    if (trace.places.size() < 2) return;
    leaves_window = leaves_window || trace.leaves_window;
    if (dimension > 2) ++lines_in_solids_;
    drawn.push_back(lines.size());
    lines.push_back({std::move(trace.places), wall ? std::nullopt : place});
  }

  const Region& region_;
  const std::vector<CircleVariables>& angles_;
  Indices straight_;  ///< The variables that belong to no angle.
  Window window_;
  std::size_t levels_;
  Random random_;
  std::map<Signs, bool> admitted_;
  std::map<std::pair<std::optional<std::size_t>, Levels>, Indices> drawn_;
  std::size_t lines_in_solids_ = 0;
};

/// The places on the walls that are nearest to the landmarks' middle, which should be in view.
Matrix<double> FeetOnWalls(const Region& region, const Window& window) {
  Matrix<double> feet;
  // Off the centre, where a symmetric wall has no normal.
  const FloatPoint start = window.Moved(window.centre, 1, FloatPoint(region.variables(), 0.01));
  for (std::size_t wall = 0; wall < region.walls().size(); ++wall) {
    if (auto foot = FloatLocus(region, window, wall).Project(start)) feet.push_back(*foot);
  }
  return feet;
}

/// A window that holds all of the region, if coarse sketches in ever wider ones come to an end.
std::optional<Window> WindowOnAll(const Region& region, const std::vector<CircleVariables>& angles,
                                  Matrix<double> landmarks, const SolverSetting& setting) {
  for (const double factor : {5, 100, 5000}) {
    const Sketcher wide(region, angles, CubeAround(landmarks, factor, angles), 16, setting);
    if (wide.lines.empty()) break;
    if (wide.leaves_window) continue;
    for (const SketchLine& line : wide.lines)
      std::ranges::copy(line.places, std::back_inserter(landmarks));
    Window window = CubeAround(landmarks, 1.1, angles);
    // A thin set gets a thin window, so that slices cross it both ways.
    const Matrix<double> columns = Transposed(landmarks);
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const double extent = std::ranges::max(columns[i]) - std::ranges::min(columns[i]);
      if (!IsOnCircle(i, angles) && extent > 1e-6 * window.reach[i])
        window.reach[i] = std::min(window.reach[i], 2 * extent);
    }
    return window;
  }
  return std::nullopt;
}

}  // namespace

std::vector<SketchLine> Sketch(const Region& region, const std::vector<CircleVariables>& angles,
                               Matrix<double> landmarks, const SolverSetting& setting) {
  std::ranges::move(FeetOnWalls(region, CubeAround(landmarks, 1, angles)),
                    std::back_inserter(landmarks));
  const bool is_flat = region.variables() - angles.size() <= 2;
  const Window window =
      WindowOnAll(region, angles, landmarks, setting).value_or(CubeAround(landmarks, 1.6, angles));
  return Sketcher(region, angles, window, is_flat ? 72 : 24, setting).lines;
}

}  // namespace roadmap
