#include <gtest/gtest.h>

#include <array>
#include <fstream>

#include "server/store/schema.h"
#include "server/store/sqlite_job_store.h"
#include "tests/server/store_fixture.h"

namespace roadmap::testing {
namespace {

class SqliteBackend final : public StoreBackend {
 public:
  explicit SqliteBackend(std::string directory) : directory_(std::move(directory)) {}
  std::unique_ptr<JobStore> Open(const server::StoreLimits& limits) override {
    return server::OpenSqliteJobStore(directory_, limits);
  }

 private:
  std::string directory_;
};

class SqliteStore : public Store {
 protected:
  std::string File() const { return files_.Path("data/jobs.sqlite"); }
  std::string Log() const { return File() + "-wal"; }

  /// Leaves the files as the server's death would.
  void Crash() {
    std::filesystem::copy(files_.Path("data"), files_.Path("copy"));
    store_.reset();
    std::filesystem::remove_all(files_.Path("data"));
    std::filesystem::rename(files_.Path("copy"), files_.Path("data"));
  }

  static void Overwrite(const std::string& file, std::size_t place, const std::string& bytes) {
    std::fstream(file, std::ios::in | std::ios::out | std::ios::binary)
            .seekp(static_cast<std::streamoff>(place))
        << bytes;
  }

  /// Closes the store, changes the text wherever the file has it, and opens it again.
  void Tamper(const std::string& text, const std::string& changed) {
    store_.reset();
    const std::string bytes = ReadFile(File());
    ASSERT_NE(bytes.find(text), std::string::npos);
    for (std::size_t at = bytes.find(text); at != std::string::npos; at = bytes.find(text, at + 1))
      Overwrite(File(), at, changed);
    Reopen();
  }

  void ExpectRefusedAndUntouched() {
    const auto contents = [&] { return ReadFile(File()) + ReadFile(Log()); };
    const std::string before = contents();
    EXPECT_EQ(StoreRefusalOf([&] { Reopen(); }), "STORE_DAMAGED");
    EXPECT_TRUE(contents() == before);
  }

