// The recursion's tree, laid out before any point is solved for. A stage holds the functions and
// the conditions that all fibers in one place of the tree have in common.
//
// A regular step takes its second function from the next stage, if that is a curve or takes a
// regular step too: its polar curve then crosses each level on the level's own curve. Any other
// step draws that function afresh, and hands the crossings down as control points. On a fiber
// through a fold of the polar variety the old function would have a degenerate critical point.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "engine/geometry/flag.h"
#include "engine/geometry/lagrange_system.h"
#include "engine/geometry/polar.h"
#include "engine/recursion/strategy.h"

namespace roadmap {

struct Stage {
  bool is_curve() const { return step.index == 0; }
  const Polynomial& height() const { return functions.front(); }

  Variety variety;
  Polynomials fixed;  ///< The functions that are constant on its fibers.
  LagrangeType type;
  RecursionNode::Kind kind;
  std::size_t depth = 0;        ///< In the tree.
  std::size_t curve_depth = 0;  ///< How many of the steps to it went into fibers.
  bool is_bounded = true;

  std::size_t number = 0;  ///< Its place in a `RecursionTree`.
  RecursionStep step = {};
  Polynomials functions = {};         ///< Those that its step fixes; for a curve, its height alone.
  bool shares_flag = false;           ///< The crossings are critical points of the next stage.
  Matrix<Polynomial> gradients = {};  ///< `Variety::Gradients` for its polar variety.
  Polynomials critical =
      {};  ///< For the height on its polar variety or, if it is a curve, on itself.
  Polynomials singular = {};  ///< Set below a critical step.
  std::unique_ptr<Stage> polar = nullptr;
  std::unique_ptr<Stage> fibers = nullptr;
};

/// The flag's functions are fixed in turn on the way down through the fibers. Polar varieties draw
/// their own. @throws Error as `ChooseStep` and `RequireFewCriticalPoints` do.
Stage LayOutStages(const AlgebraicSet& set, const Flag& flag, RecursionShape shape, int draw,
                   Random& random, const Context& context);

/// What the fibers of one stage came to.
struct Tally {
  std::size_t fibers = 0;
  std::size_t base_degree = 0;
  std::size_t critical_points = 0;

  void Add(const Tally& more);
};

/// @param tallies By stage number; missing ones count as empty.
RecursionTree DescribeStages(const AlgebraicSet& set, const Stage& root, std::vector<Tally> tallies,
                             const SolverSetting& setting);

}  // namespace roadmap
