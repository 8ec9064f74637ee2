// Which of some posts, the anchors, lie in one component of a piece.
//
// A *flood* is a class of wet leaves that are joined as neighbours, so no component meets two. A
// *link* is a chain of strides between two anchors. In each round the linker spreads from all
// anchors at once, and tries to walk where two that are not yet linked meet. Where that fails, it
// splits the doubtful leaves on the way. It ends when the anchors of each flood are all linked.
#pragma once

#include <array>
#include <vector>

#include "engine/charts/survey.h"
#include "engine/runtime/partition.h"

namespace roadmap::charts {

struct Link {
  Index from;
  Index to;
  std::vector<Point> between;  ///< The places of the posts.
};

/// The signs of the walls all over a tiny box, as far as doubles tell.
Cases CasesOn(const Pieces& pieces, Frame& frame, const Sides& box);

class Linker {
 public:
  /// For the survey's anchors. It must outlive this.
  explicit Linker(Survey& survey);

  /// @throws Trouble
  void Run();
  /// Finds the floods of the tree as it is.
  void Flood();

  /// Of the last floods: the one that a leaf or an anchor is in.
  std::size_t FloodOf(Index leaf) { return floods_.Find(leaf); }
  std::size_t FloodOfAnchor(std::size_t anchor) { return floods_.Find(homes_[anchor]); }
  const std::vector<Index>& wet() const { return wet_; }
  /// The anchors lie in at least so many components, and in at most so many.
  std::size_t fewest() const { return fewest_; }
  std::size_t most() const { return survey_.anchors.size() - links.size(); }

  std::vector<Link> links;

 private:
  /// How the spread reached a leaf.
  struct Reach {
    double cost = kInfinity;
    Index anchor = kNone;
    Index previous = kNone;
    Index base = kNone;     ///< The last leaf on the way that is not doubtful, or else the first.
    bool is_clean = false;  ///< No leaf on the way is doubtful.
    bool is_traced = false;
  };
  /// Two leaves that touch or are the same, and the anchors that reached them.
  struct Contact {
    double cost;
    std::array<Index, 2> leaves;
    std::array<Index, 2> anchors;
  };

  bool IsDoubtful(Index leaf) const;
  double Toll(Index from, Index to) const;
  /// The wet leaves of the floods whose anchors are not all linked.
  std::vector<Index> OpenLeaves();
  std::vector<Contact> Spread(const std::vector<Index>& open);
  /// Adds a link, or the leaves at which it fails to `suspects`.
  bool TryLink(const Contact& contact, std::vector<Index>& suspects);
  void AddLeaks(const std::vector<Index>& open, const std::vector<Contact>& contacts,
                std::vector<Index>& suspects);

  Survey& survey_;
  Walker walker_;
  Partition classes_;  ///< Of linked anchors.
  std::vector<Cases> cases_;
  std::vector<Index> wet_;
  std::vector<Index> homes_;  ///< A leaf of each anchor.
  Partition floods_{0};
  std::size_t fewest_ = 0;
  std::vector<Reach> reaches_;
};

}  // namespace roadmap::charts
