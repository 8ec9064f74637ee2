// A point that is known by a box, and refined by the interval Newton method.
#pragma once

#include <memory>
#include <optional>

#include "engine/certify/enclosure_ladder.h"
#include "engine/certify/evaluation.h"
#include "engine/certify/refinable_point.h"

namespace roadmap {

/// One interval Newton step in the coordinates `pivots`, on as many of the program's first
/// equations. Every zero in `box` is in the result; if the result is inside `box`, there is exactly
/// one for each value of the other coordinates (Moore, "A test for existence of solutions to
/// nonlinear systems"). Nothing if the Jacobian matrix may be singular.
std::optional<Box> NewtonImage(const MonomialProgram& program, const Box& box,
                               const Indices& pivots);

/// Whether `NewtonImage` proves that there is one zero in the box.
bool IsolatesZero(const MonomialProgram& program, const Box& box, const Indices& pivots);

/// Safe to share between threads.
class NewtonPoint final : public RefinablePoint {
 public:
  /// @pre `box` holds a zero and is exact outside `pivots`. `bits` is the precision that found it.
  /// With `parameters`, the coordinates after the pivots, which must come first, are that point's.
  NewtonPoint(std::shared_ptr<const MonomialProgram> program, Box box, Indices pivots, slong bits,
              PointPtr parameters = nullptr);

  /// For 53 bits, the given box.
  const Box& Enclosure(slong bits) const override;

 private:
  Box Narrowed(Box box, slong bits) const;

  std::shared_ptr<const MonomialProgram> program_;
  Box given_;
  Indices pivots_;
  slong bits_;
  PointPtr parameters_;
  EnclosureLadder ladder_;
};

}  // namespace roadmap
