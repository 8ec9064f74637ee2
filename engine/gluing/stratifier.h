// Takes a region apart into strata (stratum.h).
//
// Each irreducible part of the equations' zeros gets, as walls, those of the region that bound it,
// and new ones that hold its real singular points. If it then has a cell, it is a stratum, and its
// zeros on each wall are taken apart in the same way. If not, all its points in the region are
// singular or on the region's walls, and only those are taken apart: so x² + y² = 0 in space
// becomes the z axis. The dimension falls at each step.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/gluing/stratum.h"
#include "engine/varieties/decomposition.h"

namespace roadmap {

/// It keeps what it has found, so that a variety or a point that turns up twice is one object.
class Stratifier {
 public:
  /// Whether the graphs of curves need steps, for paths and for scene files.
  enum class Curves : std::uint8_t { kWithSteps, kWalked };

  /// The region and the setting must outlive it. The strata need neither.
  Stratifier(const Region& region, const SolverSetting& setting, Curves curves = Curves::kWithSteps)
      : region_(region), setting_(setting), curves_(curves) {}

  /// The region's points at which the polynomials vanish.
  /// @pre The region's equations vanish wherever they do. @throws UnluckyDraw
  Locus LocusOf(const Polynomials& equations);
  Locus LocusOfPart(const Irreducible& part);
  /// The first point that it met that is equal to this exact one.
  AlgebraicPointPtr Registered(const AlgebraicPointPtr& point);
  /// Their union, without the strata and the points that lie on a larger stratum's variety.
  Locus Merged(const std::vector<Locus>& loci) const;

 private:
  struct Known {
    Polynomials equations;
    std::vector<Exponents> leading;
    Locus locus;
  };

  Locus Build(const Irreducible& part);
  void Descend(Stratum& stratum) const;

  const Region& region_;
  const SolverSetting& setting_;
  Curves curves_;
  std::vector<std::pair<Polynomials, Locus>> asked_;
  std::vector<Known> parts_;
  std::vector<AlgebraicPointPtr> points_;
};

}  // namespace roadmap
