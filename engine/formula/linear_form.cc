#include "engine/formula/linear_form.h"

#include <unordered_map>
#include <utility>

namespace roadmap {
namespace {

LinearForm PlusMultiple(LinearForm sum, const Rational& times, const LinearForm& term) {
  for (const auto& [variable, slope] : term.slopes) {
    Rational& entry = sum.slopes[variable];
    entry = entry + times * slope;
    if (entry == 0) sum.slopes.erase(variable);
  }
  sum.half_turns = sum.half_turns + times * term.half_turns;
  sum.constant = sum.constant + times * term.constant;
  return sum;
}

}  // namespace

std::optional<LinearForm> LinearFormOf(const Expressions& expressions, Expressions::Node node) {
  using enum Expressions::Operation;
  if (expressions[node].operation > kMultiply) return std::nullopt;
  std::unordered_map<Expressions::Node, LinearForm> forms;
  for (const Expressions::Node part : expressions.Needed({&node, 1})) {
    const auto [operation, first, second] = expressions[part];
    LinearForm form;
    if (operation == kConstant) {
      form.constant = expressions.ValueOf(part);
    } else if (operation == kPi) {
      form.half_turns = 1;
    } else if (operation == kVariable) {
      form.slopes[first] = 1;
    } else if (operation == kAdd || operation == kSubtract) {
      form = PlusMultiple(forms.at(first), operation == kAdd ? 1 : -1, forms.at(second));
    } else if (operation == kMultiply && expressions[first].operation == kConstant) {
      form = PlusMultiple({}, expressions.ValueOf(first), forms.at(second));
    } else if (operation == kMultiply && expressions[second].operation == kConstant) {
      form = PlusMultiple({}, expressions.ValueOf(second), forms.at(first));
    } else {
      return std::nullopt;
    }
    forms.emplace(part, std::move(form));
  }
  return std::move(forms.at(node));
}

}  // namespace roadmap
