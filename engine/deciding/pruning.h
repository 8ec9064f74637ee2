// Proves a formula's set empty by narrowing boxes (formula/narrowing.h) and halving what is left.
// It expands nothing, and takes any formula, bounded or not. It never ends on a set that has a
// point, nor where the constraints only just fail to meet.
#pragma once

#include <vector>

#include "engine/cylinders/budget.h"
#include "engine/formula/narrowing.h"

namespace roadmap::deciding {

class Pruner {
 public:
  explicit Pruner(const Formula& formula);
  Pruner(const Pruner&) = delete;
  Pruner& operator=(const Pruner&) = delete;

  /// Goes on where it stopped. True if no box is left, and false if one can be halved no further.
  /// @throws OutOfWork.
  bool Advance(cylinders::Budget& budget);

 private:
  /// False if the box misses the set.
  bool Contract(std::vector<Range>& box, cylinders::Budget& budget);
  bool MayHold(const Clause& clause);

  Formula formula_;
  Narrowing narrowing_;
  RangeEvaluator evaluator_;
  std::vector<bool> is_read_;
  std::vector<std::vector<Range>> boxes_;
};

}  // namespace roadmap::deciding
