#include "engine/cells/leaving.h"

#include <numbers>

#include "engine/cells/bridges.h"
#include "engine/cells/survey.h"
#include "engine/subdivision/rising.h"

namespace roadmap::cells {
namespace {

Height HeightOver(const Tree& tree, Sieve& sieve, const std::vector<Interval>& box,
                  std::vector<Token>& left) {
  const Cell cell = Cell::Of(box);
  sieve.SetBox(cell.sides);
  return sieve.Sift(cell, tree.ClausesAround(box), Keep::kMembership, left);
}

/// A double within rounding of x that lies on the same side of every face.
std::optional<double> StandIn(const Terrain& terrain, std::size_t axis, const Rational& x) {
  const Interval around = Interval::Around(x);
  if (!around.IsBounded()) return std::nullopt;
  for (const double end : {around.low, around.high}) {
    const Terrain::Face* face = terrain.FaceAt(axis, end);
    if (!face) continue;
    if (face->is_exact && face->position == x) return end;
    if (!face->is_exact && Abs(face->position - x) <= Abs(x) * Power(Rational(2), -190)) {
      return std::nullopt;
    }
    const double beside = std::nextafter(end, x > face->position ? kInfinity : -kInfinity);
    return terrain.FaceAt(axis, beside) ? std::nullopt : std::optional(beside);
  }
  return around.low;
}

class Departure {
 public:
  Departure(const Tree& tree, Sieve& sieve, const std::vector<Rational>& from, Point start)
      : tree_(tree),
        terrain_(*tree.terrain),
        sieve_(sieve),
        start_(std::move(start)),
        arb_(terrain_.expressions(), from.size()) {
    arb_.SetBox(AsRanges(from));
    exact_.modulus = IntegerPolynomial(std::vector<Integer>{0, 1});
    for (const Rational& x : from) exact_.coordinates.push_back({Element(x), std::nullopt});
  }

  /// Of several branches that hold at the start, it keeps the one with this number, cyclically.
  std::optional<Point> Find(std::size_t choice) {
    choice_ = choice;
    RisingTest rising(sieve_);
    if (!rising.Find(LiteralsToKeep(start_), {}, {})) return std::nullopt;
    double size = 0;
    double scale = 1;
    for (std::size_t i = 0; i < start_.size(); ++i) {
      size = std::max(size, std::fabs(rising.direction()[i]));
      scale = std::max(scale, std::fabs(start_[i]));
    }
    for (int halvings = 8; halvings < 48 && size > 0; halvings += 2) {
      Point end = start_;
      for (std::size_t i = 0; i < end.size(); ++i) {
        end[i] += std::ldexp(scale, -halvings) * rising.direction()[i] / size;
      }
      const std::vector<Literal> literals = LiteralsToKeep(end);
      if (std::ranges::all_of(literals, [&](Literal l) { return IsKept(l, end); }) &&
          HeightOver(tree_, sieve_, {end.begin(), end.end()}, left_).is_inside()) {
        return end;
      }
    }
    return std::nullopt;
  }

 private:
  /// Those that may hold at the start, and may fail on the way. It sets the sieve's box.
  std::vector<Literal> LiteralsToKeep(const Point& end) {
    std::vector<Interval> box;
    for (std::size_t i = 0; i < end.size(); ++i) box.push_back(Hull(Interval(start_[i]), end[i]));
    HeightOver(tree_, sieve_, box, left_);
    std::vector<Literal> literals;
    AllClauses(left_, [&](Tokens clause) {
      AppendNeeded(clause, literals);
      return true;
    });
    return literals;
  }

  /// Appends literals such that the clause holds wherever those do that hold at the start. Returns
  /// whether it is proved to hold there, or to fail.
  std::optional<bool> AppendNeeded(Tokens clause, std::vector<Literal>& literals) {
    if (clause[0].is_atom()) {
      const std::optional<bool> holds = HoldsAtStart(terrain_.LiteralOf(clause[0]));
      if (holds != false) literals.push_back(terrain_.LiteralOf(clause[0]));
      return holds;
    }
    const bool is_any = clause[0].is_any();
    std::vector<std::vector<Literal>> sure;
    std::vector<Literal> possible;
    bool fails = false;
    bool is_open = false;
    AllClauses(clause.subspan(1), [&](Tokens part) {
      std::vector<Literal> own;
      const std::optional<bool> holds = AppendNeeded(part, own);
      possible.insert(possible.end(), own.begin(), own.end());
      if (holds == true) sure.push_back(std::move(own));
      fails = fails || holds == false;
      is_open = is_open || !holds.has_value();
      return true;
    });
    if (is_any ? sure.empty() && !is_open : fails) return false;
    if (is_any && !sure.empty()) {
      possible = sure[choice_ % sure.size()];
      is_open = false;
    }
    literals.insert(literals.end(), possible.begin(), possible.end());
    return is_open ? std::nullopt : std::optional(true);
  }

  std::optional<bool> HoldsAtStart(Literal literal) {
    const Surface& surface = terrain_.SurfaceOf(literal);
    if (surface.axis >= 0) return FaceHolds(literal, start_);
    const int sign = arb_.Value(surface.value).Sign().value_or(0);
    if (sign != 0) return (sign > 0) == literal.is_above();
    const Germ germ(terrain_.expressions(), {&surface.value, 1}, IndicesBelow(start_.size()));
    if (!arb_.Value(surface.value).IsZero() && !GradientsAtCommonZero(germ, exact_)) {
      return std::nullopt;
    }
    return !literal.is_strict();
  }

