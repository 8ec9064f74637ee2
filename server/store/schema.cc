#include "server/store/schema.h"

#include <array>
#include <string>

#include "server/store/job_rules.h"
#include "server/store/job_table.h"
#include "server/store/pieces.h"

namespace roadmap::server {
namespace {

/// A job's `result` becomes the serial of the first job that has it, and values move to `pieces`.
/// Each old row goes as soon as it is copied, so that its pages are used again.
void MoveToPieces(Database& database) {
  database.RunScript(R"(
    UPDATE jobs SET result = -result;
    CREATE TABLE firsts AS SELECT min(serial) AS serial, -result AS result FROM jobs GROUP BY result;
    CREATE INDEX firsts_by_serial ON firsts (serial);
    UPDATE jobs SET result = firsts.serial FROM firsts WHERE jobs.result = -firsts.result;)");
  for (const Database::Row& job :
       database.Run("SELECT serial, id, owner, digest, spec, failure FROM jobs")) {
    const std::int64_t serial = job[0].number;
    const std::string& digest = job[3].bytes;
    v1::JobSpec head;
    if (!head.ParseFromString(job[4].bytes)) head.Clear();
    database.Run(
        "UPDATE jobs SET checksum = ?, failure_checksum = ?, timeout_milliseconds = ? WHERE "
        "serial = ?",
        {JobChecksum(job[1].bytes, job[2].bytes, digest, job[4].bytes), ChecksumOf({job[5].bytes}),
         TimeoutMilliseconds(head), serial});
    for (const Database::Row& row :
         database.Run("DELETE FROM problems WHERE job = ? RETURNING text, structure", {serial})) {
      v1::JobSpec text;
      text.set_problem(row[0].bytes);
      PutPieces(database, {ValueKind::kProblem, serial, digest},
                text.SerializeAsString() + row[1].bytes);
    }
    for (const Database::Row& row :
         database.Run("DELETE FROM events WHERE job = ? RETURNING number, event", {serial})) {
      PutPieces(database, {ValueKind::kEvent, serial, digest, row[0].number}, row[1].bytes);
    }
    for (const Database::Row& row :
         database.Run("DELETE FROM results WHERE id = (SELECT result FROM firsts WHERE serial = ?) "
                      "RETURNING answer, scene",
                      {serial})) {
      PutPieces(database, {ValueKind::kAnswer, serial, digest}, row[0].bytes);
      PutPieces(database, {ValueKind::kScene, serial, digest}, row[1].bytes);
    }
  }
  database.RunScript(
      "DROP TABLE firsts; DROP TABLE problems; DROP TABLE events; DROP TABLE results");
}

}  // namespace

std::span<const Migration> Migrations() {
  // States are those of v1.JobState. Large values have tables of their own, since SQLite rewrites a
  // whole row to change one cell.
  static constexpr std::array<Migration, 3> kMigrations = {
      Migration{R"(
    CREATE TABLE results (id INTEGER PRIMARY KEY, answer BLOB NOT NULL, scene BLOB NOT NULL);
    CREATE TABLE jobs (
      serial INTEGER PRIMARY KEY AUTOINCREMENT,
      id BLOB NOT NULL UNIQUE,
      owner BLOB NOT NULL,
      request_id BLOB,
      digest BLOB NOT NULL,
      priority INTEGER NOT NULL,
      spec BLOB NOT NULL,
      state INTEGER NOT NULL DEFAULT 1,
      last_event INTEGER NOT NULL DEFAULT 0,
      crashes INTEGER NOT NULL DEFAULT 0,
      is_long INTEGER NOT NULL DEFAULT 0,
      is_shared INTEGER NOT NULL DEFAULT 0,
      failure BLOB,
      result INTEGER,
      ended_milliseconds INTEGER,
      UNIQUE (owner, request_id));
    CREATE TABLE problems (job INTEGER PRIMARY KEY, text BLOB NOT NULL);
    CREATE TABLE events (job INTEGER, number INTEGER, event BLOB NOT NULL, PRIMARY KEY (job, number));
    CREATE INDEX queue ON jobs (state, priority, serial);
    CREATE INDEX twins ON jobs (digest, state);
    CREATE INDEX owners ON jobs (owner, serial);
    CREATE INDEX sharers ON jobs (result);
    CREATE TRIGGER forget AFTER DELETE ON jobs BEGIN
      DELETE FROM problems WHERE job = old.serial;
      DELETE FROM events WHERE job = old.serial;
      DELETE FROM results WHERE id = old.result
        AND NOT EXISTS (SELECT 1 FROM jobs WHERE result = old.result);
    END;
  )"},
      // A JobSpec with only the fields that state the problem beside its text.
      Migration{"ALTER TABLE problems ADD COLUMN structure BLOB NOT NULL DEFAULT x''"},
      // pieces.h, job_table.h and store_file.h explain these.
      Migration{R"(
    CREATE TABLE pieces (
      holder INTEGER NOT NULL,
      kind INTEGER NOT NULL,
      event INTEGER NOT NULL,
      number INTEGER NOT NULL,
      size INTEGER NOT NULL,
      checksum INTEGER NOT NULL,
      bytes BLOB NOT NULL,
      PRIMARY KEY (holder, kind, event, number));
    CREATE TABLE litter (holder INTEGER PRIMARY KEY);
    CREATE TABLE tally (commits INTEGER NOT NULL);
    INSERT INTO tally VALUES (0);
    ALTER TABLE jobs ADD COLUMN checksum INTEGER NOT NULL DEFAULT 0;
    ALTER TABLE jobs ADD COLUMN failure_checksum INTEGER NOT NULL DEFAULT 0;
    ALTER TABLE jobs ADD COLUMN own_crashes INTEGER NOT NULL DEFAULT 0;
    ALTER TABLE jobs ADD COLUMN timeout_milliseconds INTEGER NOT NULL DEFAULT 0;
    DROP TRIGGER forget;
    DROP INDEX queue;
    CREATE INDEX queue ON jobs (state, owner, priority, serial);
    CREATE INDEX express ON jobs (owner, priority, serial DESC) WHERE state = 1 AND is_long = 0;
  )",
                MoveToPieces}};
  return kMigrations;
}

