// A few functions near a point, cut out of a large formula, with their first two derivatives.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/arithmetic/matrix.h"
#include "engine/formula/expressions.h"
#include "engine/formula/range.h"

namespace roadmap::cells {

struct Germ {
  /// Variable i of the germ is variable `variables[i]` of the source. @pre No other is read.
  Germ(const Expressions& source, std::span<const Expressions::Node> nodes,
       const Indices& variables);

  Expressions expressions;
  std::vector<Expressions::Node> functions;
  std::size_t size;  ///< The number of variables.
};

struct Jet {
  Range value;
  std::vector<Range> gradient;
  Matrix<Range> hessian;
};

/// Bounds for each function over a box. Nothing unless they are proved smooth on it.
std::optional<std::vector<Jet>> JetsOver(const Germ& germ, const std::vector<Range>& box);

/// Whether the rows are proved linearly independent, whichever numbers they hold.
bool AreIndependent(Matrix<Range> rows);

}  // namespace roadmap::cells
