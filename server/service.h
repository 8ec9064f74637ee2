// The RPC handlers. They check requests and consult the store; none computes.
#pragma once

#include <atomic>
#include <mutex>

#include "roadmap/v1/roadmap.grpc.pb.h"
#include "server/access.h"
#include "server/queries.h"
#include "server/quota.h"
#include "server/telemetry.h"

namespace roadmap::server {

class Service final : public v1::RoadmapService::Service {
 public:
  /// The arguments must outlive the service.
  Service(JobStore& store, const Access& access, const ServerOptions& options,
          Telemetry& telemetry);

  /// Refuses new jobs from now on.
  void Drain() { is_draining_ = true; }
  /// Ends the watches and the queries.
  void Close() { is_closing_ = true; }
  std::size_t open_streams() const { return streams_.held(); }
  std::size_t bytes_in_hand() const { return in_hand_.held(); }
  std::size_t running_queries() const { return queries_.running(); }

 private:
  using Handler = std::function<void(const std::string& owner)>;
  template <class Response>
  struct Call;

  /// Has `handler` serve the method, which keeps `copies` of its request in memory.
  ///
  /// gRPC's own handlers would parse a request before anybody could refuse it, and send a reply
  /// after its handler has returned, so neither would be counted. Clients see no difference.
  template <class Request, class Response>
  void Offer(const char* method, void (Service::*handler)(const Request&, Call<Response>&),
             std::size_t copies = 1);
  /// Parses `bytes` into the empty `request`, which must end before the hold.
  Quota::Hold Admit(const std::string& owner, grpc::ByteBuffer& bytes,
                    google::protobuf::Message& request, std::size_t copies);

  void Submit(const v1::SubmitJobRequest& request, Call<v1::SubmitJobResponse>& call);
  void Get(const v1::GetJobRequest& request, Call<v1::GetJobResponse>& call);
  void List(const v1::ListJobsRequest& request, Call<v1::ListJobsResponse>& call);
  void Cancel(const v1::CancelJobRequest& request, Call<v1::CancelJobResponse>& call);
  void Delete(const v1::DeleteJobRequest& request, Call<v1::DeleteJobResponse>& call);
  void Watch(const v1::WatchJobRequest& request, Call<v1::WatchJobResponse>& call);
  void SendScene(const v1::GetSceneRequest& request, Call<v1::GetSceneResponse>& call);
  void Query(const v1::QuerySceneRequest& request, Call<v1::QuerySceneResponse>& call);

  /// Identifies the caller, turns exceptions into a status, and counts the call.
  grpc::Status Handle(const char* method, const grpc::ServerContext& context,
                      const Handler& handler);
  /// `job` is empty unless the stream is about one. @throws Refusal if there is no room.
  Quota::Hold OpenStream(const std::string& owner, const std::string& job);
  /// For a request or a reply that takes `bytes` while its call lasts. A small one is not counted,
  /// so that it gets through whatever others hold. @throws Refusal if there is no room.
  Quota::Hold TakeInHand(const std::string& owner, std::size_t bytes);

  JobStore& store_;
  const Access& access_;
  const ServerOptions& options_;
  Telemetry& telemetry_;
  Queries queries_;
  Quota streams_;
  Quota in_hand_;
  Quota unsent_;
  std::mutex parsing_;  ///< Of a large request, whose size in memory is known only afterwards.
  std::atomic<bool> is_draining_ = false;
  std::atomic<bool> is_closing_ = false;
};

}  // namespace roadmap::server
