#include "tests/soak/clients.h"

#include <list>
#include <stdexcept>

#include "tests/support/jobs.h"
#include "tests/support/streams.h"

namespace roadmap::testing {
namespace {

constexpr std::chrono::milliseconds kStall{200};

std::string TokenOf(const std::string& name) { return name + "-0123456789abcdef"; }

client::Client ClientNamed(const std::string& address, const std::string& name) {
  return client::Client(address, {.token = TokenOf(name), .waits_for_first_answer = true});
}

void Require(bool holds, const std::string& fault, const v1::Job& job) {
  if (!holds) throw std::runtime_error(fault + ": " + job.ShortDebugString().substr(0, 500));
}

std::size_t HashOf(const v1::Job& job) {
  return std::hash<std::string>()(client::ToJson(job.answer()));
}

/// Watches it to its end, which must come once and after events without a gap.
v1::Job Ended(const client::Client& client, const std::string& id) {
  std::uint64_t seen = 0;
  bool has_gap = false;
  const v1::Job job =
      client.Watch(id, [&](const v1::Event& event) { has_gap |= event.number() != ++seen; });
  Require(!has_gap && seen == job.last_event(), "events are missing or repeated", job);
  return job;
}

/// A deletion that is repeated after a kill finds its job gone.
void Forget(const client::Client& client, const std::string& id) {
  const std::string refusal = RefusalOf([&] { client.Delete(id); });
  if (!refusal.empty() && refusal != "JOB_NOT_FOUND")
    throw std::runtime_error("a deletion was refused: " + refusal);
}

}  // namespace

std::string SoakTokens() {
  std::string lines;
  for (const std::string name : {"first", "second", "hog", "slow"})
    lines += name + " " + TokenOf(name) + "\n";
  return lines;
}

SoakClients::SoakClients(const std::string& address)
    : address_(address),
      hog_(ClientNamed(address, "hog")),
      endless_query_(EndlessQuery(LabelQuery(hog_))) {
  for (const char* name : {"first", "second"}) honest_.push_back(ClientNamed(address, name));
  endless_query_.mutable_paths()->mutable_ends()->DeleteSubrange(
      100, endless_query_.paths().ends_size() - 100);
  endless_query_.mutable_options()->set_step("0.00001");
  const v1::Job large = ClientNamed(address, "slow").Run(LongPathSpec(40'000));
  Require(large.ByteSizeLong() > 1'000'000, "no large answer", large);
  large_job_ = large.id();
}

void SoakClients::AskLabels(const client::Client& client, const std::string& job, int radius) {
  v1::QuerySceneRequest query;
  query.set_job(job);
  for (const int x : {0, radius - 1, radius + 1}) {
    v1::QueryPoint& point = *query.mutable_labels()->add_points();
    point.add_coordinates(std::to_string(x));
    point.add_coordinates("0");
  }
  const auto points = client.Query(query).at(0).labels().points();
  if (points.size() != 3 || points[0].component() != points[1].component() ||
      points[1].component() == points[2].component()) {
    throw std::runtime_error("wrong labels on the scene of job " + job);
  }
  ++honest_queries;
}

void SoakClients::WorkHonestly(int who) {
  const client::Client& client = honest_[who];
  // Each job has an answer of its own, so that one given to the wrong job is noticed.
  const int number = ++numbers_;
  const std::string square = std::to_string(number) + "^2";
  v1::Job job;
  if (number % 3 == 0) {
    job = Ended(client, client.Submit(Spec("x^2 = " + square, v1::COMMAND_SOLVE)));
    const auto& roots = job.answer().solve().real();
    Require(roots.size() == 2 && std::stod(roots[1].coordinates(0)) == number, "wrong roots", job);
  } else if (number % 3 == 1) {
    const int roots = 3 + number % 4;
    job = Ended(client, client.Submit(CurveWithRoots(roots, number)));
    Require(std::cmp_equal(job.answer().curves().components(), roots / 2 + 1), "wrong count", job);
  } else {
    job = Ended(client, client.Submit(Spec("x^2 + y^2 != " + square, v1::COMMAND_COMPONENTS)));
    Require(job.answer().components().components() == 2, "wrong count", job);
    AskLabels(client, job.id(), number);
  }
  ++honest_jobs;
  if (job.crashes() > 0) ++interrupted_jobs;
  if (number % 4 == 0) return Forget(client, job.id());
  const std::lock_guard lock(mutex_);
  kept_.push_back({who, job.id(), HashOf(job)});
}

void SoakClients::Hog() {
  const int number = ++hogs;
  if (number % 4 == 0) {
    StalledCall call(address_, TokenOf("hog"));
    call.Query(endless_query_);
    return std::this_thread::sleep_for(kStall);
  }
  const bool is_cancelled = number % 4 == 1;
  v1::JobSpec spec = number % 4 == 3 ? Spec(kHungryProblem) : UninterruptibleSpec(number);
  if (!is_cancelled) spec.mutable_options()->set_timeout_seconds(0.4);
  const std::string id = hog_.Submit(spec);
  if (is_cancelled) {
    std::this_thread::sleep_for(kStall);
    hog_.Cancel(id);
  }
  const v1::Job job = Ended(hog_, id);
  const std::string& reason = job.failure().reason();
  Require(is_cancelled ? reason == "CANCELLED" : reason == "TIMEOUT" || reason == "MEMORY_LIMIT",
          "a hog ended as it should not", job);
  Forget(hog_, id);
}

void SoakClients::WatchSlowly() {
  std::list<StalledCall> watchers;
  for (int i = 0; i < 10; ++i) {
    if (watchers.emplace_back(address_, TokenOf("slow")).Watch(large_job_)) ++slow_watchers;
  }
  std::this_thread::sleep_for(kStall);
}

void SoakClients::Recheck() {
  const std::lock_guard lock(mutex_);
  for (const Acknowledged& kept : kept_) {
    const v1::Job job = honest_[kept.who].Get(kept.id);
    Require(HashOf(job) == kept.answer_hash, "an answer has changed", job);
  }
  if (honest_[0].List().size() + honest_[1].List().size() != kept_.size())
    throw std::runtime_error("a submission made two jobs, or a deleted job came back");
}

}  // namespace roadmap::testing
