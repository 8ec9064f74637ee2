// The RPC handlers. They check requests and consult the store; none computes.
#pragma once

#include <atomic>

#include "roadmap/v1/roadmap.grpc.pb.h"
#include "server/access.h"
#include "server/queries.h"
#include "server/quota.h"
#include "server/telemetry.h"

namespace roadmap::server {

class Service final : public v1::RoadmapService::Service {
 public:
  /// The arguments must outlive the service.
  Service(JobStore& store, const Access& access, const ServerOptions& options, Telemetry& telemetry)
      : store_(store),
        access_(access),
        options_(options),
        telemetry_(telemetry),
        queries_(store, options, telemetry),
        streams_(options.streams, options.client_streams),
        unsent_(UnsentBytes(options), options.client_unsent_bytes) {}

  /// Refuses new jobs from now on.
  void Drain() { is_draining_ = true; }
  /// Ends the watches and the queries.
  void Close() { is_closing_ = true; }
  std::size_t open_streams() const { return streams_.held(); }
  std::size_t running_queries() const { return queries_.running(); }

  grpc::Status SubmitJob(grpc::ServerContext* context, const v1::SubmitJobRequest* request,
                         v1::SubmitJobResponse* response) override;
  grpc::Status GetJob(grpc::ServerContext* context, const v1::GetJobRequest* request,
                      v1::GetJobResponse* response) override;
  grpc::Status ListJobs(grpc::ServerContext* context, const v1::ListJobsRequest* request,
                        v1::ListJobsResponse* response) override;
  grpc::Status CancelJob(grpc::ServerContext* context, const v1::CancelJobRequest* request,
                         v1::CancelJobResponse* response) override;
  grpc::Status DeleteJob(grpc::ServerContext* context, const v1::DeleteJobRequest* request,
                         v1::DeleteJobResponse* response) override;
  grpc::Status WatchJob(grpc::ServerContext* context, const v1::WatchJobRequest* request,
                        grpc::ServerWriter<v1::WatchJobResponse>* writer) override;
  grpc::Status GetScene(grpc::ServerContext* context, const v1::GetSceneRequest* request,
                        grpc::ServerWriter<v1::GetSceneResponse>* writer) override;
  grpc::Status QueryScene(grpc::ServerContext* context, const v1::QuerySceneRequest* request,
                          grpc::ServerWriter<v1::QuerySceneResponse>* writer) override;

 private:
  using Handler = std::function<void(const std::string& owner)>;

  /// Identifies the caller, turns exceptions into a status, and counts the call.
  grpc::Status Handle(const char* method, const grpc::ServerContext& context,
                      const Handler& handler);
  /// `job` is empty unless the stream is about one. @throws Refusal if there is no room.
  Quota::Hold OpenStream(const std::string& owner, const std::string& job);

  JobStore& store_;
  const Access& access_;
  const ServerOptions& options_;
  Telemetry& telemetry_;
  Queries queries_;
  Quota streams_;
  Quota unsent_;
  std::atomic<bool> is_draining_ = false;
  std::atomic<bool> is_closing_ = false;
};

}  // namespace roadmap::server
