// The roadmap of a union: those of its pieces, each through the points that it has in common with
// the others. Its graph is theirs, with the two vertices at each such point made one.
#pragma once

#include <cstddef>
#include <deque>
#include <map>
#include <memory>
#include <span>
#include <vector>

#include "engine/recursion/region_roadmap.h"
#include "engine/unions/contacts.h"

namespace roadmap {

class UnionRoadmap {
 public:
  /// The pieces and the setting must outlive it.
  /// @throws Error of kind kUnsupported if the recursion does not take a piece, or if two pieces
  /// hold together without a point in common.
  UnionRoadmap(const PieceSet& pieces, std::span<const Site> sites, RecursionShape shape,
               const SolverSetting& setting);

  const RegionRoadmap& operator[](std::size_t piece) const { return *roadmaps_[piece]; }
  /// All but the curves, which count through the pieces in order.
  CurvesAnswer Describe() const;

 private:
  struct Common {
    Contact contact;
    std::array<Site, 2> sites;
  };

  std::size_t NodeOf(std::size_t piece, const Site& site) const;
  void Classify();
  void DescribeGraph(CurvesAnswer& answer) const;

  const PieceSet& pieces_;
  std::span<const Site> sites_;
  const SolverSetting& setting_;
  Matrix<Landing> landings_;  ///< For each site.
  std::vector<Common> common_;
  std::deque<Region> regions_;
  std::vector<std::unique_ptr<RegionRoadmap>> roadmaps_;
  Indices offsets_;  ///< Where each piece's components start among those of all, the *nodes*.
  Indices classes_;  ///< For each node, the union's component.
};

}  // namespace roadmap
