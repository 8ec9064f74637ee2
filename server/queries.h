// Questions to solved scenes. They have runners of their own, and so never wait behind a job.
#pragma once

#include <functional>
#include <string>

#include "server/options.h"
#include "server/query_pool.h"
#include "server/telemetry.h"

namespace roadmap::server {

class Queries {
 public:
  struct Call {
    const std::string& owner;
    const v1::QuerySceneRequest& request;
    double seconds;  ///< Until its deadline.
    Impatience is_abandoned;
    /// Takes each serialized `v1::Answer`, and returns false to have no more.
    std::function<bool(std::string)> write;
  };

  /// The arguments must outlive it.
  Queries(JobStore& store, const ServerOptions& options, Telemetry& telemetry)
      : store_(store), options_(options), telemetry_(telemetry), pool_(options) {}

  /// One time limit holds for the whole call: waiting, loading the scene, and every answer.
  /// @throws Refusal
  void Answer(const Call& call);
  /// @throws Refusal if the job has no scene.
  StoredValue SavedScene(const JobKey& key);
  std::size_t running() const { return pool_.running(); }

 private:
  class Batch;

  JobStore& store_;
  const ServerOptions& options_;
  Telemetry& telemetry_;
  QueryPool pool_;
};

}  // namespace roadmap::server
