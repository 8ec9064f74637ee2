// A C++ client of roadmap.v1.RoadmapService.
#pragma once

#include <grpcpp/channel.h>

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <stdexcept>
#include <stop_token>
#include <string>
#include <vector>

#include "roadmap/v1/roadmap.grpc.pb.h"

namespace roadmap::client {

/// A call that failed. A job that failed is not one: it comes back with its `failure` set.
class RpcError : public std::runtime_error {
 public:
  explicit RpcError(const grpc::Status& status);

  grpc::StatusCode code() const { return code_; }
  /// Stable, such as QUEUE_FULL. Empty if the service was not reached.
  const std::string& reason() const { return reason_; }

 private:
  grpc::StatusCode code_;
  std::string reason_;
};

struct ConnectOptions {
  /// With no `ca`, the system's authorities are trusted. Any of the three below implies it.
  bool tls = false;
  std::string ca = {};           ///< These three are PEM text.
  std::string certificate = {};  ///< For mutual TLS.
  std::string key = {};
  std::string token = {};  ///< Without TLS it is sent to loopback alone.
  /// How long to go on trying a server that has answered before, if only with a refusal.
  std::chrono::milliseconds patience = std::chrono::minutes(1);
  bool waits_for_first_answer = false;  ///< Be as patient with one that has not.
};

/// Every call blocks, throws `RpcError`, and may be made from any thread. A call that loses its
/// server is made again, and a watch resumes where it was.
class Client {
 public:
  using EventHandler = std::function<void(const v1::Event&)>;

  /// Connects on first use to HOST:PORT.
  explicit Client(const std::string& address, const ConnectOptions& options = {});
  /// Makes no call twice.
  explicit Client(const std::shared_ptr<grpc::Channel>& channel);

  /// On the same connection. Once a stop is requested, its calls end at once with an `RpcError` of
  /// code CANCELLED, whether or not the server is there. Their jobs go on.
  Client StoppedBy(std::stop_token stop) const;

  /// Returns the job's id. The `request_id` defaults to a random one.
  std::string Submit(const v1::JobSpec& spec, const std::string& request_id = "") const;
  /// With its answer, however large. A problem of some megabytes is left out.
  v1::Job Get(const std::string& id) const;
  /// All jobs, oldest first, without their problems and answers.
  std::vector<v1::Job> List() const;
  void Cancel(const std::string& id) const;
  void Delete(const std::string& id) const;

  /// Passes on the events numbered above `after_event`, and returns the job once it has ended.
  v1::Job Watch(const std::string& id, const EventHandler& on_event = {},
                std::uint64_t after_event = 0) const;
  /// Submits and watches.
  v1::Job Run(const v1::JobSpec& spec, const EventHandler& on_event = {}) const {
    return Watch(Submit(spec), on_event);
  }

  /// The text of a finished job's scene or certificate, to be saved.
  std::string GetScene(const std::string& id) const;
  /// One answer, or one for each path.
  std::vector<v1::Answer> Query(const v1::QuerySceneRequest& request) const;

  /// A robot's `plan` and the `check` of its motion, as queries: nothing is queued or stored, and
  /// the server's limits on queries hold. `Run` does the same as a job, which can keep a
  /// certificate.
  v1::Answer Plan(const v1::RobotTask& task, const v1::Options& options = {}) const;
  v1::Answer Check(const v1::RobotTask& task, const v1::Options& options = {}) const;

 private:
  using Stub = v1::RoadmapService::Stub;

  /// Repeats `attempt` while the server is away. It sets its flag whenever it hears from the
  /// server.
  void Persist(const std::function<grpc::Status(grpc::ClientContext&, bool&)>& attempt) const;
  template <class Request, class Response>
  Response Call(grpc::Status (Stub::*method)(grpc::ClientContext*, const Request&, Response*),
                const Request& request) const;

  std::shared_ptr<Stub> stub_;
  std::string token_;
  std::chrono::milliseconds patience_{0};
  std::shared_ptr<std::atomic<bool>> is_patient_ = std::make_shared<std::atomic<bool>>(false);
  std::stop_token stop_;
};

/// The JSON form of the result in `answer`, with defaults printed and map keys sorted.
std::string ToJson(const v1::Answer& answer);
std::string ToJson(const google::protobuf::Message& message);

}  // namespace roadmap::client
