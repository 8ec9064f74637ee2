#include "server/compute/perform.h"

#include <algorithm>
#include <chrono>
#include <cstring>
#include <type_traits>
#include <utility>

#include "engine/runtime/unfinished.h"
#include "server/compute/answers.h"
#include "server/compute/execute.h"
#include "server/compute/overseer.h"
#include "server/store/job_rules.h"

namespace roadmap::server {
namespace {

/// In bytes of saved text, each scene counting a megabyte more.
constexpr std::size_t kCacheBytes = 128 << 20;
constexpr std::size_t kSceneOverhead = 1 << 20;
/// A loaded scene is several times its text, and the query needs room too.
constexpr std::size_t kMemoryPerCacheByte = 16;

static_assert(std::is_trivially_copyable_v<Allowance>);

QueryPoint PointOf(const v1::QueryPoint& given, const std::string& fallback_name,
                   const Scene& scene) {
  QueryPoint point;
  point.name = given.name().empty() ? fallback_name : given.name();
  if (given.variables().empty()) {
    point.coordinates.assign(given.coordinates().begin(), given.coordinates().end());
    return point;
  }
  for (const std::string& variable : scene.variables()) {
    const auto column = std::ranges::find(given.variables(), variable) - given.variables().begin();
    if (given.variables_size() != given.coordinates_size() ||
        std::ranges::count(given.variables(), variable) != 1) {
      throw Error(ErrorKind::kBadInput, "BAD_POINT",
                  "point " + point.name + " needs one column named " + variable +
                      ", and a value in each column");
    }
    point.coordinates.push_back(given.coordinates(static_cast<int>(column)));
  }
  return point;
}

v1::Answer Asked(const Scene& scene, const v1::QuerySceneRequest& question,
                 const Options& options) {
  if (question.has_components()) return MessageOf(scene.Components(options), options.seed);
  if (question.has_verification()) return MessageOf(scene.Verify(options), options.seed);
  if (question.has_labels()) {
    std::vector<QueryPoint> points;
    for (const v1::QueryPoint& point : question.labels().points())
      points.push_back(PointOf(point, std::to_string(points.size() + 1), scene));
    return MessageOf(scene.Label(points, options), options.seed);
  }
  // A batch without paths only has its scene read.
  if (question.paths().ends().empty()) return {};
  const v1::PathEnds& ends = question.paths().ends(0);
  return MessageOf(
      scene.Path(PointOf(ends.from(), "from", scene), PointOf(ends.to(), "to", scene), options),
      options.seed);
}

worker::Result ResultOf(Success success) {
  worker::Result result;
  result.set_answer(std::move(success.answer));
  result.set_scene(std::move(success.scene));
  return result;
}

worker::Result ResultOf(const std::exception& error) {
  worker::Result result;
  *result.mutable_failure() = FailureOf(error);
  if (const auto* unfinished = dynamic_cast<const Unfinished*>(&error))
    result.set_proved(Abridged(unfinished->proved(), kMaxMessageBytes));
  return result;
}

}  // namespace

void SetAllowance(worker::Request& request, const Allowance& allowance) {
  request.set_allowance(&allowance, sizeof allowance);
}

Allowance AllowanceOf(const worker::Request& request) {
  Allowance allowance;
  Ensure(request.allowance().size() == sizeof allowance, "a request has its allowance");
  std::memcpy(static_cast<void*>(&allowance), request.allowance().data(), sizeof allowance);
  return allowance;
}

const Scene* Performer::SceneFor(const worker::Query& query, const Options& options) {
  if (const auto found = std::ranges::find(scenes_, query.scene_name(), &Loaded::name);
      found != scenes_.end()) {
    scenes_.splice(scenes_.begin(), scenes_, found);
    return &found->scene;
  }
  if (!query.has_scene()) return nullptr;
  const std::size_t memory = options.limits.memory_bytes;
  const std::size_t room =
      memory == 0 ? kCacheBytes : std::min(kCacheBytes, memory / kMemoryPerCacheByte);
  const std::size_t own_bytes = query.scene().size() + kSceneOverhead;
  std::size_t bytes = own_bytes;
  std::erase_if(scenes_, [&](const Loaded& older) { return (bytes += older.bytes) > room; });
  scenes_.push_front({query.scene_name(), Scene(query.scene(), options), own_bytes});
  return &scenes_.front().scene;
}

worker::Result Performer::Answer(const worker::Query& query, Options options) {
  const v1::QuerySceneRequest& question = query.question();
  if (question.has_robot_task()) {
    options.save = false;
    return ResultOf(question.has_plan() ? robots_.Plan(question.robot_task(), options)
                                        : robots_.Check(question.robot_task(), options));
  }
  if (robots::IsCertificate(query.scene()))
    return ResultOf(AskCertificate(query.scene(), question, options));
  const auto start = std::chrono::steady_clock::now();
  const Scene* scene = SceneFor(query, options);
  if (scene == nullptr) {
    worker::Result result;
    result.set_lacks_scene(true);
    return result;
  }
  if (options.timeout_seconds > 0) {
    const std::chrono::duration<double> loading = std::chrono::steady_clock::now() - start;
    options.timeout_seconds = std::max(*options.timeout_seconds - loading.count(), 1e-9);
  }
  return ResultOf(SuccessOf(Asked(*scene, question, options)));
}

worker::Result Performer::Perform(const worker::Request& request, const std::stop_token& stop,
                                  const std::function<void(v1::Event)>& emit, TaskExchange* tasks) {
  try {
    const Allowance allowance = AllowanceOf(request);
    worker::Result result;
    if (request.has_job()) {
      result = ResultOf(Execute(request.job(), allowance, stop, emit, tasks, &robots_));
    } else {
      Options options = EngineOptions(request.query().question().options(), allowance);
      options.stop = stop;
      result = Answer(request.query(), std::move(options));
    }
    if (FitsThroughLink(result.answer().size() + result.scene().size(), allowance)) return result;
    return ResultWith(MemoryLimitFailure(allowance.limits.memory_bytes));
  } catch (const std::exception& error) {
    return ResultOf(error);
  }
}

}  // namespace roadmap::server
