// Kinematics against KDL, and gaps against FCL.
#include <fcl/narrowphase/detail/convexity_based_algorithm/gjk_libccd.h>
#include <gtest/gtest.h>

#include <kdl/joint.hpp>
#include <map>

#include "tests/support/problems.h"
#include "tests/support/robot_models.h"

namespace roadmap::robots::testing {
namespace {

KDL::Vector KdlVector(const Triple& text) {
  return {std::stod(text[0]), std::stod(text[1]), std::stod(text[2])};
}

KDL::Frame KdlFrame(const Pose& pose) {
  const KDL::Vector rpy = KdlVector(pose.rpy);
  if (!pose.quaternion)
    return {KDL::Rotation::RPY(rpy[0], rpy[1], rpy[2]), KdlVector(pose.position)};
  const auto& [x, y, z, w] = *pose.quaternion;
  const KDL::Vector axis = KdlVector({x, y, z});
  return {KDL::Rotation::Rot(axis, 2 * std::atan2(axis.Norm(), std::stod(w))),
          KdlVector(pose.position)};
}

TEST(RobotPeers, KinematicsAgreeWithKdl) {
  for (const std::uint64_t seed : roadmap::testing::Trials(100)) {
    Random random(seed);
    const RobotModel model = AnyRobot(random, 9);
    const World world = AnyWorld(random, 0);
    const Rig rig = RigOf(model, world);
    const State state = AnyState(random, rig);
    const Robot robot(model);
    std::map<std::string, double> values;
    for (std::size_t j = 0; j < state.size(); ++j) values[robot.joints()[j]] = state[j];
    std::map<std::string, KDL::Frame> links = {{"l0", KdlFrame(world.base)}};
    for (const Joint& joint : model.joints) {
      KDL::Frame& frame = links[joint.child] = links[joint.parent] * KdlFrame(joint.origin);
      if (joint.kind == JointKind::kFixed) continue;
      const double value = joint.mimic ? std::stod(joint.mimic->offset) +
                                             std::stod(joint.mimic->multiplier) * values["j0"]
                                       : values[joint.name];
      const bool slides = joint.kind == JointKind::kPrismatic;
      frame = frame * KDL::Joint(KDL::Vector::Zero(), KdlVector(joint.axis),
                                 slides ? KDL::Joint::TransAxis : KDL::Joint::RotAxis)
                          .pose(value);
    }
    std::size_t index = 0;
    for (const Link& link : model.links) {
      for (const Shape& shape : link.shapes) {
        const Solid& solid = rig.solids[index++];
        const Vec ours = (rig.Place(state)[solid.body] * solid.pose).Outer(Vec{1, 2, 3});
        const KDL::Vector theirs = links[link.name] * KdlFrame(shape.pose) * KDL::Vector(1, 2, 3);
        EXPECT_LT(Norm(ours - Vec{theirs[0], theirs[1], theirs[2]}), 1e-12) << seed;
      }
    }
  }
}

/// A shape as FCL's solver takes it.
class FclShape {
 public:
  explicit FclShape(const Shape& shape) {
    const KDL::Frame frame = KdlFrame(shape.pose);
    for (int i = 0; i < 16; ++i)
      pose_(i / 4, i % 4) = i < 12 ? frame(i / 4, i % 4) : (i == 15 ? 1 : 0);
    const double radius = std::stod(shape.radius);
    const double length = std::stod(shape.length);
    const KDL::Vector size = KdlVector(shape.size);
    if (shape.kind == ShapeKind::kSphere) Take(fcl::Sphered(radius));
    if (shape.kind == ShapeKind::kBox) Take(fcl::Boxd(size[0], size[1], size[2]));
    if (shape.kind == ShapeKind::kCylinder) Take(fcl::Cylinderd(radius, length));
    if (shape.kind == ShapeKind::kCapsule) Take(fcl::Capsuled(radius, length));
    if (shape.kind != ShapeKind::kHull) return;
    const auto vertices = std::make_shared<std::vector<fcl::Vector3d>>();
    for (const Triple& text : shape.vertices) {
      const KDL::Vector v = KdlVector(text);
      vertices->emplace_back(v[0] * size[0], v[1] * size[1], v[2] * size[2]);
    }
    const auto faces = std::make_shared<std::vector<int>>();
    for (int i = 0; i < 8; ++i) faces->insert(faces->end(), {3, i % 2, 2 + i / 2 % 2, 4 + i / 4});
    Take(fcl::Convexd(vertices, 8, faces));
  }

  /// Negative if they collide.
  double DistanceTo(const FclShape& other) const {
    double distance = 0;
    fcl::Vector3d mine;
    fcl::Vector3d theirs;
    fcl::detail::GJKDistance<double>(object_.get(), support_, other.object_.get(), other.support_,
                                     1000, 1e-12, &distance, &mine, &theirs);
    return distance;
  }

 private:
  template <class Kind>
  void Take(const Kind& shape) {
    using Initializer = fcl::detail::GJKInitializer<double, Kind>;
    const auto kept = std::make_shared<Kind>(shape);
    object_ = {Initializer::createGJKObject(*kept, pose_),
               [kept](void* object) { Initializer::deleteGJKObject(object); }};
    support_ = Initializer::getSupportFunction();
  }

  fcl::Transform3d pose_;
  std::shared_ptr<void> object_;
  fcl::detail::GJKSupportFunction support_ = nullptr;
};

TEST(RobotPeers, GapsAgreeWithFclForEveryPairOfKinds) {
  std::size_t colliding = 0;
  for (const std::uint64_t seed : roadmap::testing::Trials(40 * kShapeKinds * kShapeKinds)) {
    Random random(seed);
    const Shape first = AnyShape(random, seed % kShapeKinds, 0.2);
    const Shape second = AnyShape(random, seed / kShapeKinds % kShapeKinds, 0.2);
    const Rig rig = RigOf({"pair", {{"link", {first, second}}}}, {});
    const Placed a = {rig.solids[0], rig.solids[0].pose};
    const Placed b = {rig.solids[1], rig.solids[1].pose};
    const double theirs = FclShape(first).DistanceTo(FclShape(second));
    EXPECT_EQ(SurelyCollide(a, b, 0, rig.slack), theirs < 0) << seed;
    colliding += theirs < 0 ? 1 : 0;
    if (theirs < 0) continue;
    const Gap gap = GapBetween(a, b);
    EXPECT_LE(gap.least, theirs + 1e-9) << seed;
    EXPECT_NEAR(gap.least, theirs, 1e-4) << seed;
    EXPECT_NEAR(gap.most, theirs, 1e-4) << seed;
    EXPECT_NEAR(SignedGap(a, b), theirs, 1e-4) << seed;
  }
  EXPECT_GT(colliding, 50);
}

}  // namespace
}  // namespace roadmap::robots::testing
