#include "tests/support/process.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <ctime>
#include <fstream>
#include <sstream>
#include <stdexcept>
#include <thread>
#include <utility>

namespace roadmap::testing {
namespace {

/// A field of /proc/PROCESS/status; 0 if there is none.
std::int64_t StatusNumber(pid_t process, const std::string& name) {
  const std::string status = ReadFile("/proc/" + std::to_string(process) + "/status");
  const std::size_t line = status.find("\n" + name + ":");
  return line == std::string::npos ? 0 : std::stoll(status.substr(line + name.size() + 2));
}

}  // namespace

double ResidentMegabytesOf(pid_t process) {
  return static_cast<double>(StatusNumber(process, "VmRSS")) / 1024;
}

bool IsAlive(pid_t process) { return StatusNumber(process, "VmSize") > 0; }

ScratchDirectory::ScratchDirectory() {
  std::string pattern = std::filesystem::temp_directory_path() / "roadmap-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make " + pattern);
  path_ = pattern;
}

ScratchDirectory::~ScratchDirectory() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string ScratchDirectory::Write(const std::string& name, const std::string& contents) const {
  std::ofstream(Path(name), std::ios::binary) << contents;
  return Path(name);
}

std::string ReadFile(const std::string& path) {
  std::ostringstream contents;
  contents << std::ifstream(path, std::ios::binary).rdbuf();
  return contents.str();
}

void Await(const std::string& what, const std::function<bool()>& holds) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes(1);
  while (!holds()) {
    if (std::chrono::steady_clock::now() > deadline)
      throw std::runtime_error("waited in vain for " + what);
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
}

Process::Process(const std::vector<std::string>& command, const std::string& input) {
  const std::vector<std::string> streams = {files_.Write("in", input), files_.Write("out", ""),
                                            files_.Write("err", "")};
  std::vector<char*> words;
  for (const std::string& word : command) words.push_back(const_cast<char*>(word.c_str()));
  words.push_back(nullptr);
  start_ = std::chrono::steady_clock::now();
  id_ = fork();
  if (id_ < 0) throw std::runtime_error("cannot start " + command.front());
  if (id_ > 0) return;
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  for (int i = 0; i < 3; ++i) dup2(open(streams[i].c_str(), O_RDWR | O_CLOEXEC), i);
  execvp(words.front(), words.data());
  _exit(127);
}

Process::~Process() {
  if (id_ == 0) return;
  Signal(SIGKILL);
  waitpid(id_, nullptr, 0);
}

void Process::Signal(int number) const {
  if (id_ > 0) kill(id_, number);
}

void Process::Freeze() const {
  Signal(SIGSTOP);
  siginfo_t change{};
  waitid(P_PID, id_, &change, WSTOPPED | WEXITED | WNOWAIT);
}

std::string Process::AwaitMessage(const std::string& text) const {
  for (int wait = 0; wait < 6000; ++wait) {
    const std::string said = Messages();
    const std::size_t start = said.find(text);
    const std::size_t end = said.find('\n', start);
    if (end != std::string::npos) return said.substr(0, end).substr(start + text.size());
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  throw std::runtime_error("no '" + text + "' in: " + Messages());
}

std::size_t Process::OpenDescriptors() const {
  return std::distance(std::filesystem::directory_iterator("/proc/" + std::to_string(id_) + "/fd"),
                       {});
}

std::vector<pid_t> Process::Children() const {
  std::vector<pid_t> children;
  std::error_code gone;
  for (std::filesystem::directory_iterator entry("/proc", gone), end; entry != end;
       entry.increment(gone)) {
    const auto process =
        static_cast<pid_t>(std::strtol(entry->path().filename().c_str(), nullptr, 10));
    if (process > 0 && StatusNumber(process, "PPid") == id_ && testing::IsAlive(process))
      children.push_back(process);
  }
  return children;
}

double ProcessorSecondsOf(pid_t process) {
  clockid_t clock{};
  timespec used{};
  if (clock_getcpuclockid(process, &clock) != 0 || clock_gettime(clock, &used) != 0)
    throw std::runtime_error("cannot read the clock of a process");
  return static_cast<double>(used.tv_sec) + 1e-9 * static_cast<double>(used.tv_nsec);
}

Finished Process::Wait() {
  int status = 0;
  rusage usage{};
  wait4(std::exchange(id_, 0), &status, 0, &usage);
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_;
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
          ReadFile(files_.Path("out")), ReadFile(files_.Path("err")), elapsed.count(),
          static_cast<double>(usage.ru_maxrss) / 1024};
}

}  // namespace roadmap::testing
