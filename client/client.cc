#include "client/client.h"

#include <grpcpp/create_channel.h>

#include <optional>
#include <random>
#include <thread>
#include <utility>

#include "proto/wire.h"

namespace roadmap::client {
namespace {

constexpr std::chrono::milliseconds kRetryInterval{50};

std::shared_ptr<grpc::Channel> Connect(const std::string& address, const ConnectOptions& options) {
  const bool has_tls =
      options.tls || !options.ca.empty() || !options.certificate.empty() || !options.key.empty();
  const auto refuse = [](const char* reason, const char* message) {
    return RpcError(wire::StatusWithReason(grpc::StatusCode::INVALID_ARGUMENT, reason, message));
  };
  if (options.certificate.empty() != options.key.empty())
    throw refuse("BAD_CREDENTIALS", "a client certificate and its key go together");
  if (!std::ranges::all_of(options.token, [](char c) { return c > ' ' && c <= '~'; })) {
    throw refuse("BAD_CREDENTIALS", "a token is one word of printable ASCII");
  }
  if (!options.token.empty() && !has_tls && !wire::IsLoopback(address)) {
    throw refuse("TOKEN_IN_THE_CLEAR",
                 "a token goes to another machine over TLS only; pass --tls or --tls-ca");
  }
  grpc::ChannelArguments arguments;
  // By default gRPC would wait up to two minutes before it looks for a restarted server.
  arguments.SetInt(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, 100);
  arguments.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, 1000);
  // Pings find a server that vanished without closing its connections.
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, 20'000);
  arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  return grpc::CreateCustomChannel(
      address,
      has_tls ? grpc::SslCredentials({options.ca, options.key, options.certificate})
              : grpc::InsecureChannelCredentials(),
      arguments);
}

std::string RandomRequestId() {
  std::random_device device;
  std::string id;
  for (int i = 0; i < 4; ++i) id += std::to_string(device()) + "-";
  return id;
}

/// A server that dies in the middle of a call shows up under several codes, but with no reason.
bool MayPass(const RpcError& error) {
  using Code = grpc::StatusCode;
  return error.code() == Code::UNAVAILABLE ||
         (error.reason().empty() &&
          (error.code() == Code::UNKNOWN || error.code() == Code::INTERNAL ||
           error.code() == Code::CANCELLED));
}

/// Reads a stream whose messages come in the given field, or in pieces.
template <class Response, class Message, class Receive>
grpc::Status ReadWhole(grpc::ClientReader<Response>& reader, Message* (Response::*field)(),
                       Receive receive) {
  std::string bytes;
  for (Response response; reader.Read(&response);) {
    if (response.has_piece()) {
      bytes += response.piece().data();
      if (!response.piece().last()) continue;
      if (!(response.*field)()->ParseFromString(std::exchange(bytes, ""))) {
        return {grpc::StatusCode::DATA_LOSS, "the server sent pieces that make no message"};
      }
    }
    receive(std::move(*(response.*field)()));
  }
  return reader.Finish();
}

v1::QuerySceneRequest QueryAbout(const v1::RobotTask& task, const v1::Options& options) {
  v1::QuerySceneRequest request;
  *request.mutable_robot_task() = task;
  *request.mutable_options() = options;
  return request;
}

}  // namespace

RpcError::RpcError(const grpc::Status& status)
    : std::runtime_error(status.error_message()),
      code_(status.error_code()),
      reason_(wire::ReasonOf(status)) {}

Client::Client(const std::string& address, const ConnectOptions& options)
    : Client(Connect(address, options)) {
  token_ = options.token;
  patience_ = options.patience;
  *is_patient_ = options.waits_for_first_answer;
}

Client::Client(const std::shared_ptr<grpc::Channel>& channel)
    : stub_(v1::RoadmapService::NewStub(channel)) {}

Client Client::StoppedBy(std::stop_token stop) const {
  Client stopped = *this;
  stopped.stop_ = std::move(stop);
  return stopped;
}

void Client::Persist(
    const std::function<grpc::Status(grpc::ClientContext&, bool&)>& attempt) const {
  using Clock = std::chrono::steady_clock;
  for (std::optional<Clock::time_point> lost;; std::this_thread::sleep_for(kRetryInterval)) {
    grpc::ClientContext context;
    if (!token_.empty()) context.AddMetadata("authorization", "Bearer " + token_);
    const std::stop_callback on_stop(stop_, [&] { context.TryCancel(); });
    bool has_heard = false;
    const grpc::Status status = attempt(context, has_heard);
    // A refusal with a reason comes from the service, and so is an answer too.
    if (has_heard || status.ok() || !wire::ReasonOf(status).empty()) *is_patient_ = true;
    if (status.ok()) return;
    if (stop_.stop_requested())
      throw RpcError({grpc::StatusCode::CANCELLED, "the call was stopped"});
    if (has_heard || !lost) lost = Clock::now();
    if (!*is_patient_ || !MayPass(RpcError(status)) || Clock::now() - *lost >= patience_)
      throw RpcError(status);
  }
}

