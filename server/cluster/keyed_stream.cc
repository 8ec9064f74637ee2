#include "server/cluster/keyed_stream.h"

#include <google/protobuf/util/json_util.h>

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "server/store/job_rules.h"

namespace roadmap::server {
namespace {

using StreamInfo = NatsPointer<jsStreamInfo, jsStreamInfo_Destroy>;

void RequireAnswered(natsStatus status, jsErrCode code = {}) {
  if (status == NATS_OK) return;
  const std::string complaint = NatsComplaint(status);
  if (code == JSAccountResourcesExceededErr || code == JSInsufficientResourcesErr ||
      code == JSStorageResourcesExceededErr ||
      (code == JSStreamStoreFailedErr && complaint.find("exceed") != std::string::npos)) {
    throw JetStreamIsFull(complaint);
  }
  throw NatsIsUnavailable(
      status == NATS_NO_RESPONDERS ? "JetStream is not enabled, or has no leader" : complaint);
}

constexpr std::string_view kVersionMark = "roadmap-format=";
constexpr const char* kCheckHeader = "Roadmap-Check";

std::string DescriptionOf(const jsStreamConfig& config) {
  return config.Description != nullptr ? config.Description : "";
}

/// @throws Refusal if it is a later one.
std::int64_t KnownVersion(const jsStreamConfig& config) {
  const std::string description = DescriptionOf(config);
  const std::size_t mark = description.rfind(kVersionMark);
  if (mark == std::string::npos) return 1;
  const std::int64_t version = std::strtoll(&description[mark + kVersionMark.size()], nullptr, 10);
  if (version <= kStreamVersion) return version;
  throw Refusal(grpc::StatusCode::FAILED_PRECONDITION, "STORE_VERSION",
                "the stream " + std::string(config.Name) + " has version " +
                    std::to_string(version) + ", and this program reads up to " +
                    std::to_string(kStreamVersion) + "; use a later roadmapd");
}

std::string Marked(const std::string& description) {
  return description + (description.empty() ? "" : " ") + std::string(kVersionMark) +
         std::to_string(kStreamVersion);
}

/// The size of the whole, a space, and the checksum.
std::string CheckOf(const std::string& key, std::string_view bytes, std::size_t whole_size) {
  const std::string size = std::to_string(whole_size);
  return size + " " + std::to_string(ChecksumOf({key, size, bytes}));
}

void Verify(KeyedStream::Value& value, const std::string& headers) {
  const std::string name = "\r\n" + std::string(kCheckHeader) + ": ";
  const std::size_t start = headers.find(name);
  if (start == std::string::npos) return;
  const std::string rest = headers.substr(start + name.size());
  value.whole_size = std::strtoull(rest.c_str(), nullptr, 10);
  value.is_damaged = !rest.starts_with(CheckOf(value.key, value.bytes, value.whole_size) + "\r");
}

}  // namespace

Refusal JetStreamIsFull(const std::string& detail) {
  return {grpc::StatusCode::RESOURCE_EXHAUSTED, "STORE_FULL",
          "JetStream is full (" + detail + "); delete jobs, or give it more room"};
}

KeyedStream::KeyedStream(const NatsConnection& nats, Shape shape)
    : nats_(nats), shape_(std::move(shape)), name_(shape_.subject) {
  std::ranges::replace(name_, '.', '_');
}

KeyedStream::Status KeyedStream::Provide() const {
  const auto session = nats_.Session();
  jsCtx* jetstream = session->jetstream.get();
  jsErrCode code{};
  jsStreamInfo* found = nullptr;
  natsStatus status = js_GetStreamInfo(&found, jetstream, name_.c_str(), nullptr, &code);
  const StreamInfo info(found);
  if (status == NATS_OK) {
    jsStreamConfig config = *info->Config;
    const bool is_marked = KnownVersion(config) == kStreamVersion;
    const std::string description = Marked(DescriptionOf(config));
    if (!is_marked) config.Description = description.c_str();
    if (shape_.feed.empty()) config.MaxBytes = -1;
    if (!is_marked || config.MaxBytes != info->Config->MaxBytes)
      status = js_UpdateStream(nullptr, jetstream, &config, nullptr, &code);
  } else if (code == JSStreamNotFoundErr) {
    const std::string subjects = shape_.subject + ".>";
    const std::string feed = shape_.feed + ".>";
    const char* subject = subjects.c_str();
    jsRePublish republish{subject, feed.c_str(), false};
    jsStreamConfig config;
    jsStreamConfig_Init(&config);
    const std::string description = Marked("");
    config.Name = name_.c_str();
    config.Description = description.c_str();
    config.Subjects = &subject;
    config.SubjectsLen = 1;
    config.MaxMsgsPerSubject = 1;
    config.Discard = js_DiscardNew;
    config.Storage = js_FileStorage;
    config.Replicas = shape_.copies;
    if (!shape_.feed.empty()) config.RePublish = &republish;
    status = js_AddStream(nullptr, jetstream, &config, nullptr, &code);
    if (code == JSStreamReplicasNotSupportedErr) {
      config.Replicas = 1;
      status = js_AddStream(nullptr, jetstream, &config, nullptr, &code);
    }
  }
  RequireAnswered(status);
  return Inspect();
}

KeyedStream::Status KeyedStream::Inspect() const {
  jsStreamInfo* found = nullptr;
  RequireAnswered(
      js_GetStreamInfo(&found, nats_.Session()->jetstream.get(), name_.c_str(), nullptr, nullptr));
  const StreamInfo info(found);
  if (info->Cluster != nullptr && info->Cluster->ReplicasLen > 0 &&
      (info->Cluster->Leader == nullptr || *info->Cluster->Leader == '\0')) {
    throw NatsIsUnavailable("the stream " + name_ + " has no leader");
  }
  KnownVersion(*info->Config);
  return {info->Created, info->State.LastSeq, static_cast<std::int64_t>(info->State.Bytes),
          static_cast<int>(info->Config->Replicas)};
}

std::optional<KeyedStream::Value> KeyedStream::Get(const std::string& key) const {
  return Fetch(R"({"last_by_subj":")" + shape_.subject + "." + key + R"("})");
}

std::optional<KeyedStream::Value> KeyedStream::After(std::uint64_t revision,
                                                     const std::string& stem) const {
  const std::string subjects = stem.empty() ? ">" : shape_.subject + "." + stem + ".>";
  return Fetch(R"({"next_by_subj":")" + subjects + R"(","seq":)" + std::to_string(revision + 1) +
               "}");
}

std::set<std::string> KeyedStream::WordsAfter(const std::string& stem) const {
  const std::string prefix = shape_.subject + "." + stem;
  std::set<std::string> words;
  for (std::size_t seen = 0;;) {
    const cluster::ApiReply page = Ask(
        "INFO", R"({"subjects_filter":")" + prefix + R"(>","offset":)" + std::to_string(seen) + "}",
        5 * kNatsTimeoutMilliseconds);
    if (page.has_error()) throw NatsIsUnavailable("JetStream says: " + page.error().description());
    for (const auto& [subject, count] : page.state().subjects())
      words.insert(subject.substr(prefix.size(), subject.find('.', prefix.size()) - prefix.size()));
    seen += page.state().subjects().size();
    if (page.state().subjects().empty() || seen >= page.total()) return words;
  }
}

cluster::ApiReply KeyedStream::Ask(const std::string& api, const std::string& request,
                                   int milliseconds) const {
  natsMsg* received = nullptr;
  RequireAnswered(natsConnection_RequestString(&received, nats_.Session()->connection.get(),
                                               ("$JS.API.STREAM." + api + "." + name_).c_str(),
                                               request.c_str(), milliseconds));
  const NatsMessage message(received);
  google::protobuf::util::JsonParseOptions lenient;
  lenient.ignore_unknown_fields = true;
  cluster::ApiReply reply;
  const std::string json(natsMsg_GetData(received), natsMsg_GetDataLength(received));
  if (!google::protobuf::util::JsonStringToMessage(json, &reply, lenient).ok())
    throw NatsIsUnavailable("its reply cannot be read");
  return reply;
}

/// libnats offers "next_by_subj" only as a direct get, which a lagging copy may answer.
std::optional<KeyedStream::Value> KeyedStream::Fetch(const std::string& request) const {
  cluster::ApiReply reply = Ask("MSG.GET", request, kNatsTimeoutMilliseconds);
  if (reply.error().err_code() == JSNoMessageFoundErr) return std::nullopt;
  if (!reply.message().subject().starts_with(shape_.subject + "."))
    throw NatsIsUnavailable("JetStream says: " + reply.error().description());
  Value value{reply.message().subject().substr(shape_.subject.size() + 1), reply.message().seq(),
              std::move(*reply.mutable_message()->mutable_data())};
  Verify(value, reply.message().hdrs());
  return value;
}

std::optional<std::uint64_t> KeyedStream::Put(const std::string& key, std::string_view bytes,
                                              std::optional<Expected> expected,
                                              std::size_t whole_size) const {
  jsPubOptions options;
  jsPubOptions_Init(&options);
  if (expected) {
    options.ExpectLastSubjectSeq = expected->of_key;
    options.ExpectNoMessage = expected->of_key == 0;
    options.ExpectLastSeq = expected->of_stream;
  }
  natsMsg* made = nullptr;
  RequireAnswered(natsMsg_Create(&made, (shape_.subject + "." + key).c_str(), nullptr, bytes.data(),
                                 static_cast<int>(bytes.size())));
  const NatsMessage message(made);
  RequireAnswered(natsMsgHeader_Set(made, kCheckHeader, CheckOf(key, bytes, whole_size).c_str()));
  jsErrCode code{};
  jsPubAck* received = nullptr;
  const natsStatus status =
      js_PublishMsg(&received, nats_.Session()->jetstream.get(), made, &options, &code);
  const NatsPointer<jsPubAck, jsPubAck_Destroy> acknowledgement(received);
  if (code == JSStreamWrongLastSequenceErr) return std::nullopt;
  RequireAnswered(status, code);
  return acknowledgement->Sequence;
}

void KeyedStream::Remove(std::uint64_t revision) const {
  jsErrCode code{};
  const natsStatus status =
      js_DeleteMsg(nats_.Session()->jetstream.get(), name_.c_str(), revision, nullptr, &code);
  if (code == jsErrCode{}) return RequireAnswered(status);
  // One code stands both for a value that is gone already and for every other failure.
  const std::string complaint = NatsComplaint(status);
  if (Fetch(R"({"seq":)" + std::to_string(revision) + "}"))
    throw NatsIsUnavailable("it did not remove a value: " + complaint);
}

std::size_t KeyedStream::ValueLimit() const {
  // A reply holds the value in base 64.
  const std::int64_t payload = natsConnection_GetMaxPayload(nats_.Session()->connection.get());
  return std::min<std::int64_t>(payload, 1 << 20) / 2;
}

}  // namespace roadmap::server
