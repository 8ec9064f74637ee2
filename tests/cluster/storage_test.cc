// What the streams hold: their versions, damage, litter, and JetStream's own limit.
#include <gmock/gmock.h>

#include <filesystem>

#include "server/cluster/blobs.h"
#include "server/cluster/job_record.h"
#include "tests/cluster/nats_backend.h"

namespace roadmap::testing {
namespace {

using ::testing::ElementsAre;

/// Reaches the streams past the store.
class Streams : public ::testing::Test {
 protected:
  jsCtx* JetStream() {
    connection_.Revive();
    Await("NATS", [&] { return StoreRefusalOf([&] { connection_.Session(); }).empty(); });
    return connection_.Session()->jetstream.get();
  }

  server::NatsPointer<jsStreamInfo, jsStreamInfo_Destroy> Info(const char* stream) {
    jsStreamInfo* info = nullptr;
    Await(stream, [&] {
      return js_GetStreamInfo(&info, JetStream(), stream, nullptr, nullptr) == NATS_OK;
    });
    return server::NatsPointer<jsStreamInfo, jsStreamInfo_Destroy>(info);
  }

  template <class Change>
  void Reconfigure(const char* stream, Change change) {
    const auto info = Info(stream);
    jsStreamConfig config = *info->Config;
    change(config);
    ASSERT_EQ(js_UpdateStream(nullptr, JetStream(), &config, nullptr, nullptr), NATS_OK);
  }

  /// Five jobs: with a scene, with an answer of several pieces, failed, running and queued.
  void LoadFixture(int version) {
    backend_.nats.Kill(0);
    const std::string directory = backend_.nats.Directory(0);
    std::filesystem::remove_all(directory + "/jetstream");
    const std::string fixture =
        ROADMAP_SOURCE_DIR "/tests/data/streams_version_" + std::to_string(version) + ".tar.gz";
    ASSERT_EQ(RunToEnd({"tar", "-C", directory, "-xzf", fixture}).status, 0);
    backend_.nats.Start(0);
  }