template <class Request, class Response>
Response Client::Call(grpc::Status (Stub::*method)(grpc::ClientContext*, const Request&, Response*),
                      const Request& request) const {
  Response response;
  Persist([&](grpc::ClientContext& context, bool& /*has_heard*/) {
    return (*stub_.*method)(&context, request, &response);
  });
  return response;
}

std::string Client::Submit(const v1::JobSpec& spec, const std::string& request_id) const {
  v1::SubmitJobRequest request;
  *request.mutable_spec() = spec;
  request.set_request_id(request_id.empty() ? RandomRequestId() : request_id);
  return Call(&Stub::SubmitJob, request).job().id();
}

v1::Job Client::Get(const std::string& id) const {
  v1::GetJobRequest request;
  request.set_id(id);
  v1::GetJobResponse response = Call(&Stub::GetJob, request);
  if (response.abridged() && response.job().state() == v1::JOB_STATE_SUCCEEDED) {
    return Watch(id, {}, response.job().last_event() - 1);
  }
  return std::move(*response.mutable_job());
}

std::vector<v1::Job> Client::List() const {
  std::vector<v1::Job> jobs;
  v1::ListJobsRequest request;
  do {
    const v1::ListJobsResponse page = Call(&Stub::ListJobs, request);
    jobs.insert(jobs.end(), page.jobs().begin(), page.jobs().end());
    request.set_page_token(page.next_page_token());
  } while (!request.page_token().empty());
  return jobs;
}

void Client::Cancel(const std::string& id) const {
  v1::CancelJobRequest request;
  request.set_id(id);
  Call(&Stub::CancelJob, request);
}

void Client::Delete(const std::string& id) const {
  v1::DeleteJobRequest request;
  request.set_id(id);
  Call(&Stub::DeleteJob, request);
}

v1::Job Client::Watch(const std::string& id, const EventHandler& on_event,
                      std::uint64_t after_event) const {
  v1::WatchJobRequest request;
  request.set_id(id);
  request.set_after_event(after_event);
  std::optional<v1::Job> finished;
  Persist([&](grpc::ClientContext& context, bool& has_heard) {
    const auto reader = stub_->WatchJob(&context, request);
    // The server sends its headers at once, even if the job is quiet.
    reader->WaitForInitialMetadata();
    has_heard = context.GetServerInitialMetadata().contains(wire::kWatchingHeader);
    const grpc::Status status =
        ReadWhole(*reader, &v1::WatchJobResponse::mutable_event, [&](v1::Event event) {
          request.set_after_event(event.number());
          if (on_event) on_event(event);
          if (event.has_finished()) finished = std::move(*event.mutable_finished());
        });
    return finished ? grpc::Status::OK : status;
  });
  // Otherwise its last event was among those already seen.
  return finished ? std::move(*finished) : Get(id);
}

std::string Client::GetScene(const std::string& id) const {
  v1::GetSceneRequest request;
  request.set_job(id);
  std::string scene;
  Persist([&](grpc::ClientContext& context, bool& /*has_heard*/) {
    scene.clear();
    const auto reader = stub_->GetScene(&context, request);
    for (v1::GetSceneResponse response; reader->Read(&response);) scene += response.piece().data();
    return reader->Finish();
  });
  return scene;
}

std::vector<v1::Answer> Client::Query(const v1::QuerySceneRequest& request) const {
  std::vector<v1::Answer> answers;
  Persist([&](grpc::ClientContext& context, bool& /*has_heard*/) {
    answers.clear();
    return ReadWhole(*stub_->QueryScene(&context, request), &v1::QuerySceneResponse::mutable_answer,
                     [&](v1::Answer answer) { answers.push_back(std::move(answer)); });
  });
  return answers;
}

v1::Answer Client::Plan(const v1::RobotTask& task, const v1::Options& options) const {
  v1::QuerySceneRequest request = QueryAbout(task, options);
  request.mutable_plan();
  return std::move(Query(request).at(0));
}

v1::Answer Client::Check(const v1::RobotTask& task, const v1::Options& options) const {
  v1::QuerySceneRequest request = QueryAbout(task, options);
  request.mutable_check();
  return std::move(Query(request).at(0));
}

}  // namespace roadmap::client
