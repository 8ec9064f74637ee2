// The inner loop of every collision check: eight states at once, in vector registers.
//
// Each state is the middle of a *stretch* of one segment: state + t·rates, for |t| ≤ half. A ball
// whose centre has velocity v there, and is at distance d from a convex solid along the normal n,
// stays at least d - |n·v|·half - bend·half² from it, where 2·bend bounds its acceleration as seen
// from the solid. Balls round groups of solids are tested first, and if they clear, the tests below
// them are skipped. Every form of the kernel gives the same bits.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "engine/robot/rig.h"

namespace roadmap::robots {

inline constexpr std::size_t kLanes = 8;
inline constexpr unsigned kAllLanes = (1U << kLanes) - 1;

struct alignas(64) Row {
  std::array<double, kLanes> lanes;
};

/// The velocity of a body's point p is spin × p + drift.
template <class T>
struct MovingFrame {
  Frame<T> frame;
  Vector<T> spin;
  Vector<T> drift;
};

template <class T>
struct MovingPoint {
  Vector<T> place;
  Vector<T> velocity;
  T travel;  ///< Its speed times `half`.
};

/// A ball round one solid, or round a group of them.
struct Bound {
  Vec centre = {};
  double radius = 0;
  std::uint32_t body = 0;
};

/// Bounds are numbered so that the first ones hold the solids of the same numbers.
struct PairTest {
  std::uint32_t first = 0;
  std::uint32_t second = 0;
  std::uint32_t next = 0;   ///< The first test that is not below this one.
  std::uint32_t chain = 0;  ///< Which bend applies.
  bool boxed = false;       ///< The second is a still solid, whose box serves in place of its ball.
  bool leaf = false;
  bool exact = false;  ///< The test is of the solids themselves.
};

struct OpenTest {
  std::uint32_t test = 0;
  unsigned lanes = 0;  ///< Those in which it did not clear.
};

struct SweepTask {
  const Body* bodies = nullptr;
  std::size_t body_count = 0;
  const Solid* solids = nullptr;
  const Bound* bounds = nullptr;
  std::size_t bound_count = 0;
  const PairTest* tests = nullptr;
  std::size_t test_count = 0;

  const Row* states = nullptr;  ///< A row for each variable.
  const double* rates = nullptr;
  const double* bends = nullptr;
  double half = 0;
  double wanted = 0;  ///< A test clears if the gap stays above this. @pre It is positive.
  double fatal = 0;   ///< The kernel stops at an exact gap below this.
  bool list_exact = false;

  MovingFrame<Row>* frames = nullptr;  ///< Written for each body.
  MovingPoint<Row>* points = nullptr;  ///< Room for each bound.
  std::uint8_t* known = nullptr;       ///< Likewise.
  OpenTest* open = nullptr;  ///< The leaves that did not clear; exact ones only if `list_exact`.
};

struct SweepResult {
  double least = 0;    ///< The least gap at a middle, over exact tests that did not clear.
  unsigned lanes = 0;  ///< Those in which an exact test did not clear.
  std::size_t open = 0;
  std::size_t tested = 0;
};

using SweepKernel = SweepResult (*)(const SweepTask&);
SweepResult SweepPortably(const SweepTask& task);
SweepResult SweepWithAvx2(const SweepTask& task);
SweepResult SweepWithAvx512(const SweepTask& task);
/// Those that this processor can run, the fastest last.
const std::vector<SweepKernel>& SupportedSweepKernels();

}  // namespace roadmap::robots
