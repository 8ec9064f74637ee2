// The `roadmap` command: a client of the service, which it starts in its own process if need be.
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <future>
#include <iostream>
#include <memory>
#include <optional>
#include <span>

#include "client/cli/arguments.h"
#include "client/cli/drawing/layout.h"
#include "client/cli/exit_status.h"
#include "client/cli/files.h"
#include "client/cli/interruption.h"
#include "client/cli/output.h"
#include "client/cli/progress_line.h"
#include "client/cli/robot_commands.h"
#include "client/cli/text.h"
#include "client/client.h"
#include "server/server.h"

namespace roadmap::cli {
namespace {

ExitStatus StatusOf(v1::FailureKind kind) {
  switch (kind) {
    case v1::FAILURE_KIND_BAD_INPUT:
      return ExitStatus::kBadInput;
    case v1::FAILURE_KIND_UNSUPPORTED:
      return ExitStatus::kUnsupported;
    case v1::FAILURE_KIND_LIMIT:
    case v1::FAILURE_KIND_TIMEOUT:
    case v1::FAILURE_KIND_CANCELLED:
      return ExitStatus::kStopped;
    default:
      return ExitStatus::kFault;
  }
}

Exit ExitFor(const client::RpcError& error, const std::string& server) {
  switch (error.code()) {
    case grpc::StatusCode::INVALID_ARGUMENT:
    case grpc::StatusCode::NOT_FOUND:
    case grpc::StatusCode::ALREADY_EXISTS:
    case grpc::StatusCode::FAILED_PRECONDITION:
      return Exit(ExitStatus::kBadInput, error.what());
    case grpc::StatusCode::RESOURCE_EXHAUSTED:
    case grpc::StatusCode::DEADLINE_EXCEEDED:
      return Exit(ExitStatus::kStopped, error.what());
    case grpc::StatusCode::UNAUTHENTICATED:
    case grpc::StatusCode::PERMISSION_DENIED:
      return Exit(ExitStatus::kNoServer, error.what());
    default:
      if (error.reason().empty() && !server.empty()) break;
      if (error.code() == grpc::StatusCode::UNIMPLEMENTED)
        return Exit(ExitStatus::kUnsupported, error.what());
      return Exit(error.code() == grpc::StatusCode::UNAVAILABLE ? ExitStatus::kNoServer
                                                                : ExitStatus::kFault,
                  error.what());
  }
  return Exit(ExitStatus::kNoServer,
              "no answer from a server at " + server +
                  "; check the address and any TLS settings, and that roadmapd runs there (" +
                  error.what() + ")");
}

client::ConnectOptions OptionsOf(const Connection& connection) {
  const auto read = [](const std::string& path) { return path.empty() ? "" : ReadWholeFile(path); };
  client::ConnectOptions options{connection.tls, read(connection.ca_file),
                                 read(connection.certificate_file), read(connection.key_file),
                                 read(connection.token_file)};
  options.token.erase(options.token.find_last_not_of(" \t\r\n") + 1);
  return options;
}

/// The job, once it has its answer.
v1::Job Await(const client::Client& client, const std::string& id) {
  v1::Job job = [&] {
    const ProgressLine line;
    return client.Watch(id, [&](const v1::Event& event) {
      if (event.has_progress()) line.Show(event.progress());
    });
  }();
  if (!job.has_answer()) throw Exit(StatusOf(job.failure().kind()), job.failure().message());
  return job;
}

void Query(const client::Client& client, const Arguments& arguments) {
  v1::QuerySceneRequest request;
  *request.mutable_options() = arguments.spec.options();
  if (arguments.load.empty()) {
    request.set_job(arguments.job);
  } else {
    request.set_scene(ReadWholeFile(arguments.load));
  }
  std::vector<v1::QueryPoint> points;
  for (const std::string& operand : arguments.operands) points.push_back(ReadPoint(operand));
  if (!arguments.points_file.empty())
    std::ranges::move(ReadPoints(arguments.points_file), std::back_inserter(points));
  if (arguments.action == Arguments::Action::kVerify) {
    request.mutable_verification();
  } else if (arguments.action == Arguments::Action::kLabel) {
    request.mutable_labels()->mutable_points()->Assign(points.begin(), points.end());
  } else if (arguments.spec.command() == v1::COMMAND_COMPONENTS) {
    request.mutable_components();
  } else if (points.size() % 2 != 0) {
    throw Exit(ExitStatus::kBadInput,
               "--batch has an odd number of points; give a start and an end for each path");
  }
  for (std::size_t i = 0; arguments.spec.command() == v1::COMMAND_PATH && i < points.size();
       i += 2) {
    v1::PathEnds& ends = *request.mutable_paths()->add_ends();
    *ends.mutable_from() = points[i];
    *ends.mutable_to() = points[i + 1];
  }
  for (const v1::Answer& answer : client.Query(request))
    Deliver(answer, arguments.spec, arguments.output);
  if (!arguments.save.empty()) ReplaceFile(arguments.save, client.GetScene(arguments.job));
}

v1::JobSpec SpecOf(const Arguments& arguments) {
  v1::JobSpec spec = arguments.spec;
  if (!arguments.robot.urdf.empty()) {
    *spec.mutable_robot_task() = RobotTaskOf(arguments);
    spec.mutable_options()->set_save(!arguments.save.empty());
    return spec;
  }
  std::span<const std::string> operands = arguments.operands;
  for (const std::string& line : arguments.statements) *spec.mutable_problem() += line + '\n';
  if (arguments.statements.empty()) {
    spec.set_problem(ReadWholeFile(operands.front()));
    operands = operands.subspan(1);
  }
  if (!operands.empty()) {
    spec.set_from(operands[0]);
    spec.set_to(operands[1]);
    spec.mutable_options()->set_save(!arguments.save.empty());
  }
  return spec;
}

/// Submits and awaits a job of this command's own, which ends with it.
v1::Job RunOwn(const client::Client& client, const v1::JobSpec& spec, const std::string& request_id,
               Interruption& interruption) {
  // The job may run before its id is back, so a signal during the submission waits for the id.
  constexpr std::chrono::seconds kWaitForId(2);
  std::promise<std::string> submitted;
  std::future<std::string> future_id = submitted.get_future();
  const Interruption::Scope cancel_on_signal(interruption, [&] {
    if (future_id.wait_for(kWaitForId) != std::future_status::ready) Interruption::EndProgram();
    const std::string id = future_id.get();
    try {
      client.Cancel(id);
    } catch (const client::RpcError& error) {
      std::cerr << "roadmap: could not cancel job " << id << ": " << error.what() << '\n';
    }
  });
  const std::string id = client.Submit(spec, request_id);
  submitted.set_value(id);
  try {
    return Await(client, id);
  } catch (const client::RpcError& error) {
    if (error.reason() != "JOB_NOT_FOUND")
      std::cerr << "roadmap: the job was submitted; 'roadmap watch " << id << "' takes it up\n";
    throw;
  }
}

void Submit(const client::Client& client, const Arguments& arguments, Interruption& interruption) {
  const v1::JobSpec spec = SpecOf(arguments);
  if (!arguments.output.axes.empty()) {
    // A misspelled axis is refused before the long work.
    v1::JobSpec reading = spec;
    reading.set_command(v1::COMMAND_SHOW);
    const v1::Job read = RunOwn(client, reading, "", interruption);
    AxesAmong(read.answer().show().variables(), arguments.output.axes);
  }
  if (arguments.detach) {
    std::cout << client.Submit(spec, arguments.request_id) << '\n';
    return;
  }
  const v1::Job job = RunOwn(client, spec, arguments.request_id, interruption);
  Deliver(job.answer(), spec, arguments.output);
  if (arguments.save.empty()) return;
  if (job.answer().check().has_collision()) {
    std::cerr << "roadmap: a motion that collides has no certificate, so none was saved\n";
  } else {
    ReplaceFile(arguments.save, client.GetScene(job.id()));
  }
}

void List(const client::Client& client, bool json) {
  const std::vector<v1::Job> jobs = client.List();
  if (!json) {
    PrintJobs(jobs, std::cout);
    return;
  }
  v1::ListJobsResponse all;
  all.mutable_jobs()->Assign(jobs.begin(), jobs.end());
  std::cout << client::ToJson(all) << '\n';
}

void Dispatch(const client::Client& client, const Arguments& arguments,
              Interruption& interruption) {
  const bool json = arguments.output.format == "json";
  switch (arguments.action) {
    case Arguments::Action::kSubmit:
    case Arguments::Action::kLabel:
    case Arguments::Action::kVerify:
      return arguments.IsQuery() ? Query(client, arguments)
                                 : Submit(client, arguments, interruption);
    case Arguments::Action::kWatch: {
      const v1::Job job = Await(client, arguments.job);
      // An event leaves out the job's problem, and a robot's page and trajectory need it.
      return Deliver(job.answer(), (IsAboutRobot(job.answer()) ? client.Get(job.id()) : job).spec(),
                     arguments.output);
    }
    case Arguments::Action::kShowRobot:
      return ShowRobot(arguments);
    case Arguments::Action::kList:
      return List(client, json);
    case Arguments::Action::kCancel:
      client.Cancel(arguments.job);
      break;
    case Arguments::Action::kDelete:
      client.Delete(arguments.job);
      break;
  }
  if (json) std::cout << "{}\n";
}

void Run(const Arguments& arguments, Interruption& interruption,
         std::optional<server::Server>& own) {
  const Connection& connection = arguments.connection;
  if (connection.server.empty()) {
    own.emplace(server::ServerOptions{
        .job = {.threads = static_cast<int>(arguments.spec.options().threads()),
                .keeps_scenes = !arguments.save.empty()}});
  }
  try {
    Dispatch(own ? client::Client(own->InProcessChannel())
                 : client::Client(connection.server, OptionsOf(connection)),
             arguments, interruption);
  } catch (const client::RpcError& error) {
    throw ExitFor(error, connection.server);
  }
  if (!std::cout.flush()) throw Exit(ExitStatus::kFault, "cannot write to standard output");
}

/// It does not wait for its own server to stop, since the engine may be in a call that takes
/// minutes to notice a timeout or a cancellation.
[[noreturn]] void Main(int argc, char** argv) {
  Interruption interruption;
  std::optional<server::Server> own;
  ExitStatus status = ExitStatus::kAnswered;
  try {
    Run(ParseArguments(argc, argv), interruption, own);
  } catch (const Exit& exit) {
    if (*exit.what() != '\0') std::cerr << "roadmap: " << exit.what() << '\n';
    status = exit.status();
  } catch (const std::exception& error) {
    std::cerr << "roadmap: internal fault, please report it: " << error.what() << '\n';
    status = ExitStatus::kFault;
  }
  std::cout.flush();
  std::fflush(nullptr);
  std::_Exit(static_cast<int>(status));
}

}  // namespace
}  // namespace roadmap::cli

int main(int argc, char** argv) { roadmap::cli::Main(argc, argv); }
