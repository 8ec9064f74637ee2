#include "engine/problem/family_parser.h"

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "engine/problem/expression_parser.h"

namespace roadmap {
namespace {

/// A quotient that is never reduced, so that its denominator vanishes where a divisor does.
struct Quotient : RationalFunction {
  Quotient() = default;
  explicit Quotient(const Rational& constant)
      : Quotient(RationalPolynomial(constant), RationalPolynomial(Rational(1))) {}
  Quotient(RationalPolynomial top, RationalPolynomial bottom)
      : RationalFunction{std::move(top), std::move(bottom)} {}

  friend Quotient operator*(const Quotient& a, const Quotient& b) {
    return {a.numerator * b.numerator, a.denominator * b.denominator};
  }
  friend Quotient operator+(const Quotient& a, const Quotient& b) {
    if (fmpq_poly_equal(a.denominator.get(), b.denominator.get()) != 0)
      return {a.numerator + b.numerator, a.denominator};
    return {a.numerator * b.denominator + b.numerator * a.denominator,
            a.denominator * b.denominator};
  }
  friend Quotient operator-(const Quotient& a, const Quotient& b) { return a + b * Quotient(-1); }
};

class FamilyParser {
 public:
  FamilyParser(TokenCursor& cursor, const Limits& limits)
      : cursor_(cursor), limits_(limits), start_(cursor.Peek()) {}

  void DefineNames(const Scope& outer, const ArithmeticBuilder& outer_builder) {
    scope_.Define({.text = "q'"}, {nodes_.Variable(kDerivative)});
    std::optional<Token> parameter;
    bool is_after_where = false;
    for (TokenCursor ahead = cursor_; !ahead.AtEnd();) {
      const Token& name = ahead.Take();
      if (name.IsKeyword({"where"})) is_after_where = true;
      if (!name.IsName() || name.IsKeyword({"where"}) || scope_.Find(name.text) != nullptr)
        continue;
      const Value* value = outer.Find(name.text);
      if (const auto constant =
              value != nullptr ? outer_builder.RationalOf(*value) : std::nullopt) {
        scope_.Define(name, {nodes_.Constant(*constant)});
      } else if (is_after_where && !parameter) {
        parameter = name;
      }
    }
    scope_.Define(parameter.value_or(Token{.text = "T"}), {nodes_.Variable(kParameter)});
    for (TokenCursor ahead = cursor_; !ahead.AtEnd(); ahead.Take()) {
      const Token& name = ahead.Peek();
      if (!name.IsName() || name.IsKeyword({"where", "rational"}) ||
          scope_.Find(name.text) != nullptr)
        continue;
      throw ErrorAt(name, name.Quoted() +
                              " is not the parameter; write the points in one name, "
                              "as in 'points c = (T, T^2) where T^3 = 2'");
    }
    scope_.Close();
  }

  PointFamily Read() {
    std::vector<Node> coordinates = ReadCoordinates();
    if (!cursor_.Peek().IsKeyword({"where"})) throw cursor_.Unexpected("'where' and an equation");
    cursor_.Take();
    Value sides = expressions_.Sum();
    if (cursor_.Accept("=") || cursor_.Accept("=="))
      sides = build_.Add(std::move(sides), expressions_.Sum(), true, start_);
    cursor_.ExpectEnd();
    const Node equation = build_.PolynomialOf(sides, "the equation after 'where'", start_);

    inputs_.assign(2, Quotient(0));
    fmpq_poly_set_coeff_si(inputs_[kParameter].numerator.get(), 1, 1);
    PointFamily family{Evaluate({equation})[0].numerator, {}};
    fmpq_poly_derivative(inputs_[kDerivative].numerator.get(), family.q.get());
    if (family.q.Degree() < 0 ||
        fmpq_poly_equal(family.q.get(), Evaluate({equation})[0].numerator.get()) == 0) {
      throw ErrorAt(start_, "the equation after 'where' must have finitely many roots, and no q'");
    }
    family.coordinates = Evaluate(coordinates);
    return family;
  }

 private:
  using Node = Expressions::Node;

  /// The expressions' variables.
  static constexpr std::size_t kParameter = 0;
  static constexpr std::size_t kDerivative = 1;

