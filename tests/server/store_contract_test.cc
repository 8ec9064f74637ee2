// What every job store must do. It is compiled once for each kind.
#include <array>

#include "tests/server/store_fixture.h"

namespace roadmap::testing {
namespace {

TEST_F(Store, RunsJobsByPriorityAndThenByAge) {
  const std::array ids = {Add("a"), Add("b", -1), Add("c"), Add("d", 1)};
  for (const int expected : {1, 0, 2, 3}) EXPECT_EQ(Next(), ids[expected]);
}

TEST_F(Store, RepeatsOfARequestIdGiveOneJob) {
  const std::string id = store_->Create("me", "r", Spec("a")).id();
  Reopen();
  EXPECT_EQ(store_->Create("me", "r", Spec("a")).id(), id);
  EXPECT_NE(store_->Create("you", "r", Spec("a")).id(), id);
  EXPECT_EQ(StoreRefusalOf([&] { store_->Create("me", "r", Spec("b")); }), "REQUEST_ID_REUSED");
}

TEST_F(Store, IdenticalJobsShareOneRunUntilTheLastIsDeleted) {
  const std::string first = Add("a");
  const std::string waiting = Add("a");
  ASSERT_EQ(Next(), first);
  EXPECT_EQ(Next(), "");
  store_->Append(first, {});
  store_->Finish(first, server::Success{{}, "scene"});
  store_->Delete({"me", first});
  for (const std::string& id : {waiting, Add("a")}) {
    EXPECT_TRUE(Job(id).shared());
    EXPECT_EQ(SceneIn(*store_, {"me", id}), "scene");
    EXPECT_EQ(store_->Read({"me", id}, 0, {}).events.size(), 2);
  }
  EXPECT_FALSE(store_->Create("you", "", Spec("a")).shared());
}

TEST_F(Store, ChargesACrashToItsOwnJobAndRunsNoneAlone) {
  Reopen({.crashes = 2, .interruptions = 3});
  const std::string poison = Add("poison");
  const std::string innocent = Add("innocent");
  for (int interruption = 1; interruption <= 2; ++interruption) {
    ASSERT_EQ(Next(), poison);
    ASSERT_EQ(Next(), innocent);
    Reopen({.crashes = 2, .interruptions = 3});
  }
  ASSERT_EQ(Next(), poison);
  ASSERT_EQ(Next(), innocent);
  store_->NoteCrash(poison, "signal 6");
  ASSERT_EQ(Next(), poison);
  store_->NoteCrash(poison, "signal 6");
  EXPECT_EQ(Job(poison).failure().reason(), "CRASHED_REPEATEDLY");
  EXPECT_EQ(Job(poison).crashes(), 4);
  EXPECT_EQ(Job(innocent).state(), v1::JOB_STATE_RUNNING);
  Reopen({.crashes = 2, .interruptions = 3});
  EXPECT_EQ(Job(innocent).failure().reason(), "CRASHED_REPEATEDLY");
}

TEST_F(Store, GivesClientsTurnsThatNoPriorityCanJump) {
  const std::array mine = {Add("a", -5), Add("b", -9), Add("c", -5)};
  const std::string patient = Add("d", 1, "them");
  const std::array yours = {Add("e", 0, "you"), Add("f", 0, "you")};
  for (const std::string& expected : {mine[1], yours[0], mine[0], yours[1], mine[2], patient}) {
    ASSERT_EQ(Next(), expected);
    store_->Finish(expected, server::Success{});
  }
  Reopen({.priority_ceiling = -1});
  const std::array urgent = {Add("g", -1), Add("h", -1)};
  Add("i", 0, "you");
  for (const std::string& expected : urgent) EXPECT_EQ(Next(), expected);
}

TEST_F(Store, HoldsEachClientToItsShares) {
  Reopen({.client_queued_jobs = 2, .client_running_jobs = 1});
  const std::array mine = {Add("a"), Add("b")};
  EXPECT_EQ(StoreRefusalOf([&] { Add("c"); }), "QUEUE_FULL");
  ASSERT_EQ(Next(), mine[0]);
  EXPECT_EQ(Next(), "");
  const std::string yours = Add("c", 0, "you");
  EXPECT_EQ(Next(), yours);
  store_->Finish(mine[0], server::Success{});
  EXPECT_EQ(Next(), mine[1]);
}

TEST_F(Store, TheExpressLaneTakesTheNewestJob) {
  const std::array ids = {Add("a"), Add("b"), Add("c", 1)};
  for (const int expected : {1, 0, 2}) EXPECT_EQ(Next(JobStore::Lane::kExpress), ids[expected]);
}

TEST_F(Store, NamesTheJobsThatWaitForATwinWithATimeLimit) {
  v1::JobSpec hurried = Spec("a");
  hurried.mutable_options()->set_timeout_seconds(1.5);
  Add("a");
  Add("a");
  const std::string id = store_->Create("me", "", hurried).id();
  EXPECT_TRUE(store_->Waiters().empty());
  Next();
  const std::vector<JobStore::Waiter> waiters = store_->Waiters();
  ASSERT_EQ(waiters.size(), 1);
  EXPECT_EQ(waiters[0].key.id, id);
  EXPECT_EQ(waiters[0].timeout_seconds, 1.5);
}

TEST_F(Store, TheExpressLaneTriesAJobOnce) {
  const std::string id = Add("a");
  ASSERT_EQ(Next(JobStore::Lane::kExpress), id);
  store_->Release(id);
  EXPECT_EQ(Next(JobStore::Lane::kExpress), "");
  EXPECT_EQ(Next(), id);
}

TEST_F(Store, ExpiresOnlyJobsThatHaveEnded) {
  const std::string ended = Add("a");
  const std::string queued = Add("b");
  store_->Abort({"me", ended}, server::CancelledFailure());
  store_->Expire(std::chrono::hours(1));
  EXPECT_EQ(Job(ended).state(), v1::JOB_STATE_CANCELLED);
  store_->Expire(std::chrono::seconds(-1));
  EXPECT_EQ(StoreRefusalOf([&] { Job(ended); }), "JOB_NOT_FOUND");
  EXPECT_EQ(StoreRefusalOf([&] { store_->Delete({"me", queued}); }), "JOB_NOT_ENDED");
}

TEST_F(Store, LosesNothingWhenFull) {
  Reopen({.bytes = 200'000});
  const std::string kept = Add("a");
  EXPECT_EQ(StoreRefusalOf([&] { Add(std::string(400'000, 'x')); }), "STORE_FULL");
  Add("b");
  Reopen();
  EXPECT_EQ(store_->List("me", 0, 10).jobs.size(), 2);
  EXPECT_EQ(Job(kept).spec().problem(), "a");
}

TEST_F(Store, WhenFullSaysSoAndStillEndsCancelsDeletesAndExpires) {
  Reopen({.bytes = 400'000});
  std::vector<std::string> ids;
  const auto add = [&] { ids.push_back(Add(std::to_string(ids.size()) + std::string(5000, 'x'))); };
  while (StoreRefusalOf(add).empty()) ASSERT_LT(ids.size(), 100);
  Await("ill health", [&] { return store_->CurrentHealth() == JobStore::Health::kFull; });
  ASSERT_EQ(Next(), ids[0]);
  EXPECT_EQ(StoreRefusalOf([&] { store_->Finish(ids[0], SuccessWith(std::string(50'000, 'x'))); }),
            "STORE_FULL");
  store_->Finish(ids[0], server::FailureWith(v1::FAILURE_KIND_LIMIT, "STORE_FULL", ""));
  for (const std::string& id : ids) Cancel(id);
  store_->Delete({"me", ids[0]});
  store_->Expire(std::chrono::seconds(-1));
  Await("good health", [&] { return store_->CurrentHealth() == JobStore::Health::kSound; });
  EXPECT_EQ(StoreRefusalOf([&] { Add(std::string(200'000, 'x')); }), "");
}

TEST_F(Store, GivesALargeAnswerInPiecesUntilItsJobIsDeleted) {
  const std::string id = Add("a");
  ASSERT_EQ(Next(), id);
  store_->Finish(id, SuccessWith(std::string(2'000'000, 'x')));
  const server::StoredValue answer = store_->Read({"me", id}, 0, {}).events.at(0).tail;
  EXPECT_GT(answer.size, 2'000'000);
  EXPECT_LT(answer.first_piece.size(), 600'000);
  EXPECT_EQ(answer.later_piece(1).size(), answer.first_piece.size());
  store_->Delete({"me", id});
  EXPECT_EQ(StoreRefusalOf([&] { answer.later_piece(2); }), "JOB_NOT_FOUND");
}

TEST_F(Store, NumbersEventsAcrossRunsAndEndsThemWithTheJob) {
  const std::string id = Add("a");
  v1::Event event;
  for (int i = 1; i <= 40; ++i) {
    if (i % 20 == 1) {
      store_->Release(id);
      ASSERT_EQ(Next(), id);
    }
    event.mutable_progress()->set_done(i);
    store_->Append(id, event);
  }
  v1::Failure failure;
  failure.set_message(std::string(5000, 'm'));
  store_->Finish(id, failure);
  std::uint64_t seen = 3;
  for (const v1::Event& next : EventsIn(*store_, {"me", id}, seen)) {
    EXPECT_EQ(next.number(), ++seen);
    EXPECT_EQ(next.progress().done(), seen <= 40 ? seen : 0);
    EXPECT_EQ(next.finished().failure().message(), seen <= 40 ? "" : failure.message());
  }
  EXPECT_EQ(seen, 41);
}

TEST_F(Store, CancellingSignalsTheWorkerAndIsFinal) {
  const std::string id = Add("a");
  const JobStore::Claim claim = ClaimSoon(*store_).value();
  EXPECT_EQ(StoreRefusalOf([&] { store_->Abort({"you", id}, server::CancelledFailure()); }),
            "JOB_NOT_FOUND");
  EXPECT_FALSE(claim.cancellation.stop_requested());
  store_->Abort({"me", id}, server::CancelledFailure());
  EXPECT_TRUE(claim.cancellation.stop_requested());
  store_->Append(id, {});
  store_->Finish(id, server::Success{});
  EXPECT_EQ(Job(id).state(), v1::JOB_STATE_CANCELLED);
  EXPECT_EQ(Job(id).last_event(), 1);
}

TEST_F(Store, KeepsValuesOfSeveralMegabytes) {
  std::string large;
  for (int i = 0; large.size() < 3'000'000; ++i) large += std::to_string(i);
  const std::string id = Add(large);
  EXPECT_TRUE(ClaimSoon(*store_).value().job.spec().problem() == large);
  v1::Event event;
  event.mutable_curve()->mutable_curve()->set_q(large);
  store_->Append(id, event);
  const server::Success success = SuccessWith(large, large + "scene");
  store_->Finish(id, success);
  Reopen();
  EXPECT_TRUE(EventsIn(*store_, {"me", id}).at(0).curve().curve().q() == large);
  EXPECT_TRUE(Job(id).answer().show().text() == large);
  EXPECT_TRUE(SceneIn(*store_, {"me", id}) == success.scene);
}

TEST_F(Store, ListsOneOwnersJobsInPagesAndBoundsTheQueue) {
  Reopen({.queued_jobs = 4});
  const std::array ids = {Add("a", 2), Add("b", 1), Add("c")};
  store_->Create("you", "", Spec("d"));
  EXPECT_EQ(StoreRefusalOf([&] { Add("e"); }), "QUEUE_FULL");
  const JobStore::Page first = store_->List("me", 0, 2);
  const JobStore::Page second = store_->List("me", first.next, 2);
  EXPECT_EQ(first.jobs.at(0).id() + first.jobs.at(1).id() + second.jobs.at(0).id(),
            ids[0] + ids[1] + ids[2]);
  EXPECT_EQ(second.jobs.size(), 1);
  EXPECT_EQ(second.next, 0);
}

TEST_F(Store, TreatsProgramsAndFamiliesOfPointsAsPartOfTheProblem) {
  std::array<v1::JobSpec, 4> specs;
  specs[1].mutable_program()->add_variables("x");
  specs[2].add_point_families()->set_name("p");
  specs[3].mutable_options()->set_epsilon(0.5);
  for (const v1::JobSpec& spec : specs) {
    const std::string id = store_->Create("me", "", spec).id();
    // A job that shared an earlier answer would not come up.
    EXPECT_EQ(ClaimSoon(*store_).value().job.spec().DebugString(), spec.DebugString());
    store_->Finish(id, server::Success{});
    EXPECT_EQ(Job(id).spec().DebugString(), spec.DebugString());
  }
  for (const v1::Job& job : store_->List("me", 0, 10).jobs)
    EXPECT_FALSE(job.spec().has_program() || job.spec().point_families_size() > 0);
}

TEST_F(Store, ForgetsARequestIdWithItsJob) {
  const std::string id = store_->Create("me", "r", Spec("a")).id();
  store_->Abort({"me", id}, server::CancelledFailure());
  store_->Delete({"me", id});
  const std::string next = store_->Create("me", "r", Spec("b")).id();
  EXPECT_EQ(Job(next).spec().problem(), "b");
  EXPECT_EQ(StoreRefusalOf([&] { Job(id); }), "JOB_NOT_FOUND");
}

}  // namespace
}  // namespace roadmap::testing
