// The ways of working that a caller may choose among, and that answers report.
#pragma once

#include <cstdint>

namespace roadmap {

/// How finite systems are solved. Every choice gives the same solutions.
enum class Solver : std::uint8_t {
  kAuto,      ///< Whichever is predicted to be faster.
  kGroebner,  ///< Gröbner bases modulo primes, lifted to the rationals.
  kNumeric,   ///< Homotopy and Krawczyk boxes, and kGroebner where these fall short of the count.
  /// The symbolic homotopies for determinantal systems. They bear on `SolveSystem` alone.
  kRowHomotopy,
  kColumnHomotopy,
};

/// Which solutions `SolveSystem` returns.
enum class SolutionKind : std::uint8_t {
  kAll,       ///< The system must be finite.
  kIsolated,  ///< Those that lie on no curve of complex solutions.
  kSimple,    ///< Those at which the Jacobian matrix has full rank.
};

/// How connectivity is decided. `ComputeCurves` always runs the recursion.
enum class Method : std::uint8_t {
  kAuto,     ///< Whichever applies and is predicted to be fastest.
  kRoadmap,  ///< The roadmap recursion, which takes singular points but no closed inequality.
  kDescent,  ///< Critical points of a routing function, and descents between them.
  kCells,    ///< Subdivision into boxes, whose cost follows the real geometry alone.
  /// For sets whose form gives the answer: empty, convex, in one variable, or with variables that
  /// can be taken out.
  kStructure,
  kGluing,  ///< Smooth pieces of a singular set, and where they meet.
};

}  // namespace roadmap
