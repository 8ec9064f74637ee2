// Seeded random choices that are the same on every platform and any number of threads.
#pragma once

#include <cstdint>

namespace roadmap {

/// The SplitMix64 generator of Steele, Lea and Flood. The standard distributions are avoided
/// because their output differs between libraries.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t Next() {
    state_ += 0x9e3779b97f4a7c15ULL;
    std::uint64_t mixed = state_;
    mixed = (mixed ^ (mixed >> 30)) * 0xbf58476d1ce4e5b9ULL;
    mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111ebULL;
    return mixed ^ (mixed >> 31);
  }

  /// In [0, bound).
  std::uint64_t Below(std::uint64_t bound) { return Next() % bound; }

  /// In [-bound, bound], without 0.
  std::int64_t NonZero(std::int64_t bound) {
    const auto size = static_cast<std::int64_t>(1 + Below(bound));
    return Below(2) == 0 ? size : -size;
  }

  /// So large that meeting a given hypersurface is less likely than drawing a bad prime. Such draws
  /// are trusted, so they also depend on the key, which is a hash of the input: see digest.h.
  std::int64_t Generic() {
    constexpr std::int64_t kBound = std::int64_t{1} << 60;
    return Random(key_).Fork(NonZero(kBound)).NonZero(kBound);
  }

  /// An independent generator that depends on this one and on `label` alone.
  Random Fork(std::uint64_t label) const {
    return Random(Random(state_ ^ label).Next()).WithKey(key_);
  }

  /// The same draws, but for the generic ones.
  Random WithKey(std::uint64_t key) const {
    Random keyed = *this;
    keyed.key_ = key;
    return keyed;
  }

 private:
  std::uint64_t state_;
  std::uint64_t key_ = 0;
};

}  // namespace roadmap
