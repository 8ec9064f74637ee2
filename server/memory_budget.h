// Divides one amount of memory among everything that the server runs at once.
//
// An eighth is for the server's own process. A quarter is for short work, in equal parts: each
// query and the express lane. The rest is for the workers' jobs, in equal parts, and in a cluster
// for one more that helps other replicas. So 8 GB, with two workers and four queries, give each
// job 2.5 GB and each query 0.4 GB, less what a process needs anyway.
//
// What the server holds on its way to or from a worker counts against that worker's part, which the
// worker is not using just then: see `FitsThroughLink`.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "server/options.h"

namespace roadmap::server {

/// The machine's memory, or the least limit of this process's control groups if that is less.
/// `root` stands for the top of the file system.
std::size_t AvailableMemory(const std::string& root = "");

struct MemoryWishes {
  std::size_t budget;
  /// Limits that were set by name, and are kept. 0 is none.
  std::optional<std::size_t> job = std::nullopt;
  std::optional<std::size_t> query = std::nullopt;
  bool is_cluster = false;
};

/// Sets the limits on memory in `options`, and returns the most that all of them allow together:
/// SIZE_MAX if one is missing, and above the budget only by the wishes or if it is tiny.
std::size_t DivideMemory(const MemoryWishes& wishes, ServerOptions& options);

/// The largest request, in whole megabytes, and the most streams, that the server's own part holds.
std::size_t MessageBytesWithin(const ServerOptions& options);
int StreamsWithin(const ServerOptions& options, bool is_cluster);

}  // namespace roadmap::server
