// Points of a formula's set, and their text.
//
//     const IndexedFormula indexed(formula, context);
//     const FormulaPoint point = PlaceOnFormula(indexed, axes, site, context);
//     point.text;         // What is printed.
//     point.enclosure;    // What a method labels.
//
// Where the set has an inside, the printed decimals are themselves a point of it. On an equation
// they are as a rule not, and have so many digits that the nearest point is on the same component.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/points/site.h"
#include "engine/polyline/magnifier.h"

namespace roadmap::polyline {

struct FormulaPoint {
  Coordinates text;
  std::vector<Rational> printed;  ///< What the text means.
  /// The rest are of one point of the set, which is joined to the point that was meant.
  Ranges enclosure;
  std::optional<std::vector<Rational>> rational = {};
  slong bits = 0;  ///< The precision at which the enclosure was computed.
  Ball moved = {};

  bool is_printed_exactly() const { return rational == printed; }
  PlacedPart AsPart() const { return {text, moved}; }
};

/// The site itself if it is in the set, which is decided exactly; else the set's nearest point.
/// Distances are in the formula's coordinates, so in radians for angles.
/// @throws Error of kind kBadInput as `PlaceIn` does, and `PointNotResolved` where the set is too
/// singular to tell.
FormulaPoint PlaceOnFormula(const IndexedFormula& indexed, const Axes& axes, const Site& site,
                            const Context& context);

/// The text of a point that is known. @pre It is in the set.
FormulaPoint PrintPoint(Magnifier& magnifier, const std::vector<Rational>& point);
/// @pre The ranges hold a point of the set, and are right to 80 bits or more.
FormulaPoint PrintPoint(Magnifier& magnifier, const Ranges& point);

/// The same point with whole turns added to the angles that wrap, so that it comes nearest to
/// `near`.
FormulaPoint TurnedTowards(Magnifier& magnifier, const FormulaPoint& point,
                           const std::vector<double>& near);

/// With all its digits. Nothing if they never end.
std::optional<std::string> DecimalText(const Rational& x);

}  // namespace roadmap::polyline
