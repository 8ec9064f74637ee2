// A problem as it was stated.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/formula/formula.h"
#include "engine/polynomials/straight_line_program.h"

namespace roadmap {

/// difference `relation` 0.
struct Constraint {
  StraightLineProgram::Node difference;
  Relation relation;
  std::size_t line;
};

/// The rank of the matrix is less than `bound`.
struct RankCondition {
  std::vector<std::vector<StraightLineProgram::Node>> rows;
  std::size_t bound;
  std::size_t line;
};

/// The number rational + half_turns·π.
struct Coordinate {
  Rational rational;
  Rational half_turns = 0;
};

class IrrationalPoint;

struct NamedPoint {
  std::string name;
  /// One for each variable of the polynomials. If the point is irrational, they are close to it.
  std::vector<Rational> coordinates;
  bool is_exact;     ///< Given with `=`, and so on the set; otherwise with `near`.
  std::size_t line;  ///< 0 if it is no part of the problem's text.
  std::shared_ptr<const IrrationalPoint> irrational = {};
  /// One for each axis, unless it comes from a parametrization.
  std::vector<Coordinate> stated = {};

  /// As "line 3: point a", for messages.
  std::string Subject() const {
    return (line == 0 ? "" : "line " + std::to_string(line) + ": ") + "point " + name;
  }
};

struct RationalFunction {
  RationalPolynomial numerator;
  RationalPolynomial denominator;
};

/// The points at the real roots of q, with one coordinate for each variable of the polynomials.
struct PointFamily {
  RationalPolynomial q;
  std::vector<RationalFunction> coordinates;
};

/// A `point` statement or, with a family, a `points` statement.
struct PointStatement {
  std::string name;
  std::size_t line = 0;
  bool is_exact = true;
  std::vector<Coordinate> coordinates = {};  ///< One for each axis.
  std::optional<PointFamily> family = {};
  /// If a coordinate is such as sqrt(2): each as a node of the formula's expressions. `coordinates`
  /// then agree with them to 60 digits.
  std::vector<Expressions::Node> written = {};
};

/// A coordinate as users give and get it.
struct Axis {
  std::string name;
  /// Its index among the polynomials' variables. For an angle, that of its cosine; its sine is
  /// next.
  std::size_t variable;
  bool is_angle;
  std::size_t line = 0;  ///< Where it is declared or first used.
};

struct Problem {
  std::vector<Axis> axes;
  /// Those of the polynomials, with "cos(q)" and "sin(q)" for an angle q.
  std::vector<std::string> variables;
  /// The set, with one variable for each axis. It is the whole set unless there are `ranks`, which
  /// only a plain problem has.
  Formula formula;
  /// Whether the formula is a conjunction of comparisons of rational polynomials in `variables`,
  /// with no limit on an angle. Only then are there `constraints`, which say the same.
  bool is_plain = true;
  /// A relation θ = 0 among angles that wrap is the two atoms sin θ = 0 and cos θ > 0. These are
  /// the second ones, which then have the value 1.
  std::vector<std::size_t> unit_atoms;
  StraightLineProgram program;
  /// The first are cos² + sin² = 1, one for each angle.
  std::vector<Constraint> constraints;
  std::vector<RankCondition> ranks;
  std::vector<PointStatement> point_statements;
  /// What those statements name. The parser leaves this to `ResolvePoints`, which isolates roots.
  std::vector<NamedPoint> points;
  std::vector<std::string> warnings;
  bool asks_for_one_point = false;  ///< As an SMT-LIB file does.

  std::size_t AngleCount() const { return variables.size() - axes.size(); }
};

}  // namespace roadmap
