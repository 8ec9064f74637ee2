// What both ends of a call must agree on beyond the schema: large messages travel in pieces, and a
// failed call carries a stable reason.
#pragma once

#include <grpcpp/support/status.h>

#include <cstddef>
#include <string>
#include <string_view>

#include "roadmap/v1/roadmap.pb.h"

namespace roadmap::wire {

/// No piece is larger, nor any message that comes whole. It is well under gRPC's default of 4 MiB.
inline constexpr std::size_t kPieceBytes = 900'000;

/// A watch sends this header as soon as it has found its job.
inline constexpr const char* kWatchingHeader = "roadmap-watching";

inline constexpr const char* kErrorInfoType = "type.googleapis.com/google.rpc.ErrorInfo";

inline grpc::Status StatusWithReason(grpc::StatusCode code, const std::string& reason,
                                     const std::string& message) {
  v1::ErrorInfo info;
  info.set_reason(reason);
  info.set_domain("roadmap");
  v1::ErrorStatus status;
  status.set_code(code);
  status.set_message(message);
  v1::ErrorDetail& detail = *status.add_details();
  detail.set_type_url(kErrorInfoType);
  detail.set_value(info.SerializeAsString());
  return {code, message, status.SerializeAsString()};
}

/// Empty if the failure came from the transport and not from the service.
inline std::string ReasonOf(const grpc::Status& failed) {
  v1::ErrorStatus status;
  v1::ErrorInfo info;
  if (!status.ParseFromString(failed.error_details())) return "";
  for (const v1::ErrorDetail& detail : status.details()) {
    if (detail.type_url() == kErrorInfoType && info.ParseFromString(detail.value()))
      return info.reason();
  }
  return "";
}

/// Whether HOST:PORT can only be reached from this machine.
inline bool IsLoopback(std::string_view address) {
  const std::string_view host = address.substr(0, address.rfind(':'));
  return address.starts_with("unix:") || host == "localhost" || host == "[::1]" ||
         (host.starts_with("127.") &&
          host.find_first_not_of("0123456789.") == std::string_view::npos);
}

}  // namespace roadmap::wire
