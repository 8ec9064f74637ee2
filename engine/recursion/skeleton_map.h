// Answers from a skeleton, with nothing solved: a point is joined by chords to one of its nearest
// joints, and takes that joint's component. Where no chords are found, these throw `UnluckyDraw`.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "engine/method/region_paths.h"
#include "engine/recursion/skeleton.h"
#include "engine/runtime/shortest_route.h"

namespace roadmap {

class SkeletonMap {
 public:
  /// The reduced region must outlive it. Placements are on that region.
  SkeletonMap(const Region& region, Skeleton skeleton);

  const Skeleton& skeleton() const { return skeleton_; }
  std::size_t ComponentOf(const Placement& placement, const SolverSetting& setting) const;
  /// @pre The placements are on one component.
  std::vector<Stretch> Route(const Placement& from, const Placement& to,
                             const std::optional<Rational>& step,
                             const SolverSetting& setting) const;

 private:
  /// Nodes are the anchors, then the singular points, and then the joints within trails.
  struct Node {
    PointPtr point;
    std::size_t component = 0;
    std::vector<double> place = {};
  };
  /// A step of a trail, or else a link.
  struct Edge {
    StepPtr step;
    const Skeleton::Link* link = nullptr;
  };
  /// How a point is joined to a node.
  struct Attachment {
    std::size_t node = 0;
    Chain steps = {};
  };

  std::size_t AddNode(PointPtr point, std::size_t component);
  bool IsSingularNode(std::size_t node) const;
  std::optional<std::size_t> SingularNodeAt(const Placement& placement,
                                            const SolverSetting& setting) const;
  /// The nearest node of each trail whose walls have the point's signs, nearest first.
  Indices NodesNear(const RefinablePoint& point) const;
  Attachment Attach(const Placement& placement, const SolverSetting& setting) const;
  Crossing CrossingAt(std::size_t node, const Rational& gap) const;

  const Region& region_;
  Skeleton skeleton_;
  std::vector<Node> nodes_;
  std::vector<Edge> edges_;
  RouteGraph graph_{0};
  Matrix<std::size_t> groups_;  ///< The nodes of each trail, and each anchor that has none.
  std::map<Signs, std::set<std::size_t>> components_with_;
};

}  // namespace roadmap
