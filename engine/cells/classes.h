// Disjoint sets of a tree's nodes, whose members can be listed.
#pragma once

#include <vector>

#include "engine/subdivision/tree.h"

namespace roadmap::cells {

class Classes {
 public:
  /// Nodes that are new are alone.
  void Extend(std::size_t nodes) {
    entries_.reserve(entries_.empty() ? nodes + nodes / 4 : 0);
    for (auto i = static_cast<Index>(entries_.size()); i < nodes; ++i) {
      entries_.push_back({i, i, 1, 0});
    }
  }

  Index Find(Index node) {
    while (entries_[node].parent != node) {
      node = entries_[node].parent = entries_[entries_[node].parent].parent;
    }
    return node;
  }

  void Join(Index a, Index b) {
    a = Find(a);
    b = Find(b);
    if (a == b) return;
    if (entries_[a].size < entries_[b].size) std::swap(a, b);
    entries_[b].parent = a;
    entries_[a].size += entries_[b].size;
    entries_[a].is_marked |= entries_[b].is_marked;
    std::swap(entries_[a].next, entries_[b].next);
  }

  void Mark(Index node) { entries_[Find(node)].is_marked = 1; }
  /// Whether a member of its class was.
  bool IsMarked(Index node) { return entries_[Find(node)].is_marked != 0; }
  std::size_t SizeOf(Index node) { return entries_[Find(node)].size; }

  std::vector<Index> MembersOf(Index node) const {
    std::vector<Index> members = {node};
    while (entries_[members.back()].next != node) members.push_back(entries_[members.back()].next);
    return members;
  }

 private:
  struct Entry {
    Index parent;
    Index next;  ///< The members form a ring.
    Index size : 31;
    Index is_marked : 1;
  };

  std::vector<Entry> entries_;
};

}  // namespace roadmap::cells
