// A small file beside the store that says how many synced commits the store must have.
//
// SQLite takes an empty file for a new store, and drops a write-ahead log from its first damaged
// frame on, as it must after a power cut. So it cannot tell that acknowledged jobs are gone. The
// tally is written after each synced commit: it may lag behind the store, but is never ahead of a
// sound one. A clean stop leaves no log to lose, and a tally of 0.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

namespace roadmap::server {

class Tally {
 public:
  /// The count while the store is being made.
  static constexpr std::int64_t kUnborn = -1;

  /// It makes no file yet.
  explicit Tally(std::string path) : path_(std::move(path)) {}
  ~Tally();
  Tally(const Tally&) = delete;
  Tally& operator=(const Tally&) = delete;

  const std::string& path() const { return path_; }
  /// 0 if there is none.
  std::int64_t Read() const;
  /// Failures are ignored, since a tally that lags does no harm.
  void Write(std::int64_t commits);
  void Sync() const;
  /// Makes the file take so much of the disk, to be given back by the next call.
  void HoldRoom(std::size_t bytes);

 private:
  int Descriptor();

  std::string path_;
  int descriptor_ = -1;
};

}  // namespace roadmap::server
