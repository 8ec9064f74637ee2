#include "client/cli/robot_arguments.h"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <filesystem>

namespace roadmap::cli {
namespace {

constexpr const char* kRobotGroup = "Robot";

}  // namespace

void AddRobotFlags(CLI::App& command, client::RobotFiles& files) {
  const auto one = [&](const char* flag, std::string& value, const char* type, const char* help) {
    // An unset variable of the shell must not stand for an empty world.
    const auto is_given = [](const std::string& text) { return text.empty() ? "it is empty" : ""; };
    command.add_option(flag, value, help)->check(is_given)->type_name(type)->group(kRobotGroup);
  };
  const auto many = [&](const char* flag, std::vector<std::string>& values, const char* type,
                        const std::string& help) {
    command.add_option(flag, values, help + "; may be repeated")
        ->allow_extra_args(false)
        ->take_all()
        ->type_name(type)
        ->group(kRobotGroup);
  };
  one("--world", files.world, "FILE", "A MoveIt planning scene in YAML [an empty world]");
  // A second world would take the first one's place, and its obstacles would be lost.
  command.get_option("--world")->multi_option_policy(CLI::MultiOptionPolicy::Throw);
  one("--request", files.request, "FILE", "A MoveIt motion plan request in YAML");
  one("--srdf", files.srdf, "FILE", "The robot's exempt pairs, groups and named states");
  if (command.get_name() != "check-path") {
    one("--from", files.from, "STATE", "The start: 0,1.5 or elbow=1.5,wrist=0 or a named state");
    one("--to", files.to, "STATE", "The goal, in the same forms");
  }
  one("--group", files.group, "NAME", "The SRDF's group that moves [the request's, or all joints]");
  many("--lock", files.lock, "JOINT=VALUE", "Hold a joint still");
  many("--allow", files.allow, "NAME:NAME", "Let two links or objects overlap");
  many("--package", files.package, "NAME=FOLDER", "Where package://NAME is");
  one("--margin", files.margin, "METRES", "Shapes this near each other collide [0]");
}

bool IsAboutRobot(const CLI::App& command, const Arguments& arguments) {
  const v1::Command kind = arguments.spec.command();
  if (kind != v1::COMMAND_SHOW && kind != v1::COMMAND_PICTURE)
    return kind == v1::COMMAND_PLAN || kind == v1::COMMAND_CHECK;
  const std::filesystem::path file = arguments.operands.empty() ? "" : arguments.operands[0];
  const std::string ending = CLI::detail::to_lower(file.extension());
  return ending == ".urdf" || ending == ".xacro" ||
         std::ranges::any_of(command.get_options(), [](const CLI::Option* option) {
           return option->get_group() == kRobotGroup && option->count() > 0;
         });
}

void TakeRobotOperands(Arguments& arguments) {
  const auto require = [](bool holds, const char* message) {
    if (!holds) throw CLI::ValidationError(message);
  };
  const v1::Command kind = arguments.spec.command();
  const bool is_check = kind == v1::COMMAND_CHECK;
  require(arguments.operands.size() == (is_check ? 2 : 1) && arguments.statements.empty(),
          is_check ? "expected ROBOT.urdf and the motion's file" : "expected one ROBOT.urdf");
  client::RobotFiles& files = arguments.robot;
  files.urdf = arguments.operands[0];
  require(!files.urdf.empty(), "the URDF's name is empty");
  if (is_check) arguments.points_file = arguments.operands[1];
  require(is_check || kind == v1::COMMAND_SHOW || !files.request.empty() || !files.to.empty(),
          "give --request, or --from and --to");
  Output& output = arguments.output;
  require(output.picture.empty() || output.is_page || output.picture == "-",
          "a robot is drawn on a page; end -o in .html");
  require(output.axes.empty(), "a robot is drawn in space; leave out --axes");
  require(!arguments.detach || output.picture.empty(), "with --detach, give -o to watch instead");
  if (kind == v1::COMMAND_SHOW) {
    require(output.format != "msolve", "a robot has no equations; leave out --format");
    require(!arguments.detach, "a robot is shown at once; leave out --detach");
    arguments.action = Arguments::Action::kShowRobot;
  }
  if (kind != v1::COMMAND_PICTURE) return;
  require(arguments.detach || !output.picture.empty() || output.format != "text",
          "plot needs -o NAME.html");
  arguments.spec.set_command(v1::COMMAND_PLAN);
}

}  // namespace roadmap::cli
