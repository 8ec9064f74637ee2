// The job store in one SQLite file, for one process.
//
// A job that is found running on opening was interrupted by the server's death, and is queued
// again. One lock guards the file. Large values are read and written a few pieces at a time, so
// that nobody waits long for it.
#pragma once

#include <memory>
#include <string>

#include "server/store/job_store.h"

namespace roadmap::server {

/// Opens or creates jobs.sqlite in `directory`. With an empty one, jobs live in memory.
std::unique_ptr<JobStore> OpenSqliteJobStore(const std::string& directory,
                                             const StoreLimits& limits);

}  // namespace roadmap::server
