#include "engine/problem/minors.h"

#include <map>
#include <string>
#include <utility>

namespace roadmap {

Claim MinorsVanish(const RankCondition& rank, ArithmeticBuilder& build) {
  constexpr std::size_t kMostMinors = 20'000;
  using Chosen = std::vector<std::size_t>;
  const Token place{.text = {}, .line = static_cast<std::uint32_t>(rank.line)};
  // By rows and columns. Each minor is a term of those that have one more row, below its own.
  std::map<std::pair<Chosen, Chosen>, Value> minors = {{{}, build.Constant(1)}};
  for (std::size_t size = 0; size < rank.bound; ++size) {
    for (const auto& [chosen, minor] : std::exchange(minors, {})) {
      for (std::size_t row = size == 0 ? 0 : chosen.first.back() + 1;
           row + rank.bound <= rank.rows.size() + size; ++row) {
        for (std::size_t column = 0; column < rank.rows[row].size(); ++column) {
          auto [rows, columns] = chosen;
          const auto after = std::ranges::lower_bound(columns, column);
          if (after != columns.end() && *after == column) continue;
          const bool subtracts = (columns.end() - after) % 2 == 1;
          columns.insert(after, column);
          rows.push_back(row);
          const Value term = build.Multiply(
              {static_cast<Expressions::Node>(rank.rows[row][column])}, minor, place);
          Value& sum = minors.try_emplace({rows, columns}, build.Constant(0)).first->second;
          sum = build.Add(sum, term, subtracts, place);
          if (minors.size() <= kMostMinors) continue;
          throw ErrorAt(place,
                        "beside a formula, a matrix may have " + std::to_string(kMostMinors) +
                            " minors at most; give its roots and quotients as further variables",
                        ErrorKind::kLimit, "TOO_MANY_MINORS");
        }
      }
    }
  }
  Claims equations;
  for (const auto& [chosen, minor] : minors)
    equations.push_back(Compared(minor, Relation::kEqual, build.Constant(0), place));
  return AllOf(std::move(equations));
}

}  // namespace roadmap
