#include <gmock/gmock.h>

#include <filesystem>
#include <mutex>

#include "tests/cluster/nats_backend.h"

namespace roadmap::testing {
namespace {

class TwoStores : public ::testing::Test {
 protected:
  static JobStore::Claim Claim(JobStore& store) {
    std::optional<JobStore::Claim> claim;
    Await("a job", [&] { return (claim = ClaimSoon(store)).has_value(); });
    return *claim;
  }

  NatsBackend backend_;
  /// It sends no heartbeat in time for a store with a short lease.
  std::unique_ptr<JobStore> first_ = backend_.Join(kEndlessLease);
};

TEST_F(TwoStores, SeeEachOthersJobsAndCancelThem) {
  const auto second = backend_.Join(kEndlessLease);
  const std::string id = second->Create("me", "", Spec("a")).id();
  EXPECT_EQ(WholeJob(*first_, {"me", id}).spec().problem(), "a");
  const JobStore::Claim claim = Claim(*first_);
  first_->Append(id, {});
  EXPECT_EQ(second->Read({"me", id}, 0, std::chrono::minutes(1)).events.size(), 1);
  second->Abort({"me", id}, server::CancelledFailure());
  EXPECT_EQ(first_->Summary({"me", id}).state(), v1::JOB_STATE_CANCELLED);
  EXPECT_TRUE(claim.cancellation.stop_requested());
  second->Delete({"me", id});
  EXPECT_TRUE(first_->List("me", 0, 10).jobs.empty());
}

TEST(StoresOnThreeNodes, ThatRaceMakeOneJobOfARequestAndClaimItOnce) {
  constexpr int kJobs = 40;
  NatsBackend backend(3);
  const auto first = backend.Join(kEndlessLease);
  const auto second = backend.Join(kEndlessLease);
  std::mutex mutex;
  std::multiset<std::string> created;
  std::multiset<std::string> claimed;
  const auto race = [&](JobStore* store) {
    for (int i = 0; i < kJobs; ++i) {
      const std::string id = store->Create("me", std::to_string(i), Spec(std::to_string(i))).id();
      const std::lock_guard lock(mutex);
      created.insert(id);
    }
    while (store->CurrentLoad().queued > 0) {
      const std::optional<JobStore::Claim> claim = ClaimSoon(*store);
      const std::lock_guard lock(mutex);
      if (claim) claimed.insert(claim->job.id());
    }
  };
  {
    const std::jthread one(race, first.get());
    const std::jthread other(race, second.get());
  }
  EXPECT_EQ(claimed.size(), kJobs);
  for (const std::string& id : created) {
    EXPECT_EQ(created.count(id), 2);
    EXPECT_EQ(claimed.count(id), 1);
  }
}

TEST_F(TwoStores, AStaleWorkerPublishesNothing) {
  const std::string id = first_->Create("me", "", Spec("a")).id();
  const JobStore::Claim stale = Claim(*first_);
  const auto second = backend_.Join(kShortLease);
  EXPECT_EQ(Claim(*second).job.crashes(), 1);
  first_->Append(id, {});
  first_->Finish(id, server::Success{{}, "stale"});
  EXPECT_EQ(first_->Summary({"me", id}).state(), v1::JOB_STATE_RUNNING);
  EXPECT_TRUE(stale.cancellation.stop_requested());
  second->Finish(id, server::Success{{}, "fresh"});
  EXPECT_EQ(SceneIn(*first_, {"me", id}), "fresh");
  EXPECT_EQ(WholeJob(*first_, {"me", id}).last_event(), 1);
}

TEST_F(TwoStores, AJobThatExhaustsItsDeliveriesSaysSo) {
  const std::string id = first_->Create("me", "", Spec("a")).id();
  Claim(*first_);
  const v1::Job job = backend_.Open({.crashes = 1})->Summary({"me", id});
  EXPECT_EQ(job.state(), v1::JOB_STATE_FAILED);
  EXPECT_THAT(job.failure().message(), ::testing::HasSubstr("exhausted its 1 deliveries"));
}

TEST_F(TwoStores, AFinishedTaskOutlivesItsWorkerAndAStaleOneIsNotRead) {
  const auto go_on = [] {};
  const std::string large(2'000'000, 'x');
  first_->Create("me", "", Spec("a"));
  const JobStore::Claim stale = Claim(*first_);
  const auto before = stale.tasks->Open("statement", 3);
  for (const std::string& result : {std::string("small"), large})
    before->Finish(before->Next(go_on).index, result);
  ASSERT_EQ(before->Next(go_on).index, 2);

  const auto second = backend_.Join(kShortLease);
  const JobStore::Claim fresh = Claim(*second);
  const auto results = [&](const std::string& statement) {
    const auto batch = fresh.tasks->Open(statement, 3);
    std::vector<std::string> found(3);
    for (int i = 0; i < 3; ++i) {
      const TaskBatch::Turn turn = batch->Next(go_on);
      found[turn.index] = turn.result.value_or("none");
      if (turn.index == 2) before->Finish(2, "stale");
      if (!turn.result) batch->Finish(turn.index, "fresh");
    }
    return found;
  };
  EXPECT_TRUE((results("statement") == std::vector<std::string>{"small", large, "none"}));
  EXPECT_EQ(results("statement")[2], "fresh");
  EXPECT_THAT(results("another statement"), ::testing::Each("none"));
}

TEST_F(TwoStores, GiveBackTheRoomOfDeletedJobs) {
  const auto store = backend_.Join(kEndlessLease, {.bytes = 4'000'000});
  const std::string large(700'000, 'x');
  v1::Event event;
  event.mutable_progress()->set_stage(large);
  const server::Success success = SuccessWith(large, large);
  for (const bool is_cancelled : {false, true, false}) {
    const std::string id = store->Create("me", "", Spec(large)).id();
    const JobStore::Claim claim = Claim(*store);
    const auto batch = claim.tasks->Open("statement", 1);
    batch->Finish(batch->Next([] {}).index, large);
    store->Append(id, event);
    EXPECT_EQ(store->Read({"me", id}, 0, std::chrono::minutes(1)).events.size(), 1);
    if (is_cancelled) store->Abort({"me", id}, server::CancelledFailure());
    store->Finish(id, success);
    store->Delete({"me", id});
  }
  EXPECT_EQ(StoreRefusalOf([&] { store->Create("me", "", Spec(std::string(3'900'000, 'x'))); }),
            "");
  EXPECT_EQ(StoreRefusalOf([&] { store->Create("me", "", Spec(large)); }), "STORE_FULL");
}

TEST_F(TwoStores, StartAfreshIfJetStreamHasLostEverything) {
  const std::string lost = first_->Create("me", "", Spec("a")).id();
  backend_.nats.Kill(0);
  std::filesystem::remove_all(backend_.nats.Directory(0));
  backend_.nats.Start(0);
  const std::string id = backend_.Join(kEndlessLease)->Create("me", "", Spec("b")).id();
  Await("the new job",
        [&] { return StoreRefusalOf([&] { WholeJob(*first_, {"me", id}); }).empty(); });
  EXPECT_EQ(StoreRefusalOf([&] { WholeJob(*first_, {"me", lost}); }), "JOB_NOT_FOUND");
}

}  // namespace

std::unique_ptr<StoreBackend> NewStoreBackend(const std::string& /*directory*/) {
  return std::make_unique<NatsBackend>();
}

}  // namespace roadmap::testing
