#include "engine/formula/linear_form.h"

#include "engine/formula/affine_form.h"

namespace roadmap {

std::optional<LinearForm> LinearFormOf(const Expressions& expressions, Expressions::Node node) {
  const AffineForm sum = AffineFormOf(expressions, node);
  LinearForm form{.constant = sum.constant};
  for (const auto& [term, factor] : sum.terms) {
    const Expressions::Instruction& step = expressions[term];
    if (step.operation == Expressions::Operation::kPi) {
      form.half_turns = factor;
    } else if (step.operation == Expressions::Operation::kVariable) {
      form.slopes[step.first] = factor;
    } else {
      return std::nullopt;
    }
  }
  return form;
}

}  // namespace roadmap
