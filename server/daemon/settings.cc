#include "server/daemon/settings.h"

#include <CLI/CLI.hpp>
#include <cmath>
#include <cstdlib>

#include "server/memory_budget.h"
#include "server/server.h"

namespace roadmap::server {
namespace {

constexpr std::size_t kMegabyte = 1 << 20;
constexpr double kDay = 86400;
constexpr double kLongestSeconds = 1e9;

/// A bare port means loopback.
std::string WithHost(const std::string& address) {
  if (address.empty()) return address;
  if (address.find_first_not_of("0123456789") == std::string::npos) return "127.0.0.1:" + address;
  return address.starts_with(':') ? "127.0.0.1" + address : address;
}

std::string DefaultData() {
  if (const char* state = std::getenv("XDG_STATE_HOME"); state != nullptr && *state != '\0')
    return std::string(state) + "/roadmap";
  const char* home = std::getenv("HOME");
  return home != nullptr ? std::string(home) + "/.local/state/roadmap" : "roadmap-data";
}

/// Values in the units of their flags, which go into the settings once all are read.
struct Given {
  std::size_t memory_mb = AvailableMemory() / 5 * 4 / kMegabyte;
  std::size_t job_memory_mb = 0;
  std::size_t query_memory_mb = 0;
  std::string isolation = "process";
  std::vector<std::string> nats_urls;
};

/// --max-queue is also ROADMAPD_MAX_QUEUE. Empty if that is not set.
std::pair<std::string, std::string> VariableFor(const std::string& flag) {
  std::string name = "ROADMAPD_" + flag;
  for (char& c : name) c = c == '-' ? '_' : static_cast<char>(std::toupper(c));
  const char* value = std::getenv(name.c_str());
  return {name, value != nullptr ? value : ""};
}

/// CLI11's own reading of the environment comes after it has looked for the file of --config, and
/// in later versions drops a bad value without a word.
void ReadEnvironment(CLI::App& app) {
  for (CLI::Option* option : app.get_options()) {
    const auto [name, value] = VariableFor(option->get_single_name());
    if (value.empty() || option->count() > 0 || option == app.get_help_ptr() ||
        option == app.get_version_ptr() || option == app.get_config_ptr()) {
      continue;
    }
    try {
      option->add_result(value)->run_callback();
    } catch (const CLI::Error& error) {
      throw CLI::ValidationError(name, error.what());
    }
  }
}

CLI::Option* Named(CLI::Option* option, const std::string& group) {
  return option->group(group)->capture_default_str();
}

class Flags {
 public:
  Flags(CLI::App& app, std::string group) : app_(app), group_(std::move(group)) {}

  void Text(const char* flag, std::string& value, const char* type, const char* help) const {
    Named(app_.add_option(flag, value, help), group_)->type_name(type);
  }
  template <class Value>
  CLI::Option* Number(const char* flag, Value& value, double least, double most,
                      const char* help) const {
    return Named(app_.add_option(flag, value, help), group_)
        ->check(CLI::Range(least, most).description(""))
        ->check([](const std::string& text) -> std::string {
          return std::isnan(std::strtod(text.c_str(), nullptr)) ? text + " is not a number" : "";
        })
        ->type_name("N");
  }
  /// One whose default depends on other settings, as its help says.
  template <class Value>
  void Derived(const char* flag, Value& value, double least, double most, const char* help) const {
    Number(flag, value, least, most, help)->default_str("");
  }

