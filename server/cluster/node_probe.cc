#include "server/cluster/node_probe.h"

#include <span>
#include <string_view>
#include <utility>

#include "server/pause.h"
#include "server/store/job_rules.h"

namespace roadmap::server {
namespace {

/// NATS 2.10 lets a node report on itself once a second.
constexpr double kReportSeconds = 1.2;
constexpr std::int64_t kLeastWorthAsking = 256 << 10;

/// Those that a replica left when it died. One that is in use gets a moment to go by itself.
void DeleteProbes(jsCtx* jetstream, const std::string& prefix, const std::stop_token& stop) {
  jsStreamNamesList* found = nullptr;
  js_StreamNames(&found, jetstream, nullptr, nullptr);
  const NatsPointer<jsStreamNamesList, jsStreamNamesList_Destroy> names(found);
  if (!names) return;
  bool has_waited = false;
  for (const char* name : std::span(names->List, names->Count)) {
    if (!std::string_view(name).starts_with(prefix)) continue;
    if (!std::exchange(has_waited, true) && !Pause(kNatsTimeoutMilliseconds / 1000.0, stop)) return;
    js_DeleteStream(jetstream, name, nullptr, nullptr);
  }
}

bool AcceptsProbe(jsCtx* jetstream, const std::string& prefix, int copies, std::int64_t bytes) {
  // A name that is being made already would skip the choice of nodes, and so the check.
  const std::string name = prefix + NewJobId().substr(0, 12);
  jsStreamConfig config;
  jsStreamConfig_Init(&config);
  config.Name = name.c_str();
  config.Storage = js_FileStorage;
  config.Replicas = copies;
  config.MaxBytes = bytes;
  jsErrCode code{};
  const natsStatus status = js_AddStream(nullptr, jetstream, &config, nullptr, &code);
  if (code == JSClusterNoPeersErr || code == JSInsufficientResourcesErr ||
      code == JSStorageResourcesExceededErr || code == JSAccountResourcesExceededErr ||
      code == JSStreamMaxStreamBytesExceededErr) {
    return false;
  }
  const std::string complaint = NatsComplaint(status);
  js_DeleteStream(jetstream, name.c_str(), nullptr, nullptr);
  if (status != NATS_OK) throw NatsIsUnavailable(complaint);
  return true;
}

}  // namespace

std::optional<std::int64_t> FreeBytesOfNodes(const NatsConnection& nats, const std::string& name,
                                             int copies, std::int64_t most,
                                             const std::stop_token& stop) {
  const auto session = nats.Session();
  jsCtx* jetstream = session->jetstream.get();
  const std::string prefix = name + "_probe_";
  DeleteProbes(jetstream, prefix, stop);
  // Nodes are chosen by their last reports, which may be half a minute old. Any probe renews them.
  for (const int majority = copies / 2 + 1; !AcceptsProbe(jetstream, prefix, copies, 1);) {
    if (--copies < majority) throw NatsIsUnavailable("it reserves no room for a stream");
  }
  if (!Pause(kReportSeconds, stop)) return std::nullopt;
  for (std::int64_t bytes = most; bytes >= kLeastWorthAsking; bytes -= bytes / 4) {
    if (stop.stop_requested()) return std::nullopt;
    if (AcceptsProbe(jetstream, prefix, copies, bytes)) return bytes;
  }
  // A node that has just gone down also has every size refused.
  if (!AcceptsProbe(jetstream, prefix, copies, 1)) throw NatsIsUnavailable("a node went away");
  return 0;
}

}  // namespace roadmap::server
