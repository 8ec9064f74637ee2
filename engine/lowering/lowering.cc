#include "engine/lowering/lowering.h"

#include <algorithm>
#include <utility>

#include "engine/geometry/faces.h"
#include "engine/lowering/elimination.h"
#include "engine/sampling/sampling.h"

namespace roadmap {
namespace {

/// The work grows with the square of the pieces.
constexpr std::size_t kMostPieces = 64;
constexpr std::size_t kMostLoweredAtoms = 500;

}  // namespace

Lowered Lower(const Formula& formula, const Axes& axes, const Context& context) {
  if (formula.atoms.size() > kMostLoweredAtoms) throw TooManyPieces();
  const Lifting lifting = Lift(formula.expressions, formula.atoms, axes, context);
  const Eliminated eliminated = EliminateHidden(formula, lifting, context);
  const std::optional<std::vector<Conjunction>> members =
      AsUnion(eliminated.formula, kMostPieces, context);
  if (!members) throw TooManyPieces();
  Lowered lowered{axes};
  Indices variables = IndicesBelow(lifting.declared);
  for (const std::size_t hidden : eliminated.kept) {
    lowered.axes.push_back({"", variables.size(), false});
    variables.push_back(hidden);
    lowered.hides_functions |= !lifting.hidden[hidden - lifting.declared].value;
  }
  for (const Conjunction& member : *members) {
    for (Condition& condition : lowered.pieces.emplace_back(member.Conditions()))
      condition.value = condition.value.InVariables(variables);
  }
  return lowered;
}

Region RegionOf(Piece piece, const Axes& axes) {
  return Region({IndicesBelow(VariableCount(axes)), std::move(piece), AnglesOf(axes)});
}

bool IsEmpty(const Piece& piece, const Axes& axes, const SolverSetting& setting) {
  const Conjunction merged(piece);
  return merged.IsVoid() || !HasPoint(merged.Conditions(), axes, setting);
}

Piece WithoutIdleBounds(Piece piece, const Axes& axes, const SolverSetting& setting) {
  const auto is_dependent = [&] {
    return std::ranges::count(piece, Relation::kGreaterOrEqual, &Condition::relation) > 0 &&
           FindDependence(RegionOf(piece, axes), setting);
  };
  if (!is_dependent()) return piece;
  for (std::size_t i = piece.size(); i-- > 0;) {
    if (piece[i].relation != Relation::kGreaterOrEqual) continue;
    Piece outside = piece;
    outside[i] = {-piece[i].value, Relation::kGreater, piece[i].line};
    if (!IsEmpty(outside, axes, setting)) continue;
    piece.erase(piece.begin() + static_cast<std::ptrdiff_t>(i));
    if (!is_dependent()) break;
  }
  return piece;
}

}  // namespace roadmap
