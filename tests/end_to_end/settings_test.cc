// No setting is ignored, and what the operator watches stays whole.
#include <gmock/gmock.h>
#include <google/protobuf/struct.pb.h>
#include <google/protobuf/util/json_util.h>

#include <csignal>
#include <sstream>

#include "tests/support/certificates.h"
#include "tests/support/daemon.h"
#include "tests/support/jobs.h"

namespace roadmap::testing {
namespace {

using ::testing::HasSubstr;

class Settings : public ::testing::Test, protected Certificates {
 protected:
  /// What a server says as it refuses to start.
  std::string Complaint(const std::string& variable, const std::vector<std::string>& flags = {}) {
    std::vector<std::string> command = {"/usr/bin/timeout", "60",       "/usr/bin/env", variable,
                                        ROADMAPD_PROGRAM,   "--listen", "127.0.0.1:0",  "--data",
                                        files_.Path("data")};
    command.insert(command.end(), flags.begin(), flags.end());
    const Finished refused = RunToEnd(command);
    EXPECT_EQ(refused.status, 2) << variable;
    return refused.err;
  }
};

TEST_F(Settings, ComeFromTheFileThatTheEnvironmentNames) {
  const std::string file =
      files_.Write("settings", "workers = 5\nmetrics = \"127.0.0.1:0\"\ntokens = " +
                                   files_.Write("tokens", "me 0123456789abcdef\n"));
  const Daemon daemon({}, {"/usr/bin/env", "ROADMAPD_CONFIG=" + file, "ROADMAPD_WORKERS=3"});
  EXPECT_EQ(RefusalOf([&] { client::Client(daemon.address()).List(); }), "TOKEN_MISSING");
  EXPECT_EQ(daemon.Metric("roadmap_workers"), 5);
  EXPECT_THAT(Complaint("ROADMAPD_CONFIG=" + files_.Path("missing")), HasSubstr("missing"));
}

TEST_F(Settings, ThatAreBadInTheEnvironmentEndTheStart) {
  for (const std::string variable :
       {"ROADMAPD_WORKERS=0", "ROADMAPD_MAX_SECONDS=soon", "ROADMAPD_MAX_SECONDS=nan",
        "ROADMAPD_LOG_FORMAT=xml", "ROADMAPD_INSECURE=perhaps"}) {
    EXPECT_THAT(Complaint(variable), HasSubstr(variable.substr(0, variable.find('='))));
  }
  EXPECT_THAT(Complaint("ROADMAPD_MEMORY_MB=1000", {"--workers", "4", "--max-memory-mb", "500"}),
              HasSubstr("--memory-mb is less"));
}

TEST_F(Settings, AMetricsPortInUseEndsTheStartBeforeTheStoreIsOpened) {
  const Daemon first({"--metrics", "127.0.0.1:0"});
  EXPECT_THAT(Complaint("ROADMAPD_METRICS=" + first.process().AwaitMessage("metrics on ")),
              HasSubstr("cannot serve metrics"));
  EXPECT_FALSE(std::filesystem::exists(files_.Path("data")));
}

TEST_F(Settings, MetricsAreServedDuringTheDrain) {
  Daemon daemon({"--metrics", "127.0.0.1:0", "--drain-seconds", "600"});
  const client::Client client(daemon.address());
  const std::string id = client.Submit(EndlessSpec());
  AwaitStart(client, id);
  daemon.process().Signal(SIGTERM);
  Await("the drain", [&] { return !daemon.IsHealthy(); });
  EXPECT_EQ(daemon.Metric("roadmap_workers"), 2);
  client.Cancel(id);
  EXPECT_EQ(daemon.process().Wait().status, 0);
}

TEST_F(Settings, EveryLineOfAJsonLogIsJson) {
  Issue("server");
  Daemon daemon({"--log-format", "json", "--tls-cert", files_.Path("server.pem"), "--tls-key",
                 files_.Path("server.key")});
  // gRPC complains of a client that speaks no TLS, and of a port in use.
  EXPECT_FALSE(daemon.IsHealthy());
  daemon.process().AwaitMessage(R"("message":"grpc")");
  const Finished second = RunToEnd({ROADMAPD_PROGRAM, "--log-format", "json", "--listen",
                                    daemon.address(), "--data", files_.Path("data")});
  EXPECT_THAT(second.err, HasSubstr("cannot listen"));
  std::istringstream lines(daemon.process().Messages() + second.err);
  for (std::string line; std::getline(lines, line);) {
    google::protobuf::Struct fields;
    EXPECT_TRUE(google::protobuf::util::JsonStringToMessage(line, &fields).ok()) << line;
  }
}

TEST_F(Settings, AProblemMayHaveTheWholeStatedSize) {
  const Daemon daemon({"--max-message-mb", "1"});
  std::string problem = "x^2 = 1 #";
  problem.resize(1 << 20, 'x');
  EXPECT_TRUE(client::Client(daemon.address()).Run(Spec(problem, v1::COMMAND_SOLVE)).has_answer());
}

}  // namespace
}  // namespace roadmap::testing
