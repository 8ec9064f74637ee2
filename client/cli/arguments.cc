#include "client/cli/arguments.h"

#include <CLI/CLI.hpp>
#include <charconv>
#include <filesystem>
#include <functional>
#include <iostream>
#include <map>
#include <vector>

#include "client/cli/completion.h"
#include "client/cli/exit_status.h"
#include "client/cli/robot_arguments.h"

namespace roadmap::cli {
namespace {

/// Adds a flag whose values are those of an enum in the schema: STRATEGY_BABY_GIANT is
/// --strategy baby-giant. `unspecified` names the zero value, if the flag has a word for it.
template <class Choice>
void AddChoice(CLI::App& command, const std::string& flag, const std::string& unspecified,
               v1::Options& options, void (v1::Options::*set)(Choice), const std::string& help) {
  const google::protobuf::EnumDescriptor& descriptor =
      *google::protobuf::GetEnumDescriptor<Choice>();
  std::map<std::string, Choice> choices;
  if (!unspecified.empty()) choices[unspecified] = Choice{};
  for (int i = 1; i < descriptor.value_count(); ++i) {
    std::string name = descriptor.value(i)->name().substr(flag.size() + 1);
    for (char& c : name) c = c == '_' ? '-' : static_cast<char>(std::tolower(c));
    choices[name] = static_cast<Choice>(descriptor.value(i)->number());
  }
  command
      .add_option_function<std::string>(
          "--" + flag,
          [&options, set, choices](const std::string& name) { (options.*set)(choices.at(name)); },
          help)
      ->check(CLI::IsMember(choices))
      ->type_name("WORD");
}

/// CLI11 would wrap a negative seed round and clamp a huge one.
std::uint64_t ReadSeed(const std::string& text) {
  std::uint64_t seed = 0;
  const auto read = std::from_chars(text.data(), text.data() + text.size(), seed);
  if (read.ec != std::errc() || read.ptr != text.data() + text.size()) {
    throw CLI::ValidationError("--seed", "must be an integer from 0 to 2^64 - 1");
  }
  return seed;
}

CLI::Option* AddConnectionFlags(CLI::App& command, Arguments& arguments) {
  Connection& connection = arguments.connection;
  const auto add = [&](const char* flag, std::string& value, const char* variable,
                       const char* help) {
    return command.add_option(flag, value, help)
        ->envname(variable)
        ->type_name("FILE")
        ->group("Server");
  };
  CLI::Option* server = add("--server", connection.server, "ROADMAP_SERVER",
                            "Use a running roadmapd, not this process")
                            ->type_name("HOST:PORT");
  command.add_flag("--tls", connection.tls, "Use TLS, trusting the system's authorities")
      ->group("Server");
  add("--tls-ca", connection.ca_file, "ROADMAP_TLS_CA", "Use TLS, trusting this authority");
  add("--tls-cert", connection.certificate_file, "ROADMAP_TLS_CERT", "A client certificate");
  add("--tls-key", connection.key_file, "ROADMAP_TLS_KEY", "Its private key");
  add("--token-file", connection.token_file, "ROADMAP_TOKEN_FILE", "Holds a bearer token");
  return server;
}

void AddFormatFlags(CLI::App& command, Arguments& arguments, bool has_answer) {
  std::string& format = arguments.output.format;
  command.add_flag_callback("--json", [&] { format = "json"; }, "Print one JSON object");
  if (!has_answer) return;
  std::vector<std::string> formats = {"text", "json"};
  std::string help = "How the answer is printed";
  if (command.get_name() != "show") {
    formats.insert(formats.end(), {"matrix", "csv"});
    help += "; matrix and csv give the points alone";
  }
  if (command.get_name() == "show" || command.get_name() == "watch") formats.emplace_back("msolve");
  if (command.get_name() == "plan" || command.get_name() == "watch")
    formats.emplace_back("trajectory");
  if (command.get_name() == "check-path") {
    formats = {"text", "json"};
    help = "How the answer is printed";
  }
  command.add_option("--format", format, help)->check(CLI::IsMember(formats))->type_name("WORD");
}

void AddPictureFlags(CLI::App& command, Output& output) {
  const auto choose = [&](const std::string& path) {
    const std::filesystem::path file(path);
    const std::string ending = CLI::detail::to_lower(file.extension());
    output.picture = path;
    output.is_page = ending == ".html" || ending == ".htm";
    if (!output.is_page && ending != ".svg" && path != "-")
      throw CLI::ValidationError("-o", "must end in .svg or .html, or be - for standard output");
    // Found now, and not after the work.
    std::error_code unknown;
    if (file.has_parent_path() && !is_directory(file.parent_path(), unknown))
      throw CLI::ValidationError("-o", "there is no folder " + file.parent_path().string());
  };
  command
      .add_option_function<std::string>("-o,--output", choose,
                                        "The picture: NAME.svg, NAME.html, or - to print SVG")
      ->type_name("FILE");
  if (command.get_name() == "plan" || command.get_name() == "check-path") {
    command.get_option("-o")->description("Also draw the robot on a page, NAME.html");
    return;
  }
  command
      .add_option_function<std::string>(
          "--axes",
          [&](const std::string& list) {
            output.axes = CLI::detail::split(list, ',');
            for (std::string& name : output.axes) CLI::detail::trim(name);
          },
          "The variables to draw [the first three]")
      ->type_name("X,Y[,Z]");
}

void AddSceneFlags(CLI::App& command, Arguments& arguments) {
  CLI::Option* load = command.add_option("--load", arguments.load, "Ask a scene that --save wrote")
                          ->type_name("SCENE");
  command.add_option("--job", arguments.job, "Ask a finished components job")
      ->type_name("ID")
      ->excludes(load)
      ->needs("--server");
}

void AddProblemFlags(CLI::App& command, Arguments& arguments) {
  v1::Options& options = *arguments.spec.mutable_options();
  AddFormatFlags(command, arguments, true);
  CLI::Option* server = AddConnectionFlags(command, arguments);
  command.add_flag("--detach", arguments.detach, "Print the job's id and return at once")
      ->needs(server)
      ->group("Server");
  command
      .add_option_function<int>(
          "--priority", [&](int priority) { arguments.spec.set_priority(priority); },
          "Lower runs sooner [0]")
      ->type_name("N")
      ->group("Server");
  command
      .add_option("--request-id", arguments.request_id,
                  "Submitting again with this id gives the same job")
      ->type_name("TEXT")
      ->group("Server");
  command
      .add_option_function<std::string>(
          "--seed", [&](const std::string& text) { options.set_seed(ReadSeed(text)); },
          "Fixes every random choice [0]")
      ->type_name("N");
  command
      .add_option_function<int>(
          "--threads", [&](int count) { options.set_threads(count); },
          "The most threads to use [all processors]")
      ->check(CLI::Range(1, 1024).description(""))
      ->type_name("N");
  command
      .add_option_function<double>(
          "--timeout", [&](double seconds) { options.set_timeout_seconds(seconds); },
          "Give up, undecided, after this long")
      ->type_name("SECONDS");
  command
      .add_option("--step", *options.mutable_step(),
                  "The largest distance between path points [a hundredth of the length]")
      ->type_name("H");
  command
      .add_option("--snap", *options.mutable_snap(),
                  "How far a 'near' point may move [(1 + its norm)/1000]")
      ->type_name("D");
  command.add_flag_callback(
      "--exact", [&] { options.set_exact(true); },
      "solve, sample: also give the exact parametrizations");
  AddChoice(command, "method", "auto", options, &v1::Options::set_method,
            "How connectivity is decided");
  AddChoice(command, "strategy", "", options, &v1::Options::set_strategy,
            "The shape of the recursion [canny]");
  AddChoice(command, "fibers", "", options, &v1::Options::set_fibers,
            "Where the recursion cuts [regular, where the step allows]");
  AddChoice(command, "solver", "auto", options, &v1::Options::set_solver,
            "How finite systems are solved");
  AddChoice(command, "points", "", options, &v1::Options::set_points,
            "solve: which solutions [all]");
  command
      .add_option_function<double>(
          "--epsilon", [&](double epsilon) { options.set_epsilon(epsilon); },
          "sample: draw so as to fail with at most this probability")
      ->type_name("E");
  command.add_flag_function(
      "--first,!--no-first", [&](std::int64_t count) { options.set_first(count > 0); },
      "sample: stop at one point [for an SMT-LIB file]");
}

using Examples = std::vector<std::string>;

CLI::App& AddCommand(CLI::App& app, Arguments& arguments, Arguments::Action action,
                     const std::string& name, const std::string& help, const Examples& examples) {
  CLI::App& command = *app.add_subcommand(name, help);
  std::string footer = "Examples:";
  for (const std::string& example : examples) footer += "\n  roadmap " + name + " " + example;
  command.footer(footer);
  command.preparse_callback(
      [&arguments, action](std::size_t /*count*/) { arguments.action = action; });
  return command;
}

CLI::App& AddProblemCommand(CLI::App& app, Arguments& arguments, v1::Command kind,
                            const std::string& name, const std::string& help,
                            const Examples& examples) {
  CLI::App& command = AddCommand(app, arguments, Arguments::Action::kSubmit, name, help, examples);
  const bool is_path = kind == v1::COMMAND_PATH;
  const bool is_plot = kind == v1::COMMAND_PICTURE;
  const char* operands = "The problem file, or - for standard input";
  if (is_plot) operands = "The problem file and, to draw a path, two of its points' names";
  if (is_path) {
    operands =
        "The problem file and two of its points' names; or, with --load or --job, two names or "
        "points such as '(1, 0.5)'";
  }
  command.callback([&arguments, kind] { arguments.spec.set_command(kind); });
  command.add_option(is_path || is_plot ? "FILE_A_B" : "FILE", arguments.operands, operands)
      ->type_name("");
  command
      .add_option("-e,--expression", arguments.statements,
                  "A line of the problem, in place of FILE; may be repeated")
      ->allow_extra_args(false)
      ->take_all()
      ->type_name("LINE");
  if (is_plot) AddPictureFlags(command, arguments.output);
  AddProblemFlags(command, arguments);
  if (is_plot || kind == v1::COMMAND_SHOW) AddRobotFlags(command, arguments.robot);
  if (is_path || kind == v1::COMMAND_COMPONENTS) {
    AddSceneFlags(command, arguments);
    command.add_option("--save", arguments.save, "Write the solved scene, for --load and verify")
        ->type_name("SCENE")
        ->excludes("--detach")
        ->excludes("--load");
  }
  return command;
}

void AddRobotCommand(CLI::App& app, Arguments& arguments, v1::Command kind, const std::string& name,
                     const std::string& help, const Examples& examples) {
  CLI::App& command = AddCommand(app, arguments, Arguments::Action::kSubmit, name, help, examples);
  const bool is_plan = kind == v1::COMMAND_PLAN;
  command.callback([&arguments, kind] { arguments.spec.set_command(kind); });
  command
      .add_option(is_plan ? "URDF" : "URDF_MOTION", arguments.operands,
                  is_plan ? "The robot"
                          : "The robot, and its motion as CSV, OMPL's matrix, a JointTrajectory in "
                            "YAML or the JSON of plan")
      ->type_name("");
  AddRobotFlags(command, arguments.robot);
  AddPictureFlags(command, arguments.output);
  AddProblemFlags(command, arguments);
  command.add_option("--save", arguments.save, "Write the certificate, for verify")
      ->type_name("FILE")
      ->excludes("--detach");
  command.get_option("--step")->description(
      "The largest distance between path points [the corners alone]");
  for (const char* flag : {"--snap", "--exact", "--method", "--strategy", "--fibers", "--solver",
                           "--points", "--epsilon", "--first"}) {
    command.get_option(flag)->group("Accepted, and ignored for a robot");
  }
}

void AddRobotCommands(CLI::App& app, Arguments& arguments) {
  const std::string arm = "examples/robot/arm.urdf ";
  const std::string on_bench = arm + "--world examples/robot/bench.yaml ";
  AddRobotCommand(app, arguments, v1::COMMAND_PLAN, "plan",
                  "Find a robot's collision-free motion, or prove that there is none",
                  {on_bench + "--request examples/robot/over_divider.yaml -o arm.html",
                   on_bench + "--request examples/robot/behind_post.yaml --save post.proof",
                   arm + "--lock roll=0 --from 0,1,0,0 --to 1,1,1,1 --format csv > motion.csv"});
  AddRobotCommand(app, arguments, v1::COMMAND_CHECK, "check-path",
                  "Prove a robot's motion free of collisions, or name its first",
                  {on_bench + "--lock roll=0 motion.csv"});
}

void AddJobCommand(CLI::App& app, Arguments& arguments, Arguments::Action action,
                   const std::string& name, const std::string& help) {
  const bool is_list = action == Arguments::Action::kList;
  CLI::App& command = AddCommand(app, arguments, action, name, help,
                                 {std::string(is_list ? "" : "JOB ") + "--server 127.0.0.1:50051"});
  if (!is_list)
    command.add_option("JOB", arguments.job, "The id that --detach printed")
        ->required()
        ->type_name("");
  AddFormatFlags(command, arguments, action == Arguments::Action::kWatch);
  if (action == Arguments::Action::kWatch) AddPictureFlags(command, arguments.output);
  AddConnectionFlags(command, arguments)->required();
}

/// The words that `CLI::IsMember` allows, which it lists between braces.
std::vector<std::string> ChoicesOf(const CLI::Option& option) {
  const std::string type = option.get_type_name();
  const std::size_t open = type.find('{');
  if (open == std::string::npos) return {};
  return CLI::detail::split(type.substr(open + 1, type.find('}') - open - 1), ',');
}

CommandSummary SummaryOf(const CLI::App& command) {
  CommandSummary summary{command.get_name(), command.get_description(), {}, {}};
  for (const CLI::Option* option : command.get_options()) {
    if (option->get_positional()) {
      summary.operands = ChoicesOf(*option);
      continue;
    }
    const std::string type = option->get_type_name();
    summary.flags.push_back({CLI::detail::split(option->get_name(false, true), ','),
                             option->get_description(), option->get_items_expected_max() > 0,
                             type == "FILE" || type == "SCENE", ChoicesOf(*option)});
  }
  return summary;
}

void AddCompletionCommand(CLI::App& app) {
  CLI::App& command = *app.add_subcommand("completion", "Print a shell's completion script");
  command.footer(
      "Examples:\n  source <(roadmap completion bash)\n  roadmap completion fish | source\n  "
      "roadmap completion zsh > $fpath[1]/_roadmap");
  const CLI::Option* shell =
      command.add_option("SHELL")->required()->check(CLI::IsMember({"bash", "zsh", "fish"}));
  command.callback([&app, shell] {
    std::vector<CommandSummary> commands;
    for (const CLI::App* each : app.get_subcommands({})) commands.push_back(SummaryOf(*each));
    std::cout << CompletionScript(shell->as<std::string>(), commands);
    throw Exit(ExitStatus::kAnswered);
  });
}

void AddCommands(CLI::App& app, Arguments& arguments) {
  using Action = Arguments::Action;
  AddProblemCommand(app, arguments, v1::COMMAND_COMPONENTS, "components",
                    "Count the connected components, with a point in each",
                    {"examples/ring_and_ball.poly", "-e 'x*y = 1' -e 'x < 5'",
                     "examples/blocked_arm.poly --save arm.scene"});
  AddProblemCommand(app, arguments, v1::COMMAND_PATH, "path",
                    "Join two points, or show that there is no path",
                    {"examples/ring_and_ball.poly outer inner --step 0.1",
                     "-e 'x^2 + y^2 = 1' -e 'point a = (1, 0)' -e 'point b = (0, 1)' a b",
                     "--load arm.scene start '(0.6, 0.8, 0, 1)' --format csv"})
      .add_option("--batch", arguments.points_file,
                  "With --load or --job: join rows 1 and 2, 3 and 4, ...")
      ->type_name("FILE");
  AddProblemCommand(app, arguments, v1::COMMAND_CURVES, "curves",
                    "Give the roadmap: exact curves and their graph",
                    {"-e 'x^2 + y^2 + z^2 = 1'", "examples/ring_and_ball.poly --json"});
  AddProblemCommand(app, arguments, v1::COMMAND_SAMPLE, "sample",
                    "Give at least one point in each component",
                    {"examples/ring_and_ball.poly", "-e 'x^2 - y^2 = 1' --epsilon 0.01 --exact"});
  AddProblemCommand(app, arguments, v1::COMMAND_SOLVE, "solve",
                    "Solve a system with finitely many solutions",
                    {"examples/two_link_arm.poly --exact", "-e 'x^2 = 2' -e 'x*y = 1'"});
  AddProblemCommand(app, arguments, v1::COMMAND_SHOW, "show",
                    "Print a problem or a robot as it was understood, with its size",
                    {"-e '2x**2 + y² == 1'", "examples/two_link_arm.poly --format msolve"});
  AddProblemCommand(app, arguments, v1::COMMAND_PICTURE, "plot",
                    "Draw the roadmap as SVG or as a page that can be turned; or a robot's plan",
                    {"examples/ring_and_ball.poly outer inner -o ring.html",
                     "examples/ring_and_ball.poly --method roadmap --axes x,z -o ring.svg",
                     "-e 'y^2 = x^3 - x' -o curve.svg"});
  AddRobotCommands(app, arguments);
  CLI::App& label = AddCommand(app, arguments, Action::kLabel, "label",
                               "Give the components of new points in a solved scene",
                               {"--load arm.scene goal '(0.6, 0.8, 0, 1)'"});
  label.add_option("POINT", arguments.operands, "A name, or coordinates such as '(1, 0.5)'")
      ->type_name("");
  label.add_option("--batch", arguments.points_file, "More points, one on each line")
      ->type_name("FILE");
  AddProblemFlags(label, arguments);
  AddSceneFlags(label, arguments);
  CLI::App& verify =
      AddCommand(app, arguments, Action::kVerify, "verify",
                 "Prove a saved scene's or a robot's certificates again", {"arm.scene"});
  verify.add_option("SCENE", arguments.load, "The file that --save wrote")
      ->required()
      ->type_name("");
  AddProblemFlags(verify, arguments);
  AddJobCommand(app, arguments, Action::kWatch, "watch",
                "Wait for a server's job and print its answer");
  AddJobCommand(app, arguments, Action::kCancel, "cancel", "Stop a server's job");
  AddJobCommand(app, arguments, Action::kDelete, "delete", "Forget a server's job that has ended");
  AddJobCommand(app, arguments, Action::kList, "jobs", "List a server's jobs");
  AddCompletionCommand(app);
}

void CheckOperands(const Arguments& arguments) {
  const auto require = [](bool holds, const char* message) {
    if (!holds) throw CLI::ValidationError(message);
  };
  const std::size_t count = arguments.operands.size();
  const bool has_batch = !arguments.points_file.empty();
  require(!arguments.detach || !arguments.IsQuery(),
          "a query is answered at once; leave out --detach");
  if (arguments.action == Arguments::Action::kLabel) {
    require(arguments.IsQuery(), "label needs --load or --job");
    require(count > 0 || has_batch, "label needs a POINT or --batch");
  }
  if (arguments.action != Arguments::Action::kSubmit) return;
  const bool has_statements = !arguments.statements.empty();
  require(!has_statements || !arguments.IsQuery(), "a scene has its problem; leave out -e");
  const std::size_t files = has_statements || arguments.IsQuery() ? 0 : 1;
  if (arguments.spec.command() == v1::COMMAND_PICTURE) {
    const Output& output = arguments.output;
    require(count == files || count == files + 2,
            "plot takes a problem FILE or -e and, for a path, the names of two of its points");
    require(!arguments.detach || output.picture.empty(), "with --detach, give -o to watch instead");
    require(arguments.detach || !output.picture.empty() || output.format != "text",
            "plot needs -o NAME.svg or -o NAME.html");
  } else if (arguments.spec.command() != v1::COMMAND_PATH) {
    require(count == files, "expected one problem FILE, or -e or a scene in its place");
  } else if (arguments.IsQuery()) {
    require(count == (has_batch ? 0 : 2), "with a scene, path takes two points or --batch");
  } else {
    require(count == files + 2 && !has_batch,
            "path takes a problem FILE or -e, and the names of two of its points");
  }
}

}  // namespace

Arguments ParseArguments(int argc, char** argv) {
  Arguments arguments;
  CLI::App app("Decides connectivity in real algebraic sets.", "roadmap");
  app.set_version_flag("--version", ROADMAP_VERSION);
  app.require_subcommand(1);
  app.option_defaults()->take_last();
  app.footer(
      "Examples:\n"
      "  roadmap components -e 'x^2 - y^2 = 1'\n"
      "  roadmap plot --help\n\n"
      "Exit status: 0 answered, 1 internal fault, 2 bad input, 3 outside what can be decided,\n"
      "4 undecided at a limit, timeout or cancellation, 5 no server or no permission.");
  AddCommands(app, arguments);
  try {
    app.parse(argc, argv);
    if (IsAboutRobot(*app.get_subcommands().front(), arguments)) {
      TakeRobotOperands(arguments);
    } else {
      CheckOperands(arguments);
    }
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() == 0) throw Exit(static_cast<ExitStatus>(app.exit(error)));
    const std::vector<CLI::App*> given = app.get_subcommands();
    if (given.empty()) {
      throw Exit(ExitStatus::kBadInput,
                 "expected a command first, such as components or path; see roadmap --help");
    }
    throw Exit(ExitStatus::kBadInput, std::string(error.what()) + "; see roadmap " +
                                          given.front()->get_name() + " --help");
  }
  return arguments;
}

}  // namespace roadmap::cli
