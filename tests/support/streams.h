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
    channel_ = grpc::CreateCustomChannel(address, grpc::InsecureChannelCredentials(), arguments);
    stub_ = v1::RoadmapService::NewStub(channel_);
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

  /// Returns once the server has begun its reply or refused the call.
  void Get(const std::string& job) {
    v1::GetJobRequest request;
    request.set_id(job);
    // The stub's own call would read the reply.
    get_.reset(grpc::internal::ClientReaderFactory<v1::GetJobResponse>::Create(
        channel_.get(),
        {"/roadmap.v1.RoadmapService/GetJob", grpc::internal::RpcMethod::SERVER_STREAMING},
        &context_, request));
    get_->WaitForInitialMetadata();
  }

 private:
  std::shared_ptr<grpc::Channel> channel_;
  std::unique_ptr<v1::RoadmapService::Stub> stub_;
  grpc::ClientContext context_;
  std::unique_ptr<grpc::ClientReader<v1::WatchJobResponse>> watch_;
  std::unique_ptr<grpc::ClientReader<v1::QuerySceneResponse>> query_;
  std::unique_ptr<grpc::ClientReader<v1::GetJobResponse>> get_;
};

}  // namespace roadmap::testing
