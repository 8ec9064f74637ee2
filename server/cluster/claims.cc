#include "server/cluster/claims.h"

#include <algorithm>
#include <chrono>
#include <utility>
#include <vector>

#include "server/cluster/job_record.h"
#include "server/store/job_rules.h"

namespace roadmap::server {
namespace {

// A replica lets a new job wait this long for each job that it runs already, and its express lane
// longer, so that an idle replica wins the race.
constexpr std::chrono::milliseconds kCourtesyPerJob{3};
constexpr std::chrono::milliseconds kExpressCourtesy{50};

/// Helpers of such a job start with its holder, since they have the same way to go to the tasks.
bool IsBoundForTasks(const v1::JobSpec& spec) {
  const bool is_connectivity =
      spec.command() == v1::COMMAND_COMPONENTS || spec.command() == v1::COMMAND_PATH;
  return spec.command() == v1::COMMAND_CURVES ||
         (is_connectivity && spec.options().method() == v1::METHOD_ROADMAP);
}

}  // namespace

void Claims::Notice(const LedgerEntry& entry) {
  if (const auto held = holdings_.find(entry.id()); held != holdings_.end()) {
    held->second->Notice(entry);
  }
  if (const auto helped = helped_.find(entry.key);
      helped != helped_.end() && entry.state() != v1::JOB_STATE_RUNNING) {
    helped->second.request_stop();
    helped_.erase(helped);
  }
}

/// A job waits while its twin runs, to take that answer.
const LedgerEntry* Claims::FirstIn(const Mirror::Queue& queue, JobStore::Lane lane) const {
  const bool is_express = lane == JobStore::Lane::kExpress;
  const auto may_run = [&](const LedgerEntry& entry) {
    // A worker here may still be running a job that was taken from it.
    return !(is_express && entry.job().is_long()) && !holdings_.contains(entry.id()) &&
           ledger_.mirror().Twin(entry.job().digest(), v1::JOB_STATE_RUNNING) == nullptr;
  };
  const auto oldest =
      std::ranges::find_if(queue, [&](const auto& queued) { return may_run(*queued.second); });
  if (oldest == queue.end()) return nullptr;
  if (!is_express) return oldest->second;
  auto newest = std::prev(queue.upper_bound({oldest->first.first, UINT64_MAX}));
  while (!may_run(*newest->second)) --newest;
  return newest->second;
}

const LedgerEntry* Claims::NextFor(JobStore::Lane lane) const {
  if (!ledger_.is_reachable()) return nullptr;
  const auto next_in = [&](JobStore::Lane each) -> const LedgerEntry* {
    std::vector<Contender> contenders;
    std::vector<const LedgerEntry*> jobs;
    for (const auto& [owner, queue] : ledger_.mirror().queues()) {
      const LedgerEntry* first = FirstIn(queue, each);
      if (first == nullptr) continue;
      const std::size_t running = std::ranges::count_if(
          ledger_.mirror().running(),
          [&](const auto& job) { return job.second->job().owner() == first->job().owner(); });
      contenders.push_back({owner, first->job().summary().spec().priority(), running});
      jobs.push_back(first);
    }
    const std::optional<std::size_t> winner = turns_.Choose(each, contenders);
    return winner ? jobs[*winner] : nullptr;
  };
  // An idle regular worker leaves only the jobs of a client that is at its limit.
  const bool yields = lane == JobStore::Lane::kExpress && idle_regulars_ > 0 &&
                      next_in(JobStore::Lane::kRegular) != nullptr;
  return yields ? nullptr : next_in(lane);
}

std::shared_ptr<Holding> Claims::TakeNext(JobStore::Lane lane, const std::stop_token& stop) {
  const bool is_regular = lane == JobStore::Lane::kRegular;
  while (!stop.stop_requested()) {
    auto lock = ledger_.Lock();
    const LedgerEntry* next = nullptr;
    {
      const IdleWorker idle(idle_regulars_, lane);
      if (!ledger_.changed().wait(lock, stop, [&] { return (next = NextFor(lane)) != nullptr; }))
        break;
      const auto due =
          next->seen + (is_regular ? kCourtesyPerJob * std::ssize(holdings_) : kExpressCourtesy);
      if (SteadyClock::now() < due) {
        ledger_.changed().wait_until(lock, due);
        continue;
      }
    }
    if (stop.stop_requested()) break;
    LedgerEntry job = *next;
    if (IsBoundForTasks(job.job().summary().spec())) job.record.mutable_job()->set_wants_help(true);
    lock.unlock();
    std::shared_ptr<Holding> holding = Take(job);
    if (!holding) continue;
    lock.lock();
    turns_.NoteTurn(lane, job.job().owner());
    return holding;
  }
  return nullptr;
}

std::shared_ptr<Holding> Claims::Take(const LedgerEntry& job) {
  auto holding = std::make_shared<Holding>(ledger_, job);
  {
    const auto lock = ledger_.Lock();
    if (!holdings_.emplace(job.id(), holding).second) return nullptr;
  }
  try {
    if (ledger_.Change(job.key, [&](LedgerEntry& entry) {
          if (entry.revision != job.revision) return false;
          entry.record = job.record;
          entry.record.set_holder(holding->holder());
          entry.record.mutable_job()->mutable_summary()->set_state(v1::JOB_STATE_RUNNING);
          return true;
        })) {
      return holding;
    }
  } catch (const Refusal&) {
    Drop(job.id());
    throw;
  }
  Drop(job.id());
  return nullptr;
}

std::shared_ptr<Holding> Claims::Find(const std::string& id) {
  const auto lock = ledger_.Lock();
  const auto held = holdings_.find(id);
  return held == holdings_.end() ? nullptr : held->second;
}

void Claims::Drop(const std::string& id) {
  // A holding waits for its thread, which may need the lock, so it is destroyed after that.
  const std::shared_ptr<Holding> holding = Find(id);
  const auto lock = ledger_.Lock();
  holdings_.erase(id);
  ledger_.changed().notify_all();
}

std::shared_ptr<TaskExchange> Claims::Join(SharedTasks::Part part) {
  auto tasks = std::make_shared<SharedTasks>(ledger_, telemetry_, std::move(part));
  std::erase_if(tasks_, [](const std::weak_ptr<SharedTasks>& old) { return old.expired(); });
  tasks_.push_back(tasks);
  return tasks;
}

std::shared_ptr<TaskExchange> Claims::TasksOf(const std::shared_ptr<Holding>& holding) {
  const auto lock = ledger_.Lock();
  return Join({.job = holding->id(), .ask_for_help = [holding] { holding->AskForHelp(); }});
}

const LedgerEntry* Claims::NextWantingHelp() const {
  if (!ledger_.is_reachable() || !holdings_.empty()) return nullptr;
  for (const auto& [serial, entry] : ledger_.mirror().running()) {
    if (entry->job().wants_help() && !helped_.contains(entry->key) &&
        !ledger_.IsOwn(entry->record.holder())) {
      return entry;
    }
  }
  return nullptr;
}

std::optional<JobStore::Claim> Claims::NextToHelp(const std::stop_token& stop) {
  auto lock = ledger_.Lock();
  const LedgerEntry* job = nullptr;
  ledger_.changed().wait(lock, stop, [&] { return (job = NextWantingHelp()) != nullptr; });
  if (stop.stop_requested()) return std::nullopt;
  return JobStore::Claim{
      job->job().summary(), helped_[job->key].get_token(),
      Join({.job = job->id(), .is_busy = [this] { return !holdings_.empty(); }})};
}

void Claims::Maintain() {
  std::vector<std::pair<std::string, std::string>> due;
  std::vector<LedgerEntry> forsaken;
  std::vector<std::weak_ptr<SharedTasks>> tasks;
  {
    const auto lock = ledger_.Lock();
    for (const auto& [serial, entry] : ledger_.mirror().running()) {
      const std::string& holder = entry->record.holder();
      const auto held = holdings_.find(entry->id());
      if (held != holdings_.end() && held->second->holder() == holder) {
        if (ledger_.IsDue(*entry)) due.emplace_back(entry->key, holder);
      } else if (ledger_.IsOwn(holder) || ledger_.HasLapsed(*entry)) {
        forsaken.push_back(*entry);
      }
    }
    // A replica that was away may find a job deleted without having seen it end.
    for (const auto& [id, holding] : holdings_) {
      if (const LedgerEntry* entry = ledger_.mirror().At(holding->key())) holding->Notice(*entry);
    }
    tasks = tasks_;
  }
  for (const auto& [key, holder] : due) ledger_.Renew(key, holder);
  for (const std::weak_ptr<SharedTasks>& some : tasks) {
    if (const std::shared_ptr<SharedTasks> alive = some.lock()) alive->Renew();
  }
  for (const LedgerEntry& job : forsaken) TakeOver(job);
}

void Claims::TakeOver(const LedgerEntry& job) {
  // This replica's own is a claim whose acknowledgement was lost, and no crash.
  const bool has_crashed = !ledger_.IsOwn(job.record.holder());
  const int crashes = static_cast<int>(job.job().summary().crashes()) + (has_crashed ? 1 : 0);
  const int lapses = crashes - static_cast<int>(job.job().own_crashes());
  const bool has_won = ledger_.Change(job.key, [&](LedgerEntry& entry) {
    entry.record.mutable_job()->mutable_summary()->set_crashes(crashes);
    if (has_crashed && lapses >= InterruptionLimit(limits_)) {
      MarkEnded(entry.record, DeliveriesExhausted(lapses));
    } else {
      MarkQueued(entry.record);
    }
    return entry.revision == job.revision;
  });
  if (!has_won || !has_crashed) return;
  telemetry_.Warn("lease lapsed", {{"job", job.id()}});
  telemetry_.Count("roadmap_takeovers_total", {});
}

}  // namespace roadmap::server
