#include "engine/picture/float_locus.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace roadmap {
namespace {

constexpr double kLongestTraceStep = 1.0 / 16;
/// A small part of a pixel.
constexpr double kShortestTraceStep = 1.0 / 4096;
constexpr std::size_t kMostTracePlaces = 1000;

double EuclideanLength(const FloatPoint& vector) { return std::sqrt(Dot(vector, vector)); }

void AddMultiple(FloatPoint& sum, double factor, const FloatPoint& vector) {
  for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += factor * vector[i];
}

FloatPoint Scaled(FloatPoint vector, double factor) {
  for (double& entry : vector) entry *= factor;
  return vector;
}

FloatPoint UnitAlong(const FloatPoint& vector) {
  return Scaled(vector, 1 / EuclideanLength(vector));
}

}  // namespace

bool Window::Holds(const FloatPoint& place) const {
  return std::ranges::all_of(Offset(centre, place), [](double x) { return std::abs(x) <= 1; });
}

FloatPoint Window::Offset(const FloatPoint& from, const FloatPoint& to) const {
  FloatPoint offset(reach.size());
  for (std::size_t i = 0; i < offset.size(); ++i) offset[i] = (to[i] - from[i]) / reach[i];
  return offset;
}

FloatPoint Window::Moved(FloatPoint place, double amount, const FloatPoint& offset) const {
  for (std::size_t i = 0; i < place.size(); ++i) place[i] += amount * offset[i] * reach[i];
  return place;
}

FloatLocus::FloatLocus(const Region& region, const Window& window, std::optional<std::size_t> wall,
                       std::vector<Hyperplane> cuts)
    : region_(region), window_(window), wall_(wall), cuts_(std::move(cuts)) {}

/// The equations, the walls and then the cuts, with gradients in the window's units.
Jets<double> FloatLocus::JetsAt(const FloatPoint& place) const {
  Jets<double> jets = Evaluate(*region_.program(), place);
  for (const Hyperplane& cut : cuts_) {
    jets.values.push_back(Dot(cut.normal, place) - cut.level);
    jets.gradients.push_back(cut.normal);
  }
  for (FloatPoint& gradient : jets.gradients) {
    for (std::size_t i = 0; i < gradient.size(); ++i) gradient[i] *= window_.reach[i];
  }
  return jets;
}

FloatLocus::Frame FloatLocus::FrameAt(const FloatPoint& place) const {
  const Jets<double> jets = JetsAt(place);
  const std::size_t first_wall = region_.equations().size();
  Frame frame;
  for (std::size_t i = 0; i < jets.values.size(); ++i) {
    const bool is_wall = i >= first_wall && i < first_wall + region_.walls().size();
    if (is_wall && wall_ != i - first_wall) continue;
    const double length = EuclideanLength(jets.gradients[i]);
    FloatPoint normal = Scaled(jets.gradients[i], 1 / length);
    double offset = jets.values[i] / length;
    frame.residual = std::max(frame.residual, std::isfinite(offset) ? std::abs(offset) : HUGE_VAL);
    for (std::size_t j = 0; j < frame.normals.size(); ++j) {
      const double share = Dot(normal, frame.normals[j]);
      AddMultiple(normal, -share, frame.normals[j]);
      offset -= share * frame.offsets[j];
    }
    // Otherwise the equation repeats the earlier ones here.
    if (const double rest = EuclideanLength(normal); rest > 1e-5) {
      frame.normals.push_back(Scaled(normal, 1 / rest));
      frame.offsets.push_back(offset / rest);
    }
  }
  return frame;
}

std::optional<FloatPoint> FloatLocus::Project(FloatPoint place, int rounds) const {
  for (int round = 0; round < rounds; ++round) {
    const Frame frame = FrameAt(place);
    if (frame.residual < 1e-9) return place;
    if (!std::isfinite(frame.residual)) break;
    for (std::size_t j = 0; j < frame.normals.size(); ++j)
      place = window_.Moved(std::move(place), -frame.offsets[j], frame.normals[j]);
  }
  return std::nullopt;
}

std::size_t FloatLocus::DimensionAt(const FloatPoint& place) const {
  return place.size() - FrameAt(place).normals.size();
}

double FloatLocus::Clearance(const FloatPoint& place) const {
  const Jets<double> jets = JetsAt(place);
  double least = HUGE_VAL;
  for (std::size_t k = 0, i = region_.equations().size(); k < region_.walls().size(); ++k, ++i) {
    if (k == wall_) continue;
    least = std::min(least, std::abs(jets.values[i]) / EuclideanLength(jets.gradients[i]));
  }
  return least;
}

Matrix<double> FloatLocus::Sides(const FloatPoint& place) const {
  const FloatPoint normal = UnitAlong(JetsAt(place).gradients[region_.equations().size() + *wall_]);
  return {window_.Moved(place, 1e-7, normal), window_.Moved(place, -1e-7, normal)};
}

Signs FloatLocus::SignsAt(const FloatPoint& place) const {
  const std::vector<double> values = Evaluate(*region_.program(), place, false).values;
  Signs signs;
  for (std::size_t k = 0; k < region_.walls().size(); ++k)
    signs.push_back(k == wall_ || values[region_.equations().size() + k] > 0);
  return signs;
}

FloatPoint FloatLocus::Tangential(const FloatPoint& place, FloatPoint direction) const {
  for (const FloatPoint& normal : FrameAt(place).normals)
    AddMultiple(direction, -Dot(direction, normal), normal);
  return direction;
}

FloatTrace FloatLocus::Follow(const FloatPoint& start, FloatPoint direction) const {
  const Signs signs = SignsAt(start);
  FloatTrace trace{{start}};
  double step = kLongestTraceStep;
  while (step >= kShortestTraceStep && trace.places.size() < kMostTracePlaces) {
    const FloatPoint here = trace.places.back();
    // A long step could jump a thin obstacle, on both sides of which the signs are the same.
    step = std::min(step, std::max(Clearance(here), 16 * kShortestTraceStep));
    const FloatPoint guess = window_.Moved(here, step, direction);
    const std::optional<FloatPoint> next = Project(guess, 6);
    trace.leaves_window = next && !window_.Holds(*next);
    if (!next || trace.leaves_window || SignsAt(*next) != signs ||
        EuclideanLength(window_.Offset(guess, *next)) > step / 16) {
      step /= 2;
      continue;
    }
    const FloatPoint home = window_.Offset(here, start);
    const double distance = EuclideanLength(home);
    trace.is_closed = distance <= 1.01 * step && Dot(home, direction) > 0.9 * distance;
    trace.places.push_back(trace.is_closed ? start : *next);
    if (trace.is_closed) break;
    direction = UnitAlong(Tangential(*next, direction));
    step = std::min(1.5 * step, kLongestTraceStep);
  }
  return trace;
}

FloatTrace FloatLocus::Trace(const FloatPoint& start) const {
  Matrix<double> tangents = Identity<double>(start.size());
  for (FloatPoint& tangent : tangents) tangent = Tangential(start, tangent);
  const FloatPoint direction = UnitAlong(std::ranges::max(tangents, {}, EuclideanLength));
  FloatTrace trace = Follow(start, direction);
  if (trace.is_closed) return trace;
  const FloatTrace back = Follow(start, Scaled(direction, -1));
  trace.places.insert(trace.places.begin(), back.places.rbegin(), back.places.rend() - 1);
  trace.leaves_window = trace.leaves_window || back.leaves_window;
  return trace;
}

}  // namespace roadmap
