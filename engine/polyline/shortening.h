// Makes a polyline shorter, by leaving out corners, cutting them off, and straightening
// coordinates.
//
// Each new segment is proved, with a margin of a two-thousandth of the length where there is room
// for it, so the path does not graze obstacles. Segments that stay need no proof, so a route keeps
// the way through a neck that was proved by other means. It stays on the same side of each obstacle
// unless a shortcut leads past it.
#pragma once

#include "engine/polyline/corner.h"

namespace roadmap::polyline {

/// The margin, as a share of a path's length.
inline constexpr double kMarginShare = 1.0 / 2048;

/// The ends stay. Other corners get few digits where that can be proved.
Polyline Shortened(SegmentProver& prover, Polyline line, const Context& context);

}  // namespace roadmap::polyline
