// The words for layers in a scene file. docs/scenes.md describes them.
#include <algorithm>
#include <string>

#include "engine/structure/layers.h"

namespace roadmap::structure {
namespace {

using cylinders::Claim;
using reduction::Peel;

constexpr int kMostClaimDepth = 500;

void WriteClaim(const Claim& claim, const cylinders::Table& table, WordWriter& out) {
  if (!claim.IsLiteral()) {
    out.Line(claim.kind == Clause::Kind::kAll ? "all" : "any") << claim.parts.size();
    for (const Claim& part : claim.parts) WriteClaim(part, table, out);
    return;
  }
  out.Line("sign") << static_cast<int>(claim.signs) << claim.factors.size();
  std::vector<cylinders::Poly> factors;
  for (const cylinders::Id id : claim.factors) factors.push_back(table[id]);
  std::sort(factors.begin(), factors.end());
  for (const cylinders::Poly& factor : factors) {
    out << factor.TermCount();
    for (const Term& term : factor.Terms()) {
      out << term.coefficient.ToString()
          << term.exponents.size() - std::ranges::count(term.exponents, 0);
      for (std::size_t i = 0; i < term.exponents.size(); ++i) {
        if (term.exponents[i] > 0) out << i << term.exponents[i];
      }
    }
  }
}

std::size_t ReadCount(WordReader& in) { return in.Number(in.rest().size() + 1); }

cylinders::Poly ReadPoly(WordReader& in, std::size_t variables) {
  std::vector<Term> terms;
  for (std::size_t count = ReadCount(in); count > 0; --count) {
    Term& term = terms.emplace_back(Term{0, Exponents(variables)});
    WordReader::Require(
        fmpz_set_str(term.coefficient.get(), std::string(in.Word()).c_str(), 10) == 0,
        "a coefficient is no integer");
    for (std::size_t used = ReadCount(in); used > 0; --used) {
      const std::size_t i = in.Number(variables);
      term.exponents[i] = in.Number(1 << 15);
    }
  }
  return {variables, terms};
}

Claim ReadClaim(WordReader& in, cylinders::Table& table, int depth = 0) {
  WordReader::Require(depth < kMostClaimDepth, "a formula is nested too deeply");
  const bool is_all = in.Accept("all");
  Claim claim{is_all             ? Clause::Kind::kAll
              : in.Accept("any") ? Clause::Kind::kAny
                                 : Clause::Kind::kAtom};
  if (claim.IsLiteral()) claim.signs = in.Expect("sign").Number(kAnySign);
  for (std::size_t count = ReadCount(in); count > 0; --count) {
    if (!claim.IsLiteral()) {
      claim.parts.push_back(ReadClaim(in, table, depth + 1));
      continue;
    }
    const cylinders::Poly factor = ReadPoly(in, table.variables());
    WordReader::Require(!factor.IsConstant(), "a factor is constant");
    claim.factors.push_back(table.Enter(factor));
  }
  WordReader::Require(!claim.IsLiteral() || (claim.signs != 0 && !claim.factors.empty()),
                      "a sign is of nothing");
  return claim;
}

}  // namespace

void WriteLayers(const Layers& layers, WordWriter& out) {
  out << layers.table.variables() << layers.peels.size() << layers.base.size();
  for (const Peel& peel : layers.peels) {
    if (peel.kind == Peel::Kind::kPower) {
      out.Line("power") << peel.variable << peel.image << peel.exponent;
    } else {
      out.Line(peel.kind == Peel::Kind::kSolved  ? "solved"
               : peel.kind == Peel::Kind::kNamed ? "named"
                                                 : "bounded")
          << peel.variable;
      WriteClaim(peel.condition, layers.table, out);
    }
  }
  for (const reduction::ClaimPart& part : layers.base) {
    out.Line("base") << part.variables.size() << part.variables;
    WriteClaim(part.claim, layers.table, out);
  }
}

Layers ReadLayers(WordReader& in, std::size_t axes) {
  Layers layers{cylinders::Table(in.Number(1 << 12))};
  const std::size_t variables = layers.table.variables();
  WordReader::Require(variables >= axes, "its layers have too few variables");
  layers.peels.resize(in.Number(variables + 1));
  layers.base.resize(in.Number(variables + 1));
  for (Peel& peel : layers.peels) {
    if (in.Accept("power")) {
      peel = {Peel::Kind::kPower,
              in.Number(variables),
              {},
              in.Number(variables),
              static_cast<slong>(in.Number(1 << 15))};
      WordReader::Require(peel.exponent > 1, "a power has no exponent");
      continue;
    }
    peel.kind = in.Accept("solved")  ? Peel::Kind::kSolved
                : in.Accept("named") ? Peel::Kind::kNamed
                                     : Peel::Kind::kBounded;
    peel.variable =
        (peel.kind == Peel::Kind::kBounded ? in.Expect("bounded") : in).Number(variables);
    peel.condition = ReadClaim(in, layers.table);
    WordReader::Require(peel.kind == Peel::Kind::kBounded || peel.condition.signs == kZero,
                        "a variable has no equation");
    for (const Claim& unit : Conjuncts(peel.condition)) {
      WordReader::Require(unit.IsUnit() && layers.table.Degree(unit.factors[0], peel.variable) == 1,
                          "a bound is not linear");
    }
  }
  for (reduction::ClaimPart& part : layers.base) {
    part.variables.resize(in.Expect("base").Number(variables + 1));
    for (std::size_t& i : part.variables) i = in.Number(variables);
    part.claim = ReadClaim(in, layers.table);
    WordReader::Require(!part.variables.empty(), "a part of the base has no variable");
  }
  return layers;
}

}  // namespace roadmap::structure
