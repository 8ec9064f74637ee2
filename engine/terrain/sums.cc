#include "engine/terrain/sums.h"

namespace roadmap::cells {

AffineForm operator*(AffineForm form, const Rational& factor) {
  form.constant = form.constant * factor;
  for (auto& term : form.terms) term.second = term.second * factor;
  return form;
}

Sums::Sums(Expressions& expressions, std::size_t variables)
    : expressions_(expressions), everywhere_(expressions, variables) {
  everywhere_.SetBox(std::vector<Range>(variables, Range::Whole()));
}

bool Sums::IsFixed(Expressions::Node node) {
  while (is_fixed_.size() <= node) {
    const Expressions::Instruction& next = expressions_[is_fixed_.size()];
    is_fixed_.push_back(next.operation != Expressions::Operation::kVariable &&
                        (next.Operands() < 1 || is_fixed_[next.first]) &&
                        (next.Operands() < 2 || is_fixed_[next.second]));
  }
  return is_fixed_[node];
}

Sum Sums::Of(Expressions::Node node) {
  AffineForm form = AffineFormOf(expressions_, node);
  Sum sum{{}, {std::move(form.constant), {}}};
  for (auto& term : form.terms) {
    (IsFixed(term.first) ? sum.fixed.terms : sum.varying).push_back(std::move(term));
  }
  return sum;
}

Expressions::Node Sums::Times(const Rational& factor, Expressions::Node node) {
  if (factor == 1) return node;
  return expressions_.Binary(Expressions::Operation::kMultiply, expressions_.Constant(factor),
                             node);
}

Expressions::Node Sums::Build(const AffineForm& form) {
  Expressions::Node sum = expressions_.Constant(form.constant);
  for (const auto& [node, factor] : form.terms) {
    sum = expressions_.Binary(Expressions::Operation::kAdd, sum, Times(factor, node));
  }
  return sum;
}

Range Sums::Enclose(const AffineForm& form) {
  const WorkingPrecision precision(256);
  Range sum(form.constant);
  for (const auto& [node, factor] : form.terms) sum = sum + Range(factor) * everywhere_.Value(node);
  return sum;
}

std::optional<int> Sums::SignOf(const AffineForm& form) {
  return form.terms.empty() ? form.constant.Sign() : Enclose(form).Sign();
}

}  // namespace roadmap::cells
