// Finds out how much the nodes of a NATS cluster can still store.
//
// JetStream tells an ordinary account nothing of a node's `max_file_store`. But it makes a stream
// that reserves some bytes only if enough nodes have that many left. A *probe* is such a stream,
// which stays empty and is deleted at once. Each refused one costs some lines in a node's log.
#pragma once

#include <cstdint>
#include <optional>
#include <stop_token>
#include <string>

#include "server/cluster/nats_connection.h"

namespace roadmap::server {

/// A number of bytes, `most` at most, that `copies` nodes each have free, or a majority of that
/// many while some are down. Unless it is `most`, they have less than a third more. It takes a
/// second or two, and gives nothing if it is stopped. `name` is that of the replicas' cluster.
/// @throws Refusal if JetStream does not answer, or makes no probe of any size.
std::optional<std::int64_t> FreeBytesOfNodes(const NatsConnection& nats, const std::string& name,
                                             int copies, std::int64_t most,
                                             const std::stop_token& stop);

}  // namespace roadmap::server
