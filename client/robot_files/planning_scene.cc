#include "client/robot_files/planning_scene.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "client/robot_files/urdf.h"

namespace roadmap::client {
namespace {

template <class Numbers>
bool AreZeros(const Numbers& numbers, int count = 3) {
  return std::all_of(numbers.begin(), numbers.begin() + std::min<int>(count, numbers.size()),
                     [](const std::string& number) { return AreEqual(number, "0"); });
}

bool DoesNothing(const v1::Pose& pose) {
  return AreZeros(pose.position()) && AreZeros(pose.rpy()) && AreZeros(pose.quaternion());
}

/// A geometry_msgs/Pose or Transform. One that nobody has set is all zeros in ROS 1.
v1::Pose ReadPose(const Yaml& yaml, const std::string& shift = "position",
                  const std::string& turn = "orientation") {
  yaml.AllowOnly(shift + " " + turn);
  v1::Pose pose;
  if (!yaml[shift].IsNull()) AddAll(pose.mutable_position(), yaml[shift].Vector("xyz"));
  if (yaml[turn].IsNull()) return pose;
  AddAll(pose.mutable_quaternion(), yaml[turn].Vector("xyzw"));
  if (!AreZeros(pose.quaternion(), 4)) return pose;
  if (!DoesNothing(pose))
    yaml[turn].Refuse("a quaternion of zeros is no " + turn + "; write [0, 0, 0, 1] for no turn");
  return {};
}

void ReadPrimitive(const Yaml& primitive, const std::string& id, v1::Shape& shape) {
  primitive.AllowOnly("type dimensions polygon");
  const std::string type = Lowered(primitive.Required("type").Text());
  const auto dimensions = [&](std::size_t count, const std::string& form) {
    std::vector<std::string> numbers;
    for (const Yaml& item : primitive.Required("dimensions").Items())
      numbers.push_back(item.Number());
    if (numbers.size() != count) primitive.Refuse("in " + id + ", give the dimensions as " + form);
    return numbers;
  };
  // The numbers are those of shape_msgs/SolidPrimitive.
  if (type == "box" || type == "1") {
    shape.set_kind(v1::SHAPE_KIND_BOX);
    AddAll(shape.mutable_size(), dimensions(3, "[x, y, z]"));
  } else if (type == "sphere" || type == "2") {
    shape.set_kind(v1::SHAPE_KIND_SPHERE);
    shape.set_radius(dimensions(1, "[radius]")[0]);
  } else if (type == "cylinder" || type == "3" || type == "capsule") {
    shape.set_kind(type == "capsule" ? v1::SHAPE_KIND_CAPSULE : v1::SHAPE_KIND_CYLINDER);
    const std::vector<std::string> numbers = dimensions(2, "[height, radius]");
    shape.set_length(numbers[0]);
    shape.set_radius(numbers[1]);
  } else {
    const std::string name = type == "4" ? "cone" : type == "5" ? "prism" : type;
    primitive.Refuse(id + " has the unknown shape " + Quoted(name) +
                     "; use a box, sphere, cylinder, capsule or mesh that holds it");
  }
}

void ReadSceneMesh(const Yaml& mesh, const Packages& packages, v1::Shape& shape) {
  mesh.AllowOnly("vertices triangles resource dimensions");
  shape.set_kind(v1::SHAPE_KIND_HULL);
  if (!mesh["dimensions"].IsNull()) AddAll(shape.mutable_scale(), mesh["dimensions"].Vector("xyz"));
  if (!mesh["resource"].IsEmpty())
    AddAll(shape.mutable_vertices(), ReadMesh(mesh["resource"].Text(), mesh.place(), packages));
  for (const Yaml& vertex : mesh["vertices"].Items())
    AddAll(shape.mutable_vertices(), vertex.Vector("xyz"));
  if (shape.vertices().empty()) mesh.Refuse("give the mesh its vertices, or a resource");
}

/// Its pose is in the frame that its header names.
v1::WorldObject ReadObject(const Yaml& yaml, const Packages& packages) {
  yaml.AllowOnly(
      "id header pose type primitives primitive_poses meshes mesh_poses planes plane_poses "
      "subframe_names subframe_poses operation color");
  v1::WorldObject object;
  const std::string id = yaml.Required("id").Text();
  object.set_name(id);
  *object.mutable_pose() = ReadPose(yaml["pose"]);
  // ROS 2 prints the byte 0 as a character.
  const std::string operation = Lowered(yaml["operation"].Text());
  if (!std::set<std::string>{"", "0", "add", std::string(1, '\0'), "aa=="}.contains(operation))
    yaml["operation"].Refuse("the operation on " + id + " is not 'add'; give the whole scene");
  if (!yaml["planes"].IsEmpty())
    yaml["planes"].Refuse(id + " has a plane, which is no known shape; use a wide, thin box");
  const auto read = [&](const std::string& list, const std::string& poses, const auto& read_one) {
    const std::vector<Yaml> items = yaml[list].Items();
    const std::vector<Yaml> places = yaml[poses].Items();
    // MoveIt lets the object's own pose serve alone.
    if (items.size() != places.size() && (!places.empty() || yaml["pose"].IsNull()))
      yaml.Refuse("give " + id + " as many " + poses + " as " + list);
    for (std::size_t i = 0; i < items.size(); ++i) {
      v1::Shape& shape = *object.add_shapes();
      read_one(items[i], shape);
      if (!places.empty()) *shape.mutable_pose() = ReadPose(places[i]);
    }
  };
  read("primitives", "primitive_poses",
       [&](const Yaml& item, v1::Shape& shape) { ReadPrimitive(item, id, shape); });
  read("meshes", "mesh_poses",
       [&](const Yaml& item, v1::Shape& shape) { ReadSceneMesh(item, packages, shape); });
  if (object.shapes().empty()) yaml.Refuse(id + " has no shape; give it primitives or meshes");
  return object;
}

std::string FrameName(const Yaml& name) {
  const std::string text = name.Text();
  return text.starts_with('/') ? text.substr(1) : text;
}

/// The poses that lead from a frame to the world's, in no order. Nothing if it is unknown or moves.
std::optional<std::vector<v1::Pose>> PosesOfFrame(std::string frame, const Yaml& scene,
                                                  const v1::RobotModel& robot,
                                                  const Semantics& semantics,
                                                  const v1::Pose& base) {
  const auto is_world = [&](const std::string& name) {
    return name.empty() || name == "world" || name == semantics.world_frame;
  };
  if (HasLink(robot, frame)) {
    std::vector<v1::Pose> poses = {base};
    while (const v1::Joint* joint = JointAbove(robot, frame)) {
      if (joint->kind() != v1::JOINT_KIND_FIXED) return std::nullopt;
      poses.push_back(joint->origin());
      frame = joint->parent();
    }
    return poses;
  }
  if (is_world(frame)) return std::vector<v1::Pose>();
  // MoveIt has the named frame in the header, and the world's as the child.
  for (const Yaml& fixed : scene["fixed_frame_transforms"].Items()) {
    if (FrameName(fixed["header"]["frame_id"]) == frame &&
        is_world(FrameName(fixed["child_frame_id"]))) {
      return std::vector{ReadPose(fixed["transform"], "translation", "rotation")};
    }
  }
  return std::nullopt;
}

/// The product of two poses has no exact decimals, so the frame may only stand in for the object's.
void PlaceInWorld(const Yaml& yaml, std::optional<std::vector<v1::Pose>> poses,
                  v1::WorldObject& object) {
  if (poses) {
    poses->push_back(object.pose());
    std::erase_if(*poses, DoesNothing);
  }
  if (!poses || poses->size() > 1) {
    yaml.Refuse(object.name() + " is in the frame " + Quoted(yaml["header"]["frame_id"].Text()) +
                (poses ? ", which is apart from the world's" : ", which is unknown or moves") +
                "; give its pose in the world's frame, or attach it to a link");
  }
  if (!poses->empty()) *object.mutable_pose() = poses->front();
}

void ReadRobotState(const Yaml& state, const v1::RobotModel& robot, const Packages& packages,
                    v1::World& world) {
  state.AllowOnly("joint_state multi_dof_joint_state attached_collision_objects is_diff");
  const std::vector<Yaml> transforms = state["multi_dof_joint_state"]["transforms"].Items();
  if (transforms.size() > 1)
    transforms[1].Refuse("only the robot's base may have a transform; remove the others");
  if (!transforms.empty())
    *world.mutable_base() = ReadPose(transforms[0], "translation", "rotation");
  std::set<std::string> ids;
  for (const Yaml& item : state["attached_collision_objects"].Items()) {
    item.AllowOnly("link_name object touch_links detach_posture weight");
    v1::AttachedObject held;
    *held.mutable_object() = ReadObject(item.Required("object"), packages);
    const std::string id = held.object().name();
    held.set_link(item.Required("link_name").Text());
    AddAll(held.mutable_touch_links(), item["touch_links"].Texts());
    if (!HasLink(robot, held.link()))
      item.Refuse(id + " is attached to " + held.link() + "; name a link of the URDF");
    if (const std::string frame = FrameName(item["object"]["header"]["frame_id"]);
        !frame.empty() && frame != held.link()) {
      item.Refuse(id + " is in the frame " + frame + "; give its pose in that of " + held.link());
    }
    if (!ids.insert(id).second) item.Refuse("a second object is named " + id + "; rename it");
    const auto earlier = std::ranges::find_if(
        *world.mutable_attached(), [&](const auto& one) { return one.object().name() == id; });
    *(earlier == world.mutable_attached()->end() ? world.add_attached() : &*earlier) = held;
  }
}

/// An entry for the pair decides. Otherwise a default does, and of two defaults the stricter.
void ReadAllowedCollisions(const Yaml& matrix, const v1::RobotModel& robot, v1::World& world) {
  matrix.AllowOnly("entry_names entry_values default_entry_names default_entry_values");
  const std::vector<std::string> names = matrix["entry_names"].Texts();
  const std::vector<Yaml> rows = matrix["entry_values"].Items();
  if (rows.size() != names.size()) matrix.Refuse("give entry_values a row for each of entry_names");
  std::map<std::pair<std::string, std::string>, bool> allowed;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const std::vector<Yaml> cells = (rows[i].IsMap() ? rows[i]["enabled"] : rows[i]).Items();
    if (cells.size() != names.size()) rows[i].Refuse("give this row a value for each entry's name");
    for (std::size_t j = 0; j < cells.size(); ++j) {
      const bool flag = cells[j].Flag();
      if (allowed.emplace(std::minmax(names[i], names[j]), flag).first->second != flag)
        cells[j].Refuse("the two entries for " + names[i] + " and " + names[j] +
                        " differ; mend one");
    }
  }
  const std::vector<std::string> default_names = matrix["default_entry_names"].Texts();
  const std::vector<Yaml> default_values = matrix["default_entry_values"].Items();
  if (default_names.size() != default_values.size())
    matrix.Refuse("give as many default_entry_values as default_entry_names");
  std::map<std::string, bool> defaults;
  for (std::size_t i = 0; i < default_names.size(); ++i)
    defaults[default_names[i]] = default_values[i].Flag();
  for (const auto& [name, flag] : defaults) {
    for (const std::string& other : BodyNames(robot, world)) {
      allowed.emplace(std::minmax(name, other),
                      flag && (!defaults.contains(other) || defaults.at(other)));
    }
  }
  for (const auto& [pair, flag] : allowed) {
    if (flag && pair.first != pair.second) AddPair(world.mutable_exempt(), pair.first, pair.second);
  }
}

void RefuseOctomap(const Yaml& octomap) {
  if (octomap.IsEmpty()) return;
  // ROS prints the fields of an octomap that is not there, and then its data are an empty list.
  if (octomap.IsMap()) {
    const Yaml data = (octomap["octomap"].IsMap() ? octomap["octomap"] : octomap)["data"];
    if (!data.IsNull() && data.IsEmpty()) return;
  }
  octomap.Refuse("an octomap cannot be read; give its occupied cells as boxes, or remove it");
}

void RefuseGrownLinks(const Yaml& scene) {
  for (const auto& [key, neutral] : {std::pair{"padding", "0"}, {"scale", "1"}}) {
    for (const Yaml& item : scene[std::string("link_") + key].Items()) {
      if (AreEqual(item.Required(key).Number(), neutral)) continue;
      item.Refuse(std::string("link_") + key + " of " + item["link_name"].Text() +
                  " is not applied; remove it, and use --margin or larger shapes");
    }
  }
}

}  // namespace