 private:
  CLI::App& app_;
  std::string group_;
};

void AddLimits(CLI::App& app, ServerOptions& options, Given& given) {
  const Flags flags(app, "Limits");
  Limits& limits = options.job.limits;
  flags.Number("--max-message-mb", options.message_bytes, 1, 900,
               "Megabytes in a request; by default fewer if --memory-mb is small");
  flags.Number("--max-variables", limits.variables, 1, 1e4, "Variables in a problem");
  flags.Number("--max-degree", limits.degree, 1, Limits::kMostDegree, "Degree of a polynomial");
  flags.Number("--max-number-bits", limits.number_bits, 64, 1e9, "Bits in a coefficient");
  flags.Number("--max-nesting", limits.nesting, 1, Limits::kMostNesting, "Depth of brackets");
  flags.Number("--max-solutions", limits.solutions, 1, 1e15, "Predicted solutions of a system");
  flags.Number("--max-path-points", limits.path_points, 2, 1e8, "Points in a path");
  flags.Number("--memory-mb", given.memory_mb, 1, 1e9,
               "Megabytes for the whole server, from which the next two follow");
  flags.Derived("--max-memory-mb", given.job_memory_mb, 0, 1e9,
                "Megabytes for a job; 0 for no limit");
  flags.Derived("--max-query-memory-mb", given.query_memory_mb, 0, 1e9,
                "Megabytes for a query or an express try; 0 for as many as a job has");
  flags.Number("--max-seconds", options.job.seconds, 0, kLongestSeconds,
               "Running time of a job; 0 for no limit");
  flags.Number("--max-query-seconds", options.query_seconds, 0, kLongestSeconds,
               "Time of a query or a whole batch; 0 for no limit");
  flags.Number("--max-queue", options.store.queued_jobs, 1, 1e9, "Jobs that wait");
  flags.Number("--max-streams", options.streams, 1, 1e6,
               "Watches and queries at once; by default fewer if --memory-mb is small");
  flags.Number("--max-crashes", options.store.crashes, 1, 1e6,
               "Deaths of its worker process after which a job fails");
  flags.Derived("--max-interruptions", options.store.interruptions, 1, 1e6,
                "Deaths of the whole server after which a running job fails; by default 20");
  flags.Derived("--max-queries", options.queries, 1, 1024,
                "Queries that compute at once; by default twice --threads, from 4 to 16");
  flags.Number("--max-store-mb", options.store.bytes, 0, 1e7,
               "Megabytes in the store; 0 for no limit, or in a NATS cluster half of its room");
}

void AddShares(CLI::App& app, ServerOptions& options) {
  const Flags flags(app, "Each client's share");
  flags.Derived("--max-client-queue", options.store.client_queued_jobs, 1, 1e9,
                "Its jobs that wait; with several clients, by default a quarter");
  flags.Derived("--max-client-streams", options.client_streams, 1, 1e6,
                "Its watches and queries at once; likewise a quarter");
  flags.Derived("--max-client-queries", options.client_queries, 1, 1024,
                "Its queries that compute at once; likewise a half");
  flags.Number("--max-client-workers", options.store.client_running_jobs, 0, 1024,
               "Its jobs that run at once; 0 for no limit");
  flags.Number("--priority-ceiling", options.store.priority_ceiling, INT32_MIN, INT32_MAX,
               "Between clients, no priority counts as lower than this");
}

void AddSecurity(CLI::App& app, SecurityOptions& security) {
  const Flags flags(app, "Security");
  flags.Text("--tls-cert", security.certificate_file, "FILE",
             "The server's certificate chain, in PEM");
  flags.Text("--tls-key", security.key_file, "FILE", "Its private key");
  flags.Text("--client-ca", security.client_ca_file, "FILE",
             "Require client certificates that this authority signed");
  flags.Text("--tokens", security.tokens_file, "FILE",
             "Require bearer tokens; each line has a name and a token");
  Named(app.add_flag("--insecure", security.insecure,
                     "Listen, or reach NATS, beyond loopback without TLS and authentication"),
        "Security");
}

void AddCluster(CLI::App& app, ClusterOptions& cluster, Given& given) {
  const Flags flags(app, "Cluster");
  // In a file, commas make a list.
  app.add_option("--nats", given.nats_urls,
                 "Keep jobs in this NATS JetStream, with other replicas, and not in --data")
      ->group("Cluster")
      ->type_name("URL,...");
  flags.Text("--nats-name", cluster.name, "NAME", "Replicas of one name share their jobs");
  flags.Number("--nats-copies", cluster.copies, 1, 5,
               "Copies of the streams, when they are first made");
  flags.Number("--lease-seconds", cluster.lease_seconds, 0.1, 3600,
               "Take over the work of a replica that is silent for so long");
  flags.Text("--nats-ca", cluster.ca_file, "FILE", "Use TLS, and trust this authority");
  flags.Text("--nats-cert", cluster.certificate_file, "FILE", "A certificate to show to NATS");
  flags.Text("--nats-key", cluster.key_file, "FILE", "Its private key");
  flags.Text("--nats-login", cluster.login_file, "FILE", "A token, or a user and a password");
  flags.Text("--nats-creds", cluster.credentials_file, "FILE", "A JWT and its seed");
}

/// Converts units, and fills in the defaults that depend on other settings.
void Complete(const CLI::App& app, const Given& given, Settings& settings) {
  ServerOptions& options = settings.server;
  const auto is_set = [&](const char* flag) { return app.count(flag) > 0; };
  for (const std::string& url : given.nats_urls)
    settings.cluster.urls += (settings.cluster.urls.empty() ? "" : ",") + url;
  if (options.listen.empty() || options.data.empty())
    throw CLI::ValidationError("--listen and --data must not be empty");
  if (is_set("--nats") && settings.cluster.urls.empty())
    throw CLI::ValidationError("--nats must not be empty");
  options.listen = WithHost(options.listen);
  options.probes = WithHost(options.probes);
  settings.metrics = WithHost(settings.metrics);
  options.message_bytes *= kMegabyte;
  options.store.bytes *= kMegabyte;
  options.keep_seconds *= kDay;
  settings.cluster.insecure = options.security.insecure;

  if (given.isolation == "process") {
    // This path stays good when a new version replaces the file.
    options.worker_command = {"/proc/self/exe", "roadmapd", kWorkerArgument};
    if (!is_set("--max-interruptions"))
      options.store.interruptions = std::max(20, options.store.crashes);
  }
  const int threads = options.job.threads > 0 ? options.job.threads : AvailableProcessors();
  if (!is_set("--max-queries")) options.queries = std::clamp(2 * threads, 4, 16);

  MemoryWishes wishes{.budget = given.memory_mb * kMegabyte, .is_cluster = is_set("--nats")};
  if (is_set("--max-memory-mb")) wishes.job = given.job_memory_mb * kMegabyte;
  if (is_set("--max-query-memory-mb")) wishes.query = given.query_memory_mb * kMegabyte;
  settings.memory_budget = wishes.budget;
  settings.memory_allowed = DivideMemory(wishes, options);
  if (!is_set("--max-message-mb"))
    options.message_bytes = std::min(options.message_bytes, MessageBytesWithin(options));
  if (!is_set("--max-streams"))
    options.streams = std::min(options.streams, StreamsWithin(options, wishes.is_cluster));
  if (is_set("--memory-mb") && settings.memory_allowed > wishes.budget) {
    throw CLI::ValidationError(
        "--memory-mb is less than the workers and queries may take together; raise it, or lower "
        "--workers, --max-queries, --max-memory-mb or --max-query-memory-mb");
  }
}

}  // namespace

std::variant<Settings, int> ReadSettings(int argc, char** argv) {
  Settings settings{{.listen = "127.0.0.1:50051",
                     .data = DefaultData(),
                     .workers = 2,
                     .express_seconds = 1,
                     .query_seconds = 60,
                     .drain_seconds = 20},
                    ""};
  ServerOptions& options = settings.server;
  // The flags are in megabytes and days, and are converted below.
  Given given;
  options.message_bytes /= kMegabyte;
  options.keep_seconds = 30;

  CLI::App app("Serves roadmap.v1.RoadmapService: connectivity queries on real algebraic sets.",
               "roadmapd");
  app.footer(
      "Each setting is also a variable, such as ROADMAPD_MAX_QUEUE. A flag beats the file "
      "of\n--config, and that beats the environment.\n\nExample:\n  roadmapd --listen "
      "127.0.0.1:50051 --data jobs --workers 4");
  app.set_version_flag("--version", ROADMAP_VERSION);
  const std::string file = VariableFor("config").second;
  app.set_config("--config", file, "A file of lines such as: max-queue = 500", !file.empty())
      ->type_name("FILE");
  app.allow_config_extras(false);
  const Flags flags(app, "Options");
  flags.Text("--listen", options.listen, "HOST:PORT", "The address; port 0 picks a free one");
  flags.Text("--data", options.data, "DIR", "Where jobs are kept");
  flags.Number("--workers", options.workers, 1, 1024, "Jobs that run at once");
  flags.Number("--threads", options.job.threads, 0, 1024,
               "The most threads for one job; 0 for one for each processor");
  flags.Number("--express-seconds", options.express_seconds, 0, 3600,
               "While all workers are busy, try each new job for this long");
  flags.Number("--keep-days", options.keep_seconds, 0, 1e4,
               "Delete jobs so long after they end; 0 for never");
  flags.Number("--drain-seconds", options.drain_seconds, 0, kLongestSeconds,
               "On SIGTERM, wait so long for running jobs");
  flags.Text("--probes", options.probes, "HOST:PORT", "Also serve health checks here, without TLS");
  flags.Text("--metrics", settings.metrics, "HOST:PORT",
             "Serve Prometheus metrics at /metrics here");
  Named(app.add_option("--log-format", settings.log_format, "Of the lines on standard error"),
        "Options")
      ->check(CLI::IsMember({"text", "json"}));
  Named(app.add_option("--isolation", given.isolation,
                       "Where jobs and queries compute; a thread cannot be killed or contained"),
        "Options")
      ->check(CLI::IsMember({"process", "thread"}));
  AddLimits(app, options, given);
  AddShares(app, options);
  AddSecurity(app, options.security);
  AddCluster(app, settings.cluster, given);
  try {
    app.parse(argc, argv);
    ReadEnvironment(app);
    Complete(app, given, settings);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  return settings;
}

}  // namespace roadmap::server
