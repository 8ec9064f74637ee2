#include "engine/groebner/shared_supports.h"

#include <algorithm>
#include <bit>

namespace roadmap {
namespace {

/// A row is offered to so many of the latest groups.
constexpr std::size_t kOpenGroups = 24;

using ColumnBits = std::vector<std::uint64_t>;

struct RowGroup {
  ColumnBits columns;
  std::size_t rows = 0;
  std::size_t terms = 0;
  std::size_t zeros = 0;
};

/// The columns after the pivot in which the row is nonzero.
ColumnBits TailOf(std::span<const Residue> row, std::size_t pivot) {
  ColumnBits bits(row.size() / 64 + 1);
  for (std::size_t word = pivot / 64; word < bits.size(); ++word) {
    std::uint64_t found = 0;
    for (std::size_t j = std::min(row.size(), word * 64 + 64); j-- > word * 64;)
      found = found * 2 + (row[j] != 0 ? 1 : 0);
    bits[word] = found;
  }
  bits[pivot / 64] &= ~(std::uint64_t{1} << pivot % 64);
  return bits;
}

/// Adds the row to the group, unless that stores too many zeros.
bool TryToJoin(RowGroup& group, const ColumnBits& tail, std::size_t pivot) {
  std::size_t terms = 0;
  std::size_t own_zeros = 0;
  std::size_t new_columns = 0;
  for (std::size_t word = pivot / 64; word < tail.size(); ++word) {
    const std::uint64_t after = ~std::uint64_t{0} << (word == pivot / 64 ? pivot % 64 : 0);
    terms += std::popcount(tail[word]);
    own_zeros += std::popcount(group.columns[word] & after & ~tail[word]);
    new_columns += std::popcount(tail[word] & ~group.columns[word]);
  }
  const std::size_t zeros = group.zeros + own_zeros + new_columns * group.rows;
  if (own_zeros > terms || 2 * zeros > group.terms + terms) return false;
  for (std::size_t word = 0; word < tail.size(); ++word) group.columns[word] |= tail[word];
  ++group.rows;
  group.terms += terms;
  group.zeros = zeros;
  return true;
}

}  // namespace

SharedSupports ShareSupports(const RowSpace& space) {
  SharedSupports shared;
  std::vector<RowGroup> groups;
  for (std::size_t i = 0; i < space.rank(); ++i) {
    const ColumnBits tail = TailOf(space.Row(i), space.Pivot(i));
    std::size_t group = groups.size() - std::min(groups.size(), kOpenGroups);
    for (;; ++group) {
      if (group == groups.size()) groups.push_back({ColumnBits(tail.size())});
      if (TryToJoin(groups[group], tail, space.Pivot(i))) break;
    }
    shared.group_of.push_back(group);
  }
  for (const RowGroup& group : groups) {
    std::vector<std::uint32_t>& columns = shared.columns.emplace_back();
    for (std::size_t word = 0; word < group.columns.size(); ++word) {
      for (std::uint64_t bits = group.columns[word]; bits != 0; bits &= bits - 1)
        columns.push_back(word * 64 + std::countr_zero(bits));
    }
  }
  return shared;
}

}  // namespace roadmap
