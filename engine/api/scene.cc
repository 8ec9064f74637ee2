#include "engine/api/engine.h"
#include "engine/api/run.h"
#include "engine/points/stated_points.h"
#include "engine/problem/parser.h"
#include "engine/scene/scene_file.h"

namespace roadmap {

struct Scene::Data {
  Data(const SceneFile& file, Reading& job)
      : axes(job.problem.axes),
        names(NamesOf(job.problem)),
        points(job.problem.points),
        product(FactorsOf(job, file.split)) {
    file.Fill(product, job.context);
  }

  Site SiteFor(const QueryPoint& point, const Task& task) const {
    if (point.coordinates.empty()) return SiteOf(PointNamed(points, point.name), task.snap);
    const auto refuse = [&](const std::string& fault) {
      return Error(ErrorKind::kBadInput, "BAD_POINT", "point " + point.name + " has " + fault);
    };
    if (point.coordinates.size() != axes.size()) {
      throw refuse(std::to_string(point.coordinates.size()) + " coordinates, but there are " +
                   std::to_string(axes.size()) + " variables; give one for each");
    }
    PointStatement statement{point.name, 0, false};
    try {
      for (std::size_t i = 0; i < axes.size(); ++i) {
        const std::string& text = point.coordinates[i];
        statement.coordinates.push_back(axes[i].is_angle ? ParseCoordinate(text)
                                                         : Coordinate{ParseNumber(text)});
      }
    } catch (const Error&) {
      throw refuse(
          "a coordinate that is no number; write such as 0.5 or -1/3, or pi/2 for an angle");
    }
    return SiteOf(PointOf(statement, axes), task.snap);
  }

  /// The answer of `work(sites, task)`, with the variables named.
  template <class Work>
  auto Ask(const std::vector<QueryPoint>& asked, const Options& options, Work work) const {
    return Guarded([&] {
      Task task(options);
      std::vector<Site> sites;
      for (const QueryPoint& point : asked) sites.push_back(SiteFor(point, task));
      auto answer = work(sites, task);
      answer.variables = names;
      return answer;
    });
  }

  Axes axes;
  std::vector<std::string> names;
  std::vector<NamedPoint> points;
  Product product;
};

Scene::Scene(std::string_view saved, const Options& options)
    : data_(Guarded([&] {
        const SceneFile file(saved);
        Reading job(file.problem, options);
        return std::make_shared<const Data>(file, job);
      })) {}

const std::vector<std::string>& Scene::variables() const { return data_->names; }

ComponentsAnswer Scene::Components(const Options& options) const {
  std::vector<QueryPoint> named;
  for (const NamedPoint& point : data_->points) named.push_back({point.name, {}});
  return data_->Ask(named, options, [&](const std::vector<Site>& sites, const Task& task) {
    return data_->product.Describe(sites, task.setting);
  });
}

LabelsAnswer Scene::Label(const std::vector<QueryPoint>& points, const Options& options) const {
  return data_->Ask(points, options, [&](const std::vector<Site>& sites, const Task& task) {
    return data_->product.Label(sites, task.setting);
  });
}

PathAnswer Scene::Path(const QueryPoint& from, const QueryPoint& to, const Options& options) const {
  return data_->Ask({from, to}, options, [&](const std::vector<Site>& ends, const Task& task) {
    return data_->product.Path({ends, task.step}, task.setting);
  });
}

Verification Scene::Verify(const Options& options) const {
  return Guarded([&] {
    Task task(options);
    return data_->product.Verify(task.setting);
  });
}

}  // namespace roadmap
