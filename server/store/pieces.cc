#include "server/store/pieces.h"

#include <algorithm>

#include "server/store/job_rules.h"

namespace roadmap::server {
namespace {

std::int64_t PieceChecksum(const ValueKey& key, std::size_t number, std::size_t value_size,
                           std::string_view bytes) {
  return ChecksumOf({key.digest, std::to_string(static_cast<int>(key.kind)), std::to_string(number),
                     std::to_string(value_size), bytes});
}

}  // namespace

std::size_t PieceCount(std::string_view value) {
  return std::max<std::size_t>(1, (value.size() + kStoredPieceBytes - 1) / kStoredPieceBytes);
}

void PutPieces(Database& database, const ValueKey& key, std::string_view value, std::size_t first,
               std::size_t count) {
  for (std::size_t number = first; number < PieceCount(value) && number - first < count; ++number) {
    const std::string_view bytes = value.substr(number * kStoredPieceBytes, kStoredPieceBytes);
    database.Run("INSERT OR REPLACE INTO pieces VALUES (?, ?, ?, ?, ?, ?, ?)",
                 {key.holder, static_cast<std::int64_t>(key.kind), key.event,
                  static_cast<std::int64_t>(number), std::ssize(value),
                  PieceChecksum(key, number, value.size(), bytes), bytes});
  }
}

std::optional<Piece> GetPiece(Database& database, const ValueKey& key, std::size_t number) {
  std::vector<Database::Row> rows = database.Run(
      "SELECT size, checksum, bytes FROM pieces WHERE (holder, kind, event, number) = (?, ?, ?, ?)",
      {key.holder, static_cast<std::int64_t>(key.kind), key.event,
       static_cast<std::int64_t>(number)});
  if (rows.empty()) return std::nullopt;
  Piece piece{static_cast<std::size_t>(rows[0][0].number), std::move(rows[0][2].bytes)};
  if (PieceChecksum(key, number, piece.value_size, piece.bytes) != rows[0][1].number)
    return std::nullopt;
  return piece;
}

void CopyEvents(Database& database, std::int64_t source, std::int64_t holder, std::int64_t shift) {
  database.Run(
      "INSERT INTO pieces SELECT ?, kind, event + ?, number, size, checksum, bytes FROM pieces "
      "WHERE holder = ? AND kind = ?",
      {holder, shift, source, static_cast<std::int64_t>(ValueKind::kEvent)});
}

void NoteLitter(Database& database, std::int64_t holder) {
  database.Run("INSERT OR IGNORE INTO litter VALUES (?)", {holder});
}

bool HasLitter(Database& database) { return database.Number("SELECT 1 FROM litter LIMIT 1") != 0; }

void SweepLitter(Database& database) {
  constexpr std::int64_t kPiecesInABatch = 32;
  const std::int64_t holder = database.Number("SELECT holder FROM litter LIMIT 1");
  // A job needs its own problem and events, and any job that refers to it needs its result.
  const bool has_job = database.Number("SELECT 1 FROM jobs WHERE serial = ?", {holder}) != 0;
  const bool has_sharer =
      database.Number("SELECT 1 FROM jobs WHERE result = ? LIMIT 1", {holder}) != 0;
  const std::vector<Database::Row> removed = database.Run(
      "DELETE FROM pieces WHERE rowid IN (SELECT rowid FROM pieces WHERE holder = ? AND kind "
      "BETWEEN ? AND ? LIMIT ?) RETURNING 1",
      {holder, static_cast<std::int64_t>(has_job ? ValueKind::kAnswer : ValueKind::kProblem),
       static_cast<std::int64_t>(has_sharer ? ValueKind::kEvent : ValueKind::kScene),
       kPiecesInABatch});
  if (std::ssize(removed) < kPiecesInABatch)
    database.Run("DELETE FROM litter WHERE holder = ?", {holder});
}

}  // namespace roadmap::server
