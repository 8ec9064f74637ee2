// The sweep kernel, written once over an instruction set. `Set` is private to each file that
// includes this, so that no code with wide instructions is shared with the others.
#pragma once

#include <cstring>
#include <limits>

#include "engine/robot/sweep_kernel.h"

namespace roadmap::robots {

/// Eight doubles, in as many registers as that takes. It is laid out as a `Row`.
template <class Set>
struct [[gnu::may_alias]] Pack {
  using Register = typename Set::Register;
  static constexpr std::size_t kWidth = sizeof(Register) / sizeof(double);
  static constexpr std::size_t kCount = kLanes / kWidth;
  struct Part {
    Register value;
  };
  std::array<Part, kCount> parts;

  template <class Operation>
  [[gnu::always_inline]] static Pack Each(const Pack& a, const Pack& b, Operation operation) {
    Pack result;
#pragma GCC unroll 4
    for (std::size_t i = 0; i < kCount; ++i) {
      result.parts[i].value = operation(a.parts[i].value, b.parts[i].value);
    }
    return result;
  }
  Pack() = default;
  [[gnu::always_inline]] Pack(double x) {
#pragma GCC unroll 4
    for (std::size_t i = 0; i < kCount; ++i) parts[i].value = x - Register{};
  }
  [[gnu::always_inline]] friend Pack operator+(const Pack& a, const Pack& b) {
    return Each(a, b, [](Register x, Register y) { return x + y; });
  }
  [[gnu::always_inline]] friend Pack operator-(const Pack& a, const Pack& b) {
    return Each(a, b, [](Register x, Register y) { return x - y; });
  }
  [[gnu::always_inline]] friend Pack operator*(const Pack& a, const Pack& b) {
    return Each(a, b, [](Register x, Register y) { return x * y; });
  }
  [[gnu::always_inline]] friend Pack operator/(const Pack& a, const Pack& b) {
    return Each(a, b, [](Register x, Register y) { return x / y; });
  }
  [[gnu::always_inline]] friend Pack Larger(const Pack& a, const Pack& b) {
    return Each(a, b, [](Register x, Register y) { return x > y ? x : y; });
  }
  [[gnu::always_inline]] friend Pack Smaller(const Pack& a, const Pack& b) {
    return Each(a, b, [](Register x, Register y) { return x < y ? x : y; });
  }
  [[gnu::always_inline]] friend Pack SquareRoot(const Pack& a) {
    return Each(a, a, [](Register x, Register) { return Set::SquareRoot(x); });
  }
  /// A bit for each lane in which a > b.
  [[gnu::always_inline]] friend unsigned Above(const Pack& a, const Pack& b) {
    unsigned lanes = 0;
#pragma GCC unroll 4
    for (std::size_t i = 0; i < kCount; ++i) {
      lanes |= Set::Above(a.parts[i].value, b.parts[i].value) << (i * kWidth);
    }
    return lanes;
  }
};

template <class Set>
class SweepBody {
 public:
  [[gnu::flatten]] static SweepResult Run(const SweepTask& given) {
    const SweepTask task = given;  // A copy cannot alias what is written.
    PlaceBodies(task);
    std::memset(task.known, 0, task.bound_count);
    SweepResult result;
    Lanes least = std::numeric_limits<double>::max();
    for (std::uint32_t index = 0; index < task.test_count; ++result.tested) {
      const PairTest& test = task.tests[index];
      const Outcome outcome = test.boxed ? AgainstSolid(task, test) : AgainstBall(task, test);
      if (outcome.open == 0) {
        index = test.next;
        continue;
      }
      if (test.leaf && (task.list_exact || !test.exact)) {
        task.open[result.open++] = {index, outcome.open};
      }
      if (test.exact) {
        result.lanes |= outcome.open;
        least = Smaller(least, SquareRoot(outcome.square) - outcome.radii);
        if (Above(task.fatal, least) != 0) break;
      }
      ++index;
    }
    Row row;
    std::memcpy(&row, &least, sizeof row);
    result.least = row.lanes[0];
    for (const double gap : row.lanes) result.least = gap < result.least ? gap : result.least;
    return result;
  }

 private:
  using Lanes = Pack<Set>;
  using Point = Vector<Lanes>;

  struct Outcome {
    unsigned open;
    Lanes square;  ///< Of the distance between the cores.
    double radii;
  };

