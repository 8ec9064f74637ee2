// A small, safe face for one SQLite connection. It is for one thread at a time, and every failure
// becomes a `Refusal`.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "server/store/refusal.h"

struct sqlite3;
struct sqlite3_stmt;

namespace roadmap::server {

class Database {
 public:
  /// Strings are stored as blobs.
  using Argument = std::variant<std::int64_t, std::string_view>;
  using Arguments = std::initializer_list<Argument>;

  struct Cell {
    std::int64_t number = 0;
    std::string bytes;
  };
  using Row = std::vector<Cell>;

  /// `path` may be ":memory:".
  explicit Database(const std::string& path);

  /// Runs one statement, whose text must be one of finitely many, since each is kept prepared.
  std::vector<Row> Run(const std::string& sql, Arguments arguments = {});
  /// The first cell of the first row, or 0.
  std::int64_t Number(const std::string& sql, Arguments arguments = {});
  void RunScript(const std::string& sql);

  /// Commits all of `work` or none. If `is_synced`, it is on the disk afterwards, and survives a
  /// power cut as well as the death of the process.
  template <class Work>
  void Transact(bool is_synced, Work work) {
    SetSynced(is_synced);
    Run("BEGIN IMMEDIATE");
    try {
      work();
      Run("COMMIT");
    } catch (...) {
      RollBack();
      throw;
    }
  }

  /// Takes the disk's blocks for so many bytes of the file, or of its log. False if it cannot.
  bool AllocateFile(std::size_t bytes);
  bool AllocateLog(std::size_t bytes);

  /// Closing moves the write-ahead log into the file, and removes it. That is done to a log that
  /// was found on opening only after this call, and never after damage is reported.
  /// From then on it is also the caller who makes checkpoints.
  void PutInService();
  /// In the log, as of the last commit in service.
  int log_pages() const { return log_pages_; }
  [[noreturn]] void ReportDamage(const std::string& detail) const;

 private:
  struct Release {
    void operator()(sqlite3* connection) const;
    void operator()(sqlite3_stmt* statement) const;
  };

  void Check(int result) const;
  void KeepLog(bool is_kept) const;
  void SetSynced(bool is_synced);
  void RollBack() noexcept;

  std::unique_ptr<sqlite3, Release> connection_;
  std::map<std::string, std::unique_ptr<sqlite3_stmt, Release>> statements_;
  std::optional<bool> is_synced_;
  bool is_in_service_ = false;
  int log_pages_ = 0;
};

Refusal StoreIsFull();
/// For a store that cannot be used at all.
Refusal StoreIsDamaged(const std::string& detail);

}  // namespace roadmap::server
