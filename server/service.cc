#include "server/service.h"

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
/// How soon a watch notices that its client has gone.
constexpr std::chrono::milliseconds kWatchPatience{200};

Refusal Invalid(const char* reason, const std::string& message) {
  return {grpc::StatusCode::INVALID_ARGUMENT, reason, message};
}

Refusal Stopping() {
  return {grpc::StatusCode::UNAVAILABLE, "SERVER_STOPPING",
          "the server is stopping; try again when it is back"};
}

}  // namespace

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

grpc::Status Service::SubmitJob(grpc::ServerContext* context, const v1::SubmitJobRequest* request,
                                v1::SubmitJobResponse* response) {
  return Handle("SubmitJob", *context, [&](const std::string& owner) {
    const v1::JobSpec& spec = request->spec();
    if (spec.command() == v1::COMMAND_UNSPECIFIED || !v1::Command_IsValid(spec.command())) {
      throw Invalid("UNKNOWN_COMMAND", "spec.command is missing or unknown to this server; set it");
    }
    if (request->request_id().size() > kMaxRequestIdBytes) {
      throw Invalid("BAD_REQUEST_ID", "request_id is longer than 128 bytes; use a UUID");
    }
    if (WithoutProblem(spec).ByteSizeLong() > kMaxSpecBytes) {
      throw Invalid("BAD_OPTION",
                    "the point names and options take more than 2000 bytes; shorten them");
    }
    if (is_draining_) throw Stopping();
    *response->mutable_job() = store_.Create(owner, request->request_id(), spec);
    telemetry_.Log("submitted", {{"job", response->job().id()}, {"owner", owner}});
  });
}

grpc::Status Service::GetJob(grpc::ServerContext* context, const v1::GetJobRequest* request,
                             v1::GetJobResponse* response) {
  return Handle("GetJob", *context, [&](const std::string& owner) {
    const JobKey key{owner, request->id()};
    v1::Job& job = *response->mutable_job() = store_.Summary(key);
    const bool has_answer = job.state() == v1::JOB_STATE_SUCCEEDED;
    StoredValue problem = store_.Open(key, JobStore::Part::kProblem);
    StoredValue answer = has_answer ? store_.Open(key, JobStore::Part::kAnswer) : StoredValue();
    response->set_abridged(job.ByteSizeLong() + problem.size + answer.size > kMaxUnaryBytes);
    if (response->abridged()) return;
    AddProblem(std::move(problem), *job.mutable_spec());
    if (has_answer) SetSerializedField(job, v1::Job::kAnswerFieldNumber, std::move(answer).Whole());
  });
}

grpc::Status Service::ListJobs(grpc::ServerContext* context, const v1::ListJobsRequest* request,
                               v1::ListJobsResponse* response) {
  return Handle("ListJobs", *context, [&](const std::string& owner) {
    if (request->page_size() < 0)
      throw Invalid("BAD_PAGE_SIZE", "page_size is negative; use 0 for the default");
    const std::string& token = request->page_token();
    std::uint64_t cursor = 0;
    const char* end = token.data() + token.size();
    if (const auto read = std::from_chars(token.data(), end, cursor);
        !token.empty() && (read.ptr != end || read.ec != std::errc())) {
      throw Invalid("BAD_PAGE_TOKEN",
                    "page_token is not one that this server gave; start again without it");
    }
    const int size = request->page_size() == 0 ? kDefaultPageSize : request->page_size();
    JobStore::Page page = store_.List(owner, cursor, std::min(size, kMaxPageSize));
    for (v1::Job& job : page.jobs) {
      if (job.has_failure()) job.mutable_failure()->set_message(Abridged(job.failure().message()));
      *response->add_jobs() = std::move(job);
    }
    if (page.next != 0) response->set_next_page_token(std::to_string(page.next));
  });
}

grpc::Status Service::CancelJob(grpc::ServerContext* context, const v1::CancelJobRequest* request,
                                v1::CancelJobResponse* /*response*/) {
  return Handle("CancelJob", *context, [&](const std::string& owner) {
    store_.Abort({owner, request->id()}, CancelledFailure());
  });
}

grpc::Status Service::DeleteJob(grpc::ServerContext* context, const v1::DeleteJobRequest* request,
                                v1::DeleteJobResponse* /*response*/) {
  return Handle("DeleteJob", *context,
                [&](const std::string& owner) { store_.Delete({owner, request->id()}); });
}

grpc::Status Service::WatchJob(grpc::ServerContext* context, const v1::WatchJobRequest* request,
                               grpc::ServerWriter<v1::WatchJobResponse>* writer) {
  return Handle("WatchJob", *context, [&](const std::string& owner) {
    const JobKey key{owner, request->id()};
    store_.Summary(key);
    const Quota::Hold stream = OpenStream(owner, key.id);
    if (is_closing_) throw Stopping();
    context->AddInitialMetadata(wire::kWatchingHeader, "1");
    writer->SendInitialMetadata();
    for (std::uint64_t seen = request->after_event(); !context->IsCancelled();) {
      const bool is_last_look = is_closing_;
      JobStore::Events read =
          store_.Read(key, seen, is_last_look ? std::chrono::milliseconds(0) : kWatchPatience);
      for (JobStore::Event& event : read.events) {
        seen = event.number;
        if (!SendMessage<v1::WatchJobResponse>(v1::WatchJobResponse::kEventFieldNumber,
                                               std::move(event.head), std::move(event.tail),
                                               *writer, unsent_, owner)) {
          return;
        }
      }
      if (read.has_ended) return;
      if (is_last_look) throw Stopping();
    }
  });
}

grpc::Status Service::GetScene(grpc::ServerContext* context, const v1::GetSceneRequest* request,
                               grpc::ServerWriter<v1::GetSceneResponse>* writer) {
  return Handle("GetScene", *context, [&](const std::string& owner) {
    StoredValue scene = queries_.SavedScene({owner, request->job()});
    const Quota::Hold stream = OpenStream(owner, request->job());
    SendPieces<v1::GetSceneResponse>("", std::move(scene), *writer);
  });
}

grpc::Status Service::QueryScene(grpc::ServerContext* context, const v1::QuerySceneRequest* request,
                                 grpc::ServerWriter<v1::QuerySceneResponse>* writer) {
  return Handle("QueryScene", *context, [&](const std::string& owner) {
    const Quota::Hold stream = OpenStream(owner, "");
    const auto write = [&](std::string answer) {
      // It is not in the store, so it stays in memory until its reader has taken the last piece.
      const bool is_large = answer.size() > wire::kPieceBytes;
      const Quota::Hold hold = is_large ? unsent_.TryTake(owner, answer.size()) : nullptr;
      if (is_large && !hold) {
        throw Refusal(grpc::StatusCode::RESOURCE_EXHAUSTED, "TOO_MANY_QUERIES",
                      "too many large answers wait for their readers; ask again later");
      }
      return SendMessage<v1::QuerySceneResponse>(v1::QuerySceneResponse::kAnswerFieldNumber,
                                                 std::move(answer), {}, *writer, unsent_, owner);
    };
    const std::chrono::duration<double> left =
        context->deadline() - std::chrono::system_clock::now();
    queries_.Answer({owner, *request, left.count(),
                     [&] { return is_closing_ || context->IsCancelled(); }, write});
  });
}

}  // namespace roadmap::server
