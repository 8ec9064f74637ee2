// Reads a URDF: links with their collision shapes, and joints. Visual shapes are never looked at.
#pragma once

#include <string>
#include <vector>

#include "client/robot_files/mesh.h"
#include "roadmap/v1/robot.pb.h"

namespace roadmap::client {

/// The links are one tree, and the first is its root. The joints are in the tree's order: each is
/// followed by all that it carries, and siblings keep the order of the file.
v1::RobotModel ReadUrdf(const std::string& path, const Packages& packages, Warnings& warnings);

/// Null if there is none.
const v1::Joint* JointNamed(const v1::RobotModel& robot, const std::string& name);
/// The joint whose child the link is; null for the root.
const v1::Joint* JointAbove(const v1::RobotModel& robot, const std::string& link);
bool HasLink(const v1::RobotModel& robot, const std::string& name);
/// The joints that are neither fixed nor mimic.
std::vector<std::string> DrivenJoints(const v1::RobotModel& robot);

void AddPair(google::protobuf::RepeatedPtrField<v1::NamePair>* pairs, const std::string& first,
             const std::string& second);
void AddAll(google::protobuf::RepeatedPtrField<std::string>* field, std::vector<std::string> texts);

}  // namespace roadmap::client
