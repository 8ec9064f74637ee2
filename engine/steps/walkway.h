// A *walkway* is a path made of certified steps, or of parts of them, which are *strides*.
#pragma once

#include <vector>

#include "engine/steps/step.h"

namespace roadmap {

/// The part of a step from the slab at `start` to the slab at `end`, in either direction.
struct Stride {
  explicit Stride(const StepPtr& whole)
      : step(whole), from(whole->from), to(whole->to), length(whole->Length()) {}

  StepPtr step;
  double start = -1;
  double end = 1;
  PointPtr from;
  PointPtr to;
  double length;  ///< Approximate.
};

using Walkway = std::vector<Stride>;

double LengthOf(const Walkway& way);
void Append(Walkway& way, const Walkway& more);
Walkway Reversed(Walkway way);

/// The points after the first, with 0.99 of the `Spacing` at most, which leaves room to round them.
/// The end of every stride is among them. @throws Error of kind kLimit if they are too many.
std::vector<PointPtr> PointsAlong(const Region& region, const Walkway& way, const Rational& step,
                                  Context& context);

}  // namespace roadmap
