#include "engine/reduction/peeling.h"

#include <algorithm>
#include <deque>
#include <functional>
#include <numeric>
#include <utility>

#include "engine/cylinders/subresultants.h"
#include "engine/reduction/facts.h"

namespace roadmap::reduction {
namespace {

Claim All(std::vector<Claim> parts) { return Connected(Clause::Kind::kAll, std::move(parts)); }

/// With each polynomial replaced by one of the same sign.
Claim Mapped(const Claim& claim, const std::function<Factored(Id)>& image_of) {
  if (claim.IsLiteral()) {
    Factored product{1};
    for (const Id id : claim.factors) product = Times(product, image_of(id));
    return Literal(product, claim.signs);
  }
  std::vector<Claim> parts;
  for (const Claim& part : claim.parts) parts.push_back(Mapped(part, image_of));
  return Connected(claim.kind, std::move(parts));
}

bool IsInequality(const Claim& claim) {
  return claim.IsUnit() && claim.signs != Mirrored(claim.signs);
}
bool IsStrictSign(SignSet signs) { return signs == kPositive || signs == kNegative; }

/// A peel that could be taken.
struct Offer {
  Peel peel;
  double terms;                    ///< About how many it writes.
  std::function<Claim()> rewrite;  ///< What takes the place of the parts that read the variable.
};

/// The peels of one variable.
class Peeler {
 public:
  Peeler(std::size_t variable, std::vector<Claim> readers, const Facts& facts, Table& table,
         Budget& budget)
      : x_(variable), readers_(std::move(readers)), facts_(facts), table_(table), budget_(budget) {}

  std::optional<Offer> Best(const PeelingRules& rules) const {
    std::optional<Offer> best = AsBounded();
    const auto weigh = [&](std::optional<Offer> offer) {
      if (offer && (!best || offer->terms < best->terms)) best = std::move(offer);
    };
    for (const Claim& reader : readers_) weigh(AsSolved(reader));
    if (rules.takes_monotone) weigh(AsMonotone());
    if (!best) weigh(AsPower(rules.least_exponent));
    return best;
  }

 private:
  SignSet SignsOf(const Poly& value) const { return facts_.SignsOf(table_.Factor(value, budget_)); }
  Claim LiteralOf(const Poly& value, SignSet signs) const {
    return Literal(table_.Factor(value, budget_), signs);
  }
  /// The polynomial of an inequality, turned so that it must not be negative.
  Poly Upright(const Claim& unit) const {
    return (unit.signs & kNegative) != 0 ? -table_[unit.factors[0]] : table_[unit.factors[0]];
  }

  std::optional<Offer> AsSolved(const Claim& equation) const {
    if (!equation.IsUnit() || equation.signs != kZero ||
        table_.Degree(equation.factors[0], x_) != 1)
      return std::nullopt;
    const std::vector<Poly> line = table_[equation.factors[0]].Coefficients(x_);
    if ((SignsOf(line[1]) & SignsOf(line[0]) & kZero) != 0) return std::nullopt;
    const auto width = static_cast<double>(std::max(line[0].TermCount(), line[1].TermCount()));
    double terms = line[1].IsConstant() ? 0 : 10;
    for (const Id id : PolynomialsOf(All(readers_))) {
      if (id == equation.factors[0]) continue;
      // The monomials of that degree in `width` terms.
      double spread = 1;
      for (slong k = 1; k <= table_.Degree(id, x_); ++k)
        spread *= (width + static_cast<double>(k) - 1) / static_cast<double>(k);
      terms += spread * static_cast<double>(table_[id].TermCount());
    }
    return Offer{{Peel::Kind::kSolved, x_, equation}, terms, [this, line] {
                   const Factored slope = table_.Factor(line[1], budget_);
                   return All({Literal(slope, kNotZero), Mapped(All(readers_), [&](Id id) {
                                 const Factored value = table_.Factor(
                                     AtRootOf(table_[id], x_, line[1], line[0], budget_), budget_);
                                 return table_.Degree(id, x_) % 2 == 0 ? value
                                                                       : Times(value, slope);
                               })});
                 }};
  }

