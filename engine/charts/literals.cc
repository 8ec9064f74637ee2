#include "engine/charts/literals.h"

#include <iterator>
#include <utility>

namespace roadmap::charts {

Clause Joined(Clause::Kind kind, std::vector<Clause> parts) {
  Clause whole{kind};
  for (Clause& part : parts) {
    if (part.kind == kind) {
      std::ranges::move(part.parts, std::back_inserter(whole.parts));
    } else if (part.kind != Clause::Kind::kAtom && part.parts.empty()) {
      return std::move(part);
    } else {
      whole.parts.push_back(std::move(part));
    }
  }
  if (whole.parts.size() == 1) return std::move(whole.parts.front());
  return whole;
}

std::optional<bool> TruthOf(const Literals& literals, const Clause& clause, const Signs& signs) {
  if (clause.kind == Clause::Kind::kAtom) {
    const Literal& literal = literals[clause.atom];
    const std::optional<int> sign = signs(literal.surface);
    if (!sign) return std::nullopt;
    return Holds(literal.relation, literal.sign * *sign);
  }
  const bool decisive = clause.kind == Clause::Kind::kAny;
  bool is_open = false;
  for (const Clause& part : clause.parts) {
    const std::optional<bool> truth = TruthOf(literals, part, signs);
    if (truth == decisive) return decisive;
    is_open = is_open || !truth;
  }
  if (is_open) return std::nullopt;
  return !decisive;
}

std::optional<bool> TruthByCases(const Literals& literals, const Clause& clause,
                                 const Signs& signs) {
  constexpr std::size_t kMostTried = 3;
  std::vector<std::pair<Index, int>> open;
  std::vector<Index> tried;
  ForEachLiteral(clause, [&](std::size_t index) {
    const Literal& literal = literals[index];
    if (!literal.has_opposite || tried.size() == kMostTried || signs(literal.surface)) return;
    if (std::ranges::count(open, std::pair(literal.surface, -literal.sign)) > 0 &&
        std::ranges::count(tried, literal.surface) == 0) {
      tried.push_back(literal.surface);
    }
    open.emplace_back(literal.surface, literal.sign);
  });
  std::vector<int> chosen(tried.size(), -1);
  const Signs with_chosen = [&](Index surface) {
    const auto found = std::ranges::find(tried, surface);
    return found == tried.end() ? signs(surface) : chosen[found - tried.begin()];
  };
  const std::optional<bool> first = TruthOf(literals, clause, with_chosen);
  while (first) {
    std::size_t digit = 0;
    while (digit < chosen.size() && chosen[digit] == 1) chosen[digit++] = -1;
    if (digit == chosen.size()) return first;
    ++chosen[digit];
    if (TruthOf(literals, clause, with_chosen) != first) break;
  }
  return std::nullopt;
}

std::optional<std::vector<std::vector<Index>>> BranchesOf(const Clause& clause, std::size_t most) {
  using Branches = std::vector<std::vector<Index>>;
  if (clause.kind == Clause::Kind::kAtom) return Branches{{static_cast<Index>(clause.atom)}};
  Branches branches(clause.kind == Clause::Kind::kAll ? 1 : 0);
  for (const Clause& part : clause.parts) {
    if (clause.kind == Clause::Kind::kAll && part.kind == Clause::Kind::kAtom) {
      for (std::vector<Index>& branch : branches) branch.push_back(part.atom);
      continue;
    }
    const std::optional<Branches> own = BranchesOf(part, most);
    if (!own) return std::nullopt;
    if (clause.kind == Clause::Kind::kAny) {
      branches.insert(branches.end(), own->begin(), own->end());
    } else {
      for (const std::vector<Index>& first : std::exchange(branches, {})) {
        for (const std::vector<Index>& second : *own)
          std::ranges::copy(second, std::back_inserter(branches.emplace_back(first)));
      }
    }
    if (branches.size() > most) return std::nullopt;
  }
  return branches;
}

}  // namespace roadmap::charts
