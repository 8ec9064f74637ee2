#include "server/compute/task_relay.h"

#include <utility>

#include "engine/runtime/error.h"
#include "server/compute/overseer.h"

namespace roadmap::server {

class RemoteTasks::Batch final : public TaskBatch {
 public:
  explicit Batch(RemoteTasks& tasks) : tasks_(tasks) {}
  ~Batch() override {
    tasks_.Call(worker::TaskCall::FUNCTION_CLOSE);
    tasks_.has_batch_ = false;
  }

  Turn Next(const std::function<void()>& checkpoint) override {
    worker::TaskReply reply = tasks_.Call(worker::TaskCall::FUNCTION_NEXT, 0, "", checkpoint);
    Ensure(!reply.has_failed(), "the server hands out each task of a batch");
    if (!reply.has_result()) return {reply.index(), std::nullopt};
    return {reply.index(), std::move(*reply.mutable_result())};
  }

  void Finish(std::size_t index, const std::string& result) override {
    tasks_.Call(worker::TaskCall::FUNCTION_FINISH, index, result);
  }

 private:
  RemoteTasks& tasks_;
};

void RemoteTasks::Announce() { Call(worker::TaskCall::FUNCTION_UNSPECIFIED); }

std::unique_ptr<TaskBatch> RemoteTasks::Open(std::string_view statement, std::size_t count) {
  if (has_batch_.exchange(true)) return nullptr;
  if (!Call(worker::TaskCall::FUNCTION_OPEN, count, statement).has_failed())
    return std::make_unique<Batch>(*this);
  has_batch_ = false;
  return nullptr;
}

void RemoteTasks::Deliver(worker::TaskReply reply) {
  const std::lock_guard lock(mutex_);
  const auto place = awaited_.find(reply.number());
  if (place != awaited_.end()) place->second = std::move(reply);
  has_reply_.notify_all();
}

worker::TaskReply RemoteTasks::Call(worker::TaskCall::Function function, std::size_t index,
                                    std::string_view data,
                                    const std::function<void()>& checkpoint) {
  worker::Report report;
  worker::TaskCall& call = *report.mutable_call();
  call.set_function(function);
  call.set_index(index);
  call.set_data(data.data(), data.size());
  std::unique_lock lock(mutex_);
  call.set_number(++calls_);
  const auto place = awaited_.emplace(call.number(), std::nullopt).first;
  lock.unlock();
  // If the server has gone, the process is about to end.
  work_.Send(report);
  lock.lock();
  try {
    while (
        !has_reply_.wait_for(lock, kOversightInterval, [&] { return place->second.has_value(); })) {
      if (checkpoint) checkpoint();
    }
  } catch (...) {
    awaited_.erase(place);
    throw;
  }
  return std::move(*awaited_.extract(place).mapped());
}

TaskRelay::~TaskRelay() {
  is_ending_ = true;
  calls_.clear();
}

void TaskRelay::Serve(worker::TaskCall call) {
  std::erase_if(calls_, [](const std::future<void>& earlier) {
    return earlier.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
  });
  calls_.push_back(std::async(std::launch::async, [this, call = std::move(call)] {
    worker::Control control;
    worker::TaskReply& reply = *control.mutable_reply();
    reply.set_number(call.number());
    try {
      Make(call, reply);
    } catch (const std::exception&) {
      reply.set_has_failed(true);
    }
    control_.Send(control, [this] { return is_ending_.load(); });
  }));
}

void TaskRelay::Make(const worker::TaskCall& call, worker::TaskReply& reply) {
  if (call.function() == worker::TaskCall::FUNCTION_UNSPECIFIED) return tasks_.Announce();
  if (call.function() == worker::TaskCall::FUNCTION_CLOSE) return Close();
  if (call.function() == worker::TaskCall::FUNCTION_OPEN) {
    const std::unique_lock alone(using_batch_);
    batch_ = tasks_.Open(call.data(), call.index());
    return reply.set_has_failed(!batch_);
  }
  const std::shared_lock shared(using_batch_);
  const auto require_open = [&] {
    if (!batch_ || is_closing_ || is_ending_) throw std::runtime_error("the batch is closed");
  };
  if (batch_ && call.function() == worker::TaskCall::FUNCTION_FINISH)
    return batch_->Finish(call.index(), call.data());
  require_open();
  TaskBatch::Turn turn = batch_->Next(require_open);
  reply.set_index(turn.index);
  if (turn.result) reply.set_result(std::move(*turn.result));
}

void TaskRelay::Close() {
  is_closing_ = true;
  const std::unique_lock alone(using_batch_);
  batch_.reset();
  is_closing_ = false;
}

}  // namespace roadmap::server
