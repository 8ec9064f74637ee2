// Child processes, for end-to-end tests and the benchmark.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace roadmap::testing {

/// A new directory, removed with all its contents at the end.
class ScratchDirectory {
 public:
  ScratchDirectory();
  ~ScratchDirectory();
  ScratchDirectory(const ScratchDirectory&) = delete;
  ScratchDirectory& operator=(const ScratchDirectory&) = delete;

  std::string Path(const std::string& name) const { return path_ / name; }
  /// Returns the file's path.
  std::string Write(const std::string& name, const std::string& contents) const;

 private:
  std::filesystem::path path_;
};

std::string ReadFile(const std::string& path);

/// Returns once `holds` does. @throws std::runtime_error, naming `what`, after a minute.
void Await(const std::string& what, const std::function<bool()>& holds);

struct Finished {
  int status = 0;  ///< The exit status, or 128 plus the signal.
  std::string out;
  std::string err;
  double seconds = 0;
  double peak_megabytes = 0;
};

double ResidentMegabytesOf(pid_t process);
double ProcessorSecondsOf(pid_t process);
/// False for one that has ended, even if nobody has waited for it.
bool IsAlive(pid_t process);

/// Killed if it still runs when this object, or this process, ends.
class Process {
 public:
  explicit Process(const std::vector<std::string>& command, const std::string& input = "");
  ~Process();
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  void Signal(int number) const;
  /// Returns once it has stopped. SIGCONT lets it go on.
  void Freeze() const;
  /// The rest of the line after `text` on standard error, once it is there.
  /// @throws std::runtime_error if it does not come within a minute.
  std::string AwaitMessage(const std::string& text) const;
  /// Its standard error so far.
  std::string Messages() const { return ReadFile(files_.Path("err")); }
  double ResidentMegabytes() const { return ResidentMegabytesOf(id_); }
  bool IsAlive() const { return testing::IsAlive(id_); }
  std::size_t OpenDescriptors() const;
  /// Those that it has started, and that still run.
  std::vector<pid_t> Children() const;
  double ProcessorSeconds() const { return ProcessorSecondsOf(id_); }
  Finished Wait();

 private:
  ScratchDirectory files_;
  std::chrono::steady_clock::time_point start_;
  pid_t id_ = 0;
};

inline Finished RunToEnd(const std::vector<std::string>& command, const std::string& input = "") {
  return Process(command, input).Wait();
}

}  // namespace roadmap::testing
