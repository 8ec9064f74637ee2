// A subdivision in which every flood has at most one class with a peak, and its components.
#pragma once

#include <mutex>
#include <optional>
#include <vector>

#include "engine/cells/routes.h"
#include "engine/cells/survey.h"

namespace roadmap::cells {

class Atlas {
 public:
  /// Components are numbered in the order of the tree.
  Atlas(Subdivision subdivision, Survey& survey);

  const Subdivision& subdivision() const { return subdivision_; }
  std::size_t components() const { return anchors_.size(); }
  /// kNoIndex if the leaf holds no point of the set.
  Index ComponentOf(Index leaf) const { return components_[leaf]; }
  /// The solid leaf that holds a component's sample: a large one, away from removed balls.
  Index AnchorOf(std::size_t component) const { return anchors_[component]; }

  /// As those of `Cells`.
  CellPoint Sample(std::size_t component) const;
  std::optional<std::size_t> Label(const std::vector<Range>& point) const;
  CellRoute Route(const std::vector<Rational>& from, const std::vector<Rational>& to,
                  const Context& context) const;

 private:
  /// The component of the leaves, if they have only one.
  std::optional<std::size_t> OnlyComponent(const std::vector<Index>& leaves) const;
  std::optional<std::size_t> LabelInBall(const std::vector<Range>& point,
                                         const Contact& contact) const;
  /// A polyline from next to the point to a leaf of its component's class. It sets the points
  /// that come `before` that, if any are needed.
  std::optional<Link> WayIn(Sieve& sieve, const std::vector<Rational>& point,
                            std::vector<CellPoint>& before) const;

  Subdivision subdivision_;
  std::vector<Index> components_;
  std::vector<bool> is_in_class_;
  std::vector<Index> anchors_;
  mutable std::once_flag graph_once_;
  mutable std::optional<RouteGraph> graph_;
};

}  // namespace roadmap::cells