  std::optional<Offer> AsBounded() const {
    struct Side {
      std::vector<Poly> line;
      bool is_closed;
    };
    std::vector<Side> lower;
    std::vector<Side> upper;
    if (!std::ranges::all_of(readers_, [&](const Claim& reader) {
          return IsInequality(reader) && table_.Degree(reader.factors[0], x_) == 1;
        }))
      return std::nullopt;
    for (const Claim& reader : readers_) {
      Side side{Upright(reader).Coefficients(x_), (reader.signs & kZero) != 0};
      const SignSet slope = SignsOf(side.line[1]);
      if (!IsStrictSign(slope)) return std::nullopt;
      (slope == kPositive ? lower : upper).push_back(std::move(side));
    }
    if (lower.size() * upper.size() > readers_.size() + 2) return std::nullopt;
    double terms = 0;
    for (const Side& a : lower) {
      for (const Side& b : upper) {
        terms += static_cast<double>(a.line[0].TermCount() * b.line[1].TermCount() +
                                     a.line[1].TermCount() * b.line[0].TermCount());
      }
    }
    return Offer{
        {Peel::Kind::kBounded, x_, All(readers_)}, terms, [this, lower, upper] {
          std::vector<Claim> parts;
          for (const Side& a : lower) {
            for (const Side& b : upper) {
              parts.push_back(LiteralOf(
                  Times(a.line[1], b.line[0], budget_) - Times(a.line[0], b.line[1], budget_),
                  kPositive | (a.is_closed && b.is_closed ? kZero : 0)));
            }
          }
          return All(std::move(parts));
        }};
  }

  std::optional<Offer> AsMonotone() const {
    if (!std::ranges::all_of(readers_, IsInequality)) return std::nullopt;
    std::vector<std::pair<Claim, SignSet>> slopes;
    SignSet direction = 0;
    for (const Claim& reader : readers_) {
      if (facts_.StatesBound(reader.factors[0])) continue;
      slopes.emplace_back(reader, facts_.Evident(Upright(reader).Derivative(x_)));
      direction |= slopes.back().second & kNotZero;
      if (direction == kNotZero) return std::nullopt;
    }
    const std::optional<Bound>& end =
        direction == kPositive ? facts_.BoundsOf(x_).high : facts_.BoundsOf(x_).low;
    std::vector<std::pair<Poly, SignSet>> at_end;
    for (const auto& [reader, slope] : slopes) {
      const Poly value = Upright(reader);
      const bool is_closed = (reader.signs & kZero) != 0;
      if (!end && !IsStrictSign(SignsOf(value.Coefficients(x_).back()))) return std::nullopt;
      if (!end) continue;
      // A closed inequality that holds with equality at an open end must fail beside it.
      if (end->is_strict && is_closed && !IsStrictSign(slope)) return std::nullopt;
      std::vector<const Rational*> values(x_ + 1);
      values[x_] = &end->value;
      at_end.emplace_back(value.Substituted(values, budget_),
                          kPositive | (is_closed && !end->is_strict ? kZero : 0));
    }
    return Offer{{Peel::Kind::kMonotone, x_, All(readers_)}, 1, [this, at_end] {
                   std::vector<Claim> parts;
                   for (const auto& [value, signs] : at_end)
                     parts.push_back(LiteralOf(value, signs));
                   return All(std::move(parts));
                 }};
  }

