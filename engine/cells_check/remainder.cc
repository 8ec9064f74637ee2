#include "engine/cells_check/remainder.h"

namespace roadmap::cells {
namespace {

Remainder Never() { return {{}, true, {}, -kInfinity, -kInfinity, -kInfinity}; }

Remainder FromTokens(const Terrain& terrain, Tokens parts, bool is_any) {
  Remainder clause{{}, is_any};
  AllClauses(parts, [&](Tokens part) {
    clause.parts.push_back(part[0].is_atom()
                               ? Remainder{terrain.LiteralOf(part[0])}
                               : FromTokens(terrain, part.subspan(1), part[0].is_any()));
    return true;
  });
  return clause;
}

}  // namespace

Remainder Remainder::Of(const Terrain& terrain) {
  return FromTokens(terrain, terrain.clauses(), false);
}

void Remainder::AppendLiterals(std::vector<Literal>& literals) const {
  if (literal) literals.push_back(*literal);
  for (const Remainder& part : parts) part.AppendLiterals(literals);
}

std::vector<Range> RangesOf(const std::vector<Side>& sides) {
  const Range stretch = 1 + Range(-0x1.8p-52, 0x1.8p-52);
  std::vector<Range> box;
  for (const Side& side : sides) {
    box.push_back(Range(side.low, side.high) * stretch + Range(-0x1p-402, 0x1p-402));
  }
  return box;
}

void Simplifier::Enter(const Cell& cell) {
  cell_ = &cell;
  arb.SetBox(RangesOf(cell.sides));
}

Range Simplifier::Value(Literal literal, Effort effort) {
  const Surface& surface = terrain.SurfaceOf(literal);
  const Range value = effort == Effort::kPlain || surface.is_separable
                          ? arb.Value(surface.value)
                          : arb.CentredValue(surface.value);
  return literal.is_above() ? value : -value;
}

std::vector<Range> Simplifier::Gradient(Literal literal) {
  std::vector<Range> gradient = arb.Gradient(terrain.SurfaceOf(literal).value);
  for (Range& slope : gradient) {
    if (!literal.is_above()) slope = -slope;
  }
  return gradient;
}

Remainder Simplifier::OfLiteral(Literal literal, Effort effort, bool signs_only) {
  for (const Literal known : cell_->literals) {
    if (terrain.Contradict(known, literal)) return Never();
  }
  if (const Surface& face = terrain.SurfaceOf(literal); face.axis >= 0) {
    const Truth truth = TruthOn(cell_->sides[face.axis], literal, face.place);
    if (truth == Truth::kFails) return Never();
    if (truth == Truth::kHoldsAround) return {};
    return {literal,   false,     {}, truth == Truth::kHolds ? kInfinity : -kInfinity,
            kInfinity, -kInfinity};
  }
  const Range value = Value(literal, effort);
  if (value.high.Sign() < 0) return Never();
  if (value.low.Sign() > 0 && signs_only) return {};
  const double low = value.low.ToDouble(ARF_RND_FLOOR);
  return {literal, false, {}, low, value.high.ToDouble(ARF_RND_CEIL), low};
}

Remainder Simplifier::Simplify(const Remainder& clause, Effort effort, bool signs_only) {
  if (clause.literal) return OfLiteral(*clause.literal, effort, signs_only);
  Remainder left = clause.is_any ? Never() : Remainder();
  const auto pick = [&](double a, double b) { return (a > b) == clause.is_any ? a : b; };
  for (const Remainder& whole : clause.parts) {
    Remainder part = Simplify(whole, effort, signs_only);
    left.low = pick(left.low, part.low);
    left.high = pick(left.high, part.high);
    left.around = pick(left.around, part.around);
    if (clause.is_any ? left.around == kInfinity : left.high < 0) return part;
    if (part.high >= 0 && part.around < kInfinity) left.parts.push_back(std::move(part));
  }
  std::erase_if(left.parts, [&](const Remainder& part) {
    return clause.is_any ? part.high < left.around : part.around > left.high;
  });
  return left;
}

}  // namespace roadmap::cells
