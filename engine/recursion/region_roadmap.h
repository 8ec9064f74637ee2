// The roadmap of a region through some sites, and its answers as text. Components of the lifted set
// whose signs break an inequality are dropped.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "engine/method/region_paths.h"
#include "engine/recursion/lifted_region.h"

namespace roadmap {

class RegionRoadmap {
 public:
  /// The region and the setting must outlive it.
  /// @throws Error of kind kUnsupported on a closed inequality, or a set outside the hypotheses.
  RegionRoadmap(const Region& region, std::span<const Site> sites, RecursionShape shape,
                const SolverSetting& setting, Detail detail = Detail::kWhole);

  const AlgebraicSet& set() const { return set_; }
  const Roadmap& roadmap() const { return built_.roadmap; }
  /// Which of the region's equations are needed, and the region by those alone.
  const Indices& kept() const { return kept_; }
  const Region& reduced() const { return reduced_; }

  std::size_t components() const { return components_; }
  /// Nothing for a vertex that breaks an inequality.
  std::optional<std::size_t> ComponentOf(const PointPtr& vertex) const {
    return labels_[roadmap().ComponentOf(vertex)];
  }
  bool IsSingular(const PointPtr& vertex) const;
  /// A vertex on each component.
  std::vector<PointPtr> Samples() const;
  Census TakeCensus() const;
  Coordinates Text(const PointPtr& vertex, const Rounding& rounding = {}) const;
  std::vector<Coordinates> Texts(const std::vector<PointPtr>& vertices) const;

  /// These four throw UnluckyDraw on a site that it was not built through.
  const PointPtr& VertexOf(const Site& site) const { return VertexAt(*OnReduced(site).placement); }
  std::size_t ComponentOf(const Site& site) const;
  PlacedPart Label(const Site& site) const;
  FactorPath Join(const PathQuestion& question) const;

 private:
  RoadmapThrough Build(const Region& region, std::span<const Site> sites, RecursionShape shape,
                       Detail detail);
  const Site& OnReduced(const Site& site) const;
  const PointPtr& VertexAt(const Placement& placement) const;
  Others others() const { return components_ > 1 ? Others::kMayExist : Others::kNone; }

  const SolverSetting& setting_;
  AlgebraicSet set_;
  Indices kept_;
  bool has_dropped_equations_;  ///< That they follow from the others rests on random primes.
  Region reduced_;
  std::map<std::shared_ptr<const Placement>, Site> sites_;  ///< On the reduced region.
  std::vector<const Placement*> controls_;                  ///< Their placements and rivals.
  RoadmapThrough built_;
  std::vector<std::optional<std::size_t>> labels_;
  std::size_t components_ = 0;
};

}  // namespace roadmap