std::int64_t CheckStore(Database& database, std::span<const Migration> migrations) {
  database.RunScript("PRAGMA locking_mode = EXCLUSIVE");
  const std::string verdict = database.Run("PRAGMA quick_check(1)").at(0).at(0).bytes;
  if (verdict != "ok") database.ReportDamage("it fails SQLite's check");
  const std::int64_t version = database.Number("PRAGMA user_version");
  if (version < 0 || version > std::ssize(migrations)) {
    throw Refusal(grpc::StatusCode::FAILED_PRECONDITION, "STORE_VERSION",
                  "the job store has version " + std::to_string(version) +
                      ", and this program reads up to " + std::to_string(migrations.size()) +
                      "; use a later roadmapd");
  }
  if (version == 0 && database.Number("SELECT count(*) FROM sqlite_schema") > 0) {
    database.ReportDamage("it is some other program's database");
  }
  return version;
}

void MigrateStore(Database& database, std::span<const Migration> migrations) {
  const std::int64_t version = database.Number("PRAGMA user_version");
  // Otherwise a deletion would write zeros over all that it frees, and so need room in the log.
  database.RunScript("PRAGMA journal_mode = WAL; PRAGMA secure_delete = FAST");
  database.Transact(true, [&] {
    for (const Migration& migration : migrations.subspan(version)) {
      database.RunScript(std::string(migration.script));
      if (migration.move_data != nullptr) migration.move_data(database);
    }
    if (version < std::ssize(migrations)) {
      database.RunScript("PRAGMA user_version = " + std::to_string(migrations.size()));
    }
  });
}

}  // namespace roadmap::server
