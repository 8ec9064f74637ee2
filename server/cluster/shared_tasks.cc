#include "server/cluster/shared_tasks.h"

#include <chrono>
#include <map>
#include <utility>
#include <vector>

#include "server/cluster/blobs.h"
#include "server/store/job_rules.h"

namespace roadmap::server {
namespace {

/// A result in a record reaches every replica without a request, and stays in its memory.
constexpr std::size_t kLargestResultInRecord = 48'000;
constexpr std::chrono::milliseconds kCheckpointInterval{50};

bool IsFinished(const cluster::Record& record) {
  return record.task().outcome_case() != cluster::TaskRecord::OUTCOME_NOT_SET;
}

}  // namespace

class SharedTasks::Batch final : public TaskBatch {
 public:
  Batch(SharedTasks& tasks, std::string name, std::size_t count)
      : tasks_(tasks), ledger_(tasks.ledger_), name_(std::move(name)) {
    for (std::size_t index = 0; index < count; ++index) open_.emplace(index, Key(index));
  }

  ~Batch() override {
    for (const std::size_t index : taken_) Close(index, {});
    tasks_.has_batch_ = false;
  }

  Turn Next(const std::function<void()>& checkpoint) override {
    for (bool has_lost_race = false;; has_lost_race = true) {
      const auto [index, entry] = Await(checkpoint, has_lost_race);
      try {
        if (IsFinished(entry.record)) return {index, ResultOf(entry.record.task())};
        if (Take(index, entry)) return {index, std::nullopt};
      } catch (const Refusal&) {
        if (holds_job()) return {index, std::nullopt};
        std::this_thread::sleep_for(kCheckpointInterval);
      }
      const auto lock = ledger_.Lock();
      open_.emplace(index, entry.key);
    }
  }

  void Finish(std::size_t index, const std::string& result) override {
    auto lock = ledger_.Lock();
    const bool was_taken = taken_.erase(index) > 0;
    lock.unlock();
    if (was_taken) Close(index, &result);
    tasks_.telemetry_.Count("roadmap_tasks_total", {{"result", "COMPUTED"}});
  }

 private:
  bool holds_job() const { return static_cast<bool>(tasks_.part_.ask_for_help); }

  std::string Key(std::size_t index) const {
    return TaskStem(tasks_.part_.job) + "." + name_ + "." + std::to_string(index);
  }

  bool MayTake(const LedgerEntry* entry) const {
    if (!holds_job()) return entry == nullptr && ledger_.is_reachable() && !tasks_.part_.is_busy();
    return entry == nullptr || entry->record.holder().empty() || ledger_.HasLapsed(*entry) ||
           !ledger_.is_reachable();
  }

  /// An open task that is finished or may be taken. The job's holder reads results as they come,
  /// since it needs them all; a helper computes while it can. @pre The lock is held.
  std::optional<std::size_t> Choose(bool has_lost_race) const {
    std::optional<std::size_t> finished;
    std::vector<std::size_t> free;
    for (const auto& [index, key] : open_) {
      const LedgerEntry* entry = ledger_.mirror().At(key);
      if (entry != nullptr && IsFinished(entry->record)) {
        finished = index;
      } else if (MayTake(entry)) {
        free.push_back(index);
      }
    }
    if (free.empty() || (finished && holds_job())) return finished;
    // Those who lose a race scatter, or they would all meet again at the next task.
    return free[has_lost_race ? std::hash<std::string>()(tasks_.holder_) % free.size() : 0];
  }

  std::pair<std::size_t, LedgerEntry> Await(const std::function<void()>& checkpoint,
                                            bool has_lost_race) {
    for (;;) {
      checkpoint();
      auto lock = ledger_.Lock();
      if (const std::optional<std::size_t> index = Choose(has_lost_race)) {
        const std::string key = std::move(open_.extract(*index).mapped());
        const LedgerEntry* entry = ledger_.mirror().At(key);
        return {*index, entry != nullptr ? *entry : LedgerEntry{key}};
      }
      ledger_.changed().wait_for(lock, kCheckpointInterval);
    }
  }

  std::string ResultOf(const cluster::TaskRecord& task) const {
    std::string result = task.has_blob() ? GetBlob(ledger_.blobs(), task.blob()) : task.result();
    tasks_.telemetry_.Count("roadmap_tasks_total", {{"result", "READ"}});
    return result;
  }

  bool Take(std::size_t index, const LedgerEntry& seen) {
    ledger_.RequireReachable();
    const bool has_won = ledger_.Change(seen.key, [&](LedgerEntry& entry) {
      entry.record.mutable_task();
      entry.record.set_holder(tasks_.holder_);
      return entry.revision == seen.revision;
    });
    if (!has_won) return false;
    const auto lock = ledger_.Lock();
    taken_.insert(index);
    tasks_.held_.insert(seen.key);
    return true;
  }

  /// Publishes the result, or gives the task up if there is none.
  void Close(std::size_t index, const std::string* result) {
    const std::string key = Key(index);
    try {
      ledger_.RequireReachable();
      cluster::Record closed;
      cluster::TaskRecord& task = *closed.mutable_task();
      if (result != nullptr &&
          result->size() <= std::min(kLargestResultInRecord, ledger_.blobs().ValueLimit())) {
        task.set_result(*result);
      } else if (result != nullptr) {
        task.set_blob(tasks_.part_.job + "." + ledger_.NewHolder());
        ledger_.reserve().Put(task.blob(), *result);
      }
      const std::string blob = task.blob();
      const bool was_held = ledger_.Change(key, [&](LedgerEntry& entry) {
        return std::exchange(entry.record, closed).holder() == tasks_.holder_;
      });
      if (!was_held && !blob.empty()) RemoveBlob(ledger_.blobs(), blob);
    } catch (const Refusal& refusal) {
      // Its lease lapses, and whoever needs the task computes it again.
      tasks_.telemetry_.Count("roadmap_store_failures_total", {{"reason", refusal.reason()}});
    }
    const auto lock = ledger_.Lock();
    tasks_.held_.erase(key);
  }

  SharedTasks& tasks_;
  Ledger& ledger_;
  std::string name_;
  // Both are under the ledger's lock.
  std::map<std::size_t, std::string> open_;  ///< The keys of the tasks that `Next` has yet to give.
  std::set<std::size_t> taken_;
};

SharedTasks::SharedTasks(Ledger& ledger, Telemetry& telemetry, Part part)
    : ledger_(ledger), telemetry_(telemetry), part_(std::move(part)), holder_(ledger.NewHolder()) {}

void SharedTasks::Announce() {
  if (part_.ask_for_help) part_.ask_for_help();
}

std::unique_ptr<TaskBatch> SharedTasks::Open(std::string_view statement, std::size_t count) {
  if (has_batch_.exchange(true)) return nullptr;
  Announce();
  const std::string digest =
      DigestOf(ROADMAP_VERSION " " + std::to_string(count) + " " + std::string(statement));
  return std::make_unique<Batch>(*this, digest.substr(0, 32), count);
}

void SharedTasks::Renew() {
  std::vector<std::string> due;
  {
    const auto lock = ledger_.Lock();
    for (const std::string& key : held_) {
      const LedgerEntry* entry = ledger_.mirror().At(key);
      if (entry != nullptr && ledger_.IsDue(*entry)) due.push_back(key);
    }
  }
  for (const std::string& key : due) ledger_.Renew(key, holder_);
}

}  // namespace roadmap::server
