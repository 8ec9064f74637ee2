#include "engine/runtime/digest.h"

#include <openssl/sha.h>

#include "engine/runtime/error.h"

namespace roadmap {

std::string Sha256(std::string_view bytes) {
  std::string hash(SHA256_DIGEST_LENGTH, '\0');
  Ensure(SHA256(reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size(),
                reinterpret_cast<unsigned char*>(hash.data())) != nullptr,
         "OpenSSL computes SHA-256");
  return hash;
}

// The first byte tells a list that starts with a seed from one that starts with a hash.
Digest::Digest(Random seed) : seed_(seed), bytes_("s") {
  AddNumber(seed.Next());
  AddNumber(static_cast<std::uint64_t>(seed.Generic()));
}

Digest& Digest::AddNumber(std::uint64_t number) {
  for (; number >= 128; number /= 128) bytes_ += static_cast<char>(128 + number % 128);
  bytes_ += static_cast<char>(number);
  Condense();
  return *this;
}

Digest& Digest::AddText(std::string_view text) {
  AddNumber(text.size());
  bytes_ += text;
  Condense();
  return *this;
}

std::uint64_t Digest::Value() const {
  std::uint64_t value = 0;
  for (const char byte : Sha256(bytes_).substr(0, sizeof value))
    value = value << 8 | static_cast<unsigned char>(byte);
  return value;
}

void Digest::Condense() {
  constexpr std::size_t kMostBytes = 1 << 16;
  if (bytes_.size() > kMostBytes) bytes_.assign("h" + Sha256(bytes_));
}

}  // namespace roadmap
