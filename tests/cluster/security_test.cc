#include <gmock/gmock.h>

#include "server/cluster/nats_connection.h"
#include "tests/cluster/nats_servers.h"
#include "tests/support/certificates.h"
#include "tests/support/jobs.h"

namespace roadmap::testing {
namespace {

using ::testing::HasSubstr;

class NatsSecurity : public ::testing::Test, protected Certificates {
 protected:
  /// What a server says as it refuses to start.
  static std::string Complaint(std::vector<std::string> flags) {
    flags.insert(flags.begin(), {ROADMAPD_PROGRAM, "--listen", "127.0.0.1:0"});
    const Finished refused = RunToEnd(flags);
    EXPECT_EQ(refused.status, 2);
    return refused.err;
  }
};

TEST_F(NatsSecurity, TlsAndAPasswordComeFromFiles) {
  Issue("authority");
  Issue("stranger");
  for (const char* name : {"nats", "replica"}) Issue(name, "authority");
  const NatsServers nats(1, {"--user", "me", "--pass", "open-sesame", "--tlsverify", "--tlscert",
                             files_.Path("nats.pem"), "--tlskey", files_.Path("nats.key"),
                             "--tlscacert", files_.Path("authority.pem")});
  const auto flags = [&](const std::string& login, const std::string& trusted) {
    return std::vector<std::string>{"--nats",       "tls://localhost:" + nats.port(),
                                    "--nats-login", files_.Write("login", login),
                                    "--nats-ca",    files_.Path(trusted + ".pem"),
                                    "--nats-cert",  files_.Path("replica.pem"),
                                    "--nats-key",   files_.Path("replica.key")};
  };
  Daemon daemon(flags("me open-sesame\n", "authority"));
  EXPECT_TRUE(client::Client(daemon.address(), {.waits_for_first_answer = true})
                  .Run(Spec("x = y"))
                  .has_answer());
  EXPECT_THAT(daemon.process().Messages(), ::testing::Not(HasSubstr("sesame")));
  EXPECT_THAT(Complaint(flags("me wrong", "authority")), HasSubstr("Authorization"));
  EXPECT_THAT(Complaint(flags("me open-sesame", "stranger")), HasSubstr("SSL"));
  EXPECT_THAT(Complaint(flags("me open-sesame", "missing")), HasSubstr("--nats-ca"));
  EXPECT_THAT(Complaint(flags("me and more", "authority")), HasSubstr("a user and a password"));
}

TEST_F(NatsSecurity, SoDoesAToken) {
  const NatsServers nats(1, {"--auth", "open-sesame"});
  const Replica replica(nats, {"--nats-login", files_.Write("login", "open-sesame\n")});
  EXPECT_THAT(Complaint({"--nats", nats.Urls()}), HasSubstr("Authorization"));
  EXPECT_THAT(Complaint({"--nats", nats.Urls(), "--nats-creds", files_.Path("none")}),
              HasSubstr("cannot read"));
}

TEST_F(NatsSecurity, ServersThatNatsAdvertisesAreNotUsedInTheClearWithoutLeave) {
  const NatsServers nats(3);
  const auto discovered = [&](bool is_insecure) {
    const server::NatsConnection connection(
        {.urls = "nats://127.0.0.1:" + nats.port(), .insecure = is_insecure}, "feed");
    char** urls = nullptr;
    int count = 0;
    natsConnection_GetDiscoveredServers(connection.Session()->connection.get(), &urls, &count);
    for (int i = 0; i < count; ++i) std::free(urls[i]);
    std::free(static_cast<void*>(urls));
    return count;
  };
  Await("the nodes to meet", [&] { return discovered(true) == 2; });
  EXPECT_EQ(discovered(false), 0);
}

TEST_F(NatsSecurity, AFileMayListSeveralUrls) {
  const NatsServers nats;
  const ReservedPort away;
  const Daemon daemon(
      {"--config", files_.Write("settings", "nats = " + away.Url() + "," + nats.Urls() + "\n")});
  EXPECT_NO_THROW(Await("good health", [&] { return daemon.IsHealthy(); }));
  EXPECT_FALSE(std::filesystem::exists(daemon.data()));
}

TEST(ClusterOptions, ThatAreUnsafeOrMalformedAreRefused) {
  const auto complaint = [](const server::ClusterOptions& options) -> std::string {
    try {
      server::CheckClusterOptions(options);
    } catch (const std::runtime_error& error) {
      return error.what();
    }
    return "";
  };
  // The check reads the text alone.
  EXPECT_THAT(complaint({.urls = "127.0.0.1:1,nats://nats.invalid"}), HasSubstr("--insecure"));
  EXPECT_EQ(complaint({.urls = "nats://nats.invalid", .insecure = true}), "");
  EXPECT_EQ(complaint({.urls = "tls://nats.invalid"}), "");
  EXPECT_THAT(complaint({.urls = "nats://me:secret@127.0.0.1"}), HasSubstr("--nats-login"));
  EXPECT_THAT(complaint({.urls = "http://127.0.0.1"}), HasSubstr("expected nats://"));
  EXPECT_THAT(complaint({.urls = "127.0.0.1", .name = "a.b"}), HasSubstr("--nats-name"));
}

}  // namespace
}  // namespace roadmap::testing
