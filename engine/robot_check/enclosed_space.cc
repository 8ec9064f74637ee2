#include "engine/robot_check/enclosed_space.h"

#include "engine/robot_task/numbers.h"

namespace roadmap::robots::check {
namespace {

/// The turn by the unit quaternion w + v.
Isometry QuaternionTurn(const Ball& w, const Arrow& v) {
  Isometry turn;
  for (Arrow& row : turn.rows) {
    const Arrow across = v.Cross(row);
    row = row + (v.Cross(across) - across * w) * Exactly(2);
  }
  return turn;
}

Ball SizeOf(const std::string& text) {
  const Rational size = ExactNumber(text);
  Demand(size.Sign() >= 0, "no shape has a negative size");
  return Ball(size);
}

}  // namespace

Ball Arrow::Dot(const Arrow& b) const {
  return Computed<Ball>(arb_dot, nullptr, 0, at(0).get(), 1, b[0].get(), 1, 3,
                        WorkingPrecision::Bits());
}
static_assert(sizeof(Ball) == sizeof(arb_struct), "an arrow is read as three of Arb's balls");

Arrow Arrow::Cross(const Arrow& b) const {
  return {at(1) * b[2] - at(2) * b[1], at(2) * b[0] - at(0) * b[2], at(0) * b[1] - at(1) * b[0]};
}

Ball Arrow::Length() const {
  return Computed<Ball>(arb_sqrtpos, Dot(*this).get(), WorkingPrecision::Bits());
}

Isometry Isometry::Turn(const Arrow& unit_axis, const Ball& angle) {
  Ball sine;
  Ball cosine;
  arb_sin_cos(sine.get(), cosine.get(), (angle * Exactly(0.5)).get(), WorkingPrecision::Bits());
  return QuaternionTurn(cosine, unit_axis * sine);
}

Isometry Isometry::Of(const Pose& pose) {
  Isometry result;
  if (pose.quaternion) {
    const auto& [x, y, z, w] = *pose.quaternion;
    const Arrow v = ArrowOf({x, y, z});
    const Ball length = Arrow{v.Length(), NumberOf(w), {}}.Length();
    Demand(length.Sign() == 1, "no quaternion is zero");
    result = QuaternionTurn(NumberOf(w) / length, v * (Exactly(1) / length));
  } else {
    const Isometry axes;
    for (std::size_t i = 0; i < 3; ++i) {
      result = Turn(axes.rows[i], NumberOf(pose.rpy[i])).After(result);
    }
  }
  result.shift = ArrowOf(pose.position);
  return result;
}

Arrow Isometry::Unturned(const Arrow& v) const {
  Arrow result;
  for (std::size_t i = 0; i < 3; ++i) {
    for (std::size_t j = 0; j < 3; ++j) AddProduct(result[j], rows[i][j], v[i]);
  }
  return result;
}

Isometry Isometry::After(const Isometry& first) const {
  return {{first.Unturned(rows[0]), first.Unturned(rows[1]), first.Unturned(rows[2])},
          Map(first.shift)};
}

Ball NumberOf(const std::string& text) { return Ball(ExactNumber(text)); }
Arrow ArrowOf(const Triple& text) {
  return {NumberOf(text[0]), NumberOf(text[1]), NumberOf(text[2])};
}

Convex Convex::Of(const Shape& shape) {
  Convex convex;
  const Ball half = Exactly(0.5);
  if (shape.kind == ShapeKind::kBox) {
    for (std::size_t i = 0; i < 3; ++i) convex.half[i] = SizeOf(shape.size[i]) * half;
  } else if (shape.kind != ShapeKind::kHull) {
    (shape.kind == ShapeKind::kCylinder ? convex.disc : convex.round) = SizeOf(shape.radius);
    if (shape.kind != ShapeKind::kSphere) convex.half[2] = SizeOf(shape.length) * half;
  } else {
    Demand(!shape.vertices.empty(), "each hull has a vertex");
    convex.vertices.resize(shape.vertices.size());
    for (std::size_t i = 0; i < 3; ++i) {
      const Ball scale = NumberOf(shape.scale[i]);
      Ball low = NumberOf(shape.vertices[0][i]) * scale;
      Ball high = low;
      for (std::size_t k = 0; k < shape.vertices.size(); ++k) {
        const Ball& x = convex.vertices[k][i] = NumberOf(shape.vertices[k][i]) * scale;
        low = Smaller(low, x);
        high = Larger(high, x);
      }
      convex.middle[i] = (high + low) * half;
      convex.half[i] = (high - low) * half;
    }
  }
  return convex;
}

Ball Convex::Reach(const Arrow& way, bool tight) const {
  if (tight && !vertices.empty()) {
    Ball most = vertices[0].Dot(way);
    for (const Arrow& vertex : vertices) most = Larger(most, vertex.Dot(way));
    return most;
  }
  Ball reach = middle.Dot(way) + half.Dot({Abs(way[0]), Abs(way[1]), Abs(way[2])});
  if (disc.Sign() != 0) AddProduct(reach, disc, Arrow{way[0], way[1], {}}.Length());
  return reach;
}

Ball Convex::Distance(const Arrow& point, const Arrow& spread) const {
  Arrow over;
  for (std::size_t i = 0; i < 3; ++i) over[i] = Abs(point[i] - middle[i]) + spread[i] - half[i];
  Ball deepest = Larger(Larger(over[0], over[1]), over[2]);
  if (disc.Sign() != 0) {
    over = {Arrow{over[0], over[1], {}}.Length() - disc, {}, over[2]};
    deepest = Larger(over[0], over[2]);
  }
  for (Ball& part : over) part = Larger(part, {});
  return over.Length() + Smaller(deepest, {}) - round;
}

}  // namespace roadmap::robots::check
