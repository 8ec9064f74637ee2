#include "engine/formula/affine_form.h"

#include <algorithm>
#include <map>

namespace roadmap {

AffineForm AffineFormOf(const Expressions& expressions, Expressions::Node node) {
  using Operation = Expressions::Operation;
  constexpr int kMostOpened = 4096;
  const auto is_number = [&](Expressions::Node n) {
    return expressions[n].operation == Operation::kConstant;
  };
  AffineForm form;
  // The largest node is opened first, when all that read it have added to its factor.
  std::map<Expressions::Node, Rational, std::greater<>> waiting;
  const auto add = [&](Expressions::Node n, const Rational& factor) {
    if (is_number(n)) {
      form.constant = form.constant + factor * expressions.ValueOf(n);
    } else if (const auto [entry, is_new] = waiting.try_emplace(n, factor); !is_new) {
      entry->second = entry->second + factor;
    }
  };
  add(node, 1);
  for (int opened = 0; !waiting.empty(); ++opened) {
    const Expressions::Node next = waiting.begin()->first;
    const Rational factor = std::move(waiting.begin()->second);
    waiting.erase(waiting.begin());
    if (factor.Sign() == 0) continue;
    const auto [stated, a, b] = expressions[next];
    const Operation operation = opened < kMostOpened ? stated : Operation::kVariable;
    if (operation == Operation::kAdd || operation == Operation::kSubtract) {
      add(a, factor);
      add(b, operation == Operation::kAdd ? factor : -factor);
    } else if (operation == Operation::kMultiply && (is_number(a) || is_number(b))) {
      add(is_number(a) ? b : a, factor * expressions.ValueOf(is_number(a) ? a : b));
    } else if (operation == Operation::kDivide && is_number(b) &&
               expressions.ValueOf(b).Sign() != 0) {
      add(a, factor / expressions.ValueOf(b));
    } else if (operation == Operation::kPower && is_number(a) &&
               expressions.ValueOf(a).Bits() * b < kMostOpened) {
      form.constant = form.constant + factor * Power(expressions.ValueOf(a), b);
    } else {
      form.terms.emplace_back(next, factor);
    }
  }
  std::ranges::reverse(form.terms);
  return form;
}

}  // namespace roadmap