std::vector<std::string> BodyNames(const v1::RobotModel& robot, const v1::World& world) {
  std::vector<std::string> names;
  for (const v1::Link& link : robot.links()) names.push_back(link.name());
  for (const v1::WorldObject& object : world.objects()) names.push_back(object.name());
  for (const v1::AttachedObject& held : world.attached()) names.push_back(held.object().name());
  return names;
}

v1::World ReadWorld(const Yaml& scene, const Yaml& start_state, const v1::RobotModel& robot,
                    const Semantics& semantics, const Packages& packages) {
  // A file may also hold the scene's `world` alone.
  const bool is_bare = scene["world"].IsNull() && !scene["collision_objects"].IsNull();
  if (!is_bare) {
    scene.AllowOnly(
        "world robot_state allowed_collision_matrix name robot_model_name fixed_frame_transforms "
        "link_padding link_scale object_colors is_diff");
  }
  const Yaml contents = is_bare ? scene : scene["world"];
  contents.AllowOnly("collision_objects octomap");
  RefuseOctomap(contents["octomap"]);
  RefuseGrownLinks(scene);

  v1::World world;
  for (const Yaml& state : {scene["robot_state"], start_state})
    ReadRobotState(state, robot, packages, world);
  const std::vector<std::string> earlier = BodyNames(robot, world);
  std::set<std::string> names(earlier.begin(), earlier.end());
  for (const Yaml& item : contents["collision_objects"].Items()) {
    v1::WorldObject& object = *world.add_objects() = ReadObject(item, packages);
    if (!names.insert(object.name()).second)
      item.Refuse("a link or another object is named " + object.name() + " too; rename this one");
    const std::string frame = FrameName(item["header"]["frame_id"]);
    PlaceInWorld(item, PosesOfFrame(frame, scene, robot, semantics, world.base()), object);
  }
  ReadAllowedCollisions(scene["allowed_collision_matrix"], robot, world);
  return world;
}

JointState ReadJointState(const Yaml& robot_state) {
  const Yaml state = robot_state["joint_state"];
  state.AllowOnly("name position velocity effort header");
  const std::vector<std::string> names = state["name"].Texts();
  const std::vector<Yaml> positions = state["position"].Items();
  if (names.size() != positions.size()) {
    state.Refuse("joint_state has " + std::to_string(names.size()) + " names and " +
                 std::to_string(positions.size()) + " positions; give one for each");
  }
  JointState values;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (!values.emplace(names[i], positions[i].Number()).second)
      state.Refuse("joint " + names[i] + " comes twice; keep one");
  }
  return values;
}

}  // namespace roadmap::client
