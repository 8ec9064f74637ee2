// The smooth pieces of a region.
//
// A *stratum* is the part of the region on one irreducible variety, less the zeros of some walls:
// the region's own, and others that were chosen to hold the variety's singular points. It is a
// manifold, and descent finds its components, its *cells*. What lies on the walls is its boundary:
// a *locus*, which is a list of smaller strata and of single points.
//
//     x² = y²·z       a stratum with the wall y, which has two cells;
//                     its boundary is the z axis, a stratum with one cell and no wall
//
// The strata of one locus may overlap, and two boundaries may share a stratum.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "engine/descent/graph_words.h"
#include "engine/points/placement.h"

namespace roadmap {

struct Stratum;
using StratumPtr = std::shared_ptr<const Stratum>;

struct Locus {
  bool empty() const { return strata.empty() && points.empty(); }

  std::vector<StratumPtr> strata;
  std::vector<AlgebraicPointPtr> points;  ///< Exact, and on none of the strata's varieties.
};

struct Stratum {
  /// Without a graph or a boundary yet. `signs` picks inequalities of the `whole` region.
  Stratum(const Region& whole, Polynomials all_equations, const Polynomials& local_equations,
          const Polynomials& walls, Indices signs);
  Stratum(const Stratum&) = delete;
  Stratum& operator=(const Stratum&) = delete;

  std::size_t variables() const { return region.variables(); }
  std::size_t dimension() const { return variables() - region.equations().size(); }
  const Polynomials& walls() const { return region.walls(); }
  const MorseGraph& graph() const { return *landscape.graph; }
  std::size_t cells() const { return graph().samples().size(); }
  const PointPtr& SampleOf(std::size_t cell) const {
    return graph().points()[graph().samples()[cell]];
  }
  /// The equations that are not local ones, if those have other zeros too.
  Polynomials FurtherEquations() const;
  /// Whether it is in the whole region. @pre The point is on the variety, and on no wall.
  bool Admits(const RefinablePoint& point) const;
  /// An exact point of the same cell, about a rounding error away. @throws UnluckyDraw
  AlgebraicPointPtr ExactBeside(const PointPtr& point, const SolverSetting& setting) const;
  /// The walls that no point of the whole region is on.
  Polynomials SolidWalls() const;

  Polynomials equations;  ///< Of the variety.
  /// The local equations, off the walls. The cells are some of its components.
  Region region;
  std::vector<bool> is_solid;  ///< For each wall: no point of the whole region is on it.
  /// The inequalities that are not zero all over the variety, by index and as they are.
  Indices sign_indices;
  std::vector<Condition> inequalities;
  Landscape landscape;
  Locus boundary;
};

/// All strata and points of a locus and of the boundaries below it, each once. A stratum comes
/// after those of its boundary.
Locus AllWithin(const Locus& locus);

/// The region where the equations hold and no wall vanishes.
Region OffWalls(const Region& whole, const Polynomials& equations, const Polynomials& walls);

Polynomial ProductOf(const Polynomials& factors);

}  // namespace roadmap
