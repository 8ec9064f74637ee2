#include "server/queries.h"

#include <algorithm>
#include <chrono>

#include "server/compute/overseer.h"
#include "server/store/job_rules.h"

namespace roadmap::server {
namespace {

constexpr double kLongestWaitSeconds = 10;

Refusal RefusalFor(const v1::Failure& failure) {
  const auto with = [&](grpc::StatusCode code) {
    return Refusal(code, failure.reason(), failure.message());
  };
  switch (failure.kind()) {
    case v1::FAILURE_KIND_BAD_INPUT:
      return with(grpc::StatusCode::INVALID_ARGUMENT);
    case v1::FAILURE_KIND_UNSUPPORTED:
      return with(grpc::StatusCode::UNIMPLEMENTED);
    case v1::FAILURE_KIND_LIMIT:
      return with(grpc::StatusCode::RESOURCE_EXHAUSTED);
    case v1::FAILURE_KIND_TIMEOUT:
      return with(grpc::StatusCode::DEADLINE_EXCEEDED);
    case v1::FAILURE_KIND_CANCELLED:
      return with(grpc::StatusCode::UNAVAILABLE);
    default:
      return with(grpc::StatusCode::INTERNAL);
  }
}

/// Equal for equal scenes or robots, so that a query finds the runner that has its own loaded.
std::string SourceName(const std::string& owner, const v1::QuerySceneRequest& request) {
  if (request.has_job()) return request.job();
  if (request.has_scene()) return DigestOf(owner) + DigestOf(request.scene());
  return DigestOf(owner) + " robot " + DigestOf(request.robot_task().robot().SerializeAsString());
}

}  // namespace

/// One call. It holds a runner only while it computes, so that a slow reader holds none.
class Queries::Batch {
 public:
  Batch(Queries& queries, const Call& call)
      : queries_(queries), call_(call), scene_name_(SourceName(call.owner, call.request)) {
    for (const double limit :
         {queries.options_.query_seconds, call.request.options().timeout_seconds()}) {
      if (limit > 0) seconds_ = std::min(seconds_, limit);
    }
  }

  /// The serialized answer.
  std::string Ask(const v1::QuerySceneRequest& question) const {
    const QueryPool::Turn runner = AwaitTurn();
    int deaths = 0;
    // A second try is for a runner that lacks the scene, or for the one after a runner that died.
    for (bool with_scene = false;; with_scene = true) {
      worker::Result result = runner->Run(ErrandFor(question, with_scene));
      if (result.has_answer()) return std::move(*result.mutable_answer());
      if (result.has_failure()) throw RefusalFor(Reworded(result));
      if (!result.has_death()) continue;
      queries_.telemetry_.Warn("worker died", {{"in", "query"}, {"cause", result.death()}});
      queries_.telemetry_.Count("roadmap_worker_deaths_total", {});
      if (++deaths >= queries_.options_.store.crashes)
        throw RefusalFor(CrashFailure(deaths, result.death()));
    }
  }

 private:
  double SecondsSpent() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

  void RequireWanted() const {
    if (SecondsSpent() >= seconds_) throw RefusalFor(TimeLimitFailure(seconds_));
    if (call_.is_abandoned()) throw RefusalFor(CancelledFailure());
  }

  QueryPool::Turn AwaitTurn() const {
    const double latest = std::min(seconds_, SecondsSpent() + kLongestWaitSeconds);
    QueryPool::Turn turn = queries_.pool_.Take(
        call_.owner, scene_name_, [&] { return SecondsSpent() >= latest || call_.is_abandoned(); });
    if (turn) return turn;
    RequireWanted();
    throw Refusal(grpc::StatusCode::RESOURCE_EXHAUSTED, "TOO_MANY_QUERIES",
                  "the server, or your share of it, is busy with other queries; ask again later");
  }

  Errand ErrandFor(const v1::QuerySceneRequest& question, bool with_scene) const {
    RequireWanted();
    Errand errand{{}, queries_.options_.job, call_.is_abandoned};
    worker::Query& query = *errand.request.mutable_query();
    query.set_scene_name(scene_name_);
    *query.mutable_question() = question;
    errand.allowance.limits.memory_bytes = ShortWorkMemory(queries_.options_);
    if (with_scene && call_.request.has_scene()) query.set_scene(call_.request.scene());
    if (with_scene && call_.request.has_job()) {
      StoredValue scene = queries_.SavedScene({call_.owner, call_.request.job()});
      if (!FitsThroughLink(scene.size, errand.allowance))
        throw RefusalFor(
            Reworded(ResultWith(MemoryLimitFailure(errand.allowance.limits.memory_bytes))));
      query.set_scene(std::move(scene).Whole());
    }
    errand.allowance.seconds = std::max(seconds_ - SecondsSpent(), 1e-9);
    return errand;
  }

  /// The engine knows only of the time that was left, and of the flags for jobs.
  v1::Failure Reworded(const worker::Result& result) const {
    v1::Failure failure = result.failure();
    if (failure.kind() == v1::FAILURE_KIND_TIMEOUT)
      return TimeLimitFailure(seconds_, result.proved());
    if (failure.reason() == "MEMORY_LIMIT")
      *failure.mutable_message() += " and --max-query-memory-mb";
    return failure;
  }

  Queries& queries_;
  const Call& call_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double seconds_ = std::max(call_.seconds, 1e-3);
  std::string scene_name_;
};

StoredValue Queries::SavedScene(const JobKey& key) {
  if (!HasEnded(store_.Summary(key).state())) throw JobHasNotEnded();
  StoredValue saved = store_.Open(key, JobStore::Part::kScene);
  if (saved.size == 0) {
    throw Refusal(
        grpc::StatusCode::FAILED_PRECONDITION, "NO_SCENE",
        "the job kept no scene; use a components job that succeeded, or set options.save");
  }
  return saved;
}

void Queries::Answer(const Call& call) {
  const v1::QuerySceneRequest& request = call.request;
  if (request.source_case() == v1::QuerySceneRequest::SOURCE_NOT_SET ||
      request.question_case() == v1::QuerySceneRequest::QUESTION_NOT_SET) {
    throw Refusal(grpc::StatusCode::INVALID_ARGUMENT, "INCOMPLETE_QUERY",
                  "set a source and a question");
  }
  if (request.has_robot_task() != (request.has_plan() || request.has_check())) {
    throw Refusal(grpc::StatusCode::INVALID_ARGUMENT, "INCOMPLETE_QUERY",
                  "plan and check take a robot_task, and the other questions a job or a scene");
  }
  if (request.has_robot_task()) {
    call.write(Batch(*this, call).Ask(request));
    return;
  }
  // A runner may have the scene loaded, but only the store knows that it is still the caller's.
  if (request.has_job() && !HasEnded(store_.Summary({call.owner, request.job()}).state()))
    throw JobHasNotEnded();
  const Batch batch(*this, call);
  v1::QuerySceneRequest question;
  *question.mutable_options() = request.options();
  if (request.has_components()) question.mutable_components();
  if (request.has_verification()) question.mutable_verification();
  if (request.has_labels()) *question.mutable_labels() = request.labels();
  if (!request.has_paths()) {
    call.write(batch.Ask(question));
    return;
  }
  if (request.paths().ends().empty()) batch.Ask(question);
  for (const v1::PathEnds& ends : request.paths().ends()) {
    question.clear_paths();
    *question.mutable_paths()->add_ends() = ends;
    if (!call.write(batch.Ask(question))) return;
  }
}

}  // namespace roadmap::server
