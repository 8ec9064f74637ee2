// A JetStream stream that keeps the last value of each key.
//
// Its description ends in a mark of the format's version; one without a mark is of version 1.
// Version 2 adds a header with a checksum to each value, and a reserve. Replicas that know only
// version 1 overlook all three, so the two can run side by side during an upgrade.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "roadmap/cluster/records.pb.h"
#include "server/cluster/nats_connection.h"

namespace roadmap::server {

inline constexpr int kStreamVersion = 2;

Refusal JetStreamIsFull(const std::string& detail);

/// Reads are answered by the stream's leader. Every function may be called from any thread, and
/// throws a `Refusal` if JetStream does not answer. A write that throws may still take effect.
class KeyedStream {
 public:
  struct Shape {
    std::string subject;  ///< Key k has the subject `subject`.k.
    int copies;
    std::string feed = {};  ///< If set, each stored value is published again on `feed`.k.
  };

  struct Value {
    std::string key;
    std::uint64_t revision;  ///< Its number in the stream.
    std::string bytes;
    std::size_t whole_size = 0;  ///< As it was given to `Put`; 0 from version 1.
    bool is_damaged = false;
  };

  struct Status {
    std::int64_t created;
    std::uint64_t last_revision;
    std::int64_t bytes;  ///< Of one copy, as JetStream counts them against its limits.
    int copies;
  };

  /// The last revisions of a key, 0 if it is absent, and of the whole stream.
  ///
  /// The first alone would not do. A cluster of NATS 2.9.10 checks it before it orders the writes,
  /// and so lets two that race both pass. It checks the second in order, on every node.
  struct Expected {
    std::uint64_t of_key;
    std::uint64_t of_stream;
  };

  KeyedStream(const NatsConnection& nats, Shape shape);

  /// Creates the stream if there is none, sets its mark, and lifts the limit on bytes that
  /// earlier replicas gave the blobs. Both functions
  /// refuse a stream of a later version, as STORE_VERSION.
  Status Provide() const;
  Status Inspect() const;

  std::optional<Value> Get(const std::string& key) const;
  /// The value with the least revision above `revision`, of any key or of one that begins with
  /// `stem` and a dot. The latter may take a search through all that follows.
  std::optional<Value> After(std::uint64_t revision, const std::string& stem = "") const;
  /// The words that follow `stem` in the keys that begin with it. A stem ends in a dot, or is
  /// empty.
  std::set<std::string> WordsAfter(const std::string& stem) const;
  /// Returns the new revision, or nothing if the stream is not as expected. `whole_size` is that of
  /// whatever the value is a piece of.
  std::optional<std::uint64_t> Put(const std::string& key, std::string_view bytes,
                                   std::optional<Expected> expected = std::nullopt,
                                   std::size_t whole_size = 0) const;
  /// Removes a value, unless it has been replaced. The feed does not tell of it. There is no purge
  /// by subject, on purpose: a node of NATS 2.9.10 that restarts replays one as a purge of
  /// everything.
  void Remove(std::uint64_t revision) const;

  /// The most bytes that should go in one value.
  std::size_t ValueLimit() const;

 private:
  cluster::ApiReply Ask(const std::string& api, const std::string& request, int milliseconds) const;
  std::optional<Value> Fetch(const std::string& request) const;

  const NatsConnection& nats_;
  Shape shape_;
  std::string name_;
};

}  // namespace roadmap::server
