// The command line, parsed.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "client/robot_files/robot_files.h"
#include "roadmap/v1/roadmap.pb.h"

namespace roadmap::cli {

struct Connection {
  std::string server;  ///< Empty to run the service in this process.
  bool tls = false;
  std::string ca_file;
  std::string certificate_file;
  std::string key_file;
  std::string token_file;
};

struct Output {
  std::string format = "text";
  std::string picture;   ///< The file to draw in; "-" is standard output.
  bool is_page = false;  ///< It is HTML and not SVG.
  std::vector<std::string> axes;
};

struct Arguments {
  enum class Action : std::uint8_t {
    kSubmit,
    kLabel,
    kVerify,
    kWatch,
    kCancel,
    kDelete,
    kList,
    kShowRobot
  };

  bool IsQuery() const { return !load.empty() || !job.empty(); }

  Action action = Action::kSubmit;
  /// The problem's file, unless there are `statements` or a scene is queried, and then any points.
  std::vector<std::string> operands;
  std::vector<std::string> statements;  ///< The problem's lines, from -e.
  v1::JobSpec spec;                     ///< Without the problem's text and the points.
  std::string job;
  std::string load;
  std::string save;
  std::string points_file;
  std::string request_id;
  Output output;
  bool detach = false;
  Connection connection;
  client::RobotFiles robot;  ///< Its URDF is empty unless the command is about a robot.
};

/// @throws Exit after printing help or a completion script, or for a bad command line.
Arguments ParseArguments(int argc, char** argv);

}  // namespace roadmap::cli
