#include "engine/cells/bridges.h"

#include <numbers>
#include <numeric>

#include "engine/cells/survey.h"

namespace roadmap::cells {
namespace {

double TurnsFromTo(const Tree& tree, std::size_t axis, double from, double to) {
  constexpr double kTurn = 2 * std::numbers::pi;
  return tree.terrain->wraps(axis) ? kTurn * std::round((to - from) / kTurn) : 0;
}

Point Between(const Point& a, const Point& b, double share) {
  Point point = a;
  for (std::size_t i = 0; i < a.size(); ++i) point[i] += share * (b[i] - a[i]);
  return point;
}

double InnerProduct(const Direction& a, const Direction& b, std::size_t n) {
  return std::inner_product(a.begin(), a.begin() + n, b.begin(), 0.0);
}

}  // namespace

Point MiddleOf(const Cell& cell) {
  Point point;
  for (const Side& side : cell.sides) {
    point.push_back(side.Width() < kInfinity ? Interval(side.low, side.high).Middle()
                    : side.low > -kInfinity  ? side.low + 1 + std::fabs(side.low) / 4
                    : side.high < kInfinity  ? side.high - 1 - std::fabs(side.high) / 4
                                             : 0);
  }
  return point;
}

Point PointToward(const Tree& tree, const Cell& cell, const Point& target) {
  Point point = MiddleOf(cell);
  for (std::size_t i = 0; i < point.size(); ++i) {
    const Side& side = cell.sides[i];
    const double turns = TurnsFromTo(tree, i, point[i], target[i]);
    const double margin = std::min(point[i] - side.low, side.high - point[i]) / 4;
    if (margin < kInfinity) {
      point[i] = std::min(std::max(target[i] - turns, side.low + margin), side.high - margin);
      point[i] += turns;
    } else {
      point[i] = target[i];
    }
  }
  return point;
}

double Bridges::BanksOf(Tokens clause, const Point& at, std::uint32_t frozen,
                        std::vector<Bank>& banks) {
  if (clause[0].is_atom()) {
    const Literal literal = tree_.terrain->LiteralOf(clause[0]);
    const Surface& surface = tree_.terrain->SurfaceOf(literal);
    if (surface.axis >= 0 && (frozen >> surface.axis & 1) != 0) {
      const Truth truth = TruthOn({at[surface.axis], at[surface.axis]}, literal, surface.place);
      return truth >= Truth::kHolds ? kInfinity : -kInfinity;
    }
    Bank bank{};
    const double sign = literal.is_above() ? 1 : -1;
    const std::span<const Interval> gradient = sieve_.enclosures().Gradient(literal.surface());
    for (std::size_t i = 0; i < at.size(); ++i) {
      bank.normal[i] = gradient[i].IsBounded() ? sign * gradient[i].Middle() : 0;
    }
    const double size = std::sqrt(InnerProduct(bank.normal, bank.normal, at.size())) + 1e-100;
    for (std::size_t i = 0; i < at.size(); ++i) bank.normal[i] /= size;
    bank.distance = sieve_.Bounds(literal).low / size;
    banks.push_back(bank);
    return bank.distance;
  }
  const bool is_any = clause[0].is_any();
  double best = is_any ? -kInfinity : kInfinity;
  const auto first = static_cast<std::ptrdiff_t>(banks.size());
  AllClauses(clause.subspan(1), [&](Tokens part) {
    const auto begin = static_cast<std::ptrdiff_t>(banks.size());
    const double distance = BanksOf(part, at, frozen, banks);
    if (is_any && distance > best) banks.erase(banks.begin() + first, banks.begin() + begin);
    if (is_any && distance <= best) banks.resize(begin);
    best = is_any ? std::max(best, distance) : std::min(best, distance);
    return true;
  });
  return best;
}

std::optional<Point> Bridges::Lift(Point at, const Point& from, const Point& to) {
  if (++lifts_ > most_lifts_) return std::nullopt;
  const std::size_t n = at.size();
  Direction along{};
  std::uint32_t frozen = 0;  // A way that starts and ends in a face stays in it.
  for (std::size_t i = 0; i < n; ++i) {
    along[i] = to[i] - from[i];
    if (along[i] == 0 && tree_.terrain->FaceAt(i, at[i])) frozen |= 1U << i;
  }
  const double square = InnerProduct(along, along, n);
  double reach = std::sqrt(square) / 2;
  std::vector<Bank> banks;
  for (int round = 0; square > 0; ++round, reach /= 2) {
    const std::vector<Interval> box(at.begin(), at.end());
    sieve_.SetBox(Cell::Of(box).sides);
    banks.clear();
    double room = kInfinity;
    AllClauses(tree_.ClausesAround(box), [&](Tokens clause) {
      room = std::min(room, BanksOf(clause, at, frozen, banks));
      return true;
    });
    std::erase_if(banks, [&](const Bank& bank) { return bank.distance > 2 * reach; });
    for (Bank& bank : banks) {
      const double share = InnerProduct(bank.normal, along, n) / square;
      for (std::size_t i = 0; i < n; ++i) {
        bank.normal[i] = (frozen >> i & 1) != 0 ? 0 : bank.normal[i] - share * along[i];
      }
    }
    Direction step{};
    bool moves = false;
    for (double aim = reach / 2; !moves && round < 6 && aim > std::max(1.5 * room, 1e-15 * reach);
         aim /= 2.5) {
      const auto violation = [&](const Direction& d, Direction& a) -> std::optional<double> {
        for (const Bank& bank : banks) {
          if (bank.distance + InnerProduct(bank.normal, d, n) >= 0.9 * aim) continue;
          a = bank.normal;
          return aim - bank.distance;
        }
        return std::nullopt;
      };
      moves =
          LeastStep(n, std::cref(violation), step) && InnerProduct(step, step, n) <= reach * reach;
    }
    if (!moves) return room > 0 ? std::optional(at) : std::nullopt;
    for (std::size_t i = 0; i < n; ++i) at[i] += step[i];
  }
  return std::nullopt;
}

bool Bridges::Extend(Link& link, const Point& to) {
  if (prover_.Holds(link.back(), to)) {
    link.push_back(to);
    return true;
  }
  const std::optional<Point> middle = Lift(Between(link.back(), to, 0.5), link.back(), to);
  return middle && Extend(link, *middle) && Extend(link, to);
}

Point Bridges::CentreOf(const Contact& contact, const Point& near) const {
  Point centre = near;
  for (std::size_t i = 0; i < near.size(); ++i) {
    if (!contact.Binds(i)) continue;
    const Interval side = contact.centre[i];
    centre[i] = tree_.terrain->FaceAt(i, side.high) ? side.high : side.low;
    centre[i] += TurnsFromTo(tree_, i, centre[i], near[i]);
  }
  return centre;
}

bool Bridges::Reach(Link& link, Index leaf) {
  most_lifts_ = lifts_ + 160;
  if (tree_[leaf].kind != Kind::kContact) {
    return Extend(link, PointToward(tree_, tree_.CellOf(leaf), link.back())) &&
           SolidLeafAt(tree_, sieve_, link.back()) == leaf;
  }
  const Point centre = CentreOf(subdivision_.contacts[tree_[leaf].detail], link.back());
  while (true) {
    const std::optional<Index> at = SolidLeafAt(tree_, sieve_, link.back());
    if (at && tree_[*at].kind == Kind::kContact) return tree_[*at].detail == tree_[leaf].detail;
    const std::optional<Point> nearer =
        Lift(Between(link.back(), centre, 0.5), link.back(), centre);
    if (!nearer || !Extend(link, *nearer)) return false;
  }
}

bool Bridges::Recede(Link& link, const Contact& contact) {
  most_lifts_ = lifts_ + 40;
  const Point centre = CentreOf(contact, link.back());
  const std::optional<Point> further = Lift(Between(centre, link.back(), 2), centre, link.back());
  return further && Extend(link, *further);
}

std::vector<Index> Bridges::Span(const std::vector<Index>& chain, Classes& classes,
                                 std::vector<Link>& links) {
  for (std::size_t begin = 0, end = 1; end < chain.size(); begin = end++) {
    while (!tree_[chain[end]].is_solid()) ++end;
    const Node& first = tree_[chain[begin]];
    const Node& last = tree_[chain[end]];
    const bool share_a_ball =
        first.kind == Kind::kContact && last.kind == Kind::kContact && first.detail == last.detail;
    if (end > begin + 1 && !share_a_ball &&
        classes.Find(chain[begin]) != classes.Find(chain[end])) {
      // A link starts in a leaf that is inside, and may end at a contact.
      const bool is_reversed = first.kind == Kind::kContact;
      const Index from = chain[is_reversed ? end : begin];
      const Index to = chain[is_reversed ? begin : end];
      const Point beside = MiddleOf(tree_.CellOf(chain[is_reversed ? end - 1 : begin + 1]));
      Link link = {PointToward(tree_, tree_.CellOf(from), beside)};
      if (tree_[from].kind == Kind::kContact || SolidLeafAt(tree_, sieve_, link[0]) != from ||
          !Reach(link, to)) {
        return {chain.begin() + static_cast<std::ptrdiff_t>(begin), chain.end()};
      }
      links.push_back(std::move(link));
    }
    classes.Join(chain[begin], chain[end]);
  }
  return {};
}

}  // namespace roadmap::cells