  std::vector<Node> ReadCoordinates() {
    if (!cursor_.Peek().Opens()) throw cursor_.Unexpected("'('");
    std::vector<Node> coordinates;
    do {
      cursor_.Take();
      if (coordinates.size() == limits_.variables) throw TooManyVariables(start_, limits_);
      coordinates.push_back(build_.Written(expressions_.Sum(), start_));
    } while (cursor_.Peek().Is(","));
    cursor_.ExpectClosing("',' or ')'");
    if (!cursor_.Accept("/")) return coordinates;
    const Value divisor = expressions_.Signed();
    for (Node& coordinate : coordinates)
      coordinate = build_.Divide({coordinate}, divisor, start_).node;
    return coordinates;
  }

  Quotient Bounded(Quotient value) const {
    for (const RationalPolynomial* part : {&value.numerator, &value.denominator}) {
      const slong bits = std::labs(_fmpz_vec_max_bits(part->get()->coeffs, part->get()->length)) +
                         static_cast<slong>(fmpz_bits(part->get()->den));
      if (std::cmp_greater(part->Degree(), 2 * limits_.degree))
        throw DegreeTooHigh(start_, limits_);
      if (std::cmp_greater(bits, limits_.number_bits)) throw NumberTooLarge(start_, limits_);
    }
    return value;
  }

  Quotient Raised(const Quotient& base, std::uint32_t exponent) const {
    if (exponent == 1) return base;
    const Quotient half = Raised(base, exponent / 2);
    const Quotient square = Bounded(half * half);
    return exponent % 2 == 0 ? square : Bounded(square * base);
  }

  Quotient Apply(Node node, const std::map<Node, Quotient>& known) const {
    using enum Expressions::Operation;
    const auto [operation, first, second] = nodes_[node];
    if (operation == kConstant) return Quotient(nodes_.ValueOf(node));
    if (operation == kVariable) return inputs_[first];
    if (operation == kPower) return Raised(known.at(first), second);
    if (operation < kAdd || operation > kDivide)
      throw ErrorAt(start_,
                    "these points must be quotients of polynomials in the parameter, with rational "
                    "coefficients");
    const Quotient& a = known.at(first);
    const Quotient& b = known.at(second);
    if (operation == kDivide) return a * Quotient(b.denominator, b.numerator);
    return operation == kMultiply ? a * b : operation == kAdd ? a + b : a - b;
  }

  std::vector<RationalFunction> Evaluate(const std::vector<Node>& outputs) const {
    const std::vector<Node> needed = nodes_.Needed(outputs);
    // A long polynomial has many large partial sums, so each is dropped after its last use.
    std::map<Node, std::size_t> uses;
    const auto operands = [&](Node node) {
      std::vector<Node> both = {nodes_[node].first, nodes_[node].second};
      both.resize(nodes_[node].Operands());
      return both;
    };
    for (const Node output : outputs) ++uses[output];
    for (const Node node : needed) {
      for (const Node operand : operands(node)) ++uses[operand];
    }
    std::map<Node, Quotient> known;
    for (const Node node : needed) {
      known[node] = Bounded(Apply(node, known));
      for (const Node operand : operands(node)) {
        if (--uses[operand] == 0) known.erase(operand);
      }
    }
    std::vector<RationalFunction> values;
    values.reserve(outputs.size());
    for (const Node output : outputs) values.push_back(known.at(output));
    return values;
  }

  TokenCursor& cursor_;
  const Limits& limits_;
  Token start_;
  Problem scratch_;
  Expressions& nodes_ = scratch_.formula.expressions;
  Scope scope_{scratch_, limits_};
  ExpressionParser expressions_{cursor_, scope_, nodes_, limits_};
  ArithmeticBuilder& build_ = expressions_.builder();
  std::vector<Quotient> inputs_;
};

}  // namespace

PointFamily ReadFamily(TokenCursor& cursor, const Scope& outer,
                       const ArithmeticBuilder& outer_builder, const Limits& limits) {
  FamilyParser parser(cursor, limits);
  parser.DefineNames(outer, outer_builder);
  return parser.Read();
}

}  // namespace roadmap
