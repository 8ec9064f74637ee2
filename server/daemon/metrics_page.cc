#include "server/daemon/metrics_page.h"

#include <prometheus/collectable.h>
#include <prometheus/exposer.h>
#include <prometheus/metric_family.h>

namespace roadmap::server {
namespace {

class ServerMetrics final : public prometheus::Collectable {
 public:
  explicit ServerMetrics(const Server& server) : server_(server) {}

  std::vector<prometheus::MetricFamily> Collect() const override {
    std::vector<prometheus::MetricFamily> families;
    for (const Metric& metric : server_.Metrics()) {
      if (families.empty() || families.back().name != metric.name) {
        families.emplace_back().name = metric.name;
        families.back().type = metric.name.ends_with("_total") ? prometheus::MetricType::Counter
                                                               : prometheus::MetricType::Gauge;
      }
      prometheus::ClientMetric& sample = families.back().metric.emplace_back();
      for (const auto& [name, value] : metric.labels) sample.label.push_back({name, value});
      sample.counter.value = sample.gauge.value = metric.value;
    }
    return families;
  }

 private:
  const Server& server_;
};

}  // namespace

MetricsPage::MetricsPage(const std::string& address) {
  try {
    exposer_ = std::make_unique<prometheus::Exposer>(address);
  } catch (const std::exception&) {
    throw std::runtime_error("cannot serve metrics on " + address +
                             "; check the address, and that the port is free");
  }
}

void MetricsPage::Show(const Server& server) {
  source_ = std::make_shared<ServerMetrics>(server);
  exposer_->RegisterCollectable(source_);
}

MetricsPage::~MetricsPage() = default;

int MetricsPage::port() const { return exposer_->GetListeningPorts().at(0); }

}  // namespace roadmap::server
