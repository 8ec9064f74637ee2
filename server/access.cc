#include "server/access.h"

#include <grpc/grpc_security_constants.h>

#include <algorithm>
#include <fstream>
#include <sstream>

#include "proto/wire.h"
#include "server/store/job_rules.h"

namespace roadmap::server {
namespace {

constexpr std::size_t kShortestToken = 16;

std::string ContentsOf(const std::string& path) {
  const std::ifstream file(path, std::ios::binary);
  std::ostringstream contents;
  if (!file || !(contents << file.rdbuf()))
    throw std::runtime_error("cannot read " + path + ", or it is empty");
  return contents.str();
}

std::map<std::string, std::string> ReadTokens(const std::string& path) {
  std::map<std::string, std::string> names;
  std::istringstream lines(ContentsOf(path));
  std::size_t number = 0;
  for (std::string line; std::getline(lines, line);) {
    ++number;
    std::istringstream words(line);
    std::string name;
    std::string token;
    if (!(words >> name) || name.starts_with('#')) continue;
    // The line itself is never quoted: it may hold a token.
    if (std::string extra; !(words >> token) || words >> extra || token.size() < kShortestToken ||
                           !names.emplace(DigestOf(token), name).second) {
      throw std::runtime_error(
          path + ", line " + std::to_string(number) + ": expected a name and a token of at least " +
          std::to_string(kShortestToken) + " characters that no other line has");
    }
  }
  if (names.empty()) throw std::runtime_error(path + " holds no token");
  return names;
}

Refusal Unknown(const char* reason, const std::string& message) {
  return {grpc::StatusCode::UNAUTHENTICATED, reason, message};
}

}  // namespace

Access::Access(const SecurityOptions& options, const std::string& listen)
    : wants_certificate_(!options.client_ca_file.empty()) {
  const bool has_tls = !options.certificate_file.empty();
  if (has_tls == options.key_file.empty() || (wants_certificate_ && !has_tls)) {
    throw std::runtime_error("--tls-cert and --tls-key go together, and --client-ca needs both");
  }
  if (!options.tokens_file.empty()) names_ = ReadTokens(options.tokens_file);
  const bool is_guarded = has_tls && (wants_certificate_ || !names_.empty());
  if (!listen.empty() && !wire::IsLoopback(listen) && !is_guarded && !options.insecure) {
    throw std::runtime_error(
        listen +
        " is open to other machines; give --tls-cert and --tls-key with --tokens or "
        "--client-ca, or pass --insecure");
  }
  if (!has_tls) {
    credentials_ = grpc::InsecureServerCredentials();
    return;
  }
  grpc::SslServerCredentialsOptions tls(
      wants_certificate_ ? GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_AND_VERIFY
                         : GRPC_SSL_DONT_REQUEST_CLIENT_CERTIFICATE);
  tls.pem_key_cert_pairs.push_back(
      {ContentsOf(options.key_file), ContentsOf(options.certificate_file)});
  if (wants_certificate_) tls.pem_root_certs = ContentsOf(options.client_ca_file);
  credentials_ = grpc::SslServerCredentials(tls);
}

bool Access::HasSeveralClients() const {
  if (names_.empty()) return wants_certificate_;
  return std::ranges::any_of(
      names_, [&](const auto& token) { return token.second != names_.begin()->second; });
}

std::string Access::OwnerOf(const grpc::ServerContext& context) const {
  if (!names_.empty()) {
    constexpr std::string_view kScheme = "Bearer ";
    const auto header = context.client_metadata().find("authorization");
    if (header == context.client_metadata().end()) {
      throw Unknown("TOKEN_MISSING", "this server needs a token; pass --token-file");
    }
    const std::string_view value(header->second.data(), header->second.size());
    const auto found = value.starts_with(kScheme)
                           ? names_.find(DigestOf(value.substr(kScheme.size())))
                           : names_.end();
    if (found == names_.end())
      throw Unknown("TOKEN_UNKNOWN", "this server does not know the token; ask its operator");
    return "token:" + found->second;
  }
  if (!wants_certificate_) return "";
  const std::vector<grpc::string_ref> subjects =
      context.auth_context()->FindPropertyValues(GRPC_X509_SUBJECT_PROPERTY_NAME);
  if (subjects.empty() || subjects[0].empty()) {
    throw Unknown("CERTIFICATE_UNNAMED",
                  "the client certificate has no subject; ask for one that has");
  }
  return "certificate:" + std::string(subjects[0].data(), subjects[0].size());
}

}  // namespace roadmap::server
