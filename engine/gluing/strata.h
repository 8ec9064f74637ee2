// All strata of a region, with a number for each of their cells and single points, its *node*.
#pragma once

#include <cstddef>
#include <map>
#include <vector>

#include "engine/gluing/stratum.h"

namespace roadmap {

class Strata {
 public:
  explicit Strata(Locus whole);

  const Locus& whole() const { return whole_; }
  /// As `AllWithin` lists them. The points are the first nodes, and each stratum's cells follow.
  const Locus& all() const { return all_; }
  std::size_t nodes() const { return nodes_.size(); }

  std::size_t NodeOf(const Stratum& stratum, std::size_t cell) const {
    return first_nodes_.at(&stratum) + cell;
  }
  /// Those of the locus, and of all boundaries below it.
  Indices NodesWithin(const Locus& locus) const;
  /// Null for a single point.
  const Stratum* StratumOf(std::size_t node) const { return nodes_[node].stratum; }
  std::size_t DimensionOf(std::size_t node) const;
  const PointPtr& SampleOf(std::size_t node) const { return nodes_[node].sample; }
  /// It, or a point beside it.
  AlgebraicPointPtr ExactSampleOf(std::size_t node, const SolverSetting& setting) const;
  /// False if the walls' signs prove that the node's cell misses the box.
  bool MayMeet(std::size_t node, const Box& wall_values) const;

  /// The node of a point of the stratum. @throws UnluckyDraw if its descent stalls.
  std::size_t NodeAt(const Stratum& stratum, const PointPtr& point, const Context& context) const;
  /// A node that holds an exact point of the region. @pre It is on the locus, or on the variety.
  std::size_t Locate(const Locus& locus, const Placement& point,
                     const SolverSetting& setting) const;
  std::size_t Locate(const Stratum& stratum, const Placement& point,
                     const SolverSetting& setting) const;

 private:
  struct Node {
    const Stratum* stratum;
    PointPtr sample;
    Signs signs;
  };

  Locus whole_;
  Locus all_;
  std::vector<Node> nodes_;
  std::map<const void*, std::size_t> first_nodes_;  ///< Of each stratum and each point.
};

/// Enclosures of the stratum's walls over a box, at the working precision.
Box WallValues(const Stratum& stratum, const Box& box);

}  // namespace roadmap
