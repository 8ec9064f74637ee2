// A robot whose numbers are read and checked once, and the rig that it makes with a world.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "engine/answers/robot_model.h"
#include "engine/robot/rig.h"
#include "engine/robot_task/link_tree.h"

namespace roadmap::robots {

/// Which joints move, and where the other driven ones stand.
struct Setting {
  std::vector<std::string> moving;
  std::vector<JointValue> held;
  std::string margin = "0";
  /// No continuous joint will be given a value larger than this.
  double winding = 0;
};

/// Solids come in the order of the links, then of the attached objects, then of the others.
struct NamedRig {
  Rig rig;
  std::vector<std::string> owners;

  NamePair Names(std::size_t solid, std::size_t other) const;
};

class Mechanism {
 public:
  /// @throws Error if the model is wrong.
  explicit Mechanism(RobotModel model);

  const RobotModel& model() const { return model_; }
  const LinkTree& tree() const { return tree_; }
  const std::vector<std::string>& driven() const { return driven_; }
  const Joint& JointNamed(const std::string& name) const {
    return model_.joints[tree_.JointNamed(name)];
  }

  /// @pre Each driven joint is either moving or held. @throws Error if the world is wrong.
  NamedRig Assemble(const World& world, const Setting& setting) const;

 private:
  struct Hinge {
    Placement origin = kUnmoved;
    Placement basis = kUnmoved;  ///< Its z is the joint's axis.
    Range range = {};
    /// The value is multiplier·(that of joint `source`) + offset.
    std::size_t source = 0;
    double multiplier = 1;
    double offset = 0;
    double offset_size = 0;  ///< The offset, if none of its terms cancelled.
    std::size_t mimics = 0;  ///< How many lie on the way to `source`.
  };
  struct Assembly;

  void ReadJoint(std::size_t index);
  void AddBodies(const Setting& setting, Assembly& assembly) const;
  void ChoosePairs(const World& world, NamedRig& named) const;

  RobotModel model_;
  LinkTree tree_;
  std::vector<std::string> driven_;
  std::vector<Hinge> hinges_;
  std::vector<Solid> solids_;  ///< In their links' frames.
  double largest_angle_ = 0;
  std::vector<std::size_t> rigid_with_;  ///< For each link, the first to which it is fixed.
  std::vector<std::vector<std::uint8_t>> checked_;
};

}  // namespace roadmap::robots
