#include "server/daemon/library_logs.h"

#include <google/protobuf/stubs/logging.h>
#include <grpc/support/log.h>

#include <cstdlib>
#include <string_view>

namespace roadmap::server {
namespace {

/// Never freed, because gRPC's threads outlive `main`.
const std::shared_ptr<const Telemetry>* library_log = nullptr;

void LogForGrpc(gpr_log_func_args* line) {
  const Fields fields = {{"text", line->message}};
  if (line->severity != GPR_LOG_SEVERITY_ERROR) return (*library_log)->Log("grpc", fields);
  (*library_log)->Warn("grpc", fields);
  if (std::string_view(line->message).starts_with("Failed accept4")) {
    (*library_log)->Warn("no longer accepting connections");
    std::_Exit(1);
  }
}

}  // namespace

void RouteLibraryLogs(std::shared_ptr<const Telemetry> telemetry) {
  library_log = new std::shared_ptr<const Telemetry>(std::move(telemetry));
  gpr_set_log_function(LogForGrpc);
  google::protobuf::SetLogHandler(
      [](google::protobuf::LogLevel, const char*, int, const std::string& text) {
        (*library_log)->Warn("protobuf", {{"text", text}});
      });
}

}  // namespace roadmap::server
