// Equations F = 0 over a box H, to first order. M is their set of solutions.
//
// With C and N of a `Guide`, the interval matrix G holds C·F' over H, and the *slack* e is the
// maximum norm of I - G·N. If e < 1, the frame is *regular*: w ↦ w - C·F(b + N·w) contracts while
// b + N·w stays in H. That is Krawczyk's test, with the point b as a parameter.
//
// If moreover `Image(B)` lies in H for a box B in H, each b in B slides along N to just one point
// π(b) of M. This π is continuous and fixes the points of M. So π(B) is a connected part of M in H
// that is not empty, and holds all of M in B. Such a B is a *chart*.
//
// Gradients only need to bound differences, so all this holds across the kinks of `abs` too.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/charts/guide.h"
#include "engine/charts/pieces.h"
#include "engine/formula/enclosures.h"

namespace roadmap::charts {

/// One for each thread.
class Frame {
 public:
  /// The pieces must outlive this.
  Frame(const Pieces& pieces, Point scale);

  void SetBox(const Sides& box);
  /// Over the whole box.
  Interval Value(Index surface) {
    ++work_;
    return enclosures_.Value(surface);
  }

  /// The rest need this to have succeeded, which it does if the gradients are bounded.
  bool Linearize(std::span<const Index> equations);

  const Guide& guide() const { return guide_; }
  double slack() const { return slack_; }
  bool is_regular() const { return slack_ < 1; }
  bool MissesEquations() const;
  /// Over M in the box.
  Interval ValueOnSet(Index surface);
  /// The same for the linear function with this gradient that is zero at the box's middle.
  Interval ChangeOnSet(const Point& gradient);

  /// A direction v such that, from any point p of M in the box, each of the literals grows along
  /// the curve π(p + t·v) for as long as that stays in the box. @pre It is regular.
  std::optional<Point> RisingDirection(std::span<const Index> literals);
  /// Holds π(p + v) - p for such p. @pre It is regular.
  Sides Step(const Point& v) const;
  /// Holds π(inner), if it lies in the box. @pre It is regular.
  Sides Image(const Sides& inner) const;

  /// These three set the box. Newton's method, until a step is below `tolerance` times the scale.
  bool Project(std::span<const Index> equations, Point& point, double tolerance = 0x1p-47);
  /// A *pin* is a tiny box that is proved to hold a point of M. The frame is left regular on it.
  std::optional<Sides> Pin(std::span<const Index> equations, const Point& point);
  /// If `box` is proved to be a chart, a box that holds its image, and on which the frame is left.
  std::optional<Sides> Chart(std::span<const Index> equations, const Sides& box);

  /// In evaluations of one simple surface.
  std::uint64_t work() const { return work_; }

 private:
  std::span<const Interval> Row(std::size_t k) const { return {&rows_[k * n_], n_}; }
  Interval AlongNormal(std::span<const Interval> gradient, std::size_t k) const;
  /// Subtracts the combination of G's rows that makes it tangent, and returns that of C·F.
  Interval Reduce(std::span<Interval> gradient) const;
  /// A bound on |w| where C·F(p + v + N·w) = C·F(p).
  double Drift(const Point& v) const;

  const Pieces& pieces_;
  std::size_t n_;
  Enclosures enclosures_;
  Guide guide_;
  Point middle_;
  Sides offsets_;                    ///< The box less its middle.
  std::vector<Interval> rows_;       ///< G.
  std::vector<Interval> residuals_;  ///< C·F at the middle.
  Point row_slacks_;
  double slack_ = kInfinity;
  std::vector<Interval> scratch_;
  std::uint64_t work_ = 0;
  std::uint64_t equations_work_ = 0;
  const Index* equations_counted_ = nullptr;
};

}  // namespace roadmap::charts
