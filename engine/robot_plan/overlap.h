// Proofs that a ball meets a solid at every state in a box.
//
// Let joint j, counted from the solid towards the ball, move by at most w_j from the box's middle,
// where it moves the ball's centre with the velocity J_j. The centre then stays within
// Σ w_j·|J_j|·(w_j/2 + Σ_{i<j} w_i) of the zonotope Σ [-w_j, w_j]·J_j. The signed distance from a
// convex solid is convex, so over the zonotope it is largest at a corner.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "engine/robot/sweeper.h"

namespace roadmap::robots {

struct Overlap {
  double depth = 0;      ///< At the box's middle.
  bool blocks = false;   ///< The pair is proved to collide all over the box.
  double spread = 0;     ///< An estimate of how much the depth changes in the box.
  std::size_t most = 0;  ///< The variable that changes it most.
};

class OverlapProver {
 public:
  explicit OverlapProver(const Sweeper& sweeper) : sweeper_(sweeper) {}

  /// Takes the box whose middle is in this lane of the sweeper.
  void Enter(std::size_t lane, std::span<const double> halves);
  /// @pre The test is exact.
  Overlap Of(const PairTest& test);

 private:
  const Sweeper& sweeper_;
  std::span<const double> halves_;
  std::vector<Placement> frames_;
  std::vector<Vec> edges_;
  std::vector<double> shares_;
};

}  // namespace roadmap::robots
