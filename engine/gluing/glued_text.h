// Points of a glued set as text that is proved to land on their own component (proved_text.h).
//
// No other component may come within twice the text's error. As a rule, equations and the signs of
// walls keep every cell of another component out of that box. Where they do not, a *clearing* is
// found: a ball, about a short point, that the other components' nearest points lie outside. One
// clearing serves all the points of a path that it holds.
#pragma once

#include <optional>
#include <vector>

#include "engine/gluing/glued_set.h"
#include "engine/points/point_text.h"

namespace roadmap {

/// For one component, and one thread. The set and the setting must outlive it.
class GluedText {
 public:
  GluedText(const GluedSet& set, std::size_t component, const SolverSetting& setting)
      : set_(set), component_(component), setting_(setting) {}

  /// @pre The point is in the component, and in the node, if one is given, or a rounding error
  /// away.
  Coordinates Of(const RefinablePoint& point, std::optional<std::size_t> node,
                 const Rounding& rounding = {});

 private:
  struct Clearing {
    std::vector<Rational> centre;
    Float radius;
  };

  bool MissesSolidWalls(const Box& box) const;
  /// Whether a cell of the stratum that is in another component may meet the box.
  bool MayIntrude(const Stratum& stratum, const Box& box) const;
  bool IsAlone(std::optional<std::size_t> own, const Box& rounded, const Float& reach) const;
  bool IsInClearing(const Box& rounded, const Float& reach);
  /// 0 if the centre is not generic.
  Float RadiusOfClearing(const std::vector<Rational>& centre) const;

  const GluedSet& set_;
  std::size_t component_;
  const SolverSetting& setting_;
  std::vector<Clearing> clearings_;
};

/// A point of each component, where its dimension is highest.
std::vector<Coordinates> SampleTexts(const GluedSet& set, const SolverSetting& setting);

/// A site's text and component, and where it lies. @throws Error of kind kBadInput if it is not on
/// the set, or is as near to two components.
std::pair<PlacedPart, NodePoint> PlaceOnGluedSet(const GluedSet& set, const Site& site,
                                                 const SolverSetting& setting);

}  // namespace roadmap
