#include "engine/reduction/facts.h"

#include <algorithm>
#include <utility>

#include "engine/formula/range.h"

namespace roadmap::reduction {
namespace {

using cylinders::Constant;
using cylinders::ProductSigns;
using cylinders::SignSetOf;

/// A polynomial is moved to the bounds only while it has no more terms.
constexpr std::size_t kMostShiftedTerms = 1500;

SignSet PowerSigns(SignSet signs, int exponent) {
  if (exponent % 2 == 1) return signs;
  return (signs & kZero) | ((signs & kNotZero) != 0 ? kPositive : 0);
}

SignSet SignsByTerms(const Poly& value, const std::vector<SignSet>& of_variables) {
  const Indices used = value.UsedVariables();
  SignSet seen = 0;
  bool may_all_vanish = true;
  for (const Term& term : value.Terms()) {
    SignSet signs = SignSetOf(term.coefficient.Sign());
    for (const std::size_t i : used) {
      if (term.exponents[i] > 0)
        signs = ProductSigns(signs, PowerSigns(of_variables[i], term.exponents[i]));
    }
    seen |= signs & kNotZero;
    may_all_vanish = may_all_vanish && (signs & kZero) != 0;
  }
  return seen == kNotZero ? kAnySign : seen | (may_all_vanish ? kZero : 0);
}

/// Rewrites claims under the facts, and under the units of the conjunctions that enclose them.
class Rewriter {
 public:
  explicit Rewriter(const Facts& facts) : facts_(facts) {}

  Claim Rewritten(const Claim& claim) {
    if (claim.IsLiteral()) return OfLiteral(claim);
    // Beside a unit in an "or", the other parts matter only where it fails.
    const bool is_all = claim.kind == Clause::Kind::kAll;
    const std::map<Id, SignSet> outer = assumed_;
    std::map<Id, SignSet> units;
    std::vector<Claim> others;
    for (const Claim& part : claim.parts) {
      if (!part.IsUnit()) others.push_back(part);
      if (!part.IsUnit()) continue;
      units.try_emplace(part.factors[0], kAnySign).first->second &=
          is_all ? part.signs : kAnySign & ~part.signs;
    }
    std::vector<Claim> parts;
    for (const auto& [id, signs] : units) {
      parts.push_back(OfUnit(id, is_all ? signs : kAnySign & ~signs));
      assumed_[id] = Possible(id) & signs;
    }
    for (const Claim& part : others) {
      Claim rewritten = Rewritten(part);
      if (std::ranges::count(parts, rewritten) == 0) parts.push_back(std::move(rewritten));
    }
    assumed_ = outer;
    return Connected(claim.kind, std::move(parts));
  }

 private:
  SignSet Possible(Id id) const {
    const auto known = assumed_.find(id);
    return known != assumed_.end() ? known->second : facts_.SignsOf(id);
  }

  Claim OfUnit(Id id, SignSet signs) const {
    const SignSet possible = Possible(id);
    return (possible & ~signs) == 0 ? Constant(true) : cylinders::Unit(id, possible & signs);
  }

  Claim OfLiteral(const Claim& literal) const {
    if (literal.IsUnit()) return OfUnit(literal.factors[0], literal.signs);
    Factored product{1};
    for (const Id id : literal.factors) {
      const SignSet possible = Possible(id);
      if (possible == kZero) product.sign = 0;
      if ((possible & kPositive) == 0) product.sign = -product.sign;
      if ((possible & kNotZero) == kNotZero) {
        product.odd.push_back(id);
      } else if ((possible & kZero) != 0) {
        product.even.push_back(id);
      }
    }
    return Literal(product, literal.signs);
  }

