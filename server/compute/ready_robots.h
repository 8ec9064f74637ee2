// Runs robots' tasks, and keeps the last few robots so that the next task need not load its own.
#pragma once

#include <list>
#include <string>

#include "engine/api/robot.h"
#include "server/store/job_store.h"

namespace roadmap::server {

/// For one thread at a time. Each function throws what the engine does.
class ReadyRobots {
 public:
  /// The robot of an equal model, if that is kept.
  robots::Robot For(const v1::RobotModel& model, const Options& options);

  /// With `Options::save`, the certificate stands in place of a scene.
  Success Plan(const v1::RobotTask& task, const Options& options);
  Success Check(const v1::RobotTask& task, const Options& options);

 private:
  struct Ready {
    std::string serialized_model;
    robots::Robot robot;
  };

  std::list<Ready> ready_;  ///< The most recently used first.
};

/// @throws Error unless the question asks for a verification, which is all that a certificate has.
Success AskCertificate(const std::string& certificate, const v1::QuerySceneRequest& question,
                       const Options& options);

}  // namespace roadmap::server