  NatsBackend backend_;
  server::NatsConnection connection_{{.urls = backend_.nats.Urls()}, "unused"};
  server::KeyedStream blobs_{connection_, {"roadmap.blobs", 1}};
  server::KeyedStream ledger_{connection_, {"roadmap.ledger", 1}};
};

TEST_F(Streams, OfEveryVersionStillOpenAndAreMarked) {
  for (int version = 1; version <= server::kStreamVersion; ++version) {
    SCOPED_TRACE(version);
    LoadFixture(version);
    const std::unique_ptr<JobStore> store = backend_.Open({});
    const std::vector<v1::Job> jobs = store->List("", 0, 10).jobs;
    ASSERT_EQ(jobs.size(), 5);
    EXPECT_EQ(WholeJob(*store, {"", jobs[0].id()}).answer().components().components(), 2);
    EXPECT_TRUE(SceneIn(*store, {"", jobs[0].id()}).starts_with("roadmap-scene 1"));
    const std::vector<v1::Event> events = EventsIn(*store, {"", jobs[1].id()});
    ASSERT_EQ(events.size(), jobs[1].last_event());
    EXPECT_GT(events.back().finished().answer().path().path_size(), 280);
    EXPECT_EQ(jobs[2].failure().reason(), "SYNTAX_ERROR");
    EXPECT_EQ(ClaimSoon(*store).value().job.crashes(), 1);
    EXPECT_EQ(ClaimSoon(*store).value().job.spec().problem(), "x^2 = 2\n");
    for (const char* stream : {"roadmap_ledger", "roadmap_blobs"})
      EXPECT_STREQ(Info(stream)->Config->Description, "roadmap-format=2");
    EXPECT_STREQ(Info("roadmap_ledger")->Config->RePublish->Destination, "roadmap.feed.>");
  }
}

TEST_F(Streams, OfALaterVersionAreRefusedAndLeftAlone) {
  backend_.Open({});
  Reconfigure("roadmap_ledger",
              [](jsStreamConfig& config) { config.Description = "roadmap-format=3"; });
  EXPECT_EQ(StoreRefusalOf([&] { backend_.Open({}); }), "STORE_VERSION");
  EXPECT_STREQ(Info("roadmap_ledger")->Config->Description, "roadmap-format=3");
}

TEST_F(Streams, ServeNoChangedAnswerAndHaveItComputedAgain) {
  const std::unique_ptr<JobStore> store = backend_.Open({});
  const std::string id = store->Create("me", "", Spec("root")).id();
  ClaimSoon(*store);
  store->Finish(id, SuccessWith("1.414"));
  // The last blob is published again with its headers, and one digit changed.
  natsMsg* stored = nullptr;
  ASSERT_EQ(js_GetMsg(&stored, JetStream(), "roadmap_blobs", Info("roadmap_blobs")->State.LastSeq,
                      nullptr, nullptr),
            NATS_OK);
  const server::NatsMessage message(stored);
  ASSERT_THAT(natsMsg_GetSubject(stored), ::testing::EndsWith("outcome.0"));
  const_cast<char*>(natsMsg_GetData(stored))[natsMsg_GetDataLength(stored) - 3] = '9';
  ASSERT_EQ(js_PublishMsg(nullptr, JetStream(), stored, nullptr, nullptr), NATS_OK);
  EXPECT_EQ(StoreRefusalOf([&] { WholeJob(*store, {"me", id}); }), "STORE_DAMAGED");
  const std::string again = store->Create("me", "", Spec("root")).id();
  std::optional<JobStore::Claim> claim;
  Await("a run", [&] { return (claim = ClaimSoon(*store)).has_value(); });
  EXPECT_EQ(claim->job.id(), again);
}

TEST_F(Streams, LoseWhatACrashLeftAndKeepTheRest) {
  std::unique_ptr<JobStore> store = backend_.Open({});
  const std::string kept = store->Create("me", "", Spec("a")).id();
  store.reset();
  const std::string stray = server::NewJobId();
  server::PutBlob(blobs_, server::ProblemBlob(stray), std::string(700'000, 'x'));
  cluster::Record task;
  task.mutable_task()->set_result("result");
  ledger_.Put("task." + stray + ".batch.0", task.SerializeAsString());
  store = backend_.Join(0.1);
  Await("the collector", [&] { return !blobs_.WordsAfter("").contains(stray); });
  EXPECT_THAT(blobs_.WordsAfter(""), ElementsAre(kept, "reserve"));
  EXPECT_THAT(ledger_.WordsAfter(""), ElementsAre("job"));
}

TEST_F(Streams, TellAValueThatIsGoneFromOneThatMayNotBeRemoved) {
  backend_.Open({});
  const std::uint64_t gone = blobs_.Put("a.b", "").value();
  const std::uint64_t kept = blobs_.Put("a.b", "").value();
  EXPECT_EQ(StoreRefusalOf([&] { blobs_.Remove(gone); }), "");
  Reconfigure("roadmap_blobs", [](jsStreamConfig& config) { config.DenyDelete = true; });
  EXPECT_EQ(StoreRefusalOf([&] { blobs_.Remove(kept); }), "STORE_UNAVAILABLE");
}

TEST_F(Streams, LoseNothingToALimitThatIsMetByTinyValuesOrLowered) {
  std::unique_ptr<JobStore> store = backend_.Join(kEndlessLease);
  std::vector<std::string> ids;
  const auto add = [&] {
    ids.push_back(store->Create("me", "", Spec(std::to_string(ids.size()))).id());
  };
  add();
  const std::string large = store->Create("me", "", Spec(std::string(300'000, 'x'))).id();
  store = backend_.Join(kEndlessLease, {.bytes = 305'000});
  while (StoreRefusalOf(add).empty()) ASSERT_LT(ids.size(), 100);
  store = backend_.Join(kEndlessLease, {.bytes = 1000});
  EXPECT_EQ(store->CurrentHealth(), JobStore::Health::kFull);
  EXPECT_EQ(Info("roadmap_blobs")->State.FirstSeq, 1);
  EXPECT_EQ(WholeJob(*store, {"me", ids[0]}).spec().problem(), "0");
  EXPECT_EQ(WholeJob(*store, {"me", large}).spec().problem().size(), 300'000);
}

TEST(JetStreamsLimit, IsNeverReachedOnThreeNodes) {
  const ScratchDirectory files;
  NatsBackend backend(3, {"-c", files.Write("nats.conf", "jetstream { max_file_store: 16MB }\n")});
  // Its probe may be in the way of the next one's.
  const std::unique_ptr<JobStore> rival = backend.Join(kEndlessLease);
  const std::unique_ptr<JobStore> first = backend.Join(kEndlessLease);
  std::vector<std::string> ids;
  const auto add = [&](JobStore& store) {
    return StoreRefusalOf([&] {
      ids.push_back(
          store.Create("me", "", Spec(std::to_string(ids.size()) + std::string(300'000, 'x')))
              .id());
    });
  };
  const auto fill = [&](JobStore& store) {
    for (std::string refusal; refusal != "STORE_FULL"; refusal = add(store))
      ASSERT_LT(ids.size(), 54);
  };
  fill(*first);
  EXPECT_GT(ids.size(), 14);
  EXPECT_LT(ids.size(), 26);
  // It comes before the nodes would report by themselves, and is told to take more than they have.
  const std::unique_ptr<JobStore> second = backend.Join(kShortLease, {.bytes = 100'000'000});
  fill(*second);
  EXPECT_GT(ids.size(), 30);
  Await("ill health", [&] { return second->CurrentHealth() == JobStore::Health::kFull; });
  EXPECT_EQ(add(*first), "STORE_FULL");
  EXPECT_EQ(first->CurrentHealth(), JobStore::Health::kFull);

  std::optional<JobStore::Claim> claim;
  Await("a job", [&] { return (claim = ClaimSoon(*second)).has_value(); });
  EXPECT_EQ(
      StoreRefusalOf([&] { second->Finish(ids[0], SuccessWith(std::string(8'000'000, 'x'))); }),
      "STORE_FULL");
  second->Finish(ids[0], server::FailureWith(v1::FAILURE_KIND_LIMIT, "STORE_FULL", ""));
  for (const std::string& id : ids) first->Abort({"me", id}, server::CancelledFailure());
  first->Delete({"me", ids[0]});
  second->Expire(std::chrono::seconds(-1));
  Await("good health", [&] { return second->CurrentHealth() == JobStore::Health::kSound; });
  EXPECT_EQ(add(*first), "");
}

TEST(JetStreamsLimit, IsReportedAndJobsCanStillEndAndBeDeleted) {
  const ScratchDirectory files;
  NatsBackend backend(1, {"-c", files.Write("nats.conf", "jetstream { max_file_store: 3MB }\n")});
  const std::unique_ptr<JobStore> store = backend.Join(kEndlessLease);
  std::vector<std::string> ids;
  const auto add = [&] {
    ids.push_back(
        store->Create("me", "", Spec(std::to_string(ids.size()) + std::string(100'000, 'x'))).id());
  };
  while (StoreRefusalOf(add).empty()) ASSERT_LT(ids.size(), 100);
  EXPECT_EQ(StoreRefusalOf(add), "STORE_FULL");
  Await("ill health", [&] { return store->CurrentHealth() == JobStore::Health::kFull; });
  std::optional<JobStore::Claim> claim;
  Await("a job", [&] { return (claim = ClaimSoon(*store)).has_value(); });
  EXPECT_EQ(StoreRefusalOf([&] { store->Finish(ids[0], SuccessWith(std::string(900'000, 'x'))); }),
            "STORE_FULL");
  store->Finish(ids[0], server::FailureWith(v1::FAILURE_KIND_LIMIT, "STORE_FULL", ""));
  for (const std::string& id : ids) store->Abort({"me", id}, server::CancelledFailure());
  store->Delete({"me", ids[0]});
  store->Expire(std::chrono::seconds(-1));
  Await("good health", [&] { return store->CurrentHealth() == JobStore::Health::kSound; });
  EXPECT_EQ(StoreRefusalOf(add), "");
}

}  // namespace
}  // namespace roadmap::testing
