// Shortens a free path by cutting corners, for all joints at once and for one at a time (Geraerts
// and Overmars, "Creating high-quality paths for motion planning").
#pragma once

#include "engine/robot/sweeper.h"
#include "engine/runtime/random.h"

namespace roadmap::robots {

/// Each new segment keeps gaps above `need`. @pre The path is unwound.
Path Shortened(Path path, Sweeper& sweeper, double need, Random random);

}  // namespace roadmap::robots
