#include "engine/method/path_figures.h"

#include <algorithm>

#include "engine/arithmetic/decimal.h"
#include "engine/certify/evaluation.h"
#include "engine/formula/ball_values.h"
#include "engine/points/point_text.h"

namespace roadmap {
namespace {

constexpr slong kDigits = 6;

/// Enough to subtract nearby points, and to evaluate beside a wall.
slong BitsToCompare(const std::vector<Coordinates>& points) {
  std::size_t longest = 0;
  for (const Coordinates& point : points) {
    for (const std::string& text : point) longest = std::max(longest, text.size());
  }
  return 8 * static_cast<slong>(longest) + 32;
}

std::vector<Box> BoxesOf(const std::vector<Coordinates>& points) {
  std::vector<Box> boxes(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (const std::string& text : points[i]) {
      boxes[i].push_back(Computed<Ball>(arb_set_str, text.c_str(), WorkingPrecision::Bits()));
    }
  }
  return boxes;
}

std::vector<Float> LengthsSoFar(const std::vector<Box>& boxes) {
  std::vector<Float> lengths(boxes.size());
  for (std::size_t i = 1; i < boxes.size(); ++i) {
    lengths[i] = lengths[i - 1] + Distance(boxes[i - 1], boxes[i], boxes[i].size()).Middle();
  }
  return lengths;
}

Float MarginOf(const Clause& clause, const Formula& formula, const Box& atoms) {
  if (clause.kind == Clause::Kind::kAtom) {
    const Relation relation = formula.atoms[clause.atom].relation;
    const Ball& value = atoms[clause.atom];
    if (relation == Relation::kEqual || value.MayBeZero()) return {};
    return (relation == Relation::kNotEqual ? Abs(value) : value).Middle();
  }
  std::vector<Float> margins;
  for (const Clause& part : clause.parts) margins.push_back(MarginOf(part, formula, atoms));
  return clause.kind == Clause::Kind::kAll ? std::ranges::min(margins, std::less())
                                           : std::ranges::max(margins, std::less());
}

}  // namespace

std::vector<double> FractionsOfLength(const std::vector<Coordinates>& points) {
  const WorkingPrecision precision(BitsToCompare(points));
  const std::vector<Float> lengths = LengthsSoFar(BoxesOf(points));
  std::vector<double> fractions;
  for (const Float& length : lengths) {
    fractions.push_back(length > 0.0 ? (length / lengths.back()).ToDouble() : 0);
  }
  return fractions;
}

std::string LengthText(const std::vector<Coordinates>& points) {
  const WorkingPrecision precision(BitsToCompare(points));
  return RoundToDecimal(LengthsSoFar(BoxesOf(points)).back().ToRational(), kDigits).text;
}

std::vector<PathAnswer::Clearance> Clearances(const std::vector<Condition>& conditions,
                                              const Axes& axes,
                                              const std::vector<Coordinates>& points) {
  const WorkingPrecision precision(BitsToCompare(points));
  std::vector<Box> boxes = BoxesOf(points);
  for (Box& box : boxes) box = InVariables(box, axes);
  std::vector<PathAnswer::Clearance> clearances;
  for (const Condition& condition : conditions) {
    if (condition.relation == Relation::kEqual) continue;
    const MonomialProgram program =
        MonomialProgram::Unscaled({condition.value.Primitive()}, boxes.front().size());
    const auto size_at = [&](const Box& box) {
      return Evaluate(program, box, false).values[0].AbsLower();
    };
    const auto nearest = std::ranges::min_element(boxes, std::less(), size_at);
    // Exactly, unless there are cosines.
    const Rational value = nearest->size() == axes.size()
                               ? condition.value(RationalsOf(points[nearest - boxes.begin()]))
                               : condition.value(*nearest).Middle().ToRational();
    // Only rounding can put a point of a closed boundary outside it.
    const Rational least = condition.Allows(-1) ? Abs(value) : std::max(value, Rational(0));
    clearances.push_back({condition.line, RoundToDecimal(least, kDigits).text});
  }
  return clearances;
}

std::vector<PathAnswer::Clearance> Clearances(const Formula& formula,
                                              const std::vector<Coordinates>& points) {
  const WorkingPrecision precision(BitsToCompare(points));
  std::vector<Expressions::Node> nodes;
  for (const Atom& atom : formula.atoms) nodes.push_back(atom.value);
  const std::vector<Clause>& parts = formula.root.parts;
  std::vector<std::optional<Float>> least(parts.size());
  for (const Box& box : BoxesOf(points)) {
    const Box atoms = EncloseValues(formula.expressions, nodes, box);
    for (std::size_t i = 0; i < parts.size(); ++i) {
      const Float margin = std::max(MarginOf(parts[i], formula, atoms), Float());
      if (!least[i] || margin < *least[i]) least[i] = margin;
    }
  }
  std::vector<PathAnswer::Clearance> clearances;
  for (std::size_t i = 0; i < parts.size() && least[i]; ++i) {
    const Clause* first = &parts[i];
    while (!first->parts.empty()) first = &first->parts.front();
    const Atom& atom = formula.atoms[first->atom];
    if (first != &parts[i] || atom.relation != Relation::kEqual)
      clearances.push_back({atom.line, RoundToDecimal(least[i]->ToRational(), kDigits).text});
  }
  return clearances;
}

}  // namespace roadmap
