// Routes along a roadmap, and points along its arcs.
#pragma once

#include <optional>
#include <vector>

#include "engine/geometry/algebraic_set.h"
#include "engine/geometry/axes.h"
#include "engine/recursion/roadmap.h"

namespace roadmap {

struct Traversal {
  const RoadmapCurve* curve = nullptr;
  const Arc* arc = nullptr;
  bool is_backward = false;

  const PointPtr& start() const { return is_backward ? arc->to : arc->from; }
  const PointPtr& end() const { return is_backward ? arc->from : arc->to; }
};

/// @pre The vertices are in one component.
std::vector<Traversal> ShortestRoute(const Roadmap& roadmap, const PointPtr& from,
                                     const PointPtr& to);

/// Exact points of an arc of `curve`, from its start to its end, for one thread at a time. They
/// have 0.99 of the spacing at most; without one, they are the ends of its tubes. If the arc ends
/// at a singular point, it stays within 0.6·`gap` of that after the point before.
std::vector<PointPtr> SampleArc(const AlgebraicSet& set, const RoadmapCurve& curve, const Arc& arc,
                                const std::optional<Spacing>& spacing, const Rational& gap,
                                const SolverSetting& setting);

}  // namespace roadmap
