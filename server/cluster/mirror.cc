#include "server/cluster/mirror.h"

#include "server/store/job_rules.h"

namespace roadmap::server {

void Mirror::Put(LedgerEntry entry) {
  if (const LedgerEntry* known = At(entry.key); known != nullptr) {
    if (known->revision >= entry.revision) return;
    SetIndexed(*known, false);
  } else if (entry.record.has_task()) {
    const std::size_t start = TaskStem("").size();
    const LedgerEntry* job = Job(entry.key.substr(start, entry.key.find('.', start) - start));
    if (job != nullptr && HasEnded(job->state())) return;
  }
  if (entry.record.has_job() && entry.job().serial() == 0)
    entry.record.mutable_job()->set_serial(entry.revision);
  if (HasEnded(entry.state())) EraseTasks(entry.id());
  LedgerEntry& kept = entries_[entry.key];
  kept = std::move(entry);
  SetIndexed(kept, true);
}

void Mirror::Erase(const std::string& key) {
  const auto found = entries_.find(key);
  if (found == entries_.end()) return;
  SetIndexed(found->second, false);
  entries_.erase(found);
}

const LedgerEntry* Mirror::At(const std::string& key) const {
  const auto found = entries_.find(key);
  return found == entries_.end() ? nullptr : &found->second;
}

const LedgerEntry* Mirror::Job(const std::string& id) const {
  const auto found = ids_.find(id);
  return found == ids_.end() ? nullptr : found->second;
}

const LedgerEntry* Mirror::Twin(const std::string& digest, v1::JobState state) const {
  const auto end = twins_.upper_bound({digest, state, UINT64_MAX});
  return twins_.lower_bound({digest, state, 0}) == end ? nullptr : std::prev(end)->second;
}

std::vector<const LedgerEntry*> Mirror::Twins(const std::string& digest, v1::JobState state) const {
  std::vector<const LedgerEntry*> twins;
  const auto end = twins_.upper_bound({digest, state, UINT64_MAX});
  for (auto twin = twins_.lower_bound({digest, state, 0}); twin != end; ++twin)
    twins.push_back(twin->second);
  return twins;
}

std::size_t Mirror::QueuedCount() const {
  std::size_t count = 0;
  for (const auto& [owner, queue] : queues_) count += queue.size();
  return count;
}

std::size_t Mirror::QueuedCount(const std::string& owner) const {
  const auto queue = queues_.find(owner);
  return queue == queues_.end() ? 0 : queue->second.size();
}

void Mirror::SetIndexed(const LedgerEntry& entry, bool is_indexed) {
  const auto set = [&]<class Key>(Index<Key>& index, const std::type_identity_t<Key>& key) {
    if (is_indexed) {
      index[key] = &entry;
    } else {
      index.erase(key);
    }
  };
  if (entry.record.has_task()) return;
  if (!entry.record.has_job()) return set(deleted_, entry.revision);
  const cluster::JobRecord& job = entry.job();
  set(ids_, entry.id());
  set(twins_, {job.digest(), entry.state(), job.serial()});
  set(owned_, {job.owner(), job.serial()});
  if (entry.state() == v1::JOB_STATE_QUEUED) {
    Queue& queue = queues_[job.owner()];
    set(queue, {job.summary().spec().priority(), job.serial()});
    if (queue.empty()) queues_.erase(job.owner());
  }
  if (entry.state() == v1::JOB_STATE_RUNNING) set(running_, job.serial());
  if (HasEnded(entry.state())) set(ended_, {job.ended_milliseconds(), job.serial()});
}

void Mirror::EraseTasks(const std::string& job) {
  // The slash is the character after the dot.
  entries_.erase(entries_.lower_bound(TaskStem(job) + "."),
                 entries_.lower_bound(TaskStem(job) + "/"));
}

}  // namespace roadmap::server
