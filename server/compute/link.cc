#include "server/compute/link.h"

#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <cerrno>
#include <cstdint>
#include <cstring>
#include <string>

#include "server/compute/overseer.h"

namespace roadmap::server {

Link::~Link() { close(socket_); }

bool Link::Await(short events, const Impatience& gives_up) {
  if (errno == EPIPE || errno == ECONNRESET) was_unread_ = true;
  if (errno != EAGAIN && errno != EINTR) return false;
  pollfd wanted{socket_, events, 0};
  while (poll(&wanted, 1, gives_up ? static_cast<int>(kOversightInterval.count()) : -1) <= 0) {
    if (gives_up && gives_up()) return false;
  }
  return true;
}

bool Link::Write(std::string_view bytes, const Impatience& gives_up) {
  while (!bytes.empty()) {
    const ssize_t sent = send(socket_, bytes.data(), bytes.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
    if (sent < 0 && !Await(POLLOUT, gives_up)) return false;
    if (sent > 0) bytes.remove_prefix(sent);
  }
  return true;
}

bool Link::Read(char* bytes, std::size_t size, const Impatience& gives_up) {
  for (std::size_t done = 0; done < size;) {
    const ssize_t got = recv(socket_, bytes + done, size - done, gives_up ? MSG_DONTWAIT : 0);
    if (got == 0 || (got < 0 && !Await(POLLIN, gives_up))) return false;
    if (got > 0) done += got;
  }
  return true;
}

bool Link::Send(const google::protobuf::MessageLite& message, const Impatience& gives_up) {
  // The length goes first, and in the same write, so that the other end wakes once.
  std::uint32_t size = 0;
  std::string frame(sizeof size, '\0');
  bool is_sent = message.AppendToString(&frame);
  size = static_cast<std::uint32_t>(frame.size() - sizeof size);
  std::memcpy(frame.data(), &size, sizeof size);
  std::unique_lock turn(sending_, std::try_to_lock);
  while (is_sent && !turn && !turn.try_lock_for(kOversightInterval))
    is_sent = !gives_up || !gives_up();
  is_sent = is_sent && !is_broken_ && Write(frame, gives_up);
  if (!is_sent) is_broken_ = true;
  return is_sent;
}

bool Link::Receive(google::protobuf::MessageLite& message, const Impatience& gives_up) {
  std::uint32_t size = 0;
  if (!is_broken_ && Read(reinterpret_cast<char*>(&size), sizeof size, gives_up)) {
    std::string bytes(size, '\0');
    if (Read(bytes.data(), size, gives_up) && message.ParseFromString(bytes)) return true;
  }
  is_broken_ = true;
  return false;
}

bool Link::IsSound() const {
  pollfd closed{socket_, POLLRDHUP, 0};
  return !is_broken_ && poll(&closed, 1, 0) <= 0;
}

}  // namespace roadmap::server
