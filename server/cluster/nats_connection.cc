#include "server/cluster/nats_connection.h"

#include <algorithm>
#include <fstream>
#include <iterator>
#include <sstream>
#include <utility>
#include <vector>

#include "proto/wire.h"

namespace roadmap::server {
namespace {

std::vector<std::string> ServerUrls(const ClusterOptions& options) {
  std::vector<std::string> urls;
  std::istringstream list(options.urls);
  for (std::string url; std::getline(list >> std::ws, url, ',');) urls.push_back(url);
  return urls;
}

bool WantsTls(const ClusterOptions& options) {
  return !options.ca_file.empty() || !options.certificate_file.empty() ||
         options.urls.find("tls://") != std::string::npos;
}

std::vector<std::string> WordsIn(const std::string& path) {
  std::ifstream file(path);
  std::vector<std::string> words(std::istream_iterator<std::string>(file), {});
  if (words.empty()) throw std::runtime_error("cannot read " + path + ", or it is empty");
  return words;
}

void RequireSet(natsStatus status, const std::string& flag) {
  if (status != NATS_OK) throw std::runtime_error("bad " + flag + ": " + NatsComplaint(status));
}

void SetIdentity(natsOptions* nats, const ClusterOptions& options) {
  if (WantsTls(options)) RequireSet(natsOptions_SetSecure(nats, true), "--nats");
  if (!options.ca_file.empty()) {
    RequireSet(natsOptions_LoadCATrustedCertificates(nats, options.ca_file.c_str()), "--nats-ca");
  }
  if (!options.certificate_file.empty()) {
    RequireSet(natsOptions_LoadCertificatesChain(nats, options.certificate_file.c_str(),
                                                 options.key_file.c_str()),
               "--nats-cert or --nats-key");
  }
  if (!options.credentials_file.empty()) {
    // libnats would not look at the file before a server answers.
    WordsIn(options.credentials_file);
    RequireSet(
        natsOptions_SetUserCredentialsFromFiles(nats, options.credentials_file.c_str(), nullptr),
        "--nats-creds");
  }
  if (options.login_file.empty()) return;
  const std::vector<std::string> words = WordsIn(options.login_file);
  if (words.size() > 2)
    throw std::runtime_error(options.login_file + ": expected a token, or a user and a password");
  RequireSet(words.size() == 1 ? natsOptions_SetToken(nats, words[0].c_str())
                               : natsOptions_SetUserInfo(nats, words[0].c_str(), words[1].c_str()),
             "--nats-login");
}

}  // namespace

void CheckClusterOptions(const ClusterOptions& options) {
  const auto is_plain = [](unsigned char c) { return std::isalnum(c) != 0 || c == '-'; };
  if (options.name.empty() || options.name.size() > 32 ||
      !std::ranges::all_of(options.name, is_plain)) {
    throw std::runtime_error("--nats-name takes 1 to 32 letters, digits and dashes");
  }
  if (options.certificate_file.empty() != options.key_file.empty())
    throw std::runtime_error("--nats-cert and --nats-key go together");
  if (options.urls.find('@') != std::string::npos) {
    throw std::runtime_error(
        "--nats holds credentials, which any user could see; put them in the file of --nats-login");
  }
  const std::vector<std::string> urls = ServerUrls(options);
  if (urls.empty()) throw std::runtime_error("--nats takes a URL such as nats://127.0.0.1:4222");
  for (const std::string& url : urls) {
    const bool has_scheme = url.starts_with("nats://") || url.starts_with("tls://");
    const std::string address = has_scheme ? url.substr(url.find("://") + 3) : url;
    if (address.empty() || address.find_first_of("/ ") != std::string::npos)
      throw std::runtime_error("--nats: expected nats://HOST:PORT or tls://HOST:PORT, not " + url);
    if (!wire::IsLoopback(address) && !WantsTls(options) && !options.insecure) {
      throw std::runtime_error("--nats " + url +
                               " would send jobs to another machine in the clear; use tls://, "
                               "or pass --insecure");
    }
  }
}

Refusal NatsIsUnavailable(const std::string& detail) {
  return {grpc::StatusCode::UNAVAILABLE, "STORE_UNAVAILABLE",
          "the server cannot use NATS (" + detail + "); try again shortly"};
}

std::string NatsComplaint(natsStatus status) {
  natsStatus last = NATS_OK;
  const char* text = nats_GetLastError(&last);
  // The text begins with a place in the library's source.
  const std::string complaint = text != nullptr && last == status ? text : "";
  const std::size_t end = complaint.find("): ");
  const bool has_text = end != std::string::npos && end + 3 < complaint.size();
  return has_text ? complaint.substr(end + 3) : natsStatus_GetText(status);
}

NatsConnection::NatsConnection(const ClusterOptions& options, std::string feed)
    : feed_(std::move(feed)) {
  CheckClusterOptions(options);
  natsOptions* nats = nullptr;
  RequireSet(natsOptions_Create(&nats), "--nats");
  options_.reset(nats);
  const std::vector<std::string> urls = ServerUrls(options);
  std::vector<const char*> pointers;
  for (const std::string& url : urls) pointers.push_back(url.c_str());
  RequireSet(natsOptions_SetServers(nats, pointers.data(), static_cast<int>(pointers.size())),
             "--nats");
  SetIdentity(nats, options);
  // NATS tells its clients of further servers, which nobody has checked to be on this machine.
  natsOptions_SetIgnoreDiscoveredServers(nats, !WantsTls(options) && !options.insecure);
  natsOptions_SetName(nats, "roadmapd");
  natsOptions_SetTimeout(nats, kNatsTimeoutMilliseconds);
  natsOptions_SetWriteDeadline(nats, 5 * kNatsTimeoutMilliseconds);
  natsOptions_SetMaxReconnect(nats, -1);
  natsOptions_SetReconnectWait(nats, 200);
  natsOptions_SetFailRequestsOnDisconnect(nats, true);
  // Pings find a server that hangs.
  natsOptions_SetPingInterval(nats, 1000);
  natsOptions_SetMaxPingsOut(nats, 4);
  natsOptions_SetSendAsap(nats, true);
  // The default handler prints. Whatever goes wrong also fails a request.
  natsOptions_SetErrorHandler(
      nats, [](natsConnection*, natsSubscription*, natsStatus, void*) {}, nullptr);

  const natsStatus status = Connect();
  if (status == NATS_CONNECTION_AUTH_FAILED || status == NATS_SSL_ERROR ||
      status == NATS_SECURE_CONNECTION_WANTED || status == NATS_SECURE_CONNECTION_REQUIRED ||
      status == NATS_INVALID_ARG) {
    throw std::runtime_error("cannot connect to NATS: " + NatsComplaint(status) +
                             "; check --nats and the files of the other --nats flags");
  }
}

natsStatus NatsConnection::Connect() {
  auto session = std::make_shared<NatsSession>();
  natsConnection* connection = nullptr;
  natsStatus status = natsConnection_Connect(&connection, options_.get());
  session->connection.reset(connection);
  jsOptions settings;
  jsOptions_Init(&settings);
  settings.Wait = kNatsTimeoutMilliseconds;
  jsCtx* jetstream = nullptr;
  if (status == NATS_OK) status = natsConnection_JetStream(&jetstream, connection, &settings);
  session->jetstream.reset(jetstream);
  natsSubscription* feed = nullptr;
  if (status == NATS_OK) status = natsConnection_SubscribeSync(&feed, connection, feed_.c_str());
  session->feed.reset(feed);
  if (status != NATS_OK) return status;
  const std::lock_guard lock(mutex_);
  session_ = std::move(session);
  return NATS_OK;
}

void NatsConnection::Revive() {
  if (session_ && !natsConnection_IsClosed(session_->connection.get())) return;
  if (const natsStatus status = Connect(); status != NATS_OK)
    throw NatsIsUnavailable(NatsComplaint(status));
}

std::shared_ptr<const NatsSession> NatsConnection::Session() const {
  std::shared_ptr<const NatsSession> session;
  {
    const std::lock_guard lock(mutex_);
    session = session_;
  }
  if (!session || natsConnection_Status(session->connection.get()) != NATS_CONN_STATUS_CONNECTED)
    throw NatsIsUnavailable("no connection");
  return session;
}

}  // namespace roadmap::server
