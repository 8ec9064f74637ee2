// Count, find, certify. A system has N complex solutions with multiplicity, by its Gröbner bases
// modulo two random primes. If homotopy then yields N disjoint Krawczyk boxes, they are all of the
// solutions and each is simple. When the boxes are as many as the start system's paths, no prime
// is needed.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "engine/solve/algebraic_point.h"
#include "engine/solve/root_search.h"

namespace roadmap {

struct RealSolutions {
  std::size_t count = 0;  ///< Of the distinct complex solutions.
  std::vector<AlgebraicPointPtr> real;
  bool all_simple = true;
  bool is_proved = false;  ///< Nothing rests on a random prime.
  /// All complex solutions, if the numeric route gave the result.
  std::shared_ptr<const CertifiedRoots> roots = {};
};

/// All solutions, or nothing if the route does not apply, is predicted to be the slower one, or
/// falls short of the count. @throws Error of kind kLimit, on any route, if a square system is
/// predicted to have too many. @pre A guard has been checked, as `FindReal` does.
std::optional<RealSolutions> SolveNumerically(const System& system, const SolverSetting& setting,
                                              const CertifiedRoots* sibling);

}  // namespace roadmap
