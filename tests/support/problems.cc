#include "tests/support/problems.h"

#include <cmath>
#include <cstdlib>
#include <numeric>

#include "engine/points/point_text.h"
#include "engine/problem/parser.h"

namespace roadmap::testing {
namespace {

void AddTerms(std::size_t first, std::size_t variables, int degree, const std::string& monomial,
              Random& random, std::string& text) {
  text += " + " + std::to_string(random.NonZero(9)) + monomial;
  for (std::size_t i = first; degree > 0 && i < variables; ++i) {
    AddTerms(i, variables, degree - 1, monomial + "*x" + std::to_string(i), random, text);
  }
}

}  // namespace

System SystemOf(const std::string& problem) {
  const Problem parsed = ParseProblem(problem);
  std::vector<StraightLineProgram::Node> nodes;
  for (const Constraint& constraint : parsed.constraints) nodes.push_back(constraint.difference);
  const std::size_t count = parsed.variables.size();
  return {parsed.program.Expand(nodes, count, Context()), count};
}

std::string TextOf(const Polynomial& polynomial, const std::vector<std::string>& names) {
  std::string text;
  for (const Term& term : polynomial.PrimitiveTerms(names.size())) {
    if (!text.empty() && term.coefficient.Sign() > 0) text += '+';
    text += term.coefficient.ToString();
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (term.exponents[i] > 0) text += "*" + names[i] + "^" + std::to_string(term.exponents[i]);
    }
  }
  return text.empty() ? "0" : text;
}

std::vector<std::uint64_t> Trials(std::size_t count) {
  const char* factor = std::getenv("ROADMAP_TRIALS");
  std::vector<std::uint64_t> seeds(count * (factor == nullptr ? 1 : std::stoul(factor)));
  std::iota(seeds.begin(), seeds.end(), 1);
  return seeds;
}

std::string Declaration(std::size_t variables) {
  std::string text = "variables x0";
  for (std::size_t i = 1; i < variables; ++i) text += ", x" + std::to_string(i);
  return text + "\n";
}

std::string DensePolynomial(std::size_t variables, int degree, Random& random) {
  std::string text = "(0";
  AddTerms(0, variables, degree, "", random, text);
  return text + ")";
}

std::string AffineChange(const std::vector<std::string>& names, Random& random) {
  const std::size_t size = names.size();
  std::vector<std::vector<std::int64_t>> rows(size, std::vector<std::int64_t>(size));
  for (std::size_t i = 0; i < size; ++i) rows[i][i] = random.NonZero(2);
  // Shears keep the determinant.
  for (std::size_t shear = 0; size > 1 && shear < size + 1; ++shear) {
    const std::size_t target = shear % size;
    const std::size_t source = (target + 1 + random.Below(size - 1)) % size;
    const std::int64_t factor = random.NonZero(1);
    for (std::size_t j = 0; j < size; ++j) rows[target][j] += factor * rows[source][j];
  }
  std::string text = Declaration(size);
  for (std::size_t i = 0; i < size; ++i) {
    text += "let " + names[i] + " = " + std::to_string(random.NonZero(9)) + "/4";
    for (std::size_t j = 0; j < size; ++j) {
      text += " + " + std::to_string(rows[i][j]) + "*x" + std::to_string(j);
    }
    text += "\n";
  }
  return text;
}

std::optional<Error> ErrorOf(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    return error;
  }
  return std::nullopt;
}

std::vector<double> Doubles(const Coordinates& point) {
  std::vector<double> values;
  for (const std::string& coordinate : point) values.push_back(std::stod(coordinate));
  return values;
}

double DistanceBetween(const Coordinates& a, const Coordinates& b) {
  double distance = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    distance = std::hypot(distance, std::stod(a[i]) - std::stod(b[i]));
  }
  return distance;
}

std::vector<Rational> ConstraintValues(const System& system, const Coordinates& point) {
  const std::vector<Rational> exact = RationalsOf(point);
  std::vector<Rational> values;
  for (const Polynomial& constraint : system.equations) values.push_back(constraint(exact));
  return values;
}

}  // namespace roadmap::testing
