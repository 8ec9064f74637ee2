// Whether two points are connected, without a count.
//
// A search finds a path quickly where there is room, in any dimension, but can never say no. A
// flood (cells/flood.h) can, and finds the narrowest necks, but its cost grows quickly with the
// dimension. So they take turns, with shares of counted work that double.
#pragma once

#include <optional>

#include "engine/polyline/path_builder.h"

namespace roadmap {

/// Nothing if `effort`, which is as in a `SolveRequest`, was not enough, or if both give up.
/// @throws Error of kind kLimit if they give up with no limit on the effort, and there are too many
/// variables to hope for a count.
std::optional<FactorPath> SearchAndFlood(const Formula& formula, polyline::PathBuilder& builder,
                                         std::optional<double> effort, Context& context);

/// Whether the error says only that subdivision cannot settle the question.
bool IsUnsettled(const Error& error);

}  // namespace roadmap
