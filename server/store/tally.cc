#include "server/store/tally.h"

#include <fcntl.h>
#include <unistd.h>

#include <fstream>
#include <tuple>

namespace roadmap::server {
namespace {

constexpr std::size_t kTallyBytes = 24;

}  // namespace

Tally::~Tally() {
  if (descriptor_ >= 0) close(descriptor_);
}

int Tally::Descriptor() {
  if (descriptor_ < 0) descriptor_ = open(path_.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
  return descriptor_;
}

std::int64_t Tally::Read() const {
  std::int64_t commits = 0;
  return std::ifstream(path_) >> commits ? commits : 0;
}

void Tally::Write(std::int64_t commits) {
  std::string line = std::to_string(commits);
  line.resize(kTallyBytes, ' ');
  line.back() = '\n';
  std::ignore = pwrite(Descriptor(), line.data(), line.size(), 0);
}

void Tally::Sync() const { fdatasync(descriptor_); }

void Tally::HoldRoom(std::size_t bytes) {
  std::ignore = ftruncate(Descriptor(), kTallyBytes);
  if (bytes > 0) posix_fallocate(descriptor_, 0, static_cast<off_t>(bytes));
}

}  // namespace roadmap::server
