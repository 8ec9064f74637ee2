// Clients that behave badly: they open a stream on a connection of their own, and never read it.
#pragma once

#include <grpcpp/create_channel.h>

#include <memory>
#include <string>

#include "roadmap/v1/roadmap.grpc.pb.h"

namespace roadmap::testing {

/// The call is dropped when this object ends.
class StalledCall {
 public:
  explicit StalledCall(const std::string& address, const std::string& token = "") {
    grpc::ChannelArguments arguments;
    arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
    // Otherwise this end would take in megabytes unasked.
    arguments.SetInt(GRPC_ARG_HTTP2_BDP_PROBE, 0);
    stub_ = v1::RoadmapService::NewStub(
        grpc::CreateCustomChannel(address, grpc::InsecureChannelCredentials(), arguments));
    if (!token.empty()) context_.AddMetadata("authorization", "Bearer " + token);
  }
  ~StalledCall() { context_.TryCancel(); }
  StalledCall(const StalledCall&) = delete;
  StalledCall& operator=(const StalledCall&) = delete;

  /// Returns once the server has taken it up or refused it: true if the former.
  bool Watch(const std::string& job) {
    v1::WatchJobRequest request;
    request.set_id(job);
    watch_ = stub_->WatchJob(&context_, request);
    watch_->WaitForInitialMetadata();
    return context_.GetServerInitialMetadata().contains("roadmap-watching");
  }

  void Query(const v1::QuerySceneRequest& request) {
    query_ = stub_->QueryScene(&context_, request);
  }

 private:
  std::unique_ptr<v1::RoadmapService::Stub> stub_;
  grpc::ClientContext context_;
  std::unique_ptr<grpc::ClientReader<v1::WatchJobResponse>> watch_;
  std::unique_ptr<grpc::ClientReader<v1::QuerySceneResponse>> query_;
};

}  // namespace roadmap::testing
