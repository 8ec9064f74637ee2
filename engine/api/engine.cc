#include "engine/api/engine.h"

#include <iterator>
#include <utility>

#include "engine/api/run.h"
#include "engine/scene/scene_file.h"

namespace roadmap {
namespace {

std::vector<Site> EndsOf(const Reading& job, std::string_view from, std::string_view to) {
  return {SiteOf(PointNamed(job.problem.points, from), job.snap),
          SiteOf(PointNamed(job.problem.points, to), job.snap)};
}

}  // namespace

ComponentsAnswer ComputeComponents(std::string_view problem, const Options& options) {
  return Run<Reading>(problem, options, [&](Reading& job) {
    const std::vector<Site> sites = SitesOf(job);
    Product product(FactorsOf(job, SplitFor(job.problem, MethodOf(options))));
    ComponentsAnswer answer = product.Solve(MethodOf(options), {sites, options.shape}, job.setting);
    if (options.save) answer.scene = WriteScene(problem, product, job.setting);
    return answer;
  });
}

PathAnswer ComputePath(std::string_view problem, std::string_view from, std::string_view to,
                       const Options& options) {
  return Run<Reading>(problem, options, [&](Reading& job) {
    const std::vector<Site> ends = EndsOf(job, from, to);
    const Method method = MethodOf(options);
    Product product(FactorsOf(job, SplitFor(job.problem, method)));
    if (!options.save)
      return product.SolvePath(method, options.shape, {ends, job.step}, job.setting);
    product.Solve(method, {ends, options.shape}, job.setting);
    PathAnswer answer = product.Path({ends, job.step}, job.setting);
    answer.scene = WriteScene(problem, product, job.setting);
    return answer;
  });
}

Picture ComputePicture(std::string_view problem, std::string_view from, std::string_view to,
                       const Options& options) {
  return Run<Reading>(problem, options, [&](Reading& job) {
    std::vector<Site> sites =
        from.empty() && to.empty() ? std::vector<Site>() : EndsOf(job, from, to);
    const std::size_t ends = sites.size();
    std::ranges::move(SitesOf(job), std::back_inserter(sites));
    Product product(FactorsOf(job, Split::kWhole));
    ComponentsAnswer counted =
        product.Solve(MethodOf(options), {sites, options.shape, true}, job.setting);
    Drawing drawing = product.Draw(sites, job.setting);
    Picture picture;
    picture.certainty = counted.certainty;
    picture.method = counted.method;
    picture.components = counted.samples.size();
    picture.points.assign(counted.points.begin() + static_cast<std::ptrdiff_t>(ends),
                          counted.points.end());
    picture.lines = std::move(drawing.lines);
    picture.critical_points = std::move(drawing.critical_points);
    picture.sketch = std::move(drawing.sketch);
    if (ends > 0)
      picture.path = product.Path({std::span(sites).first(ends), job.step}, job.setting).path;
    for (std::size_t i = 0; i < job.problem.axes.size(); ++i) {
      if (job.problem.formula.wraps[i]) picture.angles.push_back(job.problem.axes[i].name);
    }
    return picture;
  });
}

void ReleaseThread() { ReleaseThreadCaches(); }

}  // namespace roadmap
