// Random choices that an input cannot foresee.
//
// A choice that depends on the seed alone is known before the input is written. With the primes p
// and q of seed 0 in hand, one could write p·q·x = 1 and be told that it has no solution. So a
// choice that is trusted, and not checked, comes from a SHA-256 hash of the seed and of the exact
// data that it is used on: the coefficient p·q then leads to other primes. Nothing is mixed in
// after the hash that the input could steer, so a bad choice can be found only by trying one input
// after another, each with the chance that a random choice has.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "engine/runtime/random.h"

namespace roadmap {

/// Items go in with their lengths, so two lists of the same kinds of item never give the same
/// bytes.
class Digest {
 public:
  /// Starts from all that `seed` depends on, its key included.
  explicit Digest(Random seed);

  Digest& AddNumber(std::uint64_t number);
  Digest& AddText(std::string_view text);

  /// The first 64 bits of the hash.
  std::uint64_t Value() const;
  /// A generator that depends on nothing else.
  Random Draws() const { return Random(Value()); }
  /// The seed's own draws, but for the generic ones, which now depend on the hash.
  Random KeyedSeed() const { return seed_.WithKey(Value()); }

 private:
  /// Replaces a long list of bytes by its hash, so that large data is never held twice.
  void Condense();

  Random seed_;
  std::string bytes_;
};

/// The 32 bytes of the hash.
std::string Sha256(std::string_view bytes);

}  // namespace roadmap
