#include "server/compute/problem_text.h"

#include "engine/api/engine.h"
#include "engine/problem/encoding.h"

namespace roadmap::server {
namespace {

Program::Instruction InstructionOf(const v1::Instruction& given, std::size_t index) {
  using Operation = Program::Operation;
  const auto binary = [](Operation operation, const v1::Operands& operands) {
    return Program::Instruction{operation, operands.first(), operands.second()};
  };
  switch (given.operation_case()) {
    case v1::Instruction::kConstant:
      return {.operation = Operation::kConstant, .constant = given.constant()};
    case v1::Instruction::kVariable:
      return {Operation::kVariable, given.variable()};
    case v1::Instruction::kAdd:
      return binary(Operation::kAdd, given.add());
    case v1::Instruction::kSubtract:
      return binary(Operation::kSubtract, given.subtract());
    case v1::Instruction::kMultiply:
      return binary(Operation::kMultiply, given.multiply());
    case v1::Instruction::OPERATION_NOT_SET:
      break;
  }
  throw Error(ErrorKind::kBadInput, "BAD_PROGRAM",
              "the program's instruction " + std::to_string(index) + " has no operation; set one");
}

Program ProgramOf(const v1::Program& given) {
  Program program{{given.variables().begin(), given.variables().end()},
                  {},
                  {given.equations().begin(), given.equations().end()}};
  for (const v1::Instruction& instruction : given.instructions())
    program.instructions.push_back(InstructionOf(instruction, program.instructions.size()));
  return program;
}

}  // namespace

std::string ProblemText(const v1::JobSpec& spec) {
  std::string text =
      spec.has_program() ? WithProgram(spec.problem(), ProgramOf(spec.program())) : spec.problem();
  // Each family is written alone, since the text so far need not be decoded again.
  if (!spec.point_families().empty()) text = DecodeText(text);
  for (const v1::PointFamily& family : spec.point_families()) {
    const v1::Parametrization& set = family.parametrization();
    text += WithPoints("", family.name(), {set.q(), {set.v().begin(), set.v().end()}, {}});
  }
  return text;
}

}  // namespace roadmap::server
