// One end of a socket between the server and a worker process, which carries whole messages.
#pragma once

#include <google/protobuf/message_lite.h>

#include <atomic>
#include <mutex>

#include "server/compute/runner.h"

namespace roadmap::server {

/// Any thread may send, and one may receive. Both give false if the other end has closed, or if
/// `gives_up` ended a wait. After that the link is broken for good.
class Link {
 public:
  /// Takes over the descriptor.
  explicit Link(int socket) : socket_(socket) {}
  ~Link();
  Link(const Link&) = delete;
  Link& operator=(const Link&) = delete;

  bool Send(const google::protobuf::MessageLite& message, const Impatience& gives_up = {});
  bool Receive(google::protobuf::MessageLite& message, const Impatience& gives_up = {});
  /// Not broken, and not closed at the other end.
  bool IsSound() const;
  /// Whether it broke because the other end closed without having read all that was sent.
  bool was_unread() const { return was_unread_; }

 private:
  bool Write(std::string_view bytes, const Impatience& gives_up);
  bool Read(char* bytes, std::size_t size, const Impatience& gives_up);
  /// After a transfer that moved nothing: whether to try again.
  bool Await(short events, const Impatience& gives_up);

  int socket_;
  std::timed_mutex sending_;
  std::atomic<bool> is_broken_ = false;
  std::atomic<bool> was_unread_ = false;
};

}  // namespace roadmap::server
