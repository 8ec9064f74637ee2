#include "engine/charts/rewriter.h"

namespace roadmap::charts {

Clause Rewriter::Restate(const Atom& atom, bool is_required) {
  constexpr int kMostRules = 64;
  line_ = atom.line;
  is_equation_ = atom.relation == Relation::kEqual;
  is_required_ = is_required;
  rules_left_ = kMostRules;
  return Compare(atom.value, atom.relation);
}

Clause Rewriter::Compare(Node value, Relation relation) {
  const AffineForm form = AffineFormOf(expressions, value);
  if (form.terms.empty()) return Always(Holds(relation, form.constant.Sign()));
  if (rules_left_ == 0) return Plain(form, relation);
  --rules_left_;
  std::optional<Clause> clause = ByFactors(form, relation);
  if (!clause && relation != Relation::kNotEqual) clause = ByKink(form, relation);
  if (!clause && relation == Relation::kEqual) clause = ByRoot(form);
  if (!clause && relation == Relation::kEqual) clause = ByQuotients(form);
  if (clause) return std::move(*clause);
  ++rules_left_;
  return Plain(form, relation);
}

std::optional<Clause> Rewriter::ByFactors(const AffineForm& form, Relation relation) {
  using enum Expressions::Operation;
  if (form.terms.size() > 1 || form.constant != 0) return std::nullopt;
  const auto [operation, a, b] = expressions[form.terms[0].first];
  const bool is_size = operation == kAbs || (operation == kPower && b % 2 == 0);
  if (relation == Relation::kGreater && is_size && form.terms[0].second > 0)
    return Compare(a, Relation::kNotEqual);
  if (relation != Relation::kEqual && relation != Relation::kNotEqual) return std::nullopt;
  if (operation == kPower || operation == kRoot || operation == kAbs || operation == kDivide)
    return Compare(a, relation);
  if (operation != kMultiply) return std::nullopt;
  return Joined(relation == Relation::kEqual ? Clause::Kind::kAny : Clause::Kind::kAll,
                {Compare(a, relation), Compare(b, relation)});
}

std::optional<Clause> Rewriter::ByKink(const AffineForm& form, Relation relation) {
  using enum Expressions::Operation;
  constexpr std::size_t kMostKinks = 4;
  std::vector<std::size_t> kinks;
  for (std::size_t i = 0; i < form.terms.size(); ++i) {
    const Expressions::Operation operation = expressions[form.terms[i].first].operation;
    // A chart can cross the kink of |x| + y = 1, and needs no pieces.
    const bool opens_abs = relation != Relation::kEqual || form.terms.size() == 1;
    if ((operation == kMin || operation == kMax || (operation == kAbs && opens_abs)) &&
        Varies(form.terms[i].first)) {
      kinks.push_back(i);
    }
  }
  if (kinks.empty() || kinks.size() > kMostKinks) return std::nullopt;
  const auto [operation, a, b] = expressions[form.terms[kinks[0]].first];
  const bool is_larger = (operation != kMin) == (form.terms[kinks[0]].second > 0);
  const Node first = Replaced(form, kinks[0], a);
  const Node second = Replaced(form, kinks[0], operation == kAbs ? Negated(a) : b);
  is_required_ = false;
  if (relation != Relation::kEqual) {
    return Joined(is_larger ? Clause::Kind::kAny : Clause::Kind::kAll,
                  {Compare(first, relation), Compare(second, relation)});
  }
  const auto face = [&](Node zero, Node other) {
    return Joined(Clause::Kind::kAll,
                  {Compare(zero, relation),
                   Compare(is_larger ? Negated(other) : other, Relation::kGreaterOrEqual)});
  };
  return Joined(Clause::Kind::kAny, {face(first, second), face(second, first)});
}

std::optional<Clause> Rewriter::ByRoot(const AffineForm& form) {
  using enum Expressions::Operation;
  const auto is_root = [&](const std::pair<Node, Rational>& term) {
    return expressions[term.first].operation == kRoot && Varies(term.first);
  };
  if (std::ranges::count_if(form.terms, is_root) != 1) return std::nullopt;
  const auto& [root, factor] = *std::ranges::find_if(form.terms, is_root);
  const auto [operation, radicand, order] = expressions[root];
  AffineForm other{-form.constant / factor, {}};
  for (const auto& [node, own] : form.terms) {
    if (node != root) other.terms.emplace_back(node, -own / factor);
  }
  const Node value = NodeOf(other);
  const Node difference = expressions.Binary(kSubtract, radicand, expressions.Power(value, order));
  Clause equation = Compare(difference, Relation::kEqual);
  if (order % 2 == 1) return equation;
  const AffineForm under = AffineFormOf(expressions, radicand);
  // Only the surface of the whole difference speaks for the radicand, and not one of its factors.
  if (const AffineForm whole = AffineFormOf(expressions, difference);
      !whole.terms.empty() && !under.terms.empty()) {
    const auto [index, sign] = SurfaceOf(under);
    const Index own = SurfaceOf(whole).first;
    surfaces[own].radicand = index;
    surfaces[own].radicand_sign = sign;
  }
  return Joined(Clause::Kind::kAll, {equation, Compare(value, Relation::kGreaterOrEqual)});
}

std::optional<Clause> Rewriter::ByQuotients(const AffineForm& form) {
  using enum Expressions::Operation;
  AffineForm rest{form.constant, {}};
  std::map<Node, AffineForm> over;
  for (const auto& [node, factor] : form.terms) {
    const auto [operation, a, b] = expressions[node];
    if (operation == kDivide && Varies(b)) {
      over[b].terms.emplace_back(a, factor);
    } else {
      rest.terms.emplace_back(node, factor);
    }
  }
  if (over.empty()) return std::nullopt;
  Node top = NodeOf(rest);
  Node bottom = expressions.Constant(1);
  for (const auto& [divisor, dividend] : over) {
    top = expressions.Binary(kAdd, expressions.Binary(kMultiply, top, divisor),
                             expressions.Binary(kMultiply, NodeOf(dividend), bottom));
    bottom =
        divisor == over.begin()->first ? divisor : expressions.Binary(kMultiply, bottom, divisor);
  }
  return Compare(top, Relation::kEqual);
}

Clause Rewriter::Plain(AffineForm form, Relation relation) {
  const std::pair<Index, int> multiple = SurfaceOf(std::move(form));
  const Index surface = multiple.first;
  const auto add = [&](int sign, Relation own, Index wall) {
    literals.push_back({surface, sign, own, line_, wall, is_equation_});
    return Clause{Clause::Kind::kAtom, literals.size() - 1};
  };
  if (relation != Relation::kNotEqual) return add(multiple.second, relation, kNone);
  auto wall = static_cast<Index>(std::ranges::find(walls, surface) - walls.begin());
  if (!is_required_ || wall == Cases::kMostWalls) wall = kNone;
  if (wall == walls.size()) walls.push_back(surface);
  return {
      Clause::Kind::kAny, 0, {add(1, Relation::kGreater, wall), add(-1, Relation::kGreater, wall)}};
}

std::pair<Index, int> Rewriter::SurfaceOf(AffineForm form) {
  const int sign = form.terms[0].second.Sign();
  Rational unit = 0;
  for (const auto& [node, factor] : form.terms) unit = std::max(unit, Abs(factor));
  unit = unit * sign;
  for (auto& [node, factor] : form.terms) factor = factor / unit;
  form.constant = form.constant / unit;
  const Index family = families_.try_emplace(form.terms, families_.size()).first->second;
  const auto [entry, is_new] = known_.try_emplace({family, form.constant}, surfaces.size());
  if (is_new) surfaces.push_back({NodeOf(form), family, form.constant});
  return {entry->second, sign};
}

Rewriter::Node Rewriter::NodeOf(const AffineForm& form) {
  using enum Expressions::Operation;
  Node sum = expressions.Constant(form.constant);
  for (const auto& [node, factor] : form.terms) {
    const Node size = Abs(factor) == 1
                          ? node
                          : expressions.Binary(kMultiply, expressions.Constant(Abs(factor)), node);
    sum = expressions.Binary(factor > 0 ? kAdd : kSubtract, sum, size);
  }
  return sum;
}

Rewriter::Node Rewriter::Replaced(AffineForm form, std::size_t at, Node other) {
  form.terms[at].first = other;
  return NodeOf(form);
}

bool Rewriter::Varies(Node node) {
  using enum Expressions::Operation;
  while (varies_.size() <= node) {
    const Expressions::Instruction& next = expressions[varies_.size()];
    varies_.push_back(next.operation == kVariable || (next.Operands() > 0 && varies_[next.first]) ||
                      (next.Operands() > 1 && varies_[next.second]));
  }
  return varies_[node];
}

}  // namespace roadmap::charts
