#include "server/store/database.h"

#include <sqlite3.h>

#include <cerrno>
#include <filesystem>

namespace roadmap::server {
namespace {

/// SQLite heeds a hint of size only for a file that grows in chunks.
bool SetAside(sqlite3_file* file, std::size_t bytes) {
  if (file == nullptr || file->pMethods == nullptr) return true;
  int chunk = 1 << 16;
  auto size = static_cast<sqlite3_int64>(bytes);
  file->pMethods->xFileControl(file, SQLITE_FCNTL_CHUNK_SIZE, &chunk);
  return file->pMethods->xFileControl(file, SQLITE_FCNTL_SIZE_HINT, &size) == SQLITE_OK;
}

sqlite3_file* FileOf(sqlite3* connection, int which) {
  sqlite3_file* file = nullptr;
  sqlite3_file_control(connection, "main", which, static_cast<void*>(&file));
  return file;
}

}  // namespace

Refusal StoreIsFull() {
  return {grpc::StatusCode::RESOURCE_EXHAUSTED, "STORE_FULL",
          "the job store or its disk is full; delete jobs, or have its operator make room"};
}

Refusal StoreIsDamaged(const std::string& detail) {
  return {grpc::StatusCode::DATA_LOSS, "STORE_DAMAGED",
          "the job store is damaged (" + detail +
              "), and was left as it is; restore a backup, or move its directory aside to start "
              "empty"};
}

void Database::Release::operator()(sqlite3* connection) const { sqlite3_close(connection); }
void Database::Release::operator()(sqlite3_stmt* statement) const { sqlite3_finalize(statement); }

Database::Database(const std::string& path) {
  sqlite3* connection = nullptr;
  const int result =
      sqlite3_open_v2(path.c_str(), &connection,
                      SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX, nullptr);
  connection_.reset(connection);
  Check(result);
  std::error_code unknown;
  KeepLog(std::filesystem::exists(path + "-wal", unknown));
}

void Database::PutInService() {
  is_in_service_ = true;
  KeepLog(false);
  const auto note_pages = [](void* count, sqlite3*, const char*, int pages) {
    *static_cast<int*>(count) = pages;
    return SQLITE_OK;
  };
  sqlite3_wal_hook(connection_.get(), note_pages, &log_pages_);
}

void Database::KeepLog(bool is_kept) const {
  sqlite3_db_config(connection_.get(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, is_kept ? 1 : 0, nullptr);
}

bool Database::AllocateFile(std::size_t bytes) {
  return SetAside(FileOf(connection_.get(), SQLITE_FCNTL_FILE_POINTER), bytes);
}

bool Database::AllocateLog(std::size_t bytes) {
  return SetAside(FileOf(connection_.get(), SQLITE_FCNTL_JOURNAL_POINTER), bytes);
}

void Database::ReportDamage(const std::string& detail) const {
  if (is_in_service_) KeepLog(true);
  throw StoreIsDamaged(detail);
}

void Database::Check(int result) const {
  if (result == SQLITE_OK || result == SQLITE_ROW || result == SQLITE_DONE) return;
  const int cause = errno;
  const std::string detail = sqlite3_errstr(result);
  if (result == SQLITE_CORRUPT || result == SQLITE_NOTADB) ReportDamage(detail);
  // SQLite takes a quota or a limit on the size of files for a fault of the disk.
  const bool is_over_quota =
      result == SQLITE_IOERR && (cause == EFBIG || cause == EDQUOT || cause == ENOSPC);
  if (result == SQLITE_FULL || result == SQLITE_TOOBIG || is_over_quota) throw StoreIsFull();
  if (result == SQLITE_BUSY) {
    throw Refusal(grpc::StatusCode::UNAVAILABLE, "STORE_IN_USE",
                  "another process has the job store open; stop it, or choose another --data");
  }
  throw Refusal(
      grpc::StatusCode::UNAVAILABLE, "STORE_UNAVAILABLE",
      "the job store cannot be read or written (" + detail + "); check its disk and permissions");
}

void Database::SetSynced(bool is_synced) {
  if (is_synced_ == is_synced) return;
  RunScript(is_synced ? "PRAGMA synchronous = FULL" : "PRAGMA synchronous = NORMAL");
  is_synced_ = is_synced;
}

void Database::RollBack() noexcept {
  sqlite3_exec(connection_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
}

void Database::RunScript(const std::string& sql) {
  Check(sqlite3_exec(connection_.get(), sql.c_str(), nullptr, nullptr, nullptr));
}

std::vector<Database::Row> Database::Run(const std::string& sql, Arguments arguments) {
  auto& prepared = statements_[sql];
  if (!prepared) {
    sqlite3_stmt* fresh = nullptr;
    Check(sqlite3_prepare_v2(connection_.get(), sql.c_str(), -1, &fresh, nullptr));
    prepared.reset(fresh);
  }
  const std::unique_ptr<sqlite3_stmt, decltype(&sqlite3_reset)> running(prepared.get(),
                                                                        sqlite3_reset);
  sqlite3_stmt* statement = running.get();
  int place = 0;
  for (const Argument& argument : arguments) {
    if (const auto* bytes = std::get_if<std::string_view>(&argument)) {
      Check(sqlite3_bind_blob64(statement, ++place, bytes->empty() ? "" : bytes->data(),
                                bytes->size(), nullptr));
    } else {
      Check(sqlite3_bind_int64(statement, ++place, std::get<std::int64_t>(argument)));
    }
  }
  std::vector<Row> rows;
  int result = sqlite3_step(statement);
  for (; result == SQLITE_ROW; result = sqlite3_step(statement)) {
    Row& row = rows.emplace_back(sqlite3_column_count(statement));
    for (int i = 0; i < std::ssize(row); ++i) {
      if (sqlite3_column_type(statement, i) == SQLITE_INTEGER) {
        row[i].number = sqlite3_column_int64(statement, i);
      } else if (const void* data = sqlite3_column_blob(statement, i)) {
        row[i].bytes.assign(static_cast<const char*>(data), sqlite3_column_bytes(statement, i));
      }
    }
  }
  Check(result);
  return rows;
}

std::int64_t Database::Number(const std::string& sql, Arguments arguments) {
  const std::vector<Row> rows = Run(sql, arguments);
  return rows.empty() ? 0 : rows[0][0].number;
}

}  // namespace roadmap::server
