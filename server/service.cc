#include "server/service.h"

#include <grpcpp/support/method_handler.h>

#include <algorithm>
#include <charconv>
#include <utility>

#include "proto/wire.h"
#include "server/store/job_rules.h"
#include "server/streaming.h"

namespace roadmap::server {
namespace {

constexpr int kDefaultPageSize = 100;
constexpr int kMaxPageSize = 1000;
constexpr std::size_t kMaxRequestIdBytes = 128;
/// Of a spec without its problem. It keeps a page of jobs within gRPC's default limit.
constexpr std::size_t kMaxSpecBytes = 2000;
constexpr std::size_t kMaxUnaryBytes = 3'000'000;
constexpr std::size_t kUncountedBytes = 128 << 10;
/// How soon a watch notices that its client has gone.
constexpr std::chrono::milliseconds kWatchPatience{200};

Refusal Invalid(const char* reason, const std::string& message) {
  return {grpc::StatusCode::INVALID_ARGUMENT, reason, message};
}

Refusal Stopping() {
  return {grpc::StatusCode::UNAVAILABLE, "SERVER_STOPPING",
          "the server is stopping; try again when it is back"};
}

/// Parsed, a message of many small fields takes many times its size.
std::size_t SpaceOf(const google::protobuf::Message& message) {
  const std::size_t bytes = message.ByteSizeLong();
  return bytes < kUncountedBytes / 64 ? bytes : message.SpaceUsedLong();
}

}  // namespace

template <class Response>
struct Service::Call {
  /// The one reply of a method that is no stream. While a `hold` counts it, this waits for the
  /// client to take it. Otherwise it goes out with the status, in one write.
  void Reply(const Response& response, const Quota::Hold& hold = nullptr) {
    stream.Write(response, hold ? grpc::WriteOptions() : grpc::WriteOptions().set_last_message());
  }