  bool FaceHolds(Literal literal, const Point& point) const {
    const Surface& face = terrain_.SurfaceOf(literal);
    return TruthOn({point[face.axis], point[face.axis]}, literal, face.place) >= Truth::kHolds;
  }

  bool IsKept(Literal literal, const Point& end) {
    if (terrain_.SurfaceOf(literal).axis >= 0) return FaceHolds(literal, end);
    std::vector<Interval> gradient;
    sieve_.AppendGradient(literal, gradient);
    Interval slope;
    for (std::size_t i = 0; i < end.size(); ++i) {
      slope = slope +
              gradient[i] * (Side{end[i], end[i]}.Widened() - Side{start_[i], start_[i]}.Widened());
    }
    return slope.low > 0;
  }

  const Tree& tree_;
  const Terrain& terrain_;
  Sieve& sieve_;
  Point start_;
  RangeEvaluator arb_;
  ExactPoint exact_;
  std::size_t choice_ = 0;
  std::vector<Token> left_;
};

}  // namespace

std::optional<Point> AtContact(const Tree& tree, const std::vector<Range>& point) {
  const std::vector<Index> leaves = tree.LeavesMeeting(InRoot(tree, point)[0]);
  const auto is_contact = [&](Index leaf) { return tree[leaf].kind == Kind::kContact; };
  if (leaves.empty() || !std::ranges::all_of(leaves, is_contact)) return std::nullopt;
  Point inner = MiddleOf(tree.CellOf(leaves[0]));
  for (std::size_t i = 0; i < inner.size(); ++i) {
    if (!tree.terrain->wraps(i)) continue;
    inner[i] += 2 * std::numbers::pi * TurnsBeyond(tree.root.sides[i], point[i].low.ToDouble());
  }
  return inner;
}

std::vector<Interval> InDoubles(const std::vector<Range>& point) {
  std::vector<Interval> box;
  for (const Range& x : point) {
    box.emplace_back(x.low.ToDouble(ARF_RND_FLOOR), x.high.ToDouble(ARF_RND_CEIL));
  }
  return box;
}

std::vector<std::vector<Interval>> InRoot(const Tree& tree, const std::vector<Range>& point) {
  std::vector<std::vector<Interval>> boxes = {Cell::Of(InDoubles(point)).Widened()};
  for (std::size_t i = 0; i < point.size(); ++i) {
    if (!tree.terrain->wraps(i)) continue;
    const Side& root = tree.root.sides[i];
    const Interval angle = boxes[0][i];
    const Interval reduced = angle.Magnitude() < 0x1p40
                                 ? angle - 2 * TurnsBeyond(root, angle.low) * Interval::Pi()
                                 : Interval::Whole();
    for (std::vector<Interval>& box : boxes) box[i] = reduced;
    if (root.low < reduced.low && reduced.high < root.high) continue;
    for (std::size_t k = boxes.size(); k-- > 0;) {
      for (const double turns : {-2, 2}) {
        boxes.push_back(boxes[k]);
        boxes.back()[i] = reduced + turns * Interval::Pi();
      }
    }
  }
  return boxes;
}

bool Excludes(const Terrain& terrain, const Cell& cell, RangeEvaluator& at_point) {
  for (std::size_t i = 0; i < cell.sides.size(); ++i) {
    const auto end = [&](double place) {
      const Terrain::Face* face = terrain.FaceAt(i, place);
      if (!face) return Range(place);
      const Range position(face->position);
      return face->is_exact ? position : position + position * Range(-0x1p-190, 0x1p-190);
    };
    const Range& x = at_point.box()[i];
    if (!terrain.wraps(i) &&
        (x.high < end(cell.sides[i].low).low || x.low > end(cell.sides[i].high).high)) {
      return true;
    }
  }
  return std::ranges::any_of(cell.literals, [&](Literal literal) {
    return at_point.Value(terrain.SurfaceOf(literal).value).Sign() == (literal.is_above() ? -1 : 1);
  });
}

std::vector<Range> AsRanges(const std::vector<Rational>& point) {
  slong bits = 256;
  for (const Rational& x : point) bits = std::max(bits, 4 * x.Bits());
  const WorkingPrecision precision(bits);
  return {point.begin(), point.end()};
}

std::optional<Point> Leave(const Tree& tree, Sieve& sieve, const std::vector<Range>& from) {
  const std::vector<Interval> box = Cell::Of(InDoubles(from)).Widened();
  std::vector<Token> left;
  if (!std::ranges::all_of(box, &Interval::IsBounded) ||
      !HeightOver(tree, sieve, box, left).is_inside()) {
    return std::nullopt;
  }
  Point middle;
  for (const Interval side : InDoubles(from)) middle.push_back(side.Middle());
  return middle;
}

std::optional<Point> Leave(const Tree& tree, Sieve& sieve, const std::vector<Rational>& from) {
  Point start;
  slong bits = 256;
  for (std::size_t i = 0; i < from.size(); ++i) {
    const std::optional<double> x = StandIn(*tree.terrain, i, from[i]);
    if (!x) return std::nullopt;
    start.push_back(*x);
    bits = std::max(bits, 4 * from[i].Bits());
  }
  std::vector<Token> left;
  if (HeightOver(tree, sieve, {start.begin(), start.end()}, left).is_inside()) return start;
  const WorkingPrecision precision(bits);
  Departure departure(tree, sieve, from, std::move(start));
  std::optional<Point> end;
  for (std::size_t choice = 0; choice < 4 && !end; ++choice) end = departure.Find(choice);
  return end;
}

}  // namespace roadmap::cells
