// What the kinds of structure share: sites placed on a formula, and straight paths between them.
#pragma once

#include <optional>
#include <vector>

#include "engine/deciding/rounding.h"
#include "engine/method/method.h"

namespace roadmap::structure {

/// A site as it came to lie in the set.
struct Spot {
  deciding::Nearby point;  ///< Its radius is zero just if it is known as a rational point.
  PlacedPart part;
};

/// Exactly on a polyhedron, and otherwise as cells do.
/// @throws Error of kind kBadInput as `PlaceIn` does, and UnluckyDraw where the set is too singular
/// for that, so that another method takes the site.
Spot SpotOf(const Factor& factor, const Site& site, const Context& context);

/// The sample's own spot, if the site is its text given back.
std::optional<Spot> AsSample(const Site& site, const Census& census);

/// What `Verify` says of a structure.
inline constexpr const char* kDecidedAgain =
    "a set's structure by other code than found it: the same exact arithmetic decided it again";

/// For a site on an empty set.
Error NoPointToLieOn(const Site& site);
/// For a site that is known to miss the set: it is exact, or `moved` from the nearest point is past
/// its snap, or that point is on the edge of a strict inequality.
Error MissesTheSet(const Formula& formula, const Site& site, const Ball& moved);

Rational SquaredDistance(const std::vector<Rational>& a, const std::vector<Rational>& b);
Ball DistanceOf(const std::vector<Rational>& a, const std::vector<Rational>& b);

/// Through points of the set, of which the first and the last are the ends. They are rounded by
/// less than a thousandth of the step. `is_straight` says that the segments lie in the set.
FactorPath PathThrough(const Formula& formula, const Spot& from, const Spot& to,
                       const std::vector<deciding::Nearby>& points, const Rational& step,
                       bool is_straight, const Context& context);
/// @pre The segment lies in the set.
FactorPath StraightPath(const Formula& formula, const Spot& from, const Spot& to,
                        const std::optional<Rational>& step, const Context& context);
FactorPath NoPath(const Formula& formula, const Spot& from, const Spot& to);

/// The part of a solved factor that does not depend on the kind of its structure.
class SolvedByStructure : public SolvedFactor {
 public:
  Method method() const final { return Method::kStructure; }
  const Census& census() const final { return census_; }
  Drawing Draw(std::span<const Site> sites, const SolverSetting& setting) const final;

 protected:
  explicit SolvedByStructure(const Factor& factor) : factor_(factor) { census_.is_proved = true; }

  const Formula& formula() const { return *factor_.formula(); }
  /// For components that are points, intervals or convex.
  void SetContractible(std::vector<Coordinates> samples);
  void SaveSamples(WordWriter& out) const;

  const Factor& factor_;
  Census census_;
};

/// Reads what `SaveSamples` wrote.
std::vector<Coordinates> ReadSamples(WordReader& in, const Factor& factor);

}  // namespace roadmap::structure
