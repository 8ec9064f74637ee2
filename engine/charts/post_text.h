// Posts as decimal text.
#pragma once

#include "engine/answers/answers.h"
#include "engine/charts/walker.h"
#include "engine/formula/range_evaluator.h"

namespace roadmap::charts {

/// One for each thread.
class PostPrinter {
 public:
  /// The pieces must outlive this.
  explicit PostPrinter(const Pieces& pieces)
      : pieces_(pieces),
        frame_(pieces, pieces.scale),
        evaluator_(pieces.expressions, pieces.variables()) {}

  /// To 17 digits, which are on the equations and in the pin, with each angle within a half turn of
  /// that of `aim`. So they meet the strict inequalities.
  Coordinates TextOf(const Piece& piece, const Post& post, const Point& aim);

 private:
  const Pieces& pieces_;
  Frame frame_;
  RangeEvaluator evaluator_;
};

}  // namespace roadmap::charts
