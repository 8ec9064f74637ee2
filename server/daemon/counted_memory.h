// Reports this process's allocations to the engine, which limits each job by them. Linking this
// file replaces operator new, so it belongs in a program and not in a library.
#pragma once

namespace roadmap::server {

/// Adds those of FLINT and GMP. Call it before any thread starts. If `on_refusal` is set, it is
/// called whenever the system refuses memory, and must end the process.
void CountArithmeticMemory(void (*on_refusal)() = nullptr);

}  // namespace roadmap::server
