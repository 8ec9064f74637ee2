// A picture laid out on two or three of its coordinates, before any file format.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "roadmap/v1/roadmap.pb.h"

namespace roadmap::cli {

/// A place in the frame, a box about the origin whose longest sides run from -1 to 1.
using Spot = std::array<double, 3>;
using Stroke = std::vector<Spot>;

struct Drawing {
  struct Tick {
    double at = 0;
    std::string text;
  };
  struct Axis {
    std::string name;
    double reach = 0;  ///< Half the frame's side.
    std::vector<Tick> ticks;
  };
  struct Dot {
    Spot spot;
    std::string name;
  };
  struct Component {
    std::vector<Stroke> sketch;
    std::vector<Stroke> curves;
    std::vector<Dot> critical_points;
    std::vector<Dot> named_points;
  };

  bool IsFlat() const { return axes[2].reach == 0; }

  std::array<Axis, 3> axes;  ///< One that is not used has no name.
  std::vector<Component> components;
  std::vector<Stroke> outlines;  ///< The part of the sketch that has no component.
  std::vector<Stroke> path;
  bool has_samples = false;  ///< In the place of critical points.
  bool is_filled = false;  ///< Each component's sketch is its outline, with its inside on the left.
};

/// The indices of the variables that `names` lists; with no names, of the first three, with
/// x, y and z in that order.
/// @throws Exit unless they are two or three different variables.
std::vector<int> AxesAmong(const google::protobuf::RepeatedPtrField<std::string>& variables,
                           const std::vector<std::string>& names);

/// An angle runs from -π to π, and a line that leaves on one side comes back on the other. Axes
/// have one scale unless that would flatten the picture.
Drawing LayOut(const v1::PictureResult& picture, const std::vector<int>& axes);

}  // namespace roadmap::cli
