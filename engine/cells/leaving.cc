#include "engine/cells/leaving.h"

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
        exact_(terrain_.expressions(), from.size()) {
    exact_.SetBox(AsRanges(from));
  }

  std::optional<Point> Find() {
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
    for (const Token token : left_) {
      if (!token.is_atom()) continue;
      const Literal literal = terrain_.LiteralOf(token);
      const Surface& surface = terrain_.SurfaceOf(literal);
      if (surface.axis >= 0) {
        if (FaceHolds(literal, start_)) literals.push_back(literal);
        continue;
      }
      const std::optional<int> sign = exact_.Value(surface.value).Sign();
      if (!sign || (*sign == 0 ? !literal.is_strict() : (*sign > 0) == literal.is_above())) {
        literals.push_back(literal);
      }
    }
    return literals;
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
  RangeEvaluator exact_;
  std::vector<Token> left_;
};

/// Whether the surface keeps its sign from `start` along `step`, between two parameters.
bool KeepsSign(RangeEvaluator& evaluator, Expressions::Node surface,
               const std::vector<Range>& start, const std::vector<Range>& step, const Range& piece,
               int& pieces_left) {
  const auto set_box = [&](const Range& parameter) {
    std::vector<Range> box;
    for (std::size_t i = 0; i < start.size(); ++i) box.push_back(start[i] + parameter * step[i]);
    evaluator.SetBox(std::move(box));
  };
  const Range middle(piece.Middle(), piece.Middle());
  set_box(middle);
  Range value = evaluator.Value(surface);
  if (value.MayBeZero() || --pieces_left < 0) return false;
  set_box(piece);
  Range slope;
  for (std::size_t i = 0; i < step.size(); ++i) {
    slope = slope + evaluator.Gradient(surface)[i] * step[i];
  }
  value = value + slope * (piece - middle);
  return !value.MayBeZero() ||
         (KeepsSign(evaluator, surface, start, step, {piece.low, middle.low}, pieces_left) &&
          KeepsSign(evaluator, surface, start, step, {middle.low, piece.high}, pieces_left));
}

}  // namespace

std::optional<Point> LeaveBall(const Tree& tree, Sieve& sieve, const std::vector<Range>& from,
                               const Contact& contact) {
  const WorkingPrecision precision(std::max<slong>(WorkingPrecision::Bits(), 256));
  const std::vector<Range> centre = contact.point.Enclose();
  std::vector<Range> away(from.size());
  Float distance = 0;
  for (std::size_t i = 0, k = 0; i < from.size(); ++i) {
    if (contact.Binds(i)) away[i] = from[i] - centre[k++];
    distance = std::max(distance, Abs(away[i]).high);
  }
  if (!(distance > 0)) return std::nullopt;
  Point end;
  std::vector<Range> step;
  std::vector<Interval> box = Cell::Of(InDoubles(from)).Widened();
  for (std::size_t i = 0; i < from.size(); ++i) {
    end.push_back((from[i].low + away[i].low * contact.radius / distance).ToDouble());
    const Terrain::Face* face = tree.terrain->FaceAt(i, end[i]);
    if (face && !face->is_exact) return std::nullopt;
    step.push_back((face ? Range(face->position) : Range(end[i])) - from[i]);
    box[i] = Hull(box[i], end[i]);
  }
  std::vector<Token> left;
  HeightOver(tree, sieve, box, left);
  RangeEvaluator evaluator(tree.terrain->expressions(), from.size());
  int pieces_left = 20'000;
  for (const Token token : left) {
    if (token.is_atom() &&
        !KeepsSign(evaluator, tree.terrain->SurfaceOf(tree.terrain->LiteralOf(token)).value, from,
                   step, {0, 1}, pieces_left)) {
      return std::nullopt;
    }
  }
  return end;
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
  return Departure(tree, sieve, from, std::move(start)).Find();
}

}  // namespace roadmap::cells
