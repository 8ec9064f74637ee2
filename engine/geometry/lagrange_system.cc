#include "engine/geometry/lagrange_system.h"

#include <algorithm>
#include <numeric>

#include "engine/runtime/text.h"

namespace roadmap {

std::size_t LagrangeType::AllVariables() const {
  return std::reduce(variables.begin(), variables.end());
}
std::size_t LagrangeType::AllEquations() const {
  return std::reduce(equations.begin(), equations.end());
}

LagrangeType LagrangeType::Polar(std::size_t index) const {
  LagrangeType polar = *this;
  polar.variables.push_back(AllEquations());
  polar.equations.push_back(AllVariables() + 1 - fixed - index);
  return polar;
}

Rational LagrangeType::DegreeBound(std::size_t degree) const {
  const auto power = [](std::size_t base, std::size_t exponent) {
    return Power(static_cast<slong>(std::max<std::size_t>(base, 1)), static_cast<slong>(exponent));
  };
  const std::size_t blocks = variables.size() - 1;
  Rational bound = power(AllEquations() + 1, blocks) * power(degree, equations[0]) *
                   power(std::max<std::size_t>(degree, 2) - 1, variables[0] - fixed - equations[0]);
  std::size_t variables_so_far = 0;
  std::size_t equations_so_far = 0;
  for (std::size_t i = 0; i < blocks; ++i) {
    variables_so_far += variables[i];
    equations_so_far += equations[i];
    bound = bound *
            power(variables_so_far + variables[i + 1], variables_so_far - fixed - equations_so_far);
  }
  return bound;
}

std::string LagrangeType::ToText() const {
  return "(" + std::to_string(variables.size() - 1) + ", (" + NumberList(variables) + "), (" +
         NumberList(equations) + "), " + std::to_string(fixed) + ")";
}

LagrangeSystem::LagrangeSystem(const Polynomials& equations, const Matrix<Rational>& change)
    : type_{{change.size()}, {equations.size()}} {
  std::vector<StraightLineProgram::Node> x;
  for (const std::vector<Rational>& row : change) {
    x.push_back(program_.Constant(0));
    for (std::size_t j = 0; j < row.size(); ++j) {
      x.back() = program_.Add(x.back(),
                              program_.Multiply(program_.Constant(row[j]), program_.Variable(j)));
    }
  }
  for (const Polynomial& equation : equations) outputs_.push_back(program_.Record(equation, x));
}

LagrangeSystem LagrangeSystem::Polar(std::size_t index, std::span<const Rational> u) const {
  LagrangeSystem polar = *this;
  polar.type_ = type_.Polar(index);
  StraightLineProgram& program = polar.program_;
  const std::size_t count = type_.AllVariables();
  // L·jac(F) is the gradient of L·F, which one reverse sweep gives whole.
  StraightLineProgram::Node lagrangian = program.Constant(0);
  StraightLineProgram::Node chart = program.Constant(-1);
  for (std::size_t j = 0; j < outputs_.size(); ++j) {
    const StraightLineProgram::Node multiplier = program.Variable(count + j);
    lagrangian = program.Add(lagrangian, program.Multiply(multiplier, outputs_[j]));
    chart = program.Add(chart, program.Multiply(multiplier, program.Constant(u[j])));
  }
  const std::vector<StraightLineProgram::Node> gradient = program.Gradient(lagrangian, count);
  for (std::size_t i = type_.fixed + index; i < count; ++i) polar.outputs_.push_back(gradient[i]);
  polar.outputs_.push_back(chart);
  return polar;
}

LagrangeSystem LagrangeSystem::Fiber(std::span<const Rational> values) const {
  LagrangeSystem fiber = *this;
  fiber.type_ = type_.Fiber(values.size());
  fiber.base_.insert(fiber.base_.end(), values.begin(), values.end());
  return fiber;
}

System LagrangeSystem::Expand(const Context& context) const {
  System system{program_.Expand(outputs_, type_.AllVariables(), context), type_.variables[0]};
  for (std::size_t i = 0; i < base_.size(); ++i)
    system.equations.push_back(Polynomial::Variable(i) - base_[i]);
  return system;
}

}  // namespace roadmap
