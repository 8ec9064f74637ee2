#include "server/cluster/blobs.h"

#include <chrono>
#include <thread>
#include <vector>

namespace roadmap::server {
namespace {

// The first byte of a piece.
constexpr char kMorePieces = '+';
constexpr char kLastPiece = '.';

std::string PieceKey(const std::string& name, std::size_t piece) {
  return name + "." + std::to_string(piece);
}

KeyedStream::Value SoundPiece(const KeyedStream& stream, const std::string& name,
                              std::size_t piece) {
  for (int misses = 0; misses <= 3; ++misses) {
    // A leader that was just elected may not have applied all of its log yet.
    if (misses > 0) std::this_thread::sleep_for(std::chrono::milliseconds(100));
    std::optional<KeyedStream::Value> value = stream.Get(PieceKey(name, piece));
    if (value && value->is_damaged) break;
    if (value && value->bytes.size() > (piece == 0 ? 0 : 1)) return std::move(*value);
  }
  throw BlobIsDamaged(name);
}

class BlobWriter {
 public:
  BlobWriter(const KeyedStream& stream, const std::string& name, std::size_t size, Room* room)
      : stream_(stream), name_(name), size_(size), left_(size), room_(room) {}

  /// The next bytes, which are empty only if the whole is.
  void Write(std::string_view bytes) {
    do {
      const std::string_view part = bytes.substr(0, stream_.ValueLimit());
      bytes.remove_prefix(part.size());
      const auto put = [&] {
        stream_.Put(PieceKey(name_, pieces_),
                    (part.size() == left_ ? kLastPiece : kMorePieces) + std::string(part),
                    std::nullopt, size_);
      };
      try {
        room_ != nullptr ? room_->Fill(part.size(), left_, put) : put();
      } catch (const Refusal& refusal) {
        if (pieces_ > 0 && refusal.reason() == "STORE_FULL") RemoveBlob(stream_, name_);
        throw;
      }
      left_ -= part.size();
      ++pieces_;
    } while (!bytes.empty());
  }

 private:
  const KeyedStream& stream_;
  const std::string& name_;
  std::size_t size_;
  std::size_t left_;
  Room* room_;
  std::size_t pieces_ = 0;
};

}  // namespace

void PutBlob(const KeyedStream& stream, const std::string& name, std::string_view bytes,
             Room* room) {
  BlobWriter(stream, name, bytes.size(), room).Write(bytes);
}

void PutBlob(const KeyedStream& stream, const std::string& name, StoredValue value, Room* room) {
  BlobWriter writer(stream, name, value.size, room);
  std::move(value).ForEachPiece([&](const std::string& piece) {
    writer.Write(piece);
    return true;
  });
}

StoredValue OpenBlob(const KeyedStream& stream, const std::string& name) {
  const KeyedStream::Value first = SoundPiece(stream, name, 0);
  std::size_t size = first.whole_size;
  // Version 1 did not record it.
  for (std::size_t piece = 0; first.whole_size == 0; ++piece) {
    const std::string bytes = piece == 0 ? first.bytes : SoundPiece(stream, name, piece).bytes;
    size += bytes.size() - 1;
    if (bytes.front() == kLastPiece) break;
  }
  return {size, first.bytes.substr(1), [&stream, name](std::size_t piece) {
            return SoundPiece(stream, name, piece).bytes.substr(1);
          }};
}

bool HasBlob(const KeyedStream& stream, const std::string& name) {
  return stream.Get(PieceKey(name, 0)).has_value();
}

void RemoveBlob(const KeyedStream& stream, const std::string& name) {
  std::vector<std::uint64_t> revisions;
  while (const auto value = stream.Get(PieceKey(name, revisions.size()))) {
    revisions.push_back(value->revision);
    if (value->bytes.starts_with(kLastPiece)) break;
  }
  // From the end, so that a second try finds whatever a first one left.
  for (; !revisions.empty(); revisions.pop_back()) stream.Remove(revisions.back());
}

void SweepBlobs(const KeyedStream& stream, const std::string& job) {
  for (auto value = stream.After(0, job); value; value = stream.After(value->revision, job))
    stream.Remove(value->revision);
}

Refusal BlobIsDamaged(const std::string& name) {
  return {grpc::StatusCode::DATA_LOSS, "STORE_DAMAGED",
          "JetStream has lost or damaged " + name + "; submit the problem again"};
}

}  // namespace roadmap::server
