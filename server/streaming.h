// Sends serialized messages as proto/wire.h prescribes, without parsing them.
//
// A write waits for as long as its client does not read, and so holds what it sends. Small pieces
// keep that cheap, however many clients stall.
#pragma once

#include <google/protobuf/unknown_field_set.h>

#include <string>
#include <string_view>
#include <utility>

#include "proto/wire.h"
#include "server/quota.h"
#include "server/store/stored_value.h"

namespace roadmap::server {

inline constexpr std::size_t kSentPieceBytes = 128'000;

/// The message is then serialized as if that field held what `bytes` are the serialized form of.
inline void SetSerializedField(google::protobuf::Message& message, int field, std::string bytes) {
  *message.GetReflection()->MutableUnknownFields(&message)->AddLengthDelimited(field) =
      std::move(bytes);
}

/// Writes `head` and then `tail` as the pieces of one message. False if the stream has ended.
template <class Response, class Writer>
bool SendPieces(std::string_view head, StoredValue tail, Writer& writer) {
  std::size_t left = head.size() + tail.size;
  const auto send = [&](std::string_view bytes) {
    for (; !bytes.empty(); bytes.remove_prefix(std::min(bytes.size(), kSentPieceBytes))) {
      Response response;
      response.mutable_piece()->set_data(std::string(bytes.substr(0, kSentPieceBytes)));
      left -= response.piece().data().size();
      response.mutable_piece()->set_last(left == 0);
      if (!writer.Write(response)) return false;
    }
    return true;
  };
  return send(head) && std::move(tail).ForEachPiece(send);
}

/// Writes the message in the given field of one response if it is small, or if it is of middling
/// size and the owner's share of `unsent` has room; otherwise in pieces.
template <class Response, class Writer>
bool SendMessage(int field, std::string head, StoredValue tail, Writer& writer, Quota& unsent,
                 const std::string& owner) {
  const std::size_t size = head.size() + tail.size;
  Quota::Hold hold;
  // gRPC keeps a copy.
  if (size > kSentPieceBytes && size <= wire::kPieceBytes) hold = unsent.TryTake(owner, 2 * size);
  if (size > kSentPieceBytes && !hold) return SendPieces<Response>(head, std::move(tail), writer);
  std::move(tail).AppendTo(head);
  Response response;
  SetSerializedField(response, field, std::move(head));
  return writer.Write(response);
}

}  // namespace roadmap::server
