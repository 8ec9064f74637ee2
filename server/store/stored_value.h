// Bytes that stay in the store, and are read a piece at a time.
//
// An answer may have hundreds of megabytes and a thousand watchers. Each of them holds one piece,
// and no lock of the store between two pieces.
#pragma once

#include <cstddef>
#include <functional>
#include <string>

namespace roadmap::server {

struct StoredValue {
  std::size_t size = 0;
  std::string first_piece = {};
  /// Gives piece 1, 2, ..., none of them empty, while the store is open.
  /// @throws Refusal if it is damaged, or its job has been deleted.
  std::function<std::string(std::size_t)> later_piece = {};

  /// Passes on each piece, until `take` returns false. False if it did.
  template <class Take>
  bool ForEachPiece(Take take) && {
    std::string piece = std::move(first_piece);
    for (std::size_t number = 1, done = 0;; piece = later_piece(number++)) {
      done += piece.size();
      if (!take(piece)) return false;
      if (done >= size) return true;
    }
  }

  void AppendTo(std::string& bytes) && {
    bytes.reserve(bytes.size() + size);
    std::move(*this).ForEachPiece([&](const std::string& piece) {
      bytes += piece;
      return true;
    });
  }

  std::string Whole() && {
    std::string bytes;
    std::move(*this).AppendTo(bytes);
    return bytes;
  }
};

}  // namespace roadmap::server