  static Point Load(const Vector<Row>& v) { return {Load(v.x), Load(v.y), Load(v.z)}; }
  static Lanes Load(const Row& row) { return reinterpret_cast<const Lanes&>(row); }
  static Frame<Lanes> Load(const Frame<Row>& f) {
    return {Load(f.x), Load(f.y), Load(f.z), Load(f.origin)};
  }
  static void Store(Row& row, const Lanes& x) { reinterpret_cast<Lanes&>(row) = x; }
  static void Store(Vector<Row>& rows, const Point& v) {
    Store(rows.x, v.x);
    Store(rows.y, v.y);
    Store(rows.z, v.z);
  }

  /// Body 0 is the caller's to place.
  static void PlaceBodies(const SweepTask& task) {
    for (std::size_t i = 1; i < task.body_count; ++i) {
      const Body& body = task.bodies[i];
      const MovingFrame<Row>& parent = task.frames[body.parent];
      Frame<Lanes> frame = Load(parent.frame) * body.origin;
      MoveOnAxis(frame, body.slides,
                 Load(task.states[body.variable]) * body.multiplier + body.offset);
      const Point axis = frame.z * (task.rates[body.variable] * body.multiplier);
      MovingFrame<Row>& moved = task.frames[i];
      Store(moved.frame.x, frame.x);
      Store(moved.frame.y, frame.y);
      Store(moved.frame.z, frame.z);
      Store(moved.frame.origin, frame.origin);
      Store(moved.spin, body.slides ? Load(parent.spin) : Load(parent.spin) + axis);
      Store(moved.drift, Load(parent.drift) + (body.slides ? axis : Cross(frame.origin, axis)));
    }
  }

  static const MovingPoint<Row>& CentreOf(const SweepTask& task, std::uint32_t index) {
    MovingPoint<Row>& point = task.points[index];
    if (task.known[index] != 0) return point;
    task.known[index] = 1;
    const Bound& bound = task.bounds[index];
    const MovingFrame<Row>& body = task.frames[bound.body];
    const Point place = Load(body.frame).Outer(bound.centre);
    const Point velocity = Cross(Load(body.spin), place) + Load(body.drift);
    Store(point.place, place);
    Store(point.velocity, velocity);
    Store(point.travel, SquareRoot(Dot(velocity, velocity)) * task.half);
    return point;
  }

  /// The lanes in which d - |rate|·half/d > room fails, where `square` is d².
  static unsigned Open(const SweepTask& task, const Lanes& square, const Lanes& rate, double room) {
    const Lanes left = Larger(square - Larger(rate, 0.0 - rate) * task.half, 0.0);
    return kAllLanes ^ Above(left * left, square * (room * room));
  }

  static double Room(const SweepTask& task, const PairTest& test, double radii) {
    return radii + task.wanted + task.bends[test.chain] * task.half * task.half;
  }

  static Outcome AgainstBall(const SweepTask& task, const PairTest& test) {
    const MovingPoint<Row>& a = CentreOf(task, test.first);
    const MovingPoint<Row>& b = CentreOf(task, test.second);
    const double radii = task.bounds[test.first].radius + task.bounds[test.second].radius;
    const Point away = Load(a.place) - Load(b.place);
    const Lanes square = Dot(away, away);
    const Lanes rate = Dot(away, Load(a.velocity) - Load(b.velocity));
    return {Open(task, square, rate, Room(task, test, radii)), square, radii};
  }

  static Outcome AgainstSolid(const SweepTask& task, const PairTest& test) {
    const MovingPoint<Row>& a = CentreOf(task, test.first);
    const Solid& solid = task.solids[test.second];
    const double radii = task.bounds[test.first].radius + solid.round;
    const Point local = solid.pose.TurnedBack(Load(a.place) - task.bounds[test.second].centre);
    const auto over = [](const Lanes& x, double half) {
      return x - Smaller(Larger(x, -half), half);
    };
    Point away = {over(local.x, solid.half.x), over(local.y, solid.half.y),
                  over(local.z, solid.half.z)};
    const double room = Room(task, test, radii);
    const Lanes far = Load(a.travel) + (room + solid.disc);
    Lanes square = Dot(away, away);
    if (Above(square, far * far) == kAllLanes) return {0, square, radii};
    if (solid.disc > 0) {
      const Lanes across = Larger(SquareRoot(away.x * away.x + away.y * away.y), solid.disc);
      const Lanes kept = 1.0 - solid.disc / across;
      away = {away.x * kept, away.y * kept, away.z};
      square = Dot(away, away);
    }
    const Lanes rate = Dot(solid.pose.Turned(away), Load(a.velocity));
    return {Open(task, square, rate, room), square, radii};
  }
};

}  // namespace roadmap::robots
