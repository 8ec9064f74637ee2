// The robot and the world of a certificate, enclosed from their exact numbers.
#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "engine/robot_check/enclosed_space.h"
#include "engine/robot_task/link_tree.h"

namespace roadmap::robots::check {

/// What a moving joint carries rigidly. Carrier 0 is the world, and parents come first.
struct Carrier {
  std::size_t parent = 0;
  Isometry origin = {};
  Arrow axis = {};
  bool slides = false;
  std::size_t variable = 0;
  Ball factor = {};
  Ball offset = {};
};

struct Part {
  Convex shape;
  Isometry pose;  ///< On its carrier.
  std::size_t carrier = 0;
  std::size_t owner = 0;
};

struct Bounds {
  Ball low;
  Ball high;
  bool wraps = false;
};

class EnclosedRobot {
 public:
  /// @throws Error if the task is not well formed.
  explicit EnclosedRobot(const Certificate& task);

  /// @throws Error if a joint is past a limit.
  Box StateOf(const Coordinates& point) const;
  /// Where each carrier stands, up to the last that is asked for.
  std::vector<Isometry> Stance(const Box& state, std::size_t last) const;
  /// The carriers whose joints lie between two, from the first on. Each has the sign -1 if the way
  /// leads towards the root there.
  std::vector<std::pair<std::size_t, int>> Way(std::size_t from, std::size_t to) const;
  bool IsChecked(const Part& a, const Part& b) const;

  Ball margin;
  std::vector<Bounds> bounds;
  std::vector<Carrier> carriers = {Carrier()};
  std::vector<Part> parts;
  std::vector<std::string> names;  ///< Of the links, the attached objects and the others.

 private:
  struct Mount {
    std::size_t carrier = 0;
    Isometry pose = {};
    /// Links share it if only fixed joints lie between them. The world's objects have none.
    std::optional<std::size_t> group = std::nullopt;
  };

  Mount Mounted(std::size_t index, const Mount& parent);
  void AddOwner(const std::string& name, const std::vector<Shape>& shapes, const Mount& mount);

  const Certificate& task_;
  LinkTree tree_;
  std::vector<std::optional<std::size_t>> groups_;  ///< Of each owner.
  std::set<NamePair> exempt_;
};

}  // namespace roadmap::robots::check
