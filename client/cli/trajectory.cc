#include "client/cli/trajectory.h"

#include <google/protobuf/wrappers.pb.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <string>
#include <vector>

#include "client/client.h"

namespace roadmap::cli {
namespace {

double ValueOfDecimal(const std::string& text) { return std::strtod(text.c_str(), nullptr); }

double PositiveOrOne(const std::string& text) {
  return ValueOfDecimal(text) > 0 ? ValueOfDecimal(text) : 1;
}

/// YAML 1.1 takes a number for a float only if it has a point, and a sign in any exponent.
std::string YamlFloat(std::string number) {
  const std::size_t exponent = std::min(number.find('e'), number.size());
  if (exponent < number.size() && number.find_first_of("+-", exponent) == std::string::npos)
    number.insert(exponent + 1, "+");
  if (number.find('.') == std::string::npos) number.insert(exponent, ".0");
  return number;
}

/// A JSON string is a YAML string.
std::string YamlString(const std::string& text) {
  google::protobuf::StringValue value;
  value.set_value(text);
  return client::ToJson(value);
}

template <class Spell>
std::string YamlList(const google::protobuf::RepeatedPtrField<std::string>& items, Spell spell) {
  std::string list;
  for (const std::string& item : items) list += (list.empty() ? "" : ", ") + spell(item);
  return "[" + list + "]";
}

}  // namespace

void PrintTrajectory(const v1::PlanResult& plan, const v1::RobotTask& task, std::ostream& out) {
  const double scale = std::min(1.0, PositiveOrOne(task.request().velocity_scale()));
  std::vector<double> speeds;
  for (const std::string& name : plan.variables()) {
    const auto joint = std::ranges::find(task.robot().joints(), name, &v1::Joint::name);
    speeds.push_back(scale *
                     (joint == task.robot().joints().end() ? 1 : PositiveOrOne(joint->velocity())));
  }
  out << "joint_names: " << YamlList(plan.variables(), YamlString)
      << "\npoints:" << (plan.path().empty() ? " []" : "") << '\n';
  std::int64_t milliseconds = 0;
  for (int i = 0; i < plan.path_size(); ++i) {
    const auto& point = plan.path(i).coordinates();
    double mean_seconds = 0;
    for (int j = 0; i > 0 && j < point.size(); ++j) {
      const double step =
          ValueOfDecimal(point[j]) - ValueOfDecimal(plan.path(i - 1).coordinates(j));
      mean_seconds = std::max(mean_seconds, std::abs(step) / speeds[j]);
    }
    if (i > 0) milliseconds += std::llround(std::clamp(std::ceil(1500 * mean_seconds), 1.0, 1e12));
    out << "  - positions: " << YamlList(point, YamlFloat) << "\n    velocities: "
        << YamlList(point, [](const std::string&) { return std::string("0.0"); })
        << "\n    time_from_start: {sec: " << milliseconds / 1000
        << ", nanosec: " << milliseconds % 1000 * 1'000'000 << "}\n";
  }
}

}  // namespace roadmap::cli
