// A real roadmapd on loopback, which a test may kill and start again.
#pragma once

#include <arpa/inet.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/generic/generic_stub.h>
#include <sys/socket.h>
#include <unistd.h>

#include <future>
#include <optional>
#include <string>
#include <vector>

#include "tests/support/process.h"

namespace roadmap::testing {

/// Calls a method with serialized bytes, and returns the first message back or the error.
inline std::string CallRaw(const std::string& address, const std::string& method,
                           const std::string& request) {
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  grpc::GenericStub stub(
      grpc::CreateCustomChannel(address, grpc::InsecureChannelCredentials(), arguments));
  grpc::ClientContext context;
  const grpc::Slice slice(request);
  const grpc::ByteBuffer in(&slice, 1);
  grpc::ByteBuffer out;
  std::promise<grpc::Status> done;
  stub.UnaryCall(&context, method, {}, &in, &out,
                 [&](const grpc::Status& status) { done.set_value(status); });
  if (const grpc::Status status = done.get_future().get(); !status.ok())
    return status.error_message();
  grpc::Slice reply;
  return out.DumpToSingleSlice(&reply).ok() ? std::string(reply.begin(), reply.end()) : "";
}

/// In grpc.health.v1, field 1 is the status, and 1 is SERVING.
inline bool IsHealthy(const std::string& address, const std::string& service = "") {
  const std::string request = std::string{'\x0a', static_cast<char>(service.size())} + service;
  return CallRaw(address, "/grpc.health.v1.Health/Check", request) == "\x08\x01";
}

inline std::string FetchMetrics(int port) {
  const int socket_id = socket(AF_INET, SOCK_STREAM, 0);
  const sockaddr_in address{AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}, {}};
  const std::string request = "GET /metrics HTTP/1.0\r\n\r\n";
  std::string page(1 << 16, '\0');
  const bool has_asked =
      connect(socket_id, reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0 &&
      write(socket_id, request.data(), request.size()) > 0;
  page.resize(
      has_asked ? std::max<ssize_t>(recv(socket_id, page.data(), page.size(), MSG_WAITALL), 0) : 0);
  close(socket_id);
  return page;
}

/// Goes before a program's name to run it under a limit, such as "-n 200".
inline std::vector<std::string> UnderLimit(const std::string& limit) {
  return {"/bin/sh", "-c", "ulimit " + limit + "; exec \"$@\"", "sh"};
}

class Daemon {
 public:
  /// `launcher` goes before the program's name.
  explicit Daemon(std::vector<std::string> flags = {}, std::vector<std::string> launcher = {})
      : flags_(std::move(flags)), launcher_(std::move(launcher)) {
    Start();
  }

  const std::string& address() const { return address_; }
  std::string data() const { return files_.Path("data"); }
  Process& process() { return *process_; }
  const Process& process() const { return *process_; }

  /// On the same port and store. One that still runs is killed first.
  void Start() {
    process_.reset();
    std::vector<std::string> command = launcher_;
    command.insert(command.end(), {ROADMAPD_PROGRAM, "--listen", address_, "--data", data()});
    command.insert(command.end(), flags_.begin(), flags_.end());
    address_ = process_.emplace(command).AwaitMessage("listening on ");
    address_ = address_.substr(0, address_.find('"'));
  }

  bool IsHealthy() const { return testing::IsHealthy(address_); }

  /// The process of the job's `run`th run, once that has started.
  pid_t WorkerOf(const std::string& job, int run = 1) const {
    std::string log;
    std::size_t line = 0;
    Await("a run of " + job, [&] {
      log = process_->Messages();
      line = 0;
      for (int i = 0; i < run && line != std::string::npos; ++i)
        line = log.find("started job=" + job, line + 1);
      return log.find('\n', line) != std::string::npos;
    });
    return std::stoi(log.substr(log.find("worker=", line) + 7));
  }

  /// 0 if the page lacks it. @pre The flags ask for metrics on 127.0.0.1.
  double Metric(const std::string& name) const {
    const std::string page =
        FetchMetrics(std::stoi(process_->AwaitMessage("metrics on 127.0.0.1:")));
    const std::size_t line = page.find("\n" + name + " ");
    return line == std::string::npos ? 0 : std::stod(page.substr(line + name.size() + 2));
  }

 private:
  ScratchDirectory files_;
  std::vector<std::string> flags_;
  std::vector<std::string> launcher_;
  std::string address_ = "127.0.0.1:0";
  std::optional<Process> process_;
};

}  // namespace roadmap::testing
