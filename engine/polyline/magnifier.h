// What a set looks like in a very small box, at its boundary too, in Arb at the working precision.
//
// An *anchor* of a box is a point of the set to which every point of the set in the box is joined.
// So a box with an anchor meets one component at most. Either of two arguments gives one:
//
// - Every atom that is undecided near the box grows on each segment from the box to the anchor. A
//   formula has no "not", so what holds at the start of such a segment holds all along it.
// - The undecided atoms can serve as coordinates, by Krawczyk's test with the remaining variables
//   as parameters. In those, keep the equations at zero and raise the inequalities.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "engine/formula/range_evaluator.h"
#include "engine/polyline/indexed_formula.h"

namespace roadmap::polyline {

using Ranges = std::vector<Range>;

Ranges RangesOf(const std::vector<Rational>& point);
Sides SidesOf(const Ranges& box);
Ranges HullOf(const Ranges& a, const Ranges& b);
Ranges Widened(Ranges box, const Float& margin);
/// The largest absolute value of a coordinate, or 1 if that is 0.
Float SizeOf(const Ranges& box);

/// For one thread.
class Magnifier {
 public:
  using SignFinder = std::function<std::optional<int>(Expressions::Node)>;

  /// The formula must outlive this.
  explicit Magnifier(const IndexedFormula& indexed);

  const IndexedFormula& indexed() const { return indexed_; }
  const Formula& formula() const { return indexed_.formula(); }
  Enclosures& enclosures() { return enclosures_; }
  RangeEvaluator& evaluator() { return evaluator_; }
  /// What the last sifting left.
  const ClauseList& left() const { return left_; }

  /// It sets the evaluator's box, unless doubles decide. @pre The box is bounded.
  Truth SiftOver(const Ranges& box);
  /// At a point in the box, of which `sign_of` gives the signs that enclosures leave open.
  Truth SiftAt(const Ranges& box, const SignFinder& sign_of);
  bool Contains(const std::vector<Rational>& point);

  /// A unit vector along which the undecided atoms seem to grow. Nothing if one is = or ≠.
  std::optional<std::vector<double>> Inward(const Ranges& box);
  /// Whether `target` is in the set, and an anchor of the box by the first argument.
  bool RisesTo(const Ranges& box, const Ranges& target);
  /// A box, not much larger or further than the width of this one, that holds an anchor.
  std::optional<Ranges> Anchor(const Ranges& box);

 private:
  /// Where Krawczyk's operator takes `around`, in the variables that it solves for.
  std::optional<std::vector<std::pair<std::size_t, Range>>> Contracted(const Ranges& box,
                                                                       const Ranges& around);
  std::optional<Ranges> AnchorByCoordinates(const Ranges& box);

  const IndexedFormula& indexed_;
  Enclosures enclosures_;
  RangeEvaluator evaluator_;
  ClauseList left_;
};

}  // namespace roadmap::polyline
