#include "engine/groebner/large_storage.h"

#include <sys/mman.h>

#include <algorithm>
#include <memory>

namespace roadmap {

void ReserveLarge(Residues& residues, std::size_t count) {
  if (count <= residues.capacity()) return;
  Residues larger;
  larger.reserve(std::max(count, 2 * residues.capacity()));
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kHugePage = std::size_t{1} << 21;
  void* start = larger.data();
  std::size_t bytes = larger.capacity() * sizeof(Residue);
  // It is only advice, so a refusal does not matter.
  if (std::align(kHugePage, kHugePage, start, bytes) != nullptr)
    madvise(start, bytes - bytes % kHugePage, MADV_HUGEPAGE);
#endif
  larger.resize(residues.size());
  std::ranges::copy(residues, larger.begin());
  residues.swap(larger);
}

}  // namespace roadmap
