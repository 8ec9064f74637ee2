// From a formula to a claim, and back.
#pragma once

#include <optional>
#include <vector>

#include "engine/cylinders/claim.h"
#include "engine/formula/formula.h"
#include "engine/geometry/axes.h"

namespace roadmap::reduction {

using cylinders::Budget;
using cylinders::Claim;
using cylinders::Connected;
using cylinders::Factored;
using cylinders::Id;
using cylinders::Ids;
using cylinders::Poly;
using cylinders::Table;

struct Translation {
  /// It has room for twice the variables: x_(n + i) may come to stand for a power of x_i.
  Table table;
  Claim claim = {};
  /// Those of the axes, then the named ones, and then the hidden ones that the claim needs
  /// (lowering/lifting.h).
  Indices variables = {};
  /// The linear equation of each variable that `WithNamedBases` has added.
  std::vector<Claim> names = {};
};

/// Nothing if the formula is not algebraic, or has too many cases. @throws OutOfWork.
std::optional<Translation> Translate(const Formula& formula, const Axes& axes, Budget& budget);

/// These two rename variables[i] as x_i. @pre The claim reads no others.
Formula FormulaOf(const Claim& claim, const Indices& variables, const Table& table);
/// Nothing if the claim has an "or".
std::optional<std::vector<Condition>> ConditionsOf(const Claim& claim, const Indices& variables,
                                                   const Table& table);

/// The parts of a claim that share no variable.
struct ClaimPart {
  Indices variables;
  Claim claim;
};
std::vector<ClaimPart> IndependentParts(const Claim& claim, const Indices& variables,
                                        const Table& table);

}  // namespace roadmap::reduction
