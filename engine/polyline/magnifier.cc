#include "engine/polyline/magnifier.h"

#include <algorithm>
#include <map>
#include <utility>

#include "engine/polyline/exact_signs.h"
#include "engine/polyline/least_move.h"

namespace roadmap::polyline {
namespace {

Ranges MiddlesOf(const Ranges& box) {
  Ranges middle;
  for (const Range& side : box) middle.emplace_back(side.Middle(), side.Middle());
  return middle;
}

/// Well above the rounding errors at the working precision.
Float Speck(const Ranges& box) { return Shifted(SizeOf(box), -WorkingPrecision::Bits() * 3 / 4); }

/// The distinct values of the atoms, and whether each must be zero. Nothing if there is a ≠, or an
/// equation that need not hold.
std::optional<std::map<Expressions::Node, bool>> AsCoordinates(const Formula& formula,
                                                               Clauses clauses) {
  std::map<Expressions::Node, bool> values;
  for (std::size_t i = 0, optional_until = 0; i < clauses.size(); ++i) {
    if (clauses[i].kind == Clause::Kind::kAny)
      optional_until = std::max(optional_until, i + clauses[i].size());
    if (!clauses[i].is_atom()) continue;
    const Atom& atom = formula.atoms[clauses[i].detail];
    const bool is_equation = atom.relation == Relation::kEqual;
    if (atom.relation == Relation::kNotEqual || (is_equation && i < optional_until) ||
        values.try_emplace(atom.value, is_equation).first->second != is_equation) {
      return std::nullopt;
    }
  }
  return values;
}

}  // namespace

Ranges RangesOf(const std::vector<Rational>& point) { return {point.begin(), point.end()}; }

Sides SidesOf(const Ranges& box) {
  constexpr double kLargest = std::numeric_limits<double>::max();
  Sides sides;
  for (const Range& side : box) {
    sides.emplace_back(std::min(side.low.ToDouble(ARF_RND_FLOOR), kLargest),
                       std::max(side.high.ToDouble(ARF_RND_CEIL), -kLargest));
  }
  return sides;
}

Ranges HullOf(const Ranges& a, const Ranges& b) {
  Ranges hull;
  for (std::size_t i = 0; i < a.size(); ++i) hull.push_back(Hull(a[i], b[i]));
  return hull;
}

Ranges Widened(Ranges box, const Float& margin) {
  for (Range& side : box) side = side + Range(-margin, margin);
  return box;
}

Float SizeOf(const Ranges& box) {
  Float size;
  for (const Range& side : box) size = std::max(size, Abs(side).high);
  return size.Sign() == 0 ? Float(1) : size;
}

Magnifier::Magnifier(const IndexedFormula& indexed)
    : indexed_(indexed),
      enclosures_(indexed.program()),
      evaluator_(indexed.formula().expressions, indexed.variables()) {}

Truth Magnifier::SiftOver(const Ranges& box) {
  const Truth truth = indexed_.SiftOver(SidesOf(box), enclosures_, left_);
  if (truth != Truth::kUnknown) return truth;
  evaluator_.SetBox(box);
  const auto truth_of = [&](std::uint32_t index) {
    const Atom& atom = formula().atoms[index];
    const Truth plain = TruthOf(atom.relation, evaluator_.Value(atom.value));
    if (plain != Truth::kUnknown) return plain;
    return TruthOf(atom.relation, evaluator_.CentredValue(atom.value));
  };
  return Sift(ClauseList(left_), truth_of, left_);
}

Truth Magnifier::SiftAt(const Ranges& box, const SignFinder& sign_of) {
  const Truth truth = SiftOver(box);
  if (truth != Truth::kUnknown) return truth;
  const auto truth_of = [&](std::uint32_t index) {
    const Atom& atom = formula().atoms[index];
    const std::optional<int> sign = sign_of(atom.value);
    return sign ? TruthOf(atom.relation, Interval(*sign)) : Truth::kUnknown;
  };
  return Sift(ClauseList(left_), truth_of, left_);
}

bool Magnifier::Contains(const std::vector<Rational>& point) {
  std::vector<Coordinate> stated;
  for (const Rational& x : point) stated.push_back({x});
  return SiftAt(RangesOf(point), [&](Expressions::Node node) {
           return ExactSign(formula().expressions, node, stated);
         }) == Truth::kTrue;
}

std::optional<std::vector<double>> Magnifier::Inward(const Ranges& box) {
  if (SiftOver(box) != Truth::kUnknown) return std::nullopt;
  std::vector<Plane> planes;
  for (const std::uint32_t index : AtomsIn(left_)) {
    const Atom& atom = formula().atoms[index];
    std::optional<Plane> plane = TangentPlane(0, evaluator_.Gradient(atom.value));
    if (!plane || atom.relation == Relation::kEqual || atom.relation == Relation::kNotEqual)
      return std::nullopt;
    plane->bound = 1;
    planes.push_back(std::move(*plane));
  }
  std::optional<std::vector<double>> direction = LeastMove(planes, box.size());
  if (!direction) return std::nullopt;
  const double length = std::sqrt(Dot(*direction, *direction));
  for (double& x : *direction) x /= length;
  return direction;
}

bool Magnifier::RisesTo(const Ranges& box, const Ranges& target) {
  if (SiftOver(target) != Truth::kTrue) return false;
  SiftOver(HullOf(box, target));
  return std::ranges::all_of(AtomsIn(left_), [&](std::uint32_t index) {
    const Atom& atom = formula().atoms[index];
    const Ranges& gradient = evaluator_.Gradient(atom.value);
    Range rise;
    for (std::size_t i = 0; i < box.size(); ++i) rise = rise + gradient[i] * (target[i] - box[i]);
    return rise.low.Sign() >= 0 &&
           (atom.relation == Relation::kGreater || atom.relation == Relation::kGreaterOrEqual);
  });
}

std::optional<std::vector<std::pair<std::size_t, Range>>> Magnifier::Contracted(
    const Ranges& box, const Ranges& around) {
  if (SiftOver(around) != Truth::kUnknown) return std::nullopt;
  const auto values = AsCoordinates(formula(), left_);
  if (!values || values->size() > box.size()) return std::nullopt;
  const std::size_t count = values->size();
  Matrix<Range> slopes;
  Matrix<Float> guess;
  for (const auto& [node, is_equation] : *values) {
    slopes.push_back(evaluator_.Gradient(node));
    if (!std::ranges::all_of(slopes.back(), &Range::IsBounded)) return std::nullopt;
    guess.emplace_back();
    for (const Range& slope : slopes.back()) guess.back().push_back(slope.Middle());
  }
  const std::optional<Pivots> pivots = ChoosePivots(guess, box.size(), count);
  if (!pivots) return std::nullopt;
  const auto inverse = Inverse(
      SquareAt(guess, {pivots->columns.begin(), pivots->columns.begin() + std::ssize(*values)}));
  if (!inverse) return std::nullopt;

  // An inequality may be asked to take any value that it has in the box, and a positive one.
  const Ranges middle = MiddlesOf(box);
  const Float speck = Speck(box);
  evaluator_.SetBox(middle);
  Ranges misses;
  for (const auto& [node, is_equation] : *values) {
    const Range value = evaluator_.Value(node);
    Range over_box = value;
    for (std::size_t k = 0; k < box.size(); ++k)
      over_box = over_box + slopes[misses.size()][k] * (box[k] - middle[k]);
    misses.push_back(is_equation ? -value : Hull(over_box, {speck, speck}) - value);
  }
  std::vector<std::pair<std::size_t, Range>> image;
  for (std::size_t i = 0; i < count; ++i) {
    const auto times_inverse = [&](const auto& entry) {
      Range sum;
      for (std::size_t j = 0; j < count; ++j)
        sum = sum + Range((*inverse)[i][j], (*inverse)[i][j]) * entry(j);
      return sum;
    };
    Range side =
        middle[pivots->columns[i]] + times_inverse([&](std::size_t j) { return misses[j]; });
    for (std::size_t c = 0; c < box.size(); ++c) {
      const std::size_t k = pivots->columns[c];
      const Range share =
          Range(c == i ? 1.0 : 0.0) - times_inverse([&](std::size_t j) { return slopes[j][k]; });
      side = side + share * ((c < count ? around[k] : box[k]) - middle[k]);
    }
    image.emplace_back(pivots->columns[i], std::move(side));
  }
  return image;
}

std::optional<Ranges> Magnifier::AnchorByCoordinates(const Ranges& box) {
  Ranges around = box;
  for (int round = 0; round < 5; ++round) {
    const auto image = Contracted(box, around);
    if (!image) break;
    bool is_inside = true;
    Ranges wider = around;
    for (const auto& [k, side] : *image) {
      if (!side.IsBounded()) return std::nullopt;
      is_inside = is_inside && around[k].low < side.low && side.high < around[k].high;
      const Float margin = Shifted(side.high - side.low, -1) + Speck(box);
      wider[k] = Hull(around[k], side + Range(-margin, margin));
    }
    if (is_inside) return around;
    around = std::move(wider);
  }
  return std::nullopt;
}

std::optional<Ranges> Magnifier::Anchor(const Ranges& box) {
  const Truth truth = SiftOver(box);
  if (truth != Truth::kUnknown) return truth == Truth::kTrue ? std::optional(box) : std::nullopt;
  if (const std::optional<std::vector<double>> inward = Inward(box)) {
    Float width = Speck(box);
    for (const Range& side : box) width = std::max(width, side.high - side.low);
    for (const double widths : {2, 8, 64, 4096}) {
      Ranges target;
      for (std::size_t i = 0; i < box.size(); ++i) {
        const Float x = box[i].Middle() + width * (widths * (*inward)[i]);
        target.emplace_back(x, x);
      }
      if (RisesTo(box, target)) return target;
    }
  }
  return AnchorByCoordinates(box);
}

}  // namespace roadmap::polyline
