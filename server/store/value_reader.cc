#include "server/store/value_reader.h"

#include <utility>

namespace roadmap::server {

StoredValue ValueReader::ValueAt(std::int64_t serial, const ValueKey& key) {
  std::optional<Piece> first = GetPiece(database_, key, 0);
  if (!first) throw JobIsDamaged();
  return {first->value_size, std::move(first->bytes), [this, serial, key](std::size_t number) {
            const std::lock_guard lock(mutex_);
            if (std::optional<Piece> piece = GetPiece(database_, key, number))
              return std::move(piece->bytes);
            jobs_.Row(serial);
            throw JobIsDamaged();
          }};
}

StoredValue ValueReader::EventOf(const JobRow& job, std::uint64_t number) {
  return ValueAt(job.serial,
                 {ValueKind::kEvent, job.serial, job.digest, static_cast<std::int64_t>(number)});
}

StoredValue ValueReader::PartOf(const JobRow& job, Part part) {
  if (part == Part::kProblem)
    return ValueAt(job.serial, {ValueKind::kProblem, job.serial, job.digest});
  if (job.summary.state() != v1::JOB_STATE_SUCCEEDED) return {};
  return ValueAt(job.serial, {part == Part::kAnswer ? ValueKind::kAnswer : ValueKind::kScene,
                              job.result, job.digest});
}

std::int64_t ValueReader::DamagedTwin(const std::string& digest) {
  std::unique_lock lock(mutex_);
  const std::int64_t serial = jobs_.NewestAnsweredTwin(digest);
  if (serial == 0) return 0;
  const auto read = [&](StoredValue value) {
    lock.unlock();
    std::move(value).ForEachPiece([](const std::string&) { return true; });
    lock.lock();
  };
  try {
    const JobRow twin = jobs_.Row(serial);
    for (const Part part : {Part::kAnswer, Part::kScene}) read(PartOf(twin, part));
    for (std::uint64_t number = 1; number < twin.summary.last_event(); ++number)
      read(EventOf(twin, number));
    return twin.is_damaged ? serial : 0;
  } catch (const Refusal&) {
    return serial;
  }
}

}  // namespace roadmap::server