  grpc::ServerContext& context;
  grpc::ServerReaderWriter<Response, grpc::ByteBuffer>& stream;
  const std::string& owner;
};

template <class Request, class Response>
void Service::Offer(const char* method, void (Service::*handler)(const Request&, Call<Response>&),
                    std::size_t copies) {
  using Stream = grpc::ServerReaderWriter<Response, grpc::ByteBuffer>;
  const auto serve = [=, this](grpc::ServerContext* context, Stream* stream) {
    grpc::ByteBuffer bytes;
    stream->Read(&bytes);
    return Handle(method, *context, [&](const std::string& owner) {
      Quota::Hold memory;
      Request request;
      memory = Admit(owner, bytes, request, copies);
      Call<Response> call{*context, *stream, owner};
      (this->*handler)(request, call);
    });
  };
  const auto* service =
      v1::SubmitJobRequest::descriptor()->file()->FindServiceByName("RoadmapService");
  MarkMethodStreamed(service->FindMethodByName(method)->index(),
                     new grpc::internal::TemplatedBidiStreamingHandler<Stream, false>(serve));
}

Service::Service(JobStore& store, const Access& access, const ServerOptions& options,
                 Telemetry& telemetry)
    : store_(store),
      access_(access),
      options_(options),
      telemetry_(telemetry),
      queries_(store, options, telemetry),
      streams_(options.streams, options.client_streams),
      in_hand_(OwnQuarter(options), options.client_quarter_bytes),
      unsent_(OwnQuarter(options), options.client_quarter_bytes) {
  Offer("SubmitJob", &Service::Submit, kCopiesOfSubmission);
  Offer("GetJob", &Service::Get);
  Offer("ListJobs", &Service::List);
  Offer("CancelJob", &Service::Cancel);
  Offer("DeleteJob", &Service::Delete);
  Offer("WatchJob", &Service::Watch);
  Offer("GetScene", &Service::SendScene);
  Offer("QueryScene", &Service::Query);
}

Quota::Hold Service::Admit(const std::string& owner, grpc::ByteBuffer& bytes,
                           google::protobuf::Message& request, std::size_t copies) {
  std::unique_lock turn(parsing_, std::defer_lock);
  if (bytes.Length() > kUncountedBytes / 2) turn.lock();
  // What has no room even as it came is not worth parsing.
  TakeInHand(owner, copies * bytes.Length());
  const std::unique_ptr<google::protobuf::Message> parsed(request.New());
  if (!grpc::SerializationTraits<google::protobuf::Message>::Deserialize(&bytes, parsed.get()).ok())
    throw Invalid("BAD_REQUEST", "the request is missing, or is no " + request.GetTypeName());
  Quota::Hold hold = TakeInHand(owner, copies * SpaceOf(*parsed));
  request.GetReflection()->Swap(&request, parsed.get());
  return hold;
}

grpc::Status Service::Handle(const char* method, const grpc::ServerContext& context,
                             const Handler& handler) {
  std::string reason = "OK";
  grpc::Status status;
  const auto fail = [&](grpc::StatusCode code, const std::string& why,
                        const std::exception& error) {
    reason = why;
    status = wire::StatusWithReason(code, why, Abridged(error.what()));
  };
  try {
    handler(access_.OwnerOf(context));
  } catch (const Refusal& refusal) {
    fail(refusal.code(), refusal.reason(), refusal);
  } catch (const std::exception& error) {
    fail(grpc::StatusCode::INTERNAL, "INTERNAL", error);
  }
  if (status.error_code() == grpc::StatusCode::UNAUTHENTICATED || reason == "INTERNAL" ||
      (reason.starts_with("STORE_") && status.error_code() != grpc::StatusCode::UNAVAILABLE)) {
    telemetry_.Warn("refused", {{"method", method}, {"reason", reason}, {"peer", context.peer()}});
  }
  telemetry_.Count("roadmap_calls_total", {{"method", method}, {"result", reason}});
  return status;
}

Quota::Hold Service::OpenStream(const std::string& owner, const std::string& job) {
  if (Quota::Hold stream = streams_.TryTake(owner)) return stream;
  const std::string limit =
      streams_.held() >= streams_.whole()
          ? "the server is at its limit of " + std::to_string(streams_.whole())
          : "you are at your share of " + std::to_string(streams_.share());
  throw Refusal(
      grpc::StatusCode::RESOURCE_EXHAUSTED, "TOO_MANY_STREAMS",
      limit + " watches and queries; " +
          (job.empty() ? "try again later" : "job " + job + " is kept, so ask for it later"));
}

Quota::Hold Service::TakeInHand(const std::string& owner, std::size_t bytes) {
  if (bytes <= kUncountedBytes) return nullptr;
  if (Quota::Hold hold = in_hand_.TryTake(owner, bytes)) return hold;
  throw Refusal(
      grpc::StatusCode::UNAVAILABLE, "SERVER_BUSY",
      "the server's memory for large calls, or your share of it, is in use; try again shortly");
}

void Service::Submit(const v1::SubmitJobRequest& request, Call<v1::SubmitJobResponse>& call) {
  const v1::JobSpec& spec = request.spec();
  if (spec.command() == v1::COMMAND_UNSPECIFIED || !v1::Command_IsValid(spec.command())) {
    throw Invalid("UNKNOWN_COMMAND", "spec.command is missing or unknown to this server; set it");
  }
  if (request.request_id().size() > kMaxRequestIdBytes) {
    throw Invalid("BAD_REQUEST_ID", "request_id is longer than 128 bytes; use a UUID");
  }
  if (WithoutProblem(spec).ByteSizeLong() > kMaxSpecBytes) {
    throw Invalid("BAD_OPTION",
                  "the point names and options take more than 2000 bytes; shorten them");
  }
  if (is_draining_) throw Stopping();
  v1::SubmitJobResponse response;
  *response.mutable_job() = store_.Create(call.owner, request.request_id(), spec);
  telemetry_.Log("submitted", {{"job", response.job().id()}, {"owner", call.owner}});
  call.Reply(response);
}

void Service::Get(const v1::GetJobRequest& request, Call<v1::GetJobResponse>& call) {
  const JobKey key{call.owner, request.id()};
  Quota::Hold memory;
  v1::GetJobResponse response;
  v1::Job& job = *response.mutable_job() = store_.Summary(key);
  {
    const bool has_answer = job.state() == v1::JOB_STATE_SUCCEEDED;
    StoredValue problem = store_.Open(key, JobStore::Part::kProblem);
    StoredValue answer = has_answer ? store_.Open(key, JobStore::Part::kAnswer) : StoredValue();
    const std::size_t bytes = job.ByteSizeLong() + problem.size + answer.size;
    response.set_abridged(bytes > kMaxUnaryBytes);
    if (!response.abridged()) {
      // gRPC keeps a copy.
      memory = TakeInHand(call.owner, 2 * bytes);
      AddProblem(std::move(problem), *job.mutable_spec());
      if (has_answer)
        SetSerializedField(job, v1::Job::kAnswerFieldNumber, std::move(answer).Whole());
    }
  }
  call.Reply(response, memory);
}

void Service::List(const v1::ListJobsRequest& request, Call<v1::ListJobsResponse>& call) {
  if (request.page_size() < 0)
    throw Invalid("BAD_PAGE_SIZE", "page_size is negative; use 0 for the default");
  const std::string& token = request.page_token();
  std::uint64_t cursor = 0;
  const char* end = token.data() + token.size();
  if (const auto read = std::from_chars(token.data(), end, cursor);
      !token.empty() && (read.ptr != end || read.ec != std::errc())) {
    throw Invalid("BAD_PAGE_TOKEN",
                  "page_token is not one that this server gave; start again without it");
  }
  const int size = request.page_size() == 0 ? kDefaultPageSize : request.page_size();
  JobStore::Page page = store_.List(call.owner, cursor, std::min(size, kMaxPageSize));
  v1::ListJobsResponse response;
  for (v1::Job& job : page.jobs) {
    if (job.has_failure()) job.mutable_failure()->set_message(Abridged(job.failure().message()));
    *response.add_jobs() = std::move(job);
  }
  if (page.next != 0) response.set_next_page_token(std::to_string(page.next));
  const Quota::Hold memory = TakeInHand(call.owner, SpaceOf(response) + response.ByteSizeLong());
  call.Reply(response, memory);
}

void Service::Cancel(const v1::CancelJobRequest& request, Call<v1::CancelJobResponse>& call) {
  store_.Abort({call.owner, request.id()}, CancelledFailure());
  call.Reply({});
}

void Service::Delete(const v1::DeleteJobRequest& request, Call<v1::DeleteJobResponse>& call) {
  store_.Delete({call.owner, request.id()});
  call.Reply({});
}

void Service::Watch(const v1::WatchJobRequest& request, Call<v1::WatchJobResponse>& call) {
  const JobKey key{call.owner, request.id()};
  store_.Summary(key);
  const Quota::Hold stream = OpenStream(call.owner, key.id);
  if (is_closing_) throw Stopping();
  call.context.AddInitialMetadata(wire::kWatchingHeader, "1");
  call.stream.SendInitialMetadata();
  for (std::uint64_t seen = request.after_event(); !call.context.IsCancelled();) {
    const bool is_last_look = is_closing_;
    JobStore::Events read =
        store_.Read(key, seen, is_last_look ? std::chrono::milliseconds(0) : kWatchPatience);
    for (JobStore::Event& event : read.events) {
      seen = event.number;
      if (!SendMessage<v1::WatchJobResponse>(v1::WatchJobResponse::kEventFieldNumber,
                                             std::move(event.head), std::move(event.tail),
                                             call.stream, unsent_, call.owner)) {
        return;
      }
    }
    if (read.has_ended) return;
    if (is_last_look) throw Stopping();
  }
}

void Service::SendScene(const v1::GetSceneRequest& request, Call<v1::GetSceneResponse>& call) {
  StoredValue scene = queries_.SavedScene({call.owner, request.job()});
  const Quota::Hold stream = OpenStream(call.owner, request.job());
  SendPieces<v1::GetSceneResponse>("", std::move(scene), call.stream);
}

void Service::Query(const v1::QuerySceneRequest& request, Call<v1::QuerySceneResponse>& call) {
  const Quota::Hold stream = OpenStream(call.owner, "");
  // Paths go to the worker one by one, and all other questions whole.
  const Quota::Hold copy = TakeInHand(call.owner, request.has_paths() ? 0 : SpaceOf(request));
  const auto write = [&](std::string answer) {
    // It is not in the store, so it stays in memory until its reader has taken the last piece.
    const bool is_large = answer.size() > wire::kPieceBytes;
    const Quota::Hold hold = is_large ? unsent_.TryTake(call.owner, answer.size()) : nullptr;
    if (is_large && !hold) {
      throw Refusal(grpc::StatusCode::RESOURCE_EXHAUSTED, "TOO_MANY_QUERIES",
                    "too many large answers wait for their readers; ask again later");
    }
    return SendMessage<v1::QuerySceneResponse>(v1::QuerySceneResponse::kAnswerFieldNumber,
                                               std::move(answer), {}, call.stream, unsent_,
                                               call.owner);
  };
  const std::chrono::duration<double> left =
      call.context.deadline() - std::chrono::system_clock::now();
  queries_.Answer({call.owner, request, left.count(),
                   [&] { return is_closing_ || call.context.IsCancelled(); }, write});
}

}  // namespace roadmap::server
