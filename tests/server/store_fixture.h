// What the tests of every kind of job store share. Each test program defines `NewStoreBackend`.
#pragma once

#include <gtest/gtest.h>

#include <future>
#include <memory>
#include <string>

#include "server/store/job_rules.h"
#include "tests/support/jobs.h"
#include "tests/support/process.h"

namespace roadmap::testing {

using server::JobStore;

template <class Action>
std::string StoreRefusalOf(Action action) {
  try {
    action();
  } catch (const server::Refusal& refusal) {
    return refusal.reason();
  }
  return "";
}

inline std::string SceneIn(JobStore& store, const server::JobKey& key) {
  return store.Open(key, JobStore::Part::kScene).Whole();
}

inline v1::Job WholeJob(JobStore& store, const server::JobKey& key) {
  v1::Job job = store.Summary(key);
  server::AddProblem(store.Open(key, JobStore::Part::kProblem), *job.mutable_spec());
  if (job.state() == v1::JOB_STATE_SUCCEEDED) {
    EXPECT_TRUE(
        job.mutable_answer()->ParseFromString(store.Open(key, JobStore::Part::kAnswer).Whole()));
  }
  return job;
}

/// All that there are now after the given one, as a client would parse them.
inline std::vector<v1::Event> EventsIn(JobStore& store, const server::JobKey& key,
                                       std::uint64_t after = 0) {
  std::vector<v1::Event> events;
  for (;;) {
    JobStore::Events read = store.Read(key, after + events.size(), {});
    for (JobStore::Event& event : read.events) {
      EXPECT_TRUE(
          events.emplace_back().ParseFromString(event.head + std::move(event.tail).Whole()));
    }
    if (read.has_ended || read.events.empty()) return events;
  }
}

/// An answer that holds the text.
inline server::Success SuccessWith(const std::string& text, const std::string& scene = "") {
  v1::Answer answer;
  answer.mutable_show()->set_text(text);
  return {answer.SerializeAsString(), scene};
}

/// The job that a worker gets without waiting long, if any.
inline std::optional<JobStore::Claim> ClaimSoon(JobStore& store,
                                                JobStore::Lane lane = JobStore::Lane::kRegular) {
  std::stop_source stop;
  std::promise<void> claimed;
  const std::jthread timer([&, done = claimed.get_future()] {
    if (done.wait_for(std::chrono::milliseconds(300)) == std::future_status::timeout)
      stop.request_stop();
  });
  std::optional<JobStore::Claim> claim = store.ClaimNext(lane, stop.get_token());
  claimed.set_value();
  return claim;
}

/// What outlives a store.
class StoreBackend {
 public:
  virtual ~StoreBackend() = default;
  /// Returns once the jobs that earlier stores were running count as crashed.
  virtual std::unique_ptr<JobStore> Open(const server::StoreLimits& limits) = 0;
};

std::unique_ptr<StoreBackend> NewStoreBackend(const std::string& directory);

class Store : public ::testing::Test {
 protected:
  /// Without ending the claims, as in a crash.
  void Reopen(const server::StoreLimits& limits = {}) {
    store_.reset();
    store_ = backend_->Open(limits);
  }

  std::string Add(const std::string& problem, int priority = 0, const std::string& owner = "me") {
    v1::JobSpec spec = Spec(problem);
    spec.set_priority(priority);
    return store_->Create(owner, "", spec).id();
  }

  std::string Next(JobStore::Lane lane = JobStore::Lane::kRegular) {
    const std::optional<JobStore::Claim> claim = ClaimSoon(*store_, lane);
    return claim ? claim->job.id() : "";
  }

  v1::Job Job(const std::string& id) { return WholeJob(*store_, {"me", id}); }
  void Cancel(const std::string& id) { store_->Abort({"me", id}, server::CancelledFailure()); }

  ScratchDirectory files_;
  std::unique_ptr<StoreBackend> backend_ = NewStoreBackend(files_.Path("data"));
  std::unique_ptr<JobStore> store_ = backend_->Open({});
};

}  // namespace roadmap::testing