  void LoadFixture(std::size_t version, const std::string& more = "") {
    store_.reset();
    std::filesystem::remove(File());
    server::Database(File()).RunScript(ReadFile(ROADMAP_SOURCE_DIR "/tests/data/store_version_" +
                                                std::to_string(version) + ".sql") +
                                       more);
    Reopen();
  }
};

TEST_F(SqliteStore, ServesNoChangedAnswerAndComputesItAgain) {
  const std::string id = Add("root");
  ASSERT_EQ(Next(), id);
  store_->Finish(id, SuccessWith(std::string(300'000, ' ') + "1.414"));
  Tamper("1.414", "1.914");
  EXPECT_EQ(StoreRefusalOf([&] { Job(id); }), "STORE_DAMAGED");
  EXPECT_EQ(StoreRefusalOf([&] { EventsIn(*store_, {"me", id}); }), "STORE_DAMAGED");
  const std::string again = Add("root");
  ASSERT_EQ(Next(), again);
  store_->Finish(again, SuccessWith("1.414"));
  EXPECT_EQ(Job(Add("root")).answer().show().text(), "1.414");
  store_->Delete({"me", id});
}

TEST_F(SqliteStore, RunsNoChangedProblemOrOption) {
  const std::string problem = Add("x^2 = 200");
  v1::JobSpec spec = Spec("a");
  spec.mutable_options()->set_step("0.0625");
  const std::string option = store_->Create("me", "", spec).id();
  const std::string sound = Add("b");
  Tamper("x^2 = 200", "x^2 = 300");
  Tamper("0.0625", "0.0725");
  EXPECT_EQ(Next(), sound);
  for (const std::string& id : {problem, option})
    EXPECT_EQ(store_->Summary({"me", id}).failure().reason(), "STORE_DAMAGED");
  EXPECT_EQ(store_->List("me", 0, 10).jobs.size(), 3);
}

TEST_F(SqliteStore, RefusesAFileThatIsCutToNothing) {
  Add("a");
  Crash();
  std::filesystem::resize_file(File(), 0);
  ExpectRefusedAndUntouched();
  std::filesystem::remove(Log());
  ExpectRefusedAndUntouched();
}

TEST_F(SqliteStore, RefusesALogThatHasLostAcknowledgedJobs) {
  Reopen();
  Add("the first job");
  Add("the second job");
  Crash();
  Overwrite(Log(), ReadFile(Log()).find("the second job"), "THE");
  ExpectRefusedAndUntouched();
  std::filesystem::remove(files_.Path("data/jobs.tally"));
  Reopen();
  EXPECT_EQ(store_->List("me", 0, 10).jobs.size(), 1);
}

TEST_F(SqliteStore, RefusesAnUnreadableLogOfAStoreThatIsAllInIt) {
  Add("a");
  Crash();
  Overwrite(Log(), 0, "junk");
  ExpectRefusedAndUntouched();
}

TEST_F(SqliteStore, KeepsTheLogOfADamagedFile) {
  Add(std::string(50'000, 'x'));
  Reopen();
  Add("b");
  Crash();
  Overwrite(File(), 8192, std::string(200'000, '\xff'));
  ExpectRefusedAndUntouched();
}

TEST_F(SqliteStore, KeepsNoPieceOfWhatIsDeleted) {
  const std::array ids = {Add("a"), Add("a")};
  ASSERT_EQ(Next(), ids[0]);
  store_->Append(ids[0], {});
  store_->Finish(ids[0], SuccessWith(std::string(6'000'000, 'x'), "scene"));
  for (const std::string& id : ids) store_->Delete({"me", id});
  store_.reset();
  EXPECT_EQ(server::Database(File()).Number("SELECT count(*) FROM pieces"), 0);
}

TEST_F(SqliteStore, LeavesADamagedFileAsItIs) {
  Add(std::string(50'000, 'x'));
  store_.reset();
  std::fstream(File(), std::ios::in | std::ios::out | std::ios::binary).seekp(8192)
      << std::string(20'000, '\xff');
  const std::string damaged = ReadFile(File());
  EXPECT_EQ(StoreRefusalOf([&] { Reopen(); }), "STORE_DAMAGED");
  EXPECT_EQ(ReadFile(File()), damaged);
}

TEST_F(SqliteStore, IsForOneServerAtATime) {
  EXPECT_EQ(StoreRefusalOf([&] { server::OpenSqliteJobStore(files_.Path("data"), {}); }),
            "STORE_IN_USE");
}

TEST_F(SqliteStore, MigratesWhollyOrNotAtAllAndRefusesALaterVersion) {
  Add("a");
  store_.reset();
  const auto migrate = [&](std::string_view script) {
    std::vector<server::Migration> scripts(server::Migrations().begin(),
                                           server::Migrations().end());
    scripts.push_back({script});
    server::Database database(File());
    server::CheckStore(database, scripts);
    server::MigrateStore(database, scripts);
    return database.Number("SELECT count(*) FROM jobs WHERE extra = 7");
  };
  EXPECT_NE(StoreRefusalOf([&] { migrate("DELETE FROM jobs; NONSENSE"); }), "");
  EXPECT_EQ(migrate("ALTER TABLE jobs ADD COLUMN extra INTEGER DEFAULT 7"), 1);
  EXPECT_EQ(StoreRefusalOf([&] { Reopen(); }), "STORE_VERSION");
}

TEST_F(SqliteStore, OfEveryVersionStillOpens) {
  for (std::size_t version = 1; version <= server::Migrations().size(); ++version) {
    SCOPED_TRACE(version);
    LoadFixture(version);
    const std::vector<v1::Job> jobs = store_->List("", 0, 10).jobs;
    ASSERT_EQ(jobs.size(), 2);
    EXPECT_EQ(WholeJob(*store_, {"", jobs[0].id()}).answer().components().components(), 2);
    EXPECT_EQ(WholeJob(*store_, {"", jobs[0].id()}).spec().has_program(), version > 1);
    EXPECT_TRUE(SceneIn(*store_, {"", jobs[0].id()}).starts_with("roadmap-scene 1"));
    EXPECT_EQ(EventsIn(*store_, {"", jobs[0].id()}).size(), jobs[0].last_event());
    EXPECT_EQ(jobs[1].failure().kind(), v1::FAILURE_KIND_BAD_INPUT);
    EXPECT_NE(WholeJob(*store_, {"", jobs[1].id()}).spec().problem(), "");
    EXPECT_EQ(Job(Add("a")).spec().problem(), "a");
  }
}

TEST_F(SqliteStore, OfVersionTwoKeepsASharedAnswerWhoseFirstJobIsGone) {
  LoadFixture(2, R"(
    INSERT INTO jobs (id, owner, digest, priority, spec, state, last_event, result)
      SELECT CAST(name AS BLOB), owner, digest, priority, spec, state, 1, result
      FROM jobs, (SELECT 'one' AS name UNION SELECT 'two') WHERE serial = 1;
    INSERT INTO problems SELECT serial, x'', x'' FROM jobs WHERE serial > 2;
    DELETE FROM jobs WHERE serial = 1;
    UPDATE results SET scene = zeroblob(300000);)");
  for (const char* id : {"one", "two"}) {
    EXPECT_EQ(WholeJob(*store_, {"", id}).answer().components().components(), 2);
    EXPECT_TRUE(SceneIn(*store_, {"", id}) == std::string(300'000, '\0'));
    store_->Delete({"", id});
  }
}

}  // namespace

std::unique_ptr<StoreBackend> NewStoreBackend(const std::string& directory) {
  return std::make_unique<SqliteBackend>(directory);
}

}  // namespace roadmap::testing
