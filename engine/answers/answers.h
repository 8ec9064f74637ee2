// What the engine answers, as plain values.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/answers/choices.h"
#include "engine/runtime/recursion_shape.h"

namespace roadmap {

/// Decimal text in the order of the variables: 17 significant digits, or as many more as it takes
/// for the nearest point of the set to be on the same component. Trailing zeros are left out.
/// Angles are in radians. A named point keeps its whole turns, a path goes on from its start
/// without a jump, and other angles lie in (-π, π].
using Coordinates = std::vector<std::string>;

/// The closure of { x_i = v_i(U,T)/(∂q/∂T)(U,T) : q(U,T) = 0 }, where U = u·x and T = t·x.
struct Curve {
  std::string q;
  std::vector<std::string> v;
  std::vector<std::string> u;
  std::vector<std::string> t;
  std::size_t degree = 0;
  std::size_t depth = 0;  ///< In the recursion; the first polar curve has depth 0.
  /// Set if there are angles: the names of the x_i, with "cos(q)" and "sin(q)" in place of q.
  std::vector<std::string> coordinates = {};
};

/// The points x_i = v_i(T)/q'(T) at the roots of q, where T = t·x.
struct FiniteSet {
  std::string q;
  std::vector<std::string> v;
  std::vector<std::string> t;
  std::vector<std::string> coordinates = {};  ///< As those of a `Curve`.
};

enum class Certainty : std::uint8_t {
  kProved,
  kMonteCarlo,  ///< That no solution of some system was missed rests on random primes.
};

struct Answer {
  std::vector<std::string> variables;
  Certainty certainty = Certainty::kMonteCarlo;
  /// Places in the problem's text that may not mean what was intended.
  std::vector<std::string> warnings = {};
};

struct PlacedPoint {
  std::string name;
  Coordinates coordinates;  ///< On the set.
  std::string moved;        ///< Its distance from the point as given.
  std::size_t component = 0;
};

/// What is known of one component, with the certainty of the count. A half-line is {1, false}.
struct ComponentFacts {
  /// The real dimension of its largest part. An angle counts as one, and is bounded.
  std::optional<std::size_t> dimension = {};
  std::optional<bool> is_bounded = {};

  bool operator==(const ComponentFacts&) const = default;
};

struct ComponentsAnswer : Answer {
  std::vector<Coordinates> samples;  ///< Sample i lies on component i.
  std::vector<PlacedPoint> points;
  Method method = Method::kRoadmap;                 ///< Of several, the most general.
  std::vector<std::int64_t> euler_characteristics;  ///< Of each component, from descent alone.
  std::string scene;                                ///< With `save`: the text that `Scene` reads.
  RecursionTree tree;
  std::vector<ComponentFacts> facts = {};  ///< Of each component. `ComputeCurves` gives none.
};

enum class Connectivity : std::uint8_t { kConnected, kDisconnected };

struct PathAnswer : Answer {
  /// The least, over the path's points, of an inequality's larger side less its smaller.
  struct Clearance {
    std::size_t line = 0;
    std::string least;
  };

  Connectivity connectivity = Connectivity::kDisconnected;
  std::vector<Coordinates> path;
  std::vector<PlacedPoint> points;    ///< The two ends, with components 0 and 0, or 0 and 1.
  std::string length;                 ///< Of the line through the path's points.
  std::vector<Clearance> clearances;  ///< One for each inequality, in order.
  std::string scene;                  ///< With `save`: the text that `Scene` reads.
  RecursionTree tree;
  /// The straight segments between the path's points are themselves proved to lie in the set.
  bool segments_are_proved = false;
  /// If there is no path: the lines of constraints that suffice to part the ends, where known.
  std::vector<std::size_t> blocking_lines = {};
};

struct CurvesAnswer : ComponentsAnswer {
  struct Vertex {
    Coordinates coordinates;
    std::size_t component = 0;
  };
  struct Edge {
    std::size_t from = 0;
    std::size_t to = 0;
    std::size_t curve = 0;
  };

  std::vector<Curve> curves;
  std::vector<Vertex> vertices;
  std::vector<Edge> edges;
};

struct SolveAnswer : Answer {
  using Exact = FiniteSet;
  /// On the isolated points of a determinantal system, counted with multiplicity.
  struct DegreeBounds {
    std::string columns;
    std::string rows;
  };

  std::size_t complex = 0;        ///< Distinct solutions, the real ones among them.
  std::vector<Coordinates> real;  ///< In lexicographic order.
  std::optional<Exact> parametrization;
  Solver solver = Solver::kGroebner;  ///< The one that gave the answer.
  std::optional<DegreeBounds> degree_bounds;
  /// The equations are no polynomials, so that `complex` has no meaning, and is 0.
  bool is_real_only = false;
};

struct SampleAnswer : Answer {
  std::vector<Coordinates> samples;  ///< At least one in each component.
  /// With `exact`: the samples are those of their real points that meet the inequalities.
  std::vector<FiniteSet> parametrizations;
  bool is_first = false;  ///< It stopped at one point, so other components may have none.
};

/// A problem as it was understood.
struct Description : Answer {
  std::string text;             ///< A clean problem file that states the same problem.
  std::string msolve;           ///< Empty if that format cannot state it.
  std::string msolve_obstacle;  ///< Why not, and what to do.
  /// Of the equations' complex zeros, -1 if there are none. Nothing if finding it would take long.
  std::optional<int> dimension;
  std::string predicted_solutions;  ///< A bound for the largest system to be solved.
  std::size_t equations = 0;
  std::size_t inequalities = 0;
};

/// What a drawing needs.
struct Picture : Answer {
  struct Line {
    std::vector<Coordinates> points;
    std::size_t component = 0;
  };

  std::size_t components = 0;
  std::vector<Line> lines;  ///< The roadmap's arcs.
  std::vector<CurvesAnswer::Vertex> critical_points;
  std::vector<PlacedPoint> points;
  std::vector<Coordinates> path;    ///< Empty if none was asked for, or there is none.
  std::vector<std::string> angles;  ///< The variables that are angles.
  Method method = Method::kRoadmap;
  /// Slices and edges of the set, traced in floating point as a backdrop; they prove nothing. One
  /// whose component is not known has the number `components`.
  std::vector<Line> sketch;
};

struct LabelsAnswer : Answer {
  std::vector<PlacedPoint> points;
};

struct Verification {
  std::size_t components = 0;
  std::size_t critical_points = 0;
  std::size_t edges = 0;
  std::size_t steps = 0;
  std::vector<std::string> not_rechecked;
  std::size_t boxes = 0;  ///< Of a subdivision.
};

}  // namespace roadmap