  const Facts& facts_;
  std::map<Id, SignSet> assumed_;
};

Claim SimplifiedOnce(const Claim& claim, Table& table, Budget& budget) {
  const std::vector<Claim> conjuncts = Conjuncts(claim);
  const Facts facts(conjuncts, table, budget);
  if (facts.is_void()) return Constant(false);
  std::vector<Claim> parts;
  std::vector<bool> is_done(table.size());
  for (const Claim& part : conjuncts) {
    budget.Charge(500 * static_cast<double>(1 + PolynomialsOf(part).size()));
    if (!part.IsUnit()) {
      Claim rewritten = Rewriter(facts).Rewritten(part);
      if (std::ranges::count(parts, rewritten) == 0) parts.push_back(std::move(rewritten));
      continue;
    }
    const Id id = part.factors[0];
    if (is_done[id]) continue;
    is_done[id] = true;
    // A bound follows from itself, and so must stay.
    if (facts.StatesBound(id) || facts.SignsOf(id) != facts.Evident(id))
      parts.push_back(cylinders::Unit(id, facts.SignsOf(id)));
  }
  return Connected(Clause::Kind::kAll, std::move(parts));
}

}  // namespace

SignSet Bounds::Signs() const {
  SignSet signs = kAnySign;
  if (low && low->value.Sign() >= 0)
    signs &= kPositive | (low->value.Sign() == 0 && !low->is_strict ? kZero : 0);
  if (high && high->value.Sign() <= 0)
    signs &= kNegative | (high->value.Sign() == 0 && !high->is_strict ? kZero : 0);
  return signs;
}

Facts::Facts(const std::vector<Claim>& conjuncts, Table& table, Budget& budget)
    : table_(table), budget_(budget), bounds_(table.variables()) {
  for (const Claim& part : conjuncts) {
    if (part.IsUnit()) stated_.try_emplace(part.factors[0], kAnySign).first->second &= part.signs;
  }
  for (const auto& [id, signs] : stated_) {
    is_void_ = is_void_ || signs == 0;
    if (table.UsedBy(id).size() == 1 && table[id].Degree() == 1) AddBound(id, signs);
  }
  for (const Bounds& bounds : bounds_)
    is_void_ = is_void_ || (bounds.low && bounds.high && bounds.low->value > bounds.high->value);
}

void Facts::AddBound(Id id, SignSet signs) {
  const std::size_t variable = table_.UsedBy(id).front();
  const IntegerPolynomial line = table_[id].Univariate(variable);
  const Bound bound{-Rational(line.Coefficient(0), line.Coefficient(1)), (signs & kZero) == 0, id};
  Bounds& bounds = bounds_[variable];
  if ((signs & kNegative) == 0 && (!bounds.low || bounds.low->value < bound.value))
    bounds.low = bound;
  if ((signs & kPositive) == 0 && (!bounds.high || bounds.high->value > bound.value))
    bounds.high = bound;
}

bool Facts::StatesBound(Id id) const {
  const Bounds& bounds = bounds_[table_.UsedBy(id).front()];
  return (bounds.low && bounds.low->id == id) || (bounds.high && bounds.high->id == id);
}

SignSet Facts::ByEnclosure(const Poly& value) const {
  const WorkingPrecision precision(128);
  const Indices used = value.UsedVariables();
  if (std::ranges::none_of(used, [&](std::size_t i) { return bounds_[i].low && bounds_[i].high; }))
    return kAnySign;
  budget_.Charge(1500 * static_cast<double>(value.TermCount() * used.size()));
  Range sum;
  for (const Term& term : value.Terms()) {
    Range product{Rational(term.coefficient)};
    for (const std::size_t i : used) {
      if (term.exponents[i] == 0) continue;
      Range side = Range::Whole();
      if (bounds_[i].low) side.low = Range(bounds_[i].low->value).low;
      if (bounds_[i].high) side.high = Range(bounds_[i].high->value).high;
      product = product * (term.exponents[i] == 1 ? side : Power(side, term.exponents[i]));
    }
    sum = sum + product;
  }
  return (sum.low.Sign() < 0 ? kNegative : 0) | (sum.MayBeZero() ? kZero : 0) |
         (sum.high.Sign() > 0 ? kPositive : 0);
}

SignSet Facts::Evident(const Poly& value) const {
  budget_.Charge(1000 + 300 * static_cast<double>(value.TermCount()));
  const Indices used = value.UsedVariables();
  std::vector<SignSet> own(bounds_.size());
  for (const std::size_t i : used) own[i] = bounds_[i].Signs();
  SignSet signs = SignsByTerms(value, own);
  for (const bool from_below : {true, false}) {
    if (signs == kPositive || signs == kNegative) return signs;
    Poly shifted = value;
    std::vector<SignSet> of_distances = own;
    bool is_new = false;
    for (const std::size_t i : used) {
      const auto& [low, high] = bounds_[i];
      const bool takes_low = low && (from_below || !high);
      const std::optional<Bound>& bound = takes_low ? low : high;
      if (!bound || bound->value.Sign() == 0) continue;
      if (shifted.TermCount() * static_cast<std::size_t>(shifted.Degree(i)) > 4 * kMostShiftedTerms)
        continue;
      if (!from_below && std::ranges::none_of(used, [&](std::size_t k) {
            return bounds_[k].low && bounds_[k].high;
          }))
        break;
      // The variable becomes its distance from the bound: q·x = q·x' + p.
      const Poly line = Offset(bounds_.size(), i, -bound->value);
      shifted = AtRootOf(shifted, i, line.Coefficients(i).back(), -line, budget_);
      of_distances[i] = (takes_low ? kPositive : kNegative) | (bound->is_strict ? 0 : kZero);
      is_new = true;
    }
    if (is_new) signs &= SignsByTerms(shifted, of_distances);
  }
  return signs == kPositive || signs == kNegative ? signs : signs & ByEnclosure(value);
}

SignSet Facts::Evident(Id id) const {
  const auto known = evident_.find(id);
  return known != evident_.end() ? known->second : evident_[id] = Evident(table_[id]);
}

SignSet Facts::SignsOf(Id id) const {
  const auto known = stated_.find(id);
  return Evident(id) & (known != stated_.end() ? known->second : kAnySign);
}

SignSet Facts::SignsOf(const Factored& value) const {
  SignSet signs = SignSetOf(value.sign);
  for (const Id id : value.odd) signs = ProductSigns(signs, SignsOf(id));
  for (const Id id : value.even) signs = ProductSigns(signs, PowerSigns(SignsOf(id), 2));
  return signs;
}

Claim Simplified(Claim claim, Table& table, Budget& budget) {
  constexpr int kMostRounds = 20;
  for (int round = 0; round < kMostRounds && !claim.IsFalse(); ++round) {
    Claim next = SimplifiedOnce(claim, table, budget);
    if (next == claim) break;
    claim = std::move(next);
  }
  return claim;
}

Poly Offset(std::size_t variables, std::size_t variable, const Rational& value) {
  return Poly::Of({-Poly(variables, Integer::CopyOf(fmpq_numref(value.get()))),
                   Poly(variables, Integer::CopyOf(fmpq_denref(value.get())))},
                  variable);
}

Poly AtRootOf(const Poly& value, std::size_t variable, const Poly& a, const Poly& b,
              Budget& budget) {
  const std::vector<Poly> coefficients = value.Coefficients(variable);
  Poly sum = coefficients.back();
  Poly scale(value.variables(), 1);
  for (std::size_t k = coefficients.size() - 1; k-- > 0;) {
    scale = Times(scale, a, budget);
    sum = Times(coefficients[k], scale, budget) - Times(sum, b, budget);
  }
  return sum;
}

}  // namespace roadmap::reduction
