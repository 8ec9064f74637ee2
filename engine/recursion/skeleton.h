// A *skeleton* is what a scene keeps of a roadmap: its top curve and enough of the rest to hold
// each component together, walked again in certified steps that need none of the curves' equations.
//
//     anchor --trail-- anchor ..link.. singular point ..link.. anchor --trail-- anchor
//
// An *anchor* is a regular point with its component. A *trail* is a chain of steps between two. No
// step reaches a singular point, so a *link* says that an anchor beside one is joined to it.
#pragma once

#include <cstddef>
#include <vector>

#include "engine/method/scene_words.h"
#include "engine/steps/bisection.h"

namespace roadmap {

struct Skeleton {
  struct Anchor {
    StepPtr step;  ///< From `StepInPlace`.
    std::size_t component = 0;

    const PointPtr& point() const { return step->to; }
  };
  struct Trail {
    std::size_t from = 0;
    std::size_t to = 0;
    Chain steps = {};
  };
  struct Singular {
    Box box;  ///< It meets no wall, and no other singular point's box.
    std::size_t component = 0;
    /// If there are several components, all of the set within four times its error is on this one.
    std::vector<std::string> text;
  };
  struct Link {
    std::size_t anchor = 0;
    std::size_t singular = 0;
    Float gap;  ///< A curve between the two stays within 0.6 times this of the singular point.
  };

  /// All of the set's points are listed as singular.
  bool is_finite = false;
  std::vector<Anchor> anchors;
  std::vector<Trail> trails;
  std::vector<Singular> singular_points;
  std::vector<Link> links;
};

/// docs/scenes.md describes the words.
void WriteSkeleton(WordWriter& out, const Skeleton& skeleton);
/// It checks that the parts fit together, and trusts the steps and the links.
Skeleton ReadSkeleton(WordReader& in, const Region& region, std::size_t components,
                      const Context& context);

}  // namespace roadmap