  std::optional<Offer> AsPower(slong least_exponent) const {
    const std::size_t count = table_.variables();
    const auto is_line = [this](Id id) {
      return table_.UsedBy(id).size() == 1 && table_[id].Degree() == 1;
    };
    slong shared = 0;
    for (const Id id : PolynomialsOf(All(readers_))) {
      if (is_line(id)) continue;
      for (const Term& term : table_[id].Terms())
        shared = std::gcd<slong>(shared, term.exponents[x_]);
    }
    const SignSet sides = facts_.BoundsOf(x_).Signs() & kNotZero;
    const slong exponent = shared % 2 == 0 && sides == kNotZero ? shared / 2 : shared;
    if (x_ >= count / 2 || exponent < least_exponent) return std::nullopt;
    const std::size_t image = x_ + count / 2;
    const Poly power = Raised(Poly::Variable(count, x_), exponent, budget_);
    const Poly u = Poly::Variable(count, image);
    const auto branch = [&](SignSet side, const Poly& equation) {
      return All({LiteralOf(Poly::Variable(count, x_), side | kZero), LiteralOf(equation, kZero)});
    };
    const Claim condition =
        exponent % 2 == 1 ? LiteralOf(power - u, kZero)
                          : Connected(Clause::Kind::kAny,
                                      {branch(kPositive, power - u), branch(kNegative, power + u)});
    const auto image_of = [=, this](Id id) {
      if (table_.Degree(id, x_) == 0) return Factored{1, {id}};
      if (is_line(id)) {
        const IntegerPolynomial line = table_[id].Univariate(x_);
        const Rational root = -Rational(line.Coefficient(0), line.Coefficient(1));
        budget_.Charge(cylinders::ProductCost(static_cast<double>(root.Bits() * exponent)));
        return table_.Factor(Offset(count, image, root.Sign() * Power(Abs(root), exponent)),
                             budget_);
      }
      std::vector<Term> terms = table_[id].Terms();
      for (Term& term : terms) {
        term.exponents[image] = std::exchange(term.exponents[x_], 0) / exponent;
        if (sides == kNegative && exponent % 2 == 0 && term.exponents[image] % 2 == 1)
          term.coefficient = term.coefficient * -1;
      }
      return table_.Factor(Poly(count, terms), budget_);
    };
    return Offer{{Peel::Kind::kPower, x_, condition, image, exponent}, 0, [this, image_of] {
                   return Mapped(All(readers_), image_of);
                 }};
  }

  std::size_t x_;
  std::vector<Claim> readers_;
  const Facts& facts_;
  Table& table_;
  Budget& budget_;
};

/// With x² = 5 among its parts, no other keeps a square of x.
Claim WithRemainders(const Claim& claim, Table& table, Budget& budget) {
  Claim result = claim;
  for (const Claim& part : Conjuncts(claim)) {
    if (!part.IsUnit() || part.signs != kZero || table.UsedBy(part.factors[0]).size() > 1) continue;
    if (std::ranges::count(Conjuncts(result), part) == 0) continue;
    const Id equation = part.factors[0];
    const std::size_t x = table.UsedBy(equation).front();
    if (table.Degree(equation, x) == 1) continue;
    result = Mapped(result, [&](Id id) {
      if (id == equation || table.Degree(id, x) < table.Degree(equation, x))
        return Factored{1, {id}};
      const std::vector<Poly> rest = cylinders::PseudoRemainder(
          table[id].Coefficients(x), table[equation].Coefficients(x), budget);
      return rest.empty() ? Factored() : table.Factor(Poly::Of(rest, x), budget);
    });
  }
  return result == claim ? result : Simplified(std::move(result), table, budget);
}

}  // namespace

Peeled PeelOff(const Claim& claim, const Indices& variables, const PeelingRules& rules,
               Table& table, Budget& budget) {
  Peeled peeled{claim, variables};
  for (;;) {
    peeled.base = WithRemainders(Simplified(std::move(peeled.base), table, budget), table, budget);
    if (peeled.base.IsFalse() || peeled.variables.empty()) return peeled;
    std::vector<Claim> parts = Conjuncts(peeled.base);
    const Facts facts(parts, table, budget);
    Matrix<Claim> readers(table.variables());
    for (const Claim& part : parts) {
      for (const std::size_t i : VariablesOf(part, table)) readers[i].push_back(part);
    }
    std::deque<Peeler> peelers;
    std::optional<Offer> best;
    // The variables that were declared last go first, as they are most often defined by the others.
    for (std::size_t k = peeled.variables.size(); k-- > 0 && (!best || best->terms > 0);) {
      const std::size_t i = peeled.variables[k];
      budget.Charge(1000 * static_cast<double>(1 + readers[i].size()));
      std::optional<Offer> offer =
          peelers.emplace_back(i, readers[i], facts, table, budget).Best(rules);
      if (offer && offer->terms < (best ? best->terms : rules.most_terms)) best = std::move(offer);
    }
    if (!best) return peeled;
    const std::size_t x = best->peel.variable;
    std::erase_if(parts,
                  [&](const Claim& part) { return std::ranges::count(readers[x], part) > 0; });
    parts.push_back(best->rewrite());
    peeled.base = All(std::move(parts));
    std::erase(peeled.variables, x);
    if (best->peel.kind == Peel::Kind::kPower) peeled.variables.push_back(best->peel.image);
    peeled.peels.push_back(std::move(best->peel));
  }
}

}  // namespace roadmap::reduction
