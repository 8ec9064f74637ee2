// Shrinks a box without losing a point of a formula's set, in Arb at the working precision.
//
// Each atom's range is carried back through its operations to the variables, and the branches of an
// "or" give the hull of theirs. So x² + y² ≤ 4, y ≥ 1 narrows x to [-√3, √3].
#pragma once

#include <cstddef>
#include <vector>

#include "engine/formula/formula.h"
#include "engine/formula/range_evaluator.h"

namespace roadmap {

class Narrowing {
 public:
  /// The formula must outlive this. Unless it `minds_strictness`, it reads each > as ≥.
  explicit Narrowing(const Formula& formula, bool minds_strictness = false)
      : formula_(formula),
        minds_strictness_(minds_strictness),
        evaluator_(formula.expressions, formula.variables()),
        ranges_(formula.expressions.size()) {}

  /// False if no point of the box meets the clause.
  bool Narrow(const Clause& clause, std::vector<Range>& box);
  /// How many operations it has carried back so far.
  std::size_t work() const { return work_; }

 private:
  /// Each returns false if a range is left empty.
  bool ByAtom(const Atom& atom, std::vector<Range>& box);
  bool Within(Expressions::Node node, const Range& range);
  bool SizeWithin(Expressions::Node node, const Range& size);
  bool FactorWithin(Expressions::Node node, const Range& product, const Range& factor);
  bool ToOperands(const Expressions::Instruction& instruction, const Range& result);

  const Formula& formula_;
  bool minds_strictness_;
  RangeEvaluator evaluator_;
  std::vector<Range> ranges_;
  std::size_t work_ = 0;
};

}  // namespace roadmap
