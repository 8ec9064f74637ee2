// Taking sums apart into what varies and what does not, and putting them together again.
#pragma once

#include <optional>
#include <vector>

#include "engine/formula/affine_form.h"
#include "engine/formula/range_evaluator.h"

namespace roadmap::cells {

/// x + 2*y^2 - pi - 1 has the varying terms x and 2·y², and the fixed part -π - 1.
struct Sum {
  decltype(AffineForm::terms) varying;
  AffineForm fixed;
};

AffineForm operator*(AffineForm form, const Rational& factor);

class Sums {
 public:
  /// Nodes are added to the expressions, which must outlive this.
  Sums(Expressions& expressions, std::size_t variables);

  Sum Of(Expressions::Node node);
  Expressions::Node Build(const AffineForm& form);
  Expressions::Node Times(const Rational& factor, Expressions::Node node);
  bool IsFixed(Expressions::Node node);

  /// Over all of space, to 256 bits.
  Range Enclose(const AffineForm& form);
  /// Nothing if it varies, or is too near zero to tell.
  std::optional<int> SignOf(const AffineForm& form);

 private:
  Expressions& expressions_;
  std::vector<bool> is_fixed_;
  RangeEvaluator everywhere_;
};

}  // namespace roadmap::cells
