#include "server/compute/child_process.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <system_error>

namespace roadmap::server {
namespace {

/// Puts the ends of a new socket in the two links, and returns the descriptor of the second.
int Connect(std::optional<Link>& ours, std::optional<Link>& theirs) {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
    throw std::system_error(errno, std::generic_category());
  ours.emplace(ends[0]);
  theirs.emplace(ends[1]);
  return ends[1];
}

}  // namespace

ChildProcess::ChildProcess(const std::vector<std::string>& command) {
  std::optional<Link> their_work;
  std::optional<Link> their_control;
  const int work = Connect(work_, their_work);
  const int control = Connect(control_, their_control);
  std::vector<char*> words;
  for (const std::string& word : command) words.push_back(const_cast<char*>(word.c_str()));
  words.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, work, kWorkDescriptor);
  posix_spawn_file_actions_adddup2(&actions, control, kControlDescriptor);
  // FLINT and GMP print as they abort, which would break a log of JSON lines.
  for (const int output : {STDOUT_FILENO, STDERR_FILENO})
    posix_spawn_file_actions_addopen(&actions, output, "/dev/null", O_WRONLY, 0);
  // Not every library opens its sockets to be closed on exec.
  posix_spawn_file_actions_addclosefrom_np(&actions, kControlDescriptor + 1);
  const int error = posix_spawn(&id_, words[0], &actions, nullptr, &words[1], environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::system_error(error, std::generic_category());
}

int ChildProcess::End() {
  if (id_ == 0) return status_;
  kill(id_, SIGKILL);
  while (waitpid(id_, &status_, 0) < 0 && errno == EINTR) continue;
  id_ = 0;
  return status_;
}

std::string DeathOf(int wait_status) {
  if (WIFEXITED(wait_status)) return "exit status " + std::to_string(WEXITSTATUS(wait_status));
  const char* name = sigdescr_np(WTERMSIG(wait_status));
  return "signal " + std::to_string(WTERMSIG(wait_status)) +
         (name != nullptr ? std::string(", ") + name : "");
}

}  // namespace roadmap::server
