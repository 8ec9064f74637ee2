#include "engine/charts/pieces.h"

#include <iterator>
#include <map>
#include <set>
#include <utility>

#include "engine/charts/rewriter.h"
#include "engine/formula/bounds.h"
#include "engine/formula/range_evaluator.h"
#include "engine/runtime/error.h"

namespace roadmap::charts {
namespace {

constexpr std::size_t kMostPieces = 48;

/// From the equations of each piece to its condition.
using Union = std::map<std::vector<Index>, Clause>;

std::vector<Index> Merged(const std::vector<Index>& a, const std::vector<Index>& b) {
  std::vector<Index> both;
  std::ranges::set_union(a, b, std::back_inserter(both));
  return both;
}

void AddTo(Union& pieces, const std::vector<Index>& equations, Clause condition) {
  Clause& known = pieces.try_emplace(equations, Always(false)).first->second;
  known = Joined(Clause::Kind::kAny, {std::move(known), std::move(condition)});
  if (pieces.size() <= kMostPieces) return;
  throw Error(ErrorKind::kUnsupported, "TOO_MANY_PIECES",
              "the equations under 'or', and their factors, combine in more than " +
                  std::to_string(kMostPieces) + " ways; ask about fewer at a time");
}

Union UnionOf(const Literals& literals, const Clause& clause) {
  bool has_equation = false;
  ForEachLiteral(clause, [&](std::size_t index) {
    has_equation = has_equation || literals[index].relation == Relation::kEqual;
  });
  if (!has_equation) return {{{}, clause}};
  if (clause.kind == Clause::Kind::kAtom) return {{{literals[clause.atom].surface}, Always(true)}};
  Union pieces;
  if (clause.kind == Clause::Kind::kAny) {
    for (const Clause& part : clause.parts) {
      for (auto& [equations, condition] : UnionOf(literals, part))
        AddTo(pieces, equations, std::move(condition));
    }
    return pieces;
  }
  pieces[{}] = Always(true);
  std::vector<Clause> common;
  for (const Clause& part : clause.parts) {
    Union own = UnionOf(literals, part);
    if (own.size() == 1 && own.begin()->first.empty()) {
      common.push_back(std::move(own.begin()->second));
      continue;
    }
    for (const auto& [equations, condition] : std::exchange(pieces, {})) {
      for (const auto& [more, also] : own)
        AddTo(pieces, Merged(equations, more), Joined(Clause::Kind::kAll, {condition, also}));
    }
  }
  const Clause shared = Joined(Clause::Kind::kAll, std::move(common));
  for (auto& [equations, condition] : pieces)
    condition = Joined(Clause::Kind::kAll, {std::move(condition), shared});
  return pieces;
}

/// The clause without the literals that the piece's equations decide exactly.
Clause Reduced(const Rewriter& rewriter, const Piece& piece, const Clause& clause) {
  if (clause.kind != Clause::Kind::kAtom) {
    std::vector<Clause> parts;
    for (const Clause& part : clause.parts) parts.push_back(Reduced(rewriter, piece, part));
    return Joined(clause.kind, std::move(parts));
  }
  const Literal& literal = rewriter.literals[clause.atom];
  const Surface& own = rewriter.surfaces[literal.surface];
  for (const Index index : piece.equations) {
    const Surface& zero = rewriter.surfaces[index];
    if (zero.family == own.family) {
      const int sign = literal.sign * (own.offset - zero.offset).Sign();
      // A meeting must still show where one piece only touches the closure of the other.
      if (sign == 0 && literal.relation == Relation::kGreater && piece.is_meeting()) return clause;
      return Always(Holds(literal.relation, sign));
    }
    if (!piece.is_meeting() && zero.radicand == literal.surface &&
        zero.radicand_sign == literal.sign && literal.relation == Relation::kGreaterOrEqual) {
      return Always(true);
    }
  }
  return clause;
}

/// Adds the piece, unless it is plainly empty.
void Keep(const Rewriter& rewriter, Piece piece, std::vector<Piece>& kept) {
  std::set<Index> families;
  for (const Index index : piece.equations) families.insert(rewriter.surfaces[index].family);
  piece.condition = Reduced(rewriter, piece, piece.condition);
  if (families.size() == piece.equations.size() && !IsAlways(piece.condition, false))
    kept.push_back(std::move(piece));
}

/// Those with an even root are left out, since their bounds would rest on its radicand's
/// inequality.
Sides BoundsByEquations(Formula formula, const Context& context) {
  const Expressions& e = formula.expressions;
  const auto is_even_root = [&](Expressions::Node node) {
    return e[node].operation == Expressions::Operation::kRoot && e[node].second % 2 == 0 &&
           e[e[node].first].operation != Expressions::Operation::kConstant;
  };
  std::erase_if(formula.root.parts, [&](const Clause& part) {
    return part.kind != Clause::Kind::kAtom ||
           formula.atoms[part.atom].relation != Relation::kEqual ||
           std::ranges::any_of(e.Needed({&formula.atoms[part.atom].value, 1}), is_even_root);
  });
  // If they have no solution, any box is true.
  return ProveBounds(formula, context).value_or(Sides(formula.variables()));
}

Clause Restated(const Formula& formula, const Clause& clause, bool is_required,
                Rewriter& rewriter) {
  if (clause.kind == Clause::Kind::kAtom)
    return rewriter.Restate(formula.atoms[clause.atom], is_required);
  is_required = is_required && clause.kind == Clause::Kind::kAll;
  std::vector<Clause> parts;
  for (const Clause& part : clause.parts)
    parts.push_back(Restated(formula, part, is_required, rewriter));
  return Joined(clause.kind, std::move(parts));
}

/// The clause without the inequalities that the evaluator's box decides although they may be zero
/// in it. They may touch the set, as z ≤ 1 and z > 1 do the unit sphere.
Clause Trimmed(const Rewriter& rewriter, const Clause& clause, RangeEvaluator& evaluator) {
  std::vector<Clause> parts;
  for (const Clause& part : clause.parts) parts.push_back(Trimmed(rewriter, part, evaluator));
  if (clause.kind != Clause::Kind::kAtom) return Joined(clause.kind, std::move(parts));
  const Literal& literal = rewriter.literals[clause.atom];
  const Range& surface = evaluator.Value(rewriter.surfaces[literal.surface].value);
  const Range value = literal.sign > 0 ? surface : -surface;
  // The box itself rests on the literals that an equation became.
  if (literal.is_of_equation) return clause;
  if (literal.relation == Relation::kGreaterOrEqual && value.low >= 0) return Always(true);
  return literal.relation == Relation::kGreater && value.high <= 0 ? Always(false) : clause;
}

/// A condition that holds all over the root and whose height has few maxima, for a piece that has
/// no other.
Clause Slope(const Pieces& pieces, Rewriter& rewriter) {
  using enum Expressions::Operation;
  Expressions& e = rewriter.expressions;
  const auto number = [&](double x) { return e.Constant(Float(x).ToRational()); };
  Expressions::Node sum = e.Constant(4 * std::ssize(pieces.root));
  for (std::size_t i = 0; i < pieces.variables(); ++i) {
    const double tilt = 0.4 + std::fmod(0.6180339887 * static_cast<double>(i + 1), 1.0);
    const double middle = pieces.wraps[i] ? tilt : pieces.root[i].Middle();
    Expressions::Node term = e.Binary(kSubtract, e.Variable(i), number(middle));
    if (pieces.wraps[i]) term = e.Unary(kSin, term);
    const double weight = pieces.wraps[i] ? tilt : tilt / pieces.scale[i];
    sum = e.Binary(kAdd, sum, e.Binary(kMultiply, number(weight), term));
  }
  return rewriter.Restate({sum, Relation::kGreater, 0}, false);
}

void NoteOpposites(Literals& literals) {
  std::set<std::pair<Index, int>> sides;
  for (const Literal& literal : literals) {
    if (literal.wall == kNone && literal.relation != Relation::kEqual)
      sides.emplace(literal.surface, literal.sign);
  }
  for (Literal& literal : literals)
    literal.has_opposite =
        literal.wall == kNone && sides.contains({literal.surface, -literal.sign});
}

}  // namespace

Sides RootOf(const Formula& formula, const Context& context) {
  Sides root = ProveBounds(formula, context).value_or(Sides(formula.variables()));
  const auto is_thin = [](Interval side) { return side.Width() <= side.Magnitude() * 0x1p-30; };
  double widest = 0;
  for (const Interval side : root) {
    if (side.IsBounded() && !is_thin(side)) widest = std::max(widest, side.Width());
  }
  for (std::size_t i = 0; i < root.size(); ++i) {
    Interval& side = root[i];
    if (formula.wraps[i]) {
      side = kCircle;
    } else if (side.IsBounded()) {
      const double margin =
          (is_thin(side) ? std::max(widest > 0 ? widest : 1, side.Magnitude() / 1024)
                         : side.Width()) /
          16;
      // Uneven margins keep the cuts away from round numbers, and from each other's diagonals.
      const double tilt = 0.013 * static_cast<double>(i);
      side = {side.low - (0.37 + tilt) * margin, side.high + (0.61 - tilt) * margin};
    }
  }
  return root;
}

Pieces::Pieces(const Formula& formula, Sides box, const Context& context)
    : wraps(formula.wraps),
      root(std::move(box)),
      equations_bounds(BoundsByEquations(formula, context)) {
  // Axes of like widths are measured alike, so that a round set has square boxes.
  constexpr double kLikeWidths = 32;
  const double widest = std::ranges::max(root, {}, &Interval::Width).Width();
  for (const Interval side : root) scale.push_back(std::min(widest, kLikeWidths * side.Width()));

  const WorkingPrecision precision(64);
  Rewriter rewriter(formula.expressions);
  whole = Restated(formula, formula.root, true, rewriter);
  RangeEvaluator evaluator(rewriter.expressions, variables());
  std::vector<Range> ranges;
  for (const Interval side : equations_bounds) ranges.emplace_back(side.low, side.high);
  evaluator.SetBox(std::move(ranges));
  whole = Trimmed(rewriter, whole, evaluator);
  for (auto& [equations, condition] : UnionOf(rewriter.literals, whole))
    Keep(rewriter, {equations, std::move(condition)}, all);
  count = all.size();
  for (Index second = 0; second < count; ++second) {
    context.Checkpoint();
    for (Index first = 0; first < second; ++first) {
      Keep(rewriter,
           {Merged(all[first].equations, all[second].equations),
            Joined(Clause::Kind::kAll, {all[first].condition, all[second].condition}), first,
            second},
           all);
    }
  }
  const Clause slope = Slope(*this, rewriter);
  for (Piece& piece : all) {
    if (IsAlways(piece.condition, true)) piece.condition = slope;
  }

  expressions = std::move(rewriter.expressions);
  for (const Surface& surface : rewriter.surfaces) surfaces.push_back(surface.value);
  literals = std::move(rewriter.literals);
  NoteOpposites(literals);
  walls = std::move(rewriter.walls);
  program = std::make_unique<const IntervalProgram>(expressions, variables(), surfaces);
}

Point Pieces::Beside(Point point, const Point& aim) const {
  for (std::size_t i = 0; i < point.size(); ++i) {
    if (wraps[i]) point[i] += kTurn * std::round((aim[i] - point[i]) / kTurn);
  }
  return point;
}

std::vector<std::size_t> Pieces::LinesOf(const Clause& clause) const {
  std::set<std::size_t> lines;
  ForEachLiteral(clause, [&](std::size_t index) { lines.insert(literals[index].line); });
  for (const Literal& literal : literals) {
    if (literal.relation == Relation::kEqual) lines.insert(literal.line);
  }
  lines.erase(0);
  return {lines.begin(), lines.end()};
}

}  // namespace roadmap::charts
