// A node of the recursion: the set or a polar variety, with some functions fixed at real values.
#pragma once

#include <cstddef>
#include <memory>
#include <mutex>
#include <vector>

#include "engine/geometry/algebraic_set.h"
#include "engine/geometry/landmark.h"
#include "engine/solve/algebraic_base.h"
#include "engine/solve/solver.h"

namespace roadmap {

/// Gives conjugate points one base, so that their fibers share the work over Q. Safe to share
/// between threads.
class Bases {
 public:
  /// The values of functions at a point and its conjugates: rationals, or else a base.
  struct Values {
    std::vector<Rational> rational;
    std::shared_ptr<const AlgebraicBase> base;
  };

  Values At(const AlgebraicPointPtr& point, const Polynomials& functions,
            const SolverSetting& setting);

 private:
  struct Entry {
    AlgebraicPointPtr point;
    std::shared_ptr<const AlgebraicBase> base;
  };

  std::mutex mutex_;
  std::vector<Entry> entries_;
};

/// A finite system on a fiber.
struct FiberQuery {
  const char* what;  ///< Names the solutions, should they be infinitely many.
  const Polynomials& conditions;
  /// If given and not empty, rows that are dependent just where the conditions hold.
  const Matrix<Polynomial>* gradients = nullptr;
  /// Distinct solutions, which may be multiple, that are to be left out.
  std::vector<AlgebraicPointPtr> known = {};
  bool needs_exact = false;                 ///< The points are to be cut through.
  const CertifiedRoots* sibling = nullptr;  ///< For `FindReal`.
};

class Fiber {
 public:
  /// The whole set, which must outlive the fiber.
  Fiber(const AlgebraicSet& set, std::vector<Landmark> landmarks)
      : set_(&set), landmarks_(std::move(landmarks)) {}

  /// The part on which `conditions` hold, with other landmarks.
  Fiber Restricted(const Polynomials& conditions, std::vector<Landmark> landmarks) const;
  /// The part at which `function` has a rational value that it has at no landmark.
  Fiber CutAt(const Polynomial& function, const Rational& value) const;
  /// The part at which the functions have their values at `landmark`, and at no other.
  Fiber CutThrough(const Polynomials& functions, const Landmark& landmark, Bases& bases,
                   const SolverSetting& setting) const;

  const std::vector<Landmark>& landmarks() const { return landmarks_; }
  std::vector<AlgebraicPointPtr> SingularPoints() const;
  /// Over Q, of its irrational values together.
  std::size_t BaseDegree() const { return base_ ? base_->values().q.Degree() : 1; }

  /// Equations over Q, beside the set's, for it and its conjugates. An irrational base brings in
  /// one more variable.
  Polynomials ConjugateEquations() const;
  std::size_t ConjugateVariables() const { return set_->variables() + (base_ ? 1 : 0); }
  bool IsConjugateTo(const Fiber& other) const {
    return base_ && base_ == other.base_ && equations_ == other.equations_;
  }
  /// @pre It is a curve.
  std::shared_ptr<TraceableCurve> Traceable() const;
  /// The Jacobian matrix of all of its equations and `more`.
  Matrix<Polynomial> JacobianWith(const Polynomials& more) const;

  /// The real solutions in this very fiber, and the count of its complex ones.
  /// @throws UnluckyDraw if they are infinitely many.
  RealSolutions Points(const FiberQuery& query, const SolverSetting& setting) const;

 private:
  /// The query's system, with these equations for the base.
  System SystemFor(const FiberQuery& query, const Polynomials& cuts,
                   const SolverSetting& setting) const;
  std::optional<RealSolutions> SolveExactlyOverBase(const FiberQuery& query,
                                                    const SolverSetting& setting) const;

  const AlgebraicSet* set_;
  Polynomials equations_;  ///< Over Q, beside the set's.
  std::shared_ptr<const AlgebraicBase> base_;
  std::size_t root_ = 0;
  std::vector<Landmark> landmarks_;
};

}  // namespace roadmap
