// The *feet* of a point p on the zeros of some equations f: the zeros x at which x - p is normal to
// them, so that x - p = λ·∇f. Where the gradients are independent, the zero nearest to p is a foot.
// Feet are enclosed by the interval Newton method in (x, λ), which takes no random prime.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/certify/evaluation.h"
#include "engine/certify/refinable_point.h"

namespace roadmap {

class Feet {
 public:
  /// It works at `bits`. @pre The equations' denominators are powers of two.
  Feet(const Polynomials& equations, std::size_t variables, PointPtr centre, slong bits);

  /// The foot that Newton's method reaches from a place on the zeros, or null.
  PointPtr From(const std::vector<Float>& place) const;
  /// At most one foot, and no other lies within `radius` of the centre, where the gradients are
  /// independent. Nothing if that is not proved.
  std::optional<std::vector<PointPtr>> Within(const Float& radius) const;

 private:
  /// The box in (x, λ, p) that holds every solution whose x is in `places`.
  std::optional<Box> Lifted(Box places) const;
  /// The one solution in a box that is a little wider than `box`, or null.
  PointPtr Isolated(Box box) const;

  std::size_t variables_;
  Indices unknowns_;
  PointPtr centre_;
  slong bits_;
  std::shared_ptr<const MonomialProgram> program_;
};

}  // namespace roadmap
