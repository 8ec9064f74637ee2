#include "client/cli/drawing/robot_page.h"

#include <google/protobuf/wrappers.pb.h>

#include "client/cli/drawing/page_template.h"
#include "client/client.h"

namespace roadmap::cli {

std::string RobotPageOf(const v1::RobotTask& task, const v1::Answer& answer,
                        const std::string& title) {
  google::protobuf::StringValue heading;
  heading.set_value(title);
  const std::string json = "{\"title\":" + client::ToJson(heading) +
                           ",\"task\":" + client::ToJson(task) +
                           ",\"answer\":" + client::ToJson(answer) + "}";
  // Without a '<', no name can end the element that holds the data.
  std::string data;
  for (const char c : json) data += c == '<' ? "\\u003c" : std::string(1, c);
  constexpr std::string_view kPlace = "<!-- data -->";
  std::string page(kRobotPageTemplate);
  return page.replace(page.find(kPlace), kPlace.size(), data);
}

}  // namespace roadmap::cli
