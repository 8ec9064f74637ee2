#include "client/cli/output.h"

#include <iostream>

#include "client/cli/drawing/svg.h"
#include "client/cli/exit_status.h"
#include "client/cli/files.h"
#include "client/cli/robot_commands.h"
#include "client/cli/table.h"
#include "client/cli/text.h"
#include "client/client.h"

namespace roadmap::cli {
namespace {

void WritePicture(const v1::PictureResult& picture, const std::string& title,
                  const Output& output) {
  const Drawing drawing = LayOut(picture, AxesAmong(picture.variables(), output.axes));
  const std::string text = output.is_page ? PageOf(drawing, title) : SvgOf(drawing, title);
  if (output.picture == "-") {
    std::cout << text;
  } else {
    ReplaceFile(output.picture, text);
  }
}

void PrintMsolve(const v1::Answer& answer) {
  if (!answer.has_show())
    throw Exit(ExitStatus::kBadInput, "--format msolve writes a problem; use it with roadmap show");
  if (answer.show().msolve().empty())
    throw Exit(ExitStatus::kUnsupported, answer.show().msolve_obstacle());
  std::cout << answer.show().msolve();
}

}  // namespace

void Deliver(const v1::Answer& answer, const v1::JobSpec& spec, const Output& output) {
  for (const std::string& warning : answer.warnings())
    std::cerr << "roadmap: warning: " << warning << '\n';
  if (IsAboutRobot(answer) && output.format != "msolve")
    return DeliverRobot(answer, spec.robot_task(), output);
  if (output.format == "trajectory")
    throw Exit(ExitStatus::kBadInput, "--format trajectory is for a robot's plan; use csv");
  if (!output.picture.empty()) {
    if (!answer.has_picture())
      throw Exit(ExitStatus::kBadInput, "this job is no plot, and has no picture; leave out -o");
    WritePicture(answer.picture(), TitleOf(answer.picture(), spec), output);
    if (output.picture == "-") return;
  }
  if (output.format == "json") {
    std::cout << client::ToJson(answer) << '\n';
  } else if (output.format == "msolve") {
    PrintMsolve(answer);
  } else if (output.format == "text" || answer.has_verification() || answer.has_show()) {
    if (answer.has_picture()) std::cout << TitleOf(answer.picture(), spec) << '\n';
    PrintAnswer(answer, std::cout);
  } else {
    PrintTable(answer, output.format == "csv", std::cout);
    if (answer.has_path() && !answer.path().connected())
      std::cerr << "roadmap: not connected: there is no path\n";
  }
}

}  // namespace roadmap::cli
