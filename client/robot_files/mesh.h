// Finds a mesh's file, and reads its vertices. Only their convex hull counts, so faces are not
// read.
//
// STL and OBJ are read here, because assimp would round their decimals to single precision. It
// reads DAE, and is loaded only then: linking it would slow the start of every command.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "client/robot_files/input.h"

namespace roadmap::client {

/// The folder of each package that the user has named.
using Packages = std::map<std::string, std::string>;

/// x, y and z of each distinct vertex. `address` is a path from the folder of the file at `place`,
/// or starts with file:// or package://. A package is looked for in `packages`, in and beside the
/// folders above that file, and then along ROS_PACKAGE_PATH and AMENT_PREFIX_PATH.
std::vector<std::string> ReadMesh(const std::string& address, const Place& place,
                                  const Packages& packages);

/// x, y and z of each vertex, in metres, placed by the file's nodes. As in ROS, `up_axis` is
/// ignored.
std::vector<std::string> ReadCollada(const std::string& path);

}  // namespace roadmap::client
