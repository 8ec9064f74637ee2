#include "engine/problem/printer.h"

#include <algorithm>
#include <array>
#include <span>
#include <string_view>
#include <utility>

#include "engine/problem/formula_printer.h"

namespace roadmap {
namespace {

template <class Items, class Print>
std::string Listed(const Items& items, std::string_view separator, Print print) {
  std::string text;
  for (const auto& item : items) text.append(text.empty() ? "" : separator).append(print(item));
  return text;
}

std::string InParameter(const RationalPolynomial& polynomial) {
  return PolynomialText(Polynomial::InVariable(polynomial, 0), {"T"});
}

std::vector<std::string> AxisNames(const Problem& problem) {
  std::vector<std::string> names;
  for (const Axis& axis : problem.axes) names.push_back(axis.name);
  return names;
}

std::string PointsText(const Problem& problem) {
  std::vector<Expressions::Node> written;
  for (const PointStatement& point : problem.point_statements)
    written.insert(written.end(), point.written.begin(), point.written.end());
  std::string text;
  const std::vector<std::string> constants =
      ExpressionTexts(problem.formula, written, AxisNames(problem), "constant", text);
  auto next = constants.begin();
  for (const PointStatement& point : problem.point_statements) {
    const auto print = [&](const Coordinate& x) {
      return point.written.empty() ? CoordinateText(x) : *next++;
    };
    text += point.family ? FamilyText(point.name, *point.family)
                         : "point " + point.name + (point.is_exact ? " = (" : " near (") +
                               Listed(point.coordinates, ", ", print) + ")";
    text += '\n';
  }
  return text;
}

std::string DeclarationText(const Problem& problem) {
  const auto names = [](const std::vector<Axis>& axes) {
    return Listed(axes, ", ", [](const Axis& axis) { return axis.name; }) + "\n";
  };
  std::vector<Axis> angles = problem.axes;
  std::erase_if(angles, [](const Axis& axis) { return !axis.is_angle; });
  return "variables " + names(problem.axes) + (angles.empty() ? "" : "angles " + names(angles));
}

/// `outputs` are the texts of `OutputsOf(problem)`.
std::string StatementsText(const Problem& problem, std::span<const std::string> outputs) {
  constexpr std::array kRelations = {" = 0", " != 0", " < 0", " <= 0", " > 0", " >= 0"};
  std::string text;
  for (std::size_t i = problem.AngleCount(); i < problem.constraints.size(); ++i) {
    text += outputs[i] + kRelations.at(static_cast<std::size_t>(problem.constraints[i].relation));
    text += '\n';
  }
  outputs = outputs.subspan(problem.constraints.size());
  for (const RankCondition& rank : problem.ranks) {
    const auto row_text = [&](const auto& row) {
      const std::span entries =
          std::exchange(outputs, outputs.subspan(row.size())).first(row.size());
      return "[" + Listed(entries, ", ", std::identity()) + "]";
    };
    text +=
        "rank [" + Listed(rank.rows, ", ", row_text) + "] < " + std::to_string(rank.bound) + "\n";
  }
  return text + PointsText(problem);
}

struct LetStatements {
  std::string prefix;
  std::size_t count = 0;
  std::string text = {};
};

/// A scalar for `StraightLineProgram::Evaluate` that is its own text. A long one is given a name.
struct Spelled {
  enum class Shape : std::uint8_t { kSum, kProduct, kAtom };

  Spelled() = default;
  Spelled(std::string name, LetStatements* statements) : text(std::move(name)), lets(statements) {}
  explicit Spelled(const Rational& constant)
      : text(constant.ToString()),
        shape(constant < 0           ? Shape::kSum
              : constant.IsInteger() ? Shape::kAtom
                                     : Shape::kProduct) {}

  std::string AtLeast(Shape tight) const { return shape < tight ? "(" + text + ")" : text; }

  /// The program folds constants, so one operand has a variable.
  static Spelled Of(const Spelled& a, const Spelled& b, std::string text, Shape shape) {
    constexpr std::size_t kLongest = 60;
    Spelled result(std::move(text), a.lets != nullptr ? a.lets : b.lets);
    if (result.text.size() > kLongest) {
      const std::string name = result.lets->prefix + std::to_string(++result.lets->count);
      result.lets->text += "let " + name + " = " + std::exchange(result.text, name) + "\n";
    } else {
      result.shape = shape;
    }
    return result;
  }

