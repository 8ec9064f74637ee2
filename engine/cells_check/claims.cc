#include "engine/cells_check/claims.h"

#include "engine/contact/cone.h"

namespace roadmap::cells {
namespace {

using LiteralLists = std::vector<std::vector<Literal>>;

/// The ways to satisfy it in the cell. Nothing if they are too many.
std::optional<LiteralLists> TermsOf(const Remainder& clause) {
  if (clause.literal) return LiteralLists{{*clause.literal}};
  LiteralLists terms(clause.is_any ? 0 : 1);
  for (const Remainder& part : clause.parts) {
    std::optional<LiteralLists> own = TermsOf(part);
    if (!own || (clause.is_any && part.low == kInfinity)) return own;
    if (clause.is_any) {
      terms.insert(terms.end(), own->begin(), own->end());
      continue;
    }
    if (terms.size() * own->size() > 20'000) return std::nullopt;
    LiteralLists products;
    for (const std::vector<Literal>& term : terms) {
      for (const std::vector<Literal>& more : *own) {
        products.push_back(term);
        products.back().insert(products.back().end(), more.begin(), more.end());
      }
    }
    terms = std::move(products);
  }
  return terms;
}

bool IsTrueIf(const Remainder& clause, const std::function<bool(Literal)>& holds) {
  if (clause.low > 0) return true;
  if (clause.literal) return holds(*clause.literal);
  const auto is_true = [&](const Remainder& part) { return IsTrueIf(part, holds); };
  return clause.is_any ? std::ranges::any_of(clause.parts, is_true)
                       : std::ranges::all_of(clause.parts, is_true);
}

/// Whether the clause follows from the `known` literals, in all cases of those that are `open`.
bool Follows(const Terrain& terrain, const Remainder& clause, std::vector<Literal> known,
             std::span<const Literal> open) {
  const auto is_known = [&](Literal literal) {
    return std::ranges::any_of(known, [&](Literal k) { return terrain.Contradict(k, !literal); });
  };
  if (IsTrueIf(clause, is_known)) return true;
  while (!open.empty() && (is_known(open[0]) || is_known(!open[0]))) open = open.subspan(1);
  if (open.empty() || known.size() > 12) return false;
  std::vector<Literal> opposite = known;
  known.push_back(open[0]);
  opposite.push_back(!open[0]);
  return Follows(terrain, clause, opposite, open) && Follows(terrain, clause, known, open);
}

/// The clause without the literals that `sign_of` decides.
Remainder Decided(Remainder clause, const std::function<std::optional<int>(Literal)>& sign_of) {
  if (clause.literal && clause.low <= 0 && sign_of(*clause.literal) == 1) return {};
  for (Remainder& part : clause.parts) part = Decided(std::move(part), sign_of);
  return clause;
}

}  // namespace

Range BeyondBall(const Contact& contact, const std::vector<Range>& box) {
  Range sum = -Power(Range(contact.radius), 2);
  for (std::size_t i = 0; i < box.size(); ++i) {
    if (!contact.Binds(i)) continue;
    sum = sum + Power(box[i] - Range(contact.centre[i].low, contact.centre[i].high), 2);
  }
  return sum;
}

bool Claims::OnParts(const Cell& cell, const Test& test) {
  // The side that has been halved least comes next.
  std::vector<std::pair<Cell, std::size_t>> parts = {{cell, 0}};
  for (int tries = 0; !parts.empty(); ++tries) {
    auto [part, turn] = std::move(parts.back());
    parts.pop_back();
    simplifier.Enter(part);
    if (test(part)) continue;
    const std::size_t n = part.sides.size();
    const auto middle = [&, &sides = part.sides](std::size_t i) {
      const Side& side = sides[i];
      const double x = side.Width() < kInfinity ? side.low + side.Width() / 2
                       : side.low > -kInfinity  ? side.low + 1 + std::fabs(side.low)
                       : side.high < kInfinity  ? side.high - 1 - std::fabs(side.high)
                                                : 0;
      return side.low < x && x < side.high ? std::optional(x) : std::nullopt;
    };
    const std::size_t last_turn = turn + n;
    while (turn < last_turn && !middle(turn % n)) ++turn;
    if (turn == last_turn || turn > 24 * n || tries > 20'000) return false;
    const Node halving{.cut = *middle(turn % n),
                       .kind = Kind::kHalve,
                       .axis = static_cast<std::uint8_t>(turn % n)};
    ForChildren(halving, part,
                [&, &half = part, next = turn + 1](int) { parts.emplace_back(half, next); });
  }
  return true;
}

bool Claims::FailsItsLiterals(const std::vector<Literal>& literals) {
  return std::ranges::any_of(literals, [&](Literal literal) {
    return simplifier.Value(literal, Effort::kCentred).high.Sign() < 0;
  });
}

bool Claims::IsOutside(const Cell& cell, const Remainder& left) {
  return OnParts(cell, [&](const Cell&) {
    const Remainder rest = simplifier.Simplify(left, Effort::kPlain, true);
    return rest.high < 0 || FailsItsLiterals(cell.literals) ||
           simplifier.Simplify(rest, Effort::kCentred, true).high < 0;
  });
}

bool Claims::IsInside(const Cell& cell, const Remainder& left) {
  return OnParts(cell, [&](const Cell&) {
    const Remainder rest = simplifier.Simplify(left, Effort::kPlain, true);
    return simplifier.Simplify(rest, Effort::kCentred, true).low > 0 &&
           std::ranges::all_of(cell.literals, [&](Literal literal) {
             return simplifier.Value(literal, Effort::kCentred).low.Sign() > 0;
           });
  });
}

bool Claims::HasDirection(const std::vector<Literal>& literals, Matrix<Range> gradients,
                          Barred barred) {
  for (const Literal literal : literals) {
    const int axis = terrain_.SurfaceOf(literal).axis;
    if (axis < 0) gradients.push_back(simplifier.Gradient(literal));
    if (axis >= 0) (literal.is_above() ? barred.down : barred.up) |= 1U << axis;
  }
  if (gradients.empty()) return true;
  std::vector<Interval> rounded;
  for (const std::vector<Range>& gradient : gradients) {
    for (const Range& x : gradient) {
      rounded.emplace_back(x.low.ToDouble(ARF_RND_FLOOR), x.high.ToDouble(ARF_RND_CEIL));
    }
  }
  Direction d{};
  if (!GuessRise(terrain_.variables(), rounded, barred, d)) return false;
  for (std::size_t i = 0; i < terrain_.variables(); ++i) {
    if (d[i] != 0 && ((d[i] > 0 ? barred.up : barred.down) >> i & 1) != 0) return false;
  }
  return std::ranges::all_of(gradients, [&](const std::vector<Range>& gradient) {
    Range slope;
    for (std::size_t i = 0; i < gradient.size(); ++i) slope = slope + gradient[i] * d[i];
    return slope.low > 0;
  });
}

bool Claims::IsRising(const Cell& cell, const Remainder& left,
                      const std::vector<const Contact*>& removed) {
  const auto is_impossible = [&](const std::vector<Literal>& term) {
    return std::ranges::any_of(term, [&](Literal a) {
      return std::ranges::any_of(term, [&](Literal b) { return terrain_.Contradict(a, b); });
    });
  };
  return OnParts(cell, [&](const Cell&) {
    const std::vector<Range>& box = simplifier.arb.box();
    const Remainder rest = simplifier.Simplify(simplifier.Simplify(left, Effort::kPlain, false),
                                               Effort::kCentred, false);
    if (rest.high < 0 || FailsItsLiterals(cell.literals)) return true;
    if (rest.high == kInfinity || !std::ranges::all_of(box, &Range::IsBounded)) return false;
    Matrix<Range> outward;
    for (const Contact* ball : removed) {
      if (BeyondBall(*ball, box).low > 0) continue;
      outward.emplace_back(box.size());
      for (std::size_t i = 0; i < box.size(); ++i) {
        if (!ball->Binds(i)) continue;
        outward.back()[i] = box[i] - Range(ball->centre[i].low, ball->centre[i].high);
      }
    }
    const std::optional<LiteralLists> terms = TermsOf(rest);
    return terms && std::ranges::all_of(*terms, [&](const std::vector<Literal>& term) {
             return is_impossible(term) || HasDirection(term, outward, {});
           });
  });
}

bool Claims::RisesAlong(const Contact& tube, const Cell& cell, const Remainder& left) {
  return OnParts(Cell::Of(cell.Widened()), [&](const Cell&) {
    if (BeyondBall(tube, simplifier.arb.box()).low > 0) return true;
    std::vector<Literal> others;
    simplifier.Simplify(left, Effort::kCentred, true).AppendLiterals(others);
    std::erase_if(others,
                  [&](Literal l) { return (terrain_.SurfaceOf(l).reads & ~tube.variables) == 0; });
    return HasDirection(others, {}, {tube.variables, tube.variables});
  });
}

bool Claims::AreApart(Literal a, Literal b) {
  if (terrain_.AreApart(a, b)) return true;
  const std::vector<Range> box = simplifier.arb.box();
  if (!std::ranges::all_of(box, &Range::IsBounded)) return false;
  const std::vector<Range> first = simplifier.Gradient(a);
  const std::vector<Range> second = simplifier.Gradient(b);
  Float product;
  Float square;
  std::vector<Range> middle;
  for (std::size_t i = 0; i < box.size(); ++i) {
    if (!first[i].IsBounded() || !second[i].IsBounded()) return false;
    AddProduct(product, first[i].Middle(), second[i].Middle());
    AddProduct(square, second[i].Middle(), second[i].Middle());
    middle.emplace_back(box[i].Middle(), box[i].Middle());
  }
  if (product.Sign() >= 0) return false;
  const Range weight(-product / square, -product / square);
  simplifier.arb.SetBox(middle);
  Range sum = simplifier.Value(a, Effort::kPlain) + weight * simplifier.Value(b, Effort::kPlain);
  simplifier.arb.SetBox(box);
  for (std::size_t i = 0; i < box.size(); ++i) {
    sum = sum + (first[i] + weight * second[i]) * (box[i] - middle[i]);
  }
  return sum.high.Sign() < 0;
}

bool Claims::AreParted(const Cell& box, const std::vector<Literal>& first,
                       const std::vector<Literal>& second) {
  if (first.empty() && second.empty()) return false;
  return OnParts(box, [&](const Cell&) {
    return FailsItsLiterals(first) || FailsItsLiterals(second) ||
           std::ranges::any_of(first, [&](Literal a) {
             return std::ranges::any_of(second, [&](Literal b) { return AreApart(a, b); });
           });
  });
}

bool Claims::HoldsAlong(const std::vector<double>& from, const std::vector<double>& to,
                        const Remainder& left) {
  const std::vector<Range> start =
      RangesOf(Cell::Of(std::vector<Interval>(from.begin(), from.end())).sides);
  std::vector<Range> step = RangesOf(Cell::Of(std::vector<Interval>(to.begin(), to.end())).sides);
  for (std::size_t i = 0; i < step.size(); ++i) step[i] = step[i] - start[i];
  const auto cell_of = [&](const Range& piece) {
    Cell cell;
    for (std::size_t i = 0; i < step.size(); ++i) {
      const Range side = start[i] + piece * step[i];
      cell.sides.push_back({std::max(side.low.ToDouble(ARF_RND_FLOOR), std::min(from[i], to[i])),
                            std::min(side.high.ToDouble(ARF_RND_CEIL), std::max(from[i], to[i]))});
    }
    return cell;
  };
  int tries = 0;
  const auto holds = [&](const auto& self, const Range& piece, const Remainder& clause) -> bool {
    const Cell cell = cell_of(piece);
    const Range middle(piece.Middle(), piece.Middle());
    simplifier.Enter(cell);
    const Remainder rest = simplifier.Simplify(clause, Effort::kPlain, true);
    const Remainder sharper = Decided(rest, [&](Literal literal) {
      simplifier.arb.SetBox(RangesOf(cell_of(middle).sides));
      const Range value = simplifier.Value(literal, Effort::kPlain);
      simplifier.Enter(cell);
      const std::vector<Range> gradient = simplifier.Gradient(literal);
      Range slope;
      for (std::size_t i = 0; i < step.size(); ++i) slope = slope + gradient[i] * step[i];
      return (value + slope * (piece - middle)).Sign();
    });
    std::vector<Literal> open;
    sharper.AppendLiterals(open);
    if (open.size() > 16) open.clear();
    if (Follows(terrain_, sharper, {}, open)) return true;
    return rest.high >= 0 && ++tries < 100'000 && piece.high - piece.low > 0x1p-56 &&
           self(self, {piece.low, middle.low}, rest) && self(self, {middle.low, piece.high}, rest);
  };
  return holds(holds, {0, 1}, left);
}

bool Claims::IsContact(const Contact& contact, const Remainder& left) {
  const Cell cube = Cell::Of(contact.Cube());
  simplifier.Enter(cube);
  std::vector<Literal> literals;
  const Remainder rest = simplifier.Simplify(left, Effort::kCentred, true);
  rest.AppendLiterals(literals);
  const auto is_bound = [&](Literal literal) {
    return (terrain_.SurfaceOf(literal).reads & ~contact.variables) == 0;
  };
  std::vector<Expressions::Node> surfaces;
  for (const Literal literal : literals) {
    const Expressions::Node value = terrain_.SurfaceOf(literal).value;
    if (is_bound(literal) && std::ranges::count(surfaces, value) == 0) surfaces.push_back(value);
  }
  Indices variables;
  for (std::size_t i = 0; i < terrain_.variables(); ++i) {
    if (contact.Binds(i)) variables.push_back(i);
  }
  const bool may_hold = IsTrueIf(rest, [&](Literal l) { return !l.is_strict() || !is_bound(l); });
  return may_hold == contact.is_in_set && !(may_hold && contact.IsTube()) &&
         contact.point.IsValid() &&
         IsCone(Germ(terrain_.expressions(), surfaces, variables), contact.point, contact.radius);
}

}  // namespace roadmap::cells
