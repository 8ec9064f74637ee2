// The large values of the SQLite store: problems, events, answers and scenes, in checked pieces.
//
// A value belongs to its holder, the serial of the job that it was made for. Identical jobs refer
// to one holder's answer and scene, which stay until the last of them is deleted. A piece's
// checksum covers the digest of its job, so not even a damaged reference can give another problem's
// answer.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "server/store/database.h"

namespace roadmap::server {

inline constexpr std::size_t kStoredPieceBytes = 128'000;

/// The numbers are stored.
enum class ValueKind : std::uint8_t { kProblem = 1, kEvent = 2, kAnswer = 3, kScene = 4 };

struct ValueKey {
  ValueKind kind;
  std::int64_t holder;
  std::string digest;
  std::int64_t event = 0;  ///< An event's number.
};

struct Piece {
  std::size_t value_size;
  std::string bytes;
};

/// An empty value has one piece too, so that a missing value is known for damage.
std::size_t PieceCount(std::string_view value);
/// Writes `count` pieces of the value from piece `first` on, or as many as there are.
void PutPieces(Database& database, const ValueKey& key, std::string_view value,
               std::size_t first = 0, std::size_t count = SIZE_MAX);
/// Nothing if it is missing or damaged.
std::optional<Piece> GetPiece(Database& database, const ValueKey& key, std::size_t number);

/// Gives job `holder` the events of job `source`, with numbers higher by `shift`.
void CopyEvents(Database& database, std::int64_t source, std::int64_t holder, std::int64_t shift);

/// Notes that some values of the holder may no longer be needed.
void NoteLitter(Database& database, std::int64_t holder);
bool HasLitter(Database& database);
/// Removes a few pieces that nothing needs, so few that the log's reserve holds the change.
void SweepLitter(Database& database);

}  // namespace roadmap::server
