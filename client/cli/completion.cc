#include "client/cli/completion.h"

#include <sstream>
#include <string_view>

#include "engine/runtime/text.h"

namespace roadmap::cli {
namespace {

/// One word of any of the three shells, with a backslash before each of `special`.
std::string ShellWord(const std::string& text, std::string_view special = "") {
  std::string word = "'";
  for (const char c : text) {
    if (special.find(c) != std::string_view::npos) word += '\\';
    word += c == '\'' ? "'\\''" : std::string(1, c);
  }
  return word + "'";
}

void WriteBash(const std::vector<CommandSummary>& commands, std::ostream& out) {
  std::vector<std::string> names = {"--help", "--version"};
  out << "_roadmap() {\n"
         "  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD-1]} words=\n"
         "  COMPREPLY=()\n"
         "  case ${COMP_WORDS[1]}:$before:$word in\n";
  for (const CommandSummary& command : commands) {
    names.push_back(command.name);
    std::vector<std::string> flags;
    for (const FlagSummary& flag : command.flags) {
      flags.push_back(JoinedText(flag.names, " "));
      for (std::size_t i = 0; flag.takes_value && i < flag.names.size(); ++i) {
        out << "    " << command.name << ':' << flag.names[i]
            << ":*) words=" << ShellWord(JoinedText(flag.choices, " ")) << " ;;\n";
      }
    }
    out << "    " << command.name << ":*:-*) words=" << ShellWord(JoinedText(flags, " ")) << " ;;\n"
        << "    " << command.name << ":*) words=" << ShellWord(JoinedText(command.operands, " "))
        << " ;;\n";
  }
  out << "  esac\n"
      << "  [ \"$COMP_CWORD\" -gt 1 ] || words=" << ShellWord(JoinedText(names, " ")) << '\n'
      << "  COMPREPLY=($(compgen -W \"$words\" -- \"$word\"))\n"
         "}\n"
         "complete -o default -F _roadmap roadmap\n";
}

std::string ZshAction(const std::vector<std::string>& choices, bool takes_file) {
  if (!choices.empty()) return "(" + JoinedText(choices, " ") + ")";
  return takes_file ? "_files" : " ";
}

void WriteZsh(const std::vector<CommandSummary>& commands, std::ostream& out) {
  out << "#compdef roadmap\nif (( CURRENT == 2 )); then\n  local -a names=(\n";
  for (const CommandSummary& command : commands)
    out << "    " << ShellWord(command.name + ":" + command.help) << '\n';
  out << "  )\n  _describe command names\n  return\nfi\n"
         "shift words\n(( CURRENT-- ))\ncase $words[1] in\n";
  for (const CommandSummary& command : commands) {
    out << "  " << command.name << ") _arguments";
    for (const FlagSummary& flag : command.flags) {
      for (const std::string& name : flag.names) {
        out << " \\\n    '*" << name << "['" << ShellWord(flag.help, "[]:") << "']'";
        if (flag.takes_value)
          out << ShellWord(":value:" + ZshAction(flag.choices, flag.takes_file));
      }
    }
    out << " \\\n    " << ShellWord("*:operand:" + ZshAction(command.operands, true)) << " ;;\n";
  }
  out << "esac\n";
}

void WriteFish(const std::vector<CommandSummary>& commands, std::ostream& out) {
  for (const CommandSummary& command : commands) {
    out << "complete -c roadmap -n __fish_use_subcommand -f -a " << command.name << " -d "
        << ShellWord(command.help) << '\n';
    const std::string start =
        "complete -c roadmap -n '__fish_seen_subcommand_from " + command.name + "'";
    if (!command.operands.empty())
      out << start << " -f -a " << ShellWord(JoinedText(command.operands, " ")) << '\n';
    for (const FlagSummary& flag : command.flags) {
      out << start;
      for (const std::string& name : flag.names)
        out << (name.starts_with("--") ? " -l " + name.substr(2) : " -s " + name.substr(1));
      if (flag.takes_value) out << (flag.takes_file ? " -r" : " -x");
      if (!flag.choices.empty()) out << " -a " << ShellWord(JoinedText(flag.choices, " "));
      out << " -d " << ShellWord(flag.help) << '\n';
    }
  }
}

}  // namespace

std::string CompletionScript(const std::string& shell,
                             const std::vector<CommandSummary>& commands) {
  std::ostringstream out;
  if (shell == "bash") WriteBash(commands, out);
  if (shell == "zsh") WriteZsh(commands, out);
  if (shell == "fish") WriteFish(commands, out);
  return std::move(out).str();
}

}  // namespace roadmap::cli
