#include "server/store/store_file.h"

#include <algorithm>
#include <filesystem>

#include "server/store/schema.h"

namespace roadmap::server {
namespace {

constexpr std::size_t kLogReserve = 512 << 10;
constexpr int kLogPagesToCheckpoint = 1000;
/// The log is cut back to this, which is more than it reaches between two checkpoints.
constexpr std::size_t kUsualLogBytes = 8 << 20;
/// The least room for which the store counts as no longer full, and the most.
constexpr std::size_t kLeastLack = 16 << 10;
constexpr std::size_t kMostLack = 4 << 20;
constexpr std::int64_t kFirstVersionWithTally = 3;

/// Every queued job may yet need a failure written, which is a fraction of what the job takes.
std::size_t ReserveFor(std::size_t used) {
  return (128 << 10) + std::min<std::size_t>(used / 4, 4 << 20);
}

/// 0 for a file that is missing.
std::size_t SizeOfFile(const std::string& path) {
  std::error_code missing;
  const std::uintmax_t size = std::filesystem::file_size(path, missing);
  return missing ? 0 : size;
}

std::string LogLimit(std::size_t bytes) {
  return "PRAGMA journal_size_limit = " + std::to_string(bytes) + ";";
}

}  // namespace

StoreFile::StoreFile(const std::string& directory, std::size_t most_bytes)
    : path_(":memory:"), most_bytes_(most_bytes) {
  if (directory.empty()) {
    Open(Tally::kUnborn);
    return;
  }
  // Problems are their owners' business, so a new directory is private.
  if (std::filesystem::create_directories(directory))
    std::filesystem::permissions(directory, std::filesystem::perms::owner_all);
  path_ = std::filesystem::absolute(directory) / "jobs.sqlite";
  tally_.emplace(std::filesystem::absolute(directory) / "jobs.tally");
  // SQLite would remove the log of an empty file.
  if (SizeOfFile(path_) == 0 && tally_->Read() != Tally::kUnborn) {
    if (std::filesystem::exists(path_)) throw StoreIsDamaged("jobs.sqlite is empty");
    if (SizeOfFile(path_ + "-wal") > 0) throw StoreIsDamaged("it has a log, but no jobs.sqlite");
    tally_->Write(Tally::kUnborn);
    tally_->Sync();
  }
  Open(tally_->Read());
}

void StoreFile::Open(std::int64_t promised) {
  Database& database = database_.emplace(path_);
  const std::int64_t version = CheckStore(database);
  if (version == 0 && promised != Tally::kUnborn)
    database.ReportDamage("jobs.sqlite has no tables, and its log is missing or unreadable");
  const auto commits = [&] { return database.Number("SELECT commits FROM tally"); };
  if (version >= kFirstVersionWithTally && commits() < promised) {
    throw Refusal(
        grpc::StatusCode::DATA_LOSS, "STORE_DAMAGED",
        "the job store is damaged (its log has lost the last " +
            std::to_string(promised - commits()) +
            " acknowledged changes), and was left as it is; restore a backup, or remove " +
            tally_->path() + " to go on without them");
  }
  if (tally_) tally_->HoldRoom(0);
  MigrateStore(database);
  database.RunScript(LogLimit(kUsualLogBytes));
  database.PutInService();
  page_bytes_ = database.Number("PRAGMA page_size");
  if (!tally_) return;
  tally_->Write(commits());
  tally_->Sync();
  database.AllocateLog(kLogReserve);
  AllocateFor(0);
}

StoreFile::~StoreFile() {
  database_.reset();
  if (!tally_ || SizeOfFile(path_ + "-wal") > 0) return;
  // The log's reserve went with it, and the next start needs one even if the disk has filled.
  tally_->Write(0);
  tally_->HoldRoom(kLogReserve);
}

std::size_t StoreFile::UsedBytes() {
  return page_bytes_ *
         (database_->Number("PRAGMA page_count") - database_->Number("PRAGMA freelist_count"));
}

bool StoreFile::IsWithinLimit(std::size_t more) {
  return most_bytes_ == 0 || UsedBytes() + more <= most_bytes_;
}

bool StoreFile::AllocateFor(std::size_t more) {
  if (!is_durable()) return true;
  const std::size_t bytes = UsedBytes() + more;
  return Allocate(bytes + ReserveFor(bytes));
}

bool StoreFile::Allocate(std::size_t bytes) {
  if (!is_durable() || bytes <= allocated_bytes_) return true;
  allocated_bytes_ = SizeOfFile(path_);
  if (bytes <= allocated_bytes_) return true;
  // An allocation that fails would keep what it got, which is all that the disk had.
  std::error_code unknown;
  return bytes - allocated_bytes_ <= std::filesystem::space(path_, unknown).free &&
         database_->AllocateFile(bytes);
}

void StoreFile::Checkpoint() {
  // It cuts the file back to its pages.
  allocated_bytes_ = 0;
  database_->RunScript("PRAGMA wal_checkpoint(RESTART)");
  AllocateFor(0);
}

void StoreFile::RestartLog() {
  // The first commit after a checkpoint starts the log again, and cuts it back to the limit.
  Checkpoint();
  database_->RunScript(LogLimit(kLogReserve) + "PRAGMA user_version = " +
                       std::to_string(Migrations().size()) + ";" + LogLimit(kUsualLogBytes));
}

void StoreFile::Transact(bool is_synced, const std::function<void()>& work) {
  std::int64_t commits = 0;
  const auto counted_work = [&] {
    work();
    if (is_synced)
      commits = database_->Number("UPDATE tally SET commits = commits + 1 RETURNING commits");
    if (!Allocate(page_bytes_ * database_->Number("PRAGMA page_count"))) throw StoreIsFull();
  };
  for (int attempt = 1;; ++attempt) {
    try {
      database_->Transact(is_synced, counted_work);
      break;
    } catch (const Refusal& refusal) {
      if (refusal.reason() != "STORE_FULL" || !is_durable()) throw;
      // Also after the last attempt, which may have left the log with the rest of the disk.
      RestartLog();
      if (attempt == 2) throw;
    }
  }
  if (is_synced && tally_) tally_->Write(commits);
  try {
    if (database_->log_pages() >= kLogPagesToCheckpoint) Checkpoint();
  } catch (const Refusal&) {
    // The commit stands, and the next one tries again.
    return;
  }
}

void StoreFile::Upkeep(bool is_synced, const std::function<void()>& work) {
  Transact(is_synced, work);
}

void StoreFile::Grow(bool is_synced, std::size_t bytes, const std::function<void()>& work) {
  try {
    if (!IsWithinLimit(bytes)) throw StoreIsFull();
    Transact(is_synced, [&] {
      if (!AllocateFor(bytes)) throw StoreIsFull();
      work();
      if (!IsWithinLimit(0) || !AllocateFor(0)) throw StoreIsFull();
    });
    // Only a submission is synced.
    if (is_synced) lacking_bytes_ = 0;
  } catch (const Refusal& refusal) {
    // One huge value that does not fit says little about the store.
    const std::size_t most = most_bytes_ > 0 ? std::min(kMostLack, most_bytes_ / 4) : kMostLack;
    if (refusal.reason() == "STORE_FULL") lacking_bytes_ = std::min(bytes + kLeastLack, most);
    throw;
  }
}

bool StoreFile::HasRoom() {
  if (lacking_bytes_ > 0 && IsWithinLimit(lacking_bytes_) && AllocateFor(lacking_bytes_))
    lacking_bytes_ = 0;
  return lacking_bytes_ == 0;
}

}  // namespace roadmap::server
