// Who may connect, and who a caller is.
#pragma once

#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server_context.h>

#include <map>
#include <memory>
#include <string>

#include "server/options.h"

namespace roadmap::server {

class Access {
 public:
  /// @throws std::runtime_error if a file is unreadable or malformed, or `listen` would be open to
  /// other machines without leave.
  Access(const SecurityOptions& options, const std::string& listen);

  const std::shared_ptr<grpc::ServerCredentials>& credentials() const { return credentials_; }

  /// Whether callers can be told apart, and there may be more than one.
  bool HasSeveralClients() const;

  /// The name of the caller's token, or else of its certificate; empty if neither is asked for.
  /// @throws Refusal
  std::string OwnerOf(const grpc::ServerContext& context) const;

 private:
  std::shared_ptr<grpc::ServerCredentials> credentials_;
  /// By the token's digest, so that the time of a lookup tells nothing of the token.
  std::map<std::string, std::string> names_;
  bool wants_certificate_;
};

}  // namespace roadmap::server
