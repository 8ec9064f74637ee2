// Values and gradients of expressions over a box, in Arb at the working precision: plain, slow, and
// independent of `Enclosures`, whose promises it shares. Checkers use it, and so does whatever
// doubles cannot resolve.
//
//     const WorkingPrecision precision(200);
//     RangeEvaluator evaluator(formula.expressions, formula.variables());
//     evaluator.SetBox({Range(Rational(1, 3)), Range(0, 1)});
//     const std::optional<int> sign = evaluator.Value(formula.atoms[0].value).Sign();
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "engine/formula/expressions.h"
#include "engine/formula/range.h"

namespace roadmap {

/// The result of an instruction with operands. `b` is ignored if it has only one.
Range Apply(const Expressions::Instruction& instruction, const Range& a, const Range& b);

/// Results are computed on demand, and references to them are valid until the next box is set.
class RangeEvaluator {
 public:
  /// The expressions must outlive this.
  RangeEvaluator(const Expressions& expressions, std::size_t variables);

  void SetBox(std::vector<Range> box);
  const std::vector<Range>& box() const { return box_; }

  const Range& Value(Expressions::Node node);
  const std::vector<Range>& Gradient(Expressions::Node node);
  /// Within `Value`, and by the mean value theorem.
  Range CentredValue(Expressions::Node node);

 private:
  template <class Result>
  struct Known {
    std::vector<Result> results;
    std::vector<std::uint64_t> stamps;
    std::vector<slong> precisions;  ///< Of the constants.
  };

  template <class Result, class Compute>
  const Result& Demand(Known<Result>& known, Expressions::Node last, const Compute& compute);
  const Range& ValueOver(const std::vector<Range>& box, Known<Range>& known,
                         Expressions::Node last);
  void Differentiate(Expressions::Node node, std::vector<Range>& gradient) const;

  const Expressions* expressions_;
  std::uint64_t stamp_ = 0;
  std::vector<Range> box_;
  std::vector<Range> middle_;
  Known<Range> values_;
  Known<Range> middle_values_;
  Known<std::vector<Range>> gradients_;
  std::vector<Expressions::Node> waiting_;
};

}  // namespace roadmap
