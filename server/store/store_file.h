// The SQLite store's files: opening them safely, and keeping room to go on when the disk is full.
//
// Even a deletion needs room: it is written to the log, which is emptied by moving it into the main
// file. So both files hold blocks of the disk in advance. The log keeps enough for any one change
// of upkeep. The main file has all of its pages before they are committed, and a reserve beyond
// them, which only upkeep may use.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>

#include "server/store/database.h"
#include "server/store/tally.h"

namespace roadmap::server {

/// For one thread at a time.
class StoreFile {
 public:
  /// Opens or makes jobs.sqlite in `directory`; with an empty one, the store is in memory.
  /// `most_bytes` is 0 for no limit. @throws Refusal, leaving the files as they were, if they are
  /// damaged, in use, or of a later version.
  StoreFile(const std::string& directory, std::size_t most_bytes);
  ~StoreFile();
  StoreFile(const StoreFile&) = delete;
  StoreFile& operator=(const StoreFile&) = delete;

  Database& database() { return *database_; }
  bool is_durable() const { return tally_.has_value(); }

  // Each commits all of `work` or none, as `Database::Transact` does, and may run it twice.
  /// For a change that adds about `bytes`. @throws Refusal STORE_FULL if it would need the reserve.
  void Grow(bool is_synced, std::size_t bytes, const std::function<void()>& work);
  /// For a small change that must be possible in a full store: to claim, end or delete a job.
  void Upkeep(bool is_synced, const std::function<void()>& work);

  /// False from a refusal for lack of room until there is room again, or a job fits.
  bool HasRoom();

 private:
  void Open(std::int64_t promised);
  void Transact(bool is_synced, const std::function<void()>& work);
  std::size_t UsedBytes();
  bool IsWithinLimit(std::size_t more);
  /// Whether the disk has given the file room for so much more, and for the reserve.
  bool AllocateFor(std::size_t more);
  bool Allocate(std::size_t bytes);
  void Checkpoint();
  void RestartLog();

  std::string path_;
  std::size_t most_bytes_;
  std::size_t page_bytes_ = 0;
  std::size_t allocated_bytes_ = 0;  ///< The main file has at least so many.
  std::size_t lacking_bytes_ = 0;
  std::optional<Tally> tally_;
  std::optional<Database> database_;
};

}  // namespace roadmap::server
