// Exact data for a `Digest`. Different values always give different bytes.
#pragma once

#include <cstdint>
#include <type_traits>
#include <vector>

#include "engine/polynomials/polynomial.h"
#include "engine/runtime/digest.h"

namespace roadmap {

void AddTo(Digest& digest, const Integer& number);
void AddTo(Digest& digest, const IntegerPolynomial& polynomial);
void AddTo(Digest& digest, const Polynomial& polynomial);

template <class Item>
void AddTo(Digest& digest, const std::vector<Item>& items) {
  digest.AddNumber(items.size());
  for (const Item& item : items) {
    if constexpr (std::is_integral_v<Item>) {
      digest.AddNumber(static_cast<std::uint64_t>(item));
    } else {
      AddTo(digest, item);
    }
  }
}

/// The seed and all of `data`.
template <class... Data>
Digest Fingerprint(const Random& seed, const Data&... data) {
  Digest digest(seed);
  (AddTo(digest, data), ...);
  return digest;
}

}  // namespace roadmap
