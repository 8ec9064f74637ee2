#include "server/store/job_rules.h"

#include <google/protobuf/io/coded_stream.h>
#include <openssl/evp.h>
#include <openssl/rand.h>
#include <openssl/sha.h>

#include <array>
#include <span>
#include <sstream>

namespace roadmap::server {
namespace {

std::string Hexadecimal(std::span<const unsigned char> bytes) {
  std::string text;
  for (const unsigned char byte : bytes) {
    for (const int digit : {byte / 16, byte % 16}) text += "0123456789abcdef"[digit];
  }
  return text;
}

/// What goes before the `size` bytes of a nested message.
std::string FieldHead(int field, std::size_t size) {
  constexpr int kLengthDelimited = 2;
  using google::protobuf::io::CodedOutputStream;
  std::array<std::uint8_t, 16> bytes{};
  std::uint8_t* end =
      CodedOutputStream::WriteTagToArray(field << 3 | kLengthDelimited, bytes.data());
  return {bytes.data(), CodedOutputStream::WriteVarint64ToArray(size, end)};
}

}  // namespace

std::string NewJobId() {
  std::array<unsigned char, 16> bytes{};
  if (RAND_bytes(bytes.data(), bytes.size()) != 1)
    throw std::runtime_error("no random bytes for an id");
  return Hexadecimal(bytes);
}

std::string DigestOf(std::string_view bytes) {
  std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
  SHA256(reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size(), digest.data());
  return Hexadecimal(digest);
}

std::int64_t ChecksumOf(std::initializer_list<std::string_view> parts) {
  static EVP_MD* const kSha256 = EVP_MD_fetch(nullptr, "SHA256", nullptr);
  const std::unique_ptr<EVP_MD_CTX, decltype(&EVP_MD_CTX_free)> context(EVP_MD_CTX_new(),
                                                                        EVP_MD_CTX_free);
  if (!context || EVP_DigestInit_ex(context.get(), kSha256, nullptr) != 1)
    throw std::runtime_error("OpenSSL offers no SHA-256");
  for (const std::string_view part : parts) {
    const std::string length = std::to_string(part.size()) + ":";
    EVP_DigestUpdate(context.get(), length.data(), length.size());
    EVP_DigestUpdate(context.get(), part.data(), part.size());
  }
  std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
  EVP_DigestFinal_ex(context.get(), digest.data(), nullptr);
  std::uint64_t checksum = 0;
  for (const unsigned char byte : std::span(digest).first<8>()) checksum = checksum << 8 | byte;
  return static_cast<std::int64_t>(checksum);
}

std::string DigestOf(const std::string& owner, v1::JobSpec spec) {
  spec.clear_priority();
  spec.mutable_options()->clear_threads();
  spec.mutable_options()->clear_timeout_seconds();
  // A later version may have corrected the answer.
  std::string bytes = ROADMAP_VERSION + DigestOf(owner);
  spec.AppendToString(&bytes);
  return DigestOf(bytes);
}

v1::JobSpec WithoutProblem(v1::JobSpec spec) {
  spec.clear_problem();
  spec.clear_program();
  spec.clear_point_families();
  spec.clear_robot_task();
  // Clearing keeps the memory, and a copy does not.
  return v1::JobSpec(spec);
}

std::int64_t MillisecondsAgo(std::chrono::duration<double> age) {
  using std::chrono::milliseconds;
  return duration_cast<milliseconds>(std::chrono::system_clock::now().time_since_epoch() - age)
      .count();
}

std::string Abridged(const std::string& message, std::size_t most_bytes) {
  std::string abridged = message.substr(0, most_bytes);
  if (message.size() > most_bytes) {
    while (!abridged.empty() && static_cast<unsigned char>(abridged.back()) >= 0x80)
      abridged.pop_back();
  }
  return abridged;
}

JobStore::Event NumberedEvent(std::uint64_t number, StoredValue stored) {
  // Serialized messages that follow each other read as one with the fields of both.
  v1::Event head;
  head.set_number(number);
  return {number, head.SerializeAsString(), std::move(stored)};
}

JobStore::Event EndingEvent(const v1::Job& summary, StoredValue answer) {
  std::string job = summary.SerializeAsString();
  if (summary.state() == v1::JOB_STATE_SUCCEEDED) {
    job += FieldHead(v1::Job::kAnswerFieldNumber, answer.size);
  } else {
    answer = {};
  }
  JobStore::Event event = NumberedEvent(summary.last_event(), std::move(answer));
  event.head += FieldHead(v1::Event::kFinishedFieldNumber, job.size() + event.tail.size) + job;
  return event;
}

JobStore::Events EventsAfter(const v1::Job& summary, std::uint64_t after,
                             const std::function<JobStore::Event(std::uint64_t)>& event_at) {
  constexpr std::size_t kMostEvents = 16;
  constexpr std::size_t kEnoughBytes = 32'000;
  JobStore::Events read;
  for (std::size_t bytes = 0;
       after < summary.last_event() && bytes < kEnoughBytes && read.events.size() < kMostEvents;) {
    bytes += read.events.emplace_back(event_at(++after)).tail.size;
  }
  read.has_ended = HasEnded(summary.state()) && after >= summary.last_event();
  return read;
}

void AddProblem(StoredValue problem, v1::JobSpec& spec) {
  if (!spec.MergeFromString(std::move(problem).Whole())) {
    throw Refusal(grpc::StatusCode::DATA_LOSS, "STORE_DAMAGED",
                  "the job's stored problem cannot be read; submit it again");
  }
}

std::optional<double> TimeoutOf(const v1::JobSpec& spec) {
  const double seconds = spec.options().timeout_seconds();
  return seconds > 0 ? std::optional(seconds) : std::nullopt;
}

v1::JobState StateAfter(const Outcome& outcome) {
  const auto* failure = std::get_if<v1::Failure>(&outcome);
  if (failure == nullptr) return v1::JOB_STATE_SUCCEEDED;
  return failure->kind() == v1::FAILURE_KIND_CANCELLED ? v1::JOB_STATE_CANCELLED
                                                       : v1::JOB_STATE_FAILED;
}

v1::Failure FailureWith(v1::FailureKind kind, const std::string& reason,
                        const std::string& message) {
  v1::Failure failure;
  failure.set_kind(kind);
  failure.set_reason(reason);
  failure.set_message(message);
  return failure;
}

v1::Failure CancelledFailure() {
  return FailureWith(v1::FAILURE_KIND_CANCELLED, "CANCELLED",
                     "the job was cancelled; nothing was decided");
}

v1::Failure TimeLimitFailure(double seconds, const std::string& proved) {
  std::ostringstream message;
  message << "undecided at the time limit of " << seconds
          << " s; raise --timeout, or the server's limit, to go on";
  if (!proved.empty()) message << "; " << proved;
  return FailureWith(v1::FAILURE_KIND_TIMEOUT, "TIMEOUT", message.str());
}

v1::Failure MemoryLimitFailure(std::size_t bytes) {
  const std::string limit = bytes == 0 ? "the system" : std::to_string(bytes >> 20) + " MB";
  return FailureWith(v1::FAILURE_KIND_LIMIT, "MEMORY_LIMIT",
                     "undecided at the memory limit of " + limit +
                         "; simplify the problem, or raise the server's --max-memory-mb");
}

v1::Failure CrashFailure(int crashes, const std::string& death) {
  return FailureWith(v1::FAILURE_KIND_LIMIT, "CRASHED_REPEATEDLY",
                     "undecided: the process that ran this job died " + std::to_string(crashes) +
                         " times (" + death + "); it may need more memory than there is");
}

v1::Failure InterruptionFailure(int interruptions) {
  return FailureWith(v1::FAILURE_KIND_LIMIT, "CRASHED_REPEATEDLY",
                     "undecided: the server died " + std::to_string(interruptions) +
                         " times while running this job; it may need more memory than there is");
}

v1::Failure DeliveriesExhausted(int deliveries) {
  return FailureWith(v1::FAILURE_KIND_LIMIT, "CRASHED_REPEATEDLY",
                     "undecided: the job has exhausted its " + std::to_string(deliveries) +
                         " deliveries, for each replica that ran it died or stalled; it may need "
                         "more memory than there is");
}

void RequireRoomInQueue(const StoreLimits& limits, std::size_t queued, std::size_t clients_queued) {
  const auto refuse = [](const std::string& whose, std::size_t limit) {
    return Refusal(
        grpc::StatusCode::RESOURCE_EXHAUSTED, "QUEUE_FULL",
        whose + " is at its limit of " + std::to_string(limit) + " jobs; submit again later");
  };
  if (limits.client_queued_jobs > 0 && clients_queued >= limits.client_queued_jobs)
    throw refuse("your share of the queue", limits.client_queued_jobs);
  if (queued >= limits.queued_jobs) throw refuse("the queue", limits.queued_jobs);
}

Refusal RequestIdReused() {
  return {grpc::StatusCode::ALREADY_EXISTS, "REQUEST_ID_REUSED",
          "this request_id was used for another problem; give each request its own"};
}

Refusal JobHasNotEnded() {
  return {grpc::StatusCode::FAILED_PRECONDITION, "JOB_NOT_ENDED",
          "the job has not ended; wait for it, or cancel it"};
}

}  // namespace roadmap::server
