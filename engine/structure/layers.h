// A set as layers over its base, one for each variable that was peeled off (reduction/peeling.h).
//
// A point of the set is a point of the base and, for each layer, a *height*: where the variable
// lies between its bounds, from 0 to 1, or its distance from its only bound. Moving the base point
// and the heights at once moves the point within the set.
#pragma once

#include <memory>
#include <vector>

#include "engine/method/method.h"
#include "engine/reduction/peeling.h"

namespace roadmap::structure {

/// Points here have a coordinate for each variable of the table; those of the set come first.
using Place = std::vector<Rational>;

struct Layers {
  cylinders::Table table;
  std::vector<reduction::Peel> peels = {};  ///< None is monotone.
  std::vector<reduction::ClaimPart> base = {};

  bool HasPowers() const;
  /// With the coordinates that stand for powers and linear forms.
  Place Extended(Place point) const;
  /// How far each coordinate of such a point can be off, if the set's own are within the radius.
  Place ErrorsAt(const Place& point, const Rational& radius) const;
  std::vector<Rational> HeightsOf(const Place& point) const;
  /// Heights inside their ranges.
  std::vector<Rational> MiddleHeights() const;
  /// That share of the way from the first heights to the second, kept off strict bounds.
  std::vector<Rational> Between(const std::vector<Rational>& from, const std::vector<Rational>& to,
                                const Rational& share) const;
  /// Sets the peeled coordinates. Roots are taken to the working precision.
  /// @throws UnluckyDraw if the base point is so far off the base that a slope vanishes.
  Place Lifted(Place point, const std::vector<Rational>& heights) const;
};

void WriteLayers(const Layers& layers, WordWriter& out);
Layers ReadLayers(WordReader& in, std::size_t axes);

}  // namespace roadmap::structure
