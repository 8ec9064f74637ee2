#include "engine/cells/cusps.h"

#include "engine/cells/leaving.h"

namespace roadmap::cells {
namespace {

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

class CuspWalk {
 public:
  CuspWalk(const Terrain& terrain, std::vector<Expressions::Node> surfaces)
      : surfaces_(std::move(surfaces)), evaluator_(terrain.expressions(), terrain.variables()) {}

  bool Holds(const std::vector<Range>& from, const std::vector<Range>& to) {
    std::vector<Range> step;
    for (std::size_t i = 0; i < from.size(); ++i) step.push_back(to[i] - from[i]);
    int pieces_left = 2000;
    return std::ranges::all_of(surfaces_, [&](Expressions::Node surface) {
      return KeepsSign(evaluator_, surface, from, step, {0, 1}, pieces_left);
    });
  }

  /// Moves `to` so that the surfaces, on the sides that `from` is on, are about equally far.
  void Centre(const std::vector<Range>& from, std::vector<Range>& to, const Float& distance) {
    std::vector<int> sides;
    evaluator_.SetBox(from);
    for (const Expressions::Node f : surfaces_) sides.push_back(evaluator_.Value(f).low.Sign());
    evaluator_.SetBox(to);
    Matrix<Float> normals;
    std::vector<Float> gaps;
    Float mean;
    for (std::size_t k = 0; k < surfaces_.size(); ++k) {
      std::vector<Float> normal;
      for (const Range& slope : evaluator_.Gradient(surfaces_[k])) normal.push_back(slope.low);
      const Float scale = sides[k] / Sqrt(Dot(normal, normal));
      for (Float& entry : normal) entry = entry * scale;
      normals.push_back(std::move(normal));
      gaps.push_back(evaluator_.Value(surfaces_[k]).low * scale);
      mean += gaps.back() / static_cast<double>(surfaces_.size());
    }
    // Least squares, damped so that it makes no use of the tiny angle between the surfaces.
    Matrix<Float> products;
    for (std::size_t k = 0; k < normals.size(); ++k) {
      products.push_back(Times(normals, normals[k]));
      products[k][k] += distance;
      gaps[k] = mean - gaps[k];
    }
    const std::optional<Matrix<Float>> inverse = Inverse(products);
    if (!inverse || normals.empty()) return;
    const std::vector<Float> shift = Times(Transposed(normals), Times(*inverse, gaps));
    for (std::size_t i = 0; i < to.size() && IsFinite(shift[i]); ++i) {
      to[i].high = to[i].low = to[i].low + shift[i];
    }
  }

 private:
  std::vector<Expressions::Node> surfaces_;
  RangeEvaluator evaluator_;
};

}  // namespace

std::optional<WayOut> LeaveCusp(const Tree& tree, Sieve& sieve, const std::vector<Range>& from,
                                const Contact& contact) {
  const WorkingPrecision precision(std::max<slong>(WorkingPrecision::Bits(), 512));
  std::vector<Interval> room = Cell::Of(InDoubles(from)).Widened();
  for (Interval& side : room) side = side + Interval(-2, 2) * contact.radius;
  const Cell cell = Cell::Of(room);
  sieve.SetBox(cell.sides);
  std::vector<Token> left;
  sieve.Sift(cell, tree.ClausesAround(room), Keep::kMembership, left);
  std::vector<Expressions::Node> surfaces;
  for (const Token token : left) {
    if (!token.is_atom()) continue;
    surfaces.push_back(tree.terrain->SurfaceOf(tree.terrain->LiteralOf(token)).value);
  }
  CuspWalk walk(*tree.terrain, std::move(surfaces));
  const std::vector<Range> centre = contact.point.Enclose();
  WayOut way;
  for (std::vector<Range> at = from; way.between.size() < 200;) {
    std::vector<Range> next;
    Float distance = 0;
    for (std::size_t i = 0, k = 0; i < at.size(); ++i) {
      const Float away = contact.Binds(i) ? at[i].low - centre[k++].low : 0;
      distance = std::max(distance, Abs(away));
      next.emplace_back(at[i].low + away, at[i].low + away);
    }
    if (!walk.Holds(at, next)) walk.Centre(at, next, distance);
    const bool is_last = distance > contact.radius / 4;
    const std::vector<Interval> box = InDoubles(next);
    for (std::size_t i = 0; i < at.size(); ++i) {
      if (Hull(room[i], box[i]) != room[i]) return std::nullopt;
      if (!is_last) continue;
      if (tree.terrain->FaceAt(i, box[i].low)) return std::nullopt;
      way.end.push_back(box[i].low);
      next[i] = box[i].low;
    }
    if (!walk.Holds(at, next)) return std::nullopt;
    if (is_last) return way;
    way.between.emplace_back();
    for (const Range& x : next) way.between.back().push_back(x.low.ToRational());
    at = std::move(next);
  }
  return std::nullopt;
}

}  // namespace roadmap::cells
