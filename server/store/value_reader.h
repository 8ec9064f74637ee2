// Reads the SQLite store's large values, taking its lock for one piece at a time.
#pragma once

#include <cstdint>
#include <mutex>
#include <string>

#include "server/store/job_table.h"
#include "server/store/pieces.h"

namespace roadmap::server {

class ValueReader {
 public:
  using Part = JobStore::Part;

  /// `mutex` guards the other two.
  ValueReader(std::mutex& mutex, Database& database, JobTable& jobs)
      : mutex_(mutex), database_(database), jobs_(jobs) {}

  /// @pre The lock is held for these two, and is not when the value's later pieces are read.
  StoredValue PartOf(const JobRow& job, Part part);
  StoredValue EventOf(const JobRow& job, std::uint64_t number);

  /// The twin whose answer a new job would take, if any of that is damaged; otherwise 0.
  /// @pre The lock is not held.
  std::int64_t DamagedTwin(const std::string& digest);

 private:
  StoredValue ValueAt(std::int64_t serial, const ValueKey& key);

  std::mutex& mutex_;
  Database& database_;
  JobTable& jobs_;
};

}  // namespace roadmap::server
