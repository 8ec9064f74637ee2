// Values of any size, in pieces that fit NATS's messages.
//
// A blob is written before the record that refers to it, under a name that only its writer uses.
// So no reader meets half of one, and what a stale worker writes is never read.
#pragma once

#include <string>
#include <string_view>

#include "server/cluster/keyed_stream.h"
#include "server/cluster/room.h"
#include "server/store/stored_value.h"

namespace roadmap::server {

/// Names are words joined by dots, of which the first is a job's id.
/// Each piece must fit `room`, if that is given. A blob that is refused as STORE_FULL leaves
/// nothing.
void PutBlob(const KeyedStream& stream, const std::string& name, std::string_view bytes,
             Room* room = nullptr);
/// Copies a value, of which it holds one piece at a time.
void PutBlob(const KeyedStream& stream, const std::string& name, StoredValue value, Room* room);
/// @throws Refusal with the reason STORE_DAMAGED if a piece is missing or fails its checksum.
StoredValue OpenBlob(const KeyedStream& stream, const std::string& name);
inline std::string GetBlob(const KeyedStream& stream, const std::string& name) {
  return OpenBlob(stream, name).Whole();
}
/// Whether it has a first piece.
bool HasBlob(const KeyedStream& stream, const std::string& name);

/// It may be missing, or half written.
void RemoveBlob(const KeyedStream& stream, const std::string& name);
/// All of a job's, whether or not anything refers to them. It searches the whole stream.
void SweepBlobs(const KeyedStream& stream, const std::string& job);

Refusal BlobIsDamaged(const std::string& name);

template <class Message>
Message GetMessageBlob(const KeyedStream& stream, const std::string& name) {
  Message message;
  if (!message.ParseFromString(GetBlob(stream, name))) throw BlobIsDamaged(name);
  return message;
}

}  // namespace roadmap::server
