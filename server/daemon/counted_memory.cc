#include "server/daemon/counted_memory.h"

#include <malloc.h>

#include <cstdlib>
#include <new>

#include "engine/runtime/limits.h"

// FLINT's header defines macros that must not reach the code that is compiled with this.
extern "C" {
void __flint_set_memory_functions(void* (*)(std::size_t), void* (*)(std::size_t, std::size_t),
                                  void* (*)(void*, std::size_t), void (*)(void*));
void __gmp_set_memory_functions(void* (*)(std::size_t), void* (*)(void*, std::size_t, std::size_t),
                                void (*)(void*, std::size_t));
}

namespace roadmap::server {
namespace {

void (*refusal_handler)() = nullptr;

std::ptrdiff_t HeldBy(void* block) {
  return static_cast<std::ptrdiff_t>(malloc_usable_size(block));
}

void* Counted(void* block, std::size_t bytes) {
  if (block == nullptr && bytes > 0 && refusal_handler != nullptr) refusal_handler();
  NoteAllocation(HeldBy(block));
  return block;
}

void Free(void* block) {
  NoteAllocation(-HeldBy(block));
  std::free(block);
}

/// GMP cannot be told of a failure. The store survives the death of the process.
void* OrDie(void* block) {
  if (block == nullptr) std::abort();
  return block;
}

void* Allocate(std::size_t bytes) { return Counted(std::malloc(bytes), bytes); }

void* Reallocate(void* block, std::size_t bytes) {
  NoteAllocation(-HeldBy(block));
  return Counted(std::realloc(block, bytes), bytes);
}

}  // namespace

void CountArithmeticMemory(void (*on_refusal)()) {
  refusal_handler = on_refusal;
  __flint_set_memory_functions(
      Allocate,
      [](std::size_t count, std::size_t bytes) {
        return Counted(std::calloc(count, bytes), count * bytes);
      },
      Reallocate, Free);
  __gmp_set_memory_functions([](std::size_t bytes) { return OrDie(Allocate(bytes)); },
                             [](void* block, std::size_t /*old*/, std::size_t bytes) {
                               return OrDie(Reallocate(block, bytes));
                             },
                             [](void* block, std::size_t /*bytes*/) { Free(block); });
}

}  // namespace roadmap::server

void* operator new(std::size_t bytes) {
  void* block = roadmap::server::Allocate(bytes == 0 ? 1 : bytes);
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

void operator delete(void* block) noexcept { roadmap::server::Free(block); }
void operator delete(void* block, std::size_t /*bytes*/) noexcept { roadmap::server::Free(block); }

// The vectors of modular arithmetic are aligned, and are most of a Gröbner basis's memory.
void* operator new(std::size_t bytes, std::align_val_t alignment) {
  const auto unit = static_cast<std::size_t>(alignment);
  const std::size_t whole = bytes == 0 ? unit : (bytes + unit - 1) / unit * unit;
  void* block = roadmap::server::Counted(std::aligned_alloc(unit, whole), whole);
  if (block == nullptr) throw std::bad_alloc();
  return block;
}
void operator delete(void* block, std::align_val_t /*alignment*/) noexcept {
  roadmap::server::Free(block);
}
void operator delete(void* block, std::size_t /*bytes*/, std::align_val_t /*alignment*/) noexcept {
  roadmap::server::Free(block);
}
