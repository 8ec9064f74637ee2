// The method of gluing, for any region: singular or not, with any number of equations.
//
// The region is taken apart into smooth strata (stratifier.h), descent finds the cells of each, and
// seams join the cells whose closures meet (seams.h). The Whitney umbrella x² = y²·z has two cells
// off y = 0, and the z axis; a seam from each cell to the axis leaves one component.
#pragma once

#include "engine/method/method.h"

namespace roadmap {

/// It takes factors that are regions.
const FactorMethod& GluingMethod();

}  // namespace roadmap