  friend Spelled operator+(const Spelled& a, const Spelled& b) {
    return Of(a, b, a.text + " + " + b.AtLeast(Shape::kProduct), Shape::kSum);
  }
  friend Spelled operator-(const Spelled& a, const Spelled& b) {
    return Of(a, b, (a.text == "0" ? "-" : a.text + " - ") + b.AtLeast(Shape::kProduct),
              Shape::kSum);
  }
  friend Spelled operator*(const Spelled& a, const Spelled& b) {
    if (a.text == b.text) return Of(a, b, a.AtLeast(Shape::kAtom) + "^2", Shape::kProduct);
    return Of(a, b, a.AtLeast(Shape::kProduct) + "*" + b.AtLeast(Shape::kProduct), Shape::kProduct);
  }

  std::string text;
  Shape shape = Shape::kAtom;
  LetStatements* lets = nullptr;
};

}  // namespace

std::string PolynomialText(const Polynomial& polynomial, const std::vector<std::string>& names) {
  std::string text;
  const Rational content = polynomial.Content();
  for (const Term& term : polynomial.PrimitiveTerms(names.size())) {
    const Rational coefficient = content * Rational(term.coefficient);
    if (coefficient < 0) text += text.empty() ? "-" : " - ";
    if (coefficient > 0 && !text.empty()) text += " + ";
    std::string factors = Abs(coefficient).ToString();
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (term.exponents[i] > 0) factors += "*" + names[i];
      if (term.exponents[i] > 1) factors += "^" + std::to_string(term.exponents[i]);
    }
    text.append(factors, factors.starts_with("1*") ? 2 : 0);
  }
  return text.empty() ? "0" : text;
}

std::string FamilyText(const std::string& name, const PointFamily& family) {
  const auto quotient_text = [](const RationalFunction& x) {
    const std::string denominator = InParameter(x.denominator);
    if (denominator == "1") return InParameter(x.numerator);
    return "(" + InParameter(x.numerator) + ")/(" + denominator + ")";
  };
  return "points " + name + " = (" + Listed(family.coordinates, ", ", quotient_text) + ") where " +
         InParameter(family.q) + " = 0";
}

std::vector<StraightLineProgram::Node> OutputsOf(const Problem& problem) {
  std::vector<StraightLineProgram::Node> nodes;
  for (const Constraint& constraint : problem.constraints) nodes.push_back(constraint.difference);
  for (const RankCondition& rank : problem.ranks) {
    for (const auto& row : rank.rows) nodes.insert(nodes.end(), row.begin(), row.end());
  }
  return nodes;
}

std::string ExpandedText(const Problem& problem, const Polynomials& outputs) {
  std::vector<std::string> texts;
  for (const Polynomial& output : outputs)
    texts.push_back(PolynomialText(output, problem.variables));
  return DeclarationText(problem) + StatementsText(problem, texts);
}

std::string UnexpandedText(const Problem& problem) {
  const std::vector<std::string> names = AxisNames(problem);
  LetStatements lets{UnusedPrefix("part", names)};
  if (!problem.is_plain) lets.text = FormulaText(problem.formula, names);
  std::vector<Spelled> inputs;
  for (const std::string& variable : problem.variables) inputs.emplace_back(variable, &lets);
  std::vector<std::string> texts;
  for (const Spelled& output : problem.program.Evaluate(OutputsOf(problem), inputs))
    texts.push_back(output.text);
  return DeclarationText(problem) + lets.text + StatementsText(problem, texts);
}

std::string MsolveText(const Polynomials& equations, const std::vector<std::string>& names) {
  std::vector<std::string> plain = names;
  for (std::string& name : plain) {
    if (!name.ends_with(')')) continue;
    std::string other = name.substr(0, 3) + "_" + name.substr(4, name.size() - 5);
    while (std::ranges::count(plain, other) > 0) other += '_';
    name = other;
  }
  std::string text = Listed(plain, ",", std::identity()) + "\n0\n" +
                     Listed(equations, ",\n", [&](const Polynomial& equation) {
                       return PolynomialText(equation.Primitive(), plain);
                     });
  std::erase(text, ' ');
  return text + "\n";
}

std::string UnusedPrefix(std::string stem, const std::vector<std::string>& names) {
  const auto is_taken = [&](const std::string& name) { return name.starts_with(stem); };
  while (std::ranges::any_of(names, is_taken)) stem.insert(0, 1, '_');
  return stem;
}

}  // namespace roadmap
