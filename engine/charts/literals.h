// Clauses over the signs of functions, and their logic.
//
// A *surface* is a function up to a constant factor, and a *literal* says something of its sign:
// `x < 1` and `2*x >= 2` are two literals of one surface. Here the atoms of a `Clause` are
// literals.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "engine/charts/sides.h"
#include "engine/formula/formula.h"

namespace roadmap::charts {

/// sign·surface `relation` 0, where the relation is =, > or ≥.
struct Literal {
  Index surface;
  int sign;
  Relation relation;
  std::size_t line;
  /// A *wall* is a surface that the whole set avoids. It stands as `any(g > 0, -g > 0)`, and these
  /// two literals have its number.
  Index wall = kNone;
  bool is_of_equation = false;  ///< It comes from restating one.
  /// Another literal that is no wall's has its surface and the other sign.
  bool has_opposite = false;
};

using Literals = std::vector<Literal>;

/// The walls that are taken to be positive, and to be negative, one bit for each.
struct Cases {
  static constexpr std::size_t kMostWalls = 64;

  std::uint64_t above = 0;
  std::uint64_t below = 0;

  Cases With(Index wall, int sign) const {
    const std::uint64_t bit = std::uint64_t{1} << wall;
    return sign > 0 ? Cases{above | bit, below} : Cases{above, below | bit};
  }
  bool Excludes(Index wall, int sign) const {
    return wall != kNone && ((sign > 0 ? below : above) >> wall & 1) != 0;
  }
};

inline Clause Always(bool truth) { return {truth ? Clause::Kind::kAll : Clause::Kind::kAny}; }
inline bool IsAlways(const Clause& clause, bool truth) {
  return clause.kind == Always(truth).kind && clause.parts.empty();
}

/// All or any of the parts, flattened and without constants.
Clause Joined(Clause::Kind kind, std::vector<Clause> parts);

template <class Visit>
void ForEachLiteral(const Clause& clause, const Visit& visit) {
  if (clause.kind == Clause::Kind::kAtom) visit(clause.atom);
  for (const Clause& part : clause.parts) ForEachLiteral(part, visit);
}

/// The sign of a surface, if it is known.
using Signs = std::function<std::optional<int>(Index surface)>;

/// Nothing if the known signs leave it open.
std::optional<bool> TruthOf(const Literals& literals, const Clause& clause, const Signs& signs);

/// As `TruthOf`, but it tries all signs of a few surfaces that have opposite literals. So it sees
/// that `x <= 1 or x >= 1` holds, and that `x < 1 and x > 1` fails.
std::optional<bool> TruthByCases(const Literals& literals, const Clause& clause,
                                 const Signs& signs);

/// A *branch* is the list of literals that is left when one part of each "any" is chosen. Nothing
/// if there are more than `most`.
std::optional<std::vector<std::vector<Index>>> BranchesOf(const Clause& clause, std::size_t most);

}  // namespace roadmap::charts
