// An expression as a sum: 2*(x - y^2) + 3 - x is 3 + 1·x - 2·(y^2).
#pragma once

#include <utility>
#include <vector>

#include "engine/formula/expressions.h"

namespace roadmap {

struct AffineForm {
  Rational constant;
  /// Nodes that are no sums or rational multiples, in increasing order, with factors other than 0.
  /// (A very long chain of sums may be left partly unopened.)
  std::vector<std::pair<Expressions::Node, Rational>> terms;
};

/// Equal to the node wherever that is defined.
AffineForm AffineFormOf(const Expressions& expressions, Expressions::Node node);

}  // namespace roadmap
