// The life of a worker process.
#pragma once

#include <cstddef>

namespace roadmap::server {

/// What a worker may hold beyond its allowance and its threads' stacks: its libraries' data, and
/// what the allocator wastes.
inline constexpr std::size_t kWorkerOverheadBytes = 32 << 20;

/// Does the requests of the server that started this process, and ends it when that server goes.
/// The system refuses it memory beyond each request's allowance, so the program's allocator should
/// call `EndForLackOfMemory` when it gets none.
[[noreturn]] void ServeAsWorker();
[[noreturn]] void EndForLackOfMemory();

}  // namespace roadmap::server
