// A set given by equations and inequalities.
//
// Its *walls* are the irreducible factors of the inequalities: x²·(y - 1) > 0 has x and y - 1. Off
// the walls every inequality keeps its sign, so the open part of the set is a union of components
// of {equations = 0, walls ≠ 0}.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "engine/certify/evaluation.h"
#include "engine/certify/refinable_point.h"
#include "engine/geometry/axes.h"
#include "engine/geometry/constraints.h"
#include "engine/solve/traced_system.h"

namespace roadmap {

/// For each wall, whether it is positive.
using Signs = std::vector<bool>;

class Region {
 public:
  explicit Region(const Block& block);

  std::size_t variables() const { return variables_; }
  const Axes& axes() const { return axes_; }
  /// As stated, equations too.
  const std::vector<Condition>& conditions() const { return conditions_; }
  /// Distinct and squarefree. Equations and walls are scaled by powers of two to size about 1.
  const Polynomials& equations() const { return equations_; }
  /// In an order that depends on the walls alone.
  const Polynomials& walls() const { return walls_; }
  /// Whether no point of the set lies on the wall, because a strict inequality has it as a factor.
  bool IsSolid(std::size_t wall) const { return is_solid_[wall]; }
  /// Whether one of the `walls` is a factor of the condition with this index.
  bool HasFactorAmong(std::size_t condition, const Indices& walls) const;
  /// The equations, and then the walls.
  const std::shared_ptr<const MonomialProgram>& program() const { return program_; }

  /// @pre The point is on no wall.
  Signs SignsAt(const RefinablePoint& point) const;
  /// Whether every inequality holds. @pre The point is on no wall.
  bool Admits(const RefinablePoint& point) const;
  /// Whether its zeros within `radius` of `centre` are proved to be one sheet that meets no wall.
  bool IsOneCellNear(const Box& centre, const Float& radius, slong bits) const;
  /// Other conditions in the same variables.
  Region With(std::vector<Condition> conditions) const;

 private:
  std::size_t variables_;
  Axes axes_;
  std::vector<Condition> conditions_;
  Polynomials equations_;
  Polynomials walls_;
  std::vector<bool> is_solid_;
  Matrix<std::size_t> walls_of_;  ///< For each condition.
  std::shared_ptr<const MonomialProgram> program_;
};

}  // namespace roadmap
