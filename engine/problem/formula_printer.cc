#include "engine/problem/formula_printer.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>
#include <utility>

#include "engine/arithmetic/decimal.h"
#include "engine/formula/linear_form.h"
#include "engine/problem/printer.h"

namespace roadmap {
namespace {

class FormulaPrinter {
 public:
  FormulaPrinter(const Formula& formula, const std::vector<std::string>& names,
                 const std::string& stem)
      : formula_(formula),
        names_(names),
        prefix_(UnusedPrefix(stem, names)),
        texts_(formula.expressions.size()) {
    for (const std::string& name : names) letters_ += name;
    if (std::ranges::count(names, "pi") > 0) pi_ = "180°";
  }

  std::string Run() && {
    std::vector<Expressions::Node> sides;
    for (const Atom& atom : formula_.atoms) {
      if (BoundOf(atom)) continue;
      const Expressions::Instruction& step = formula_.expressions[atom.value];
      sides.push_back(IsDifference(atom) ? step.first : atom.value);
      if (IsDifference(atom)) sides.push_back(step.second);
    }
    for (const Expressions::Node node : formula_.expressions.Needed(sides)) Spell(node);
    for (const Clause& part : formula_.root.parts) text_ += ClauseText(part) + "\n";
    return std::move(text_);
  }

  std::vector<std::string> Texts(const std::vector<Expressions::Node>& nodes,
                                 std::string& lets) && {
    for (const Expressions::Node node : formula_.expressions.Needed(nodes)) Spell(node);
    lets += text_;
    std::vector<std::string> texts;
    texts.reserve(nodes.size());
    for (const Expressions::Node node : nodes) texts.push_back(texts_[node].text);
    return texts;
  }

 private:
  /// How tightly a text binds.
  enum class Shape : std::uint8_t { kSum, kProduct, kPower, kAtom };

  struct Text {
    std::string text = {};
    Shape shape = Shape::kAtom;
  };

  std::string AtLeast(Expressions::Node node, Shape tight) const {
    const auto& [text, shape] = texts_[node];
    return shape < tight ? "(" + text + ")" : text;
  }

  /// The first spelling of a function that cannot be read as variables.
  std::string Call(std::initializer_list<std::string_view> spellings,
                   const std::string& arguments) const {
    const auto* const free = std::ranges::find_if(spellings, [&](std::string_view spelling) {
      return spelling.find_first_not_of(letters_) != spelling.npos;
    });
    return std::string(free == spellings.end() ? *spellings.begin() : *free) + "(" + arguments +
           ")";
  }

  static Text ConstantText(const Rational& value) {
    const std::string text = NumberText(value);
    const bool is_word = text.find_first_of("/e") == std::string::npos;
    return {value < 0 || is_word ? text : value.ToString(), value < 0 ? Shape::kSum
                                                            : is_word ? Shape::kAtom
                                                                      : Shape::kProduct};
  }

  Text TextOf(Expressions::Node node) const {
    using enum Expressions::Operation;
    const auto [operation, first, second] = formula_.expressions[node];
    switch (operation) {
      case kConstant:
        return ConstantText(formula_.expressions.ValueOf(node));
      case kPi:
        return {pi_};
      case kVariable:
        return {names_[first]};
      case kAdd:
        return {texts_[first].text + " + " + AtLeast(second, Shape::kProduct), Shape::kSum};
      case kSubtract:
        return {(texts_[first].text == "0" ? "-" : texts_[first].text + " - ") +
                    AtLeast(second, Shape::kProduct),
                Shape::kSum};
      case kMultiply:
      case kDivide:
        return {AtLeast(first, Shape::kProduct) + (operation == kDivide ? "/" : "*") +
                    AtLeast(second, Shape::kPower),
                Shape::kProduct};
      case kMin:
      case kMax:
        return {(operation == kMin ? "min(" : "max(") + texts_[first].text + ", " +
                texts_[second].text + ")"};
      case kPower:
        return {AtLeast(first, Shape::kAtom) + "^" + std::to_string(second), Shape::kPower};
      case kRoot:
        if (second == 2) return {Call({"sqrt", "Sqrt", "SQRT"}, texts_[first].text)};
        return {"root(" + texts_[first].text + ", " + std::to_string(second) + ")"};
      case kAbs:
        return {Call({"abs", "Abs", "ABS"}, texts_[first].text)};
      case kSin:
        return {Call({"sin", "Sin", "SIN"}, texts_[first].text)};
      case kCos:
        return {Call({"cos", "Cos", "COS"}, texts_[first].text)};
    }
    return {};
  }

  void Spell(Expressions::Node node) {
    constexpr std::size_t kLongest = 60;
    texts_[node] = TextOf(node);
    if (texts_[node].text.size() <= kLongest) return;
    const std::string name = prefix_ + std::to_string(++lets_);
    text_ += "let " + name + " = " + std::exchange(texts_[node], {name}).text + "\n";
  }

  bool IsDifference(const Atom& atom) const {
    return formula_.expressions[atom.value].operation == Expressions::Operation::kSubtract;
  }

  /// If the atom compares one variable with a constant.
  std::optional<LinearForm> BoundOf(const Atom& atom) const {
    constexpr std::size_t kMostParts = 16;
    std::vector<Expressions::Node> parts = {atom.value};
    for (std::size_t i = 0; i < parts.size(); ++i) {
      const Expressions::Instruction& step = formula_.expressions[parts[i]];
      if (parts.size() > kMostParts || step.operation > Expressions::Operation::kMultiply)
        return std::nullopt;
      if (step.Operands() == 2) parts.insert(parts.end(), {step.first, step.second});
    }
    std::optional<LinearForm> form = LinearFormOf(formula_.expressions, atom.value);
    return form && form->slopes.size() == 1 ? form : std::nullopt;
  }

  std::string AtomText(const Atom& atom) const {
    constexpr std::array kSigns = {" = ", " != ", " < ", " <= ", " > ", " >= "};
    constexpr std::array kMirrored = {" = ", " != ", " > ", " >= ", " < ", " <= "};
    const auto relation = static_cast<std::size_t>(atom.relation);
    if (const std::optional<LinearForm> bound = BoundOf(atom)) {
      const auto& [variable, slope] = *bound->slopes.begin();
      return names_[variable] + (slope > 0 ? kSigns : kMirrored).at(relation) +
             CoordinateText({-bound->constant / slope, -bound->half_turns / slope}, pi_);
    }
    if (!IsDifference(atom)) return texts_[atom.value].text + kSigns.at(relation) + "0";
    const auto [operation, left, right] = formula_.expressions[atom.value];
    if (formula_.expressions[left].operation == Expressions::Operation::kConstant)
      return texts_[right].text + kMirrored.at(relation) + texts_[left].text;
    return texts_[left].text + kSigns.at(relation) + texts_[right].text;
  }

  std::string ClauseText(const Clause& clause) const {
    if (clause.kind == Clause::Kind::kAtom) return AtomText(formula_.atoms[clause.atom]);
    const bool is_all = clause.kind == Clause::Kind::kAll;
    if (clause.parts.empty()) return is_all ? "0 = 0" : "0 = 1";
    std::string text;
    for (const Clause& part : clause.parts) {
      if (!text.empty()) text += is_all ? " and " : " or ";
      text += part.kind == Clause::Kind::kAtom ? ClauseText(part) : "(" + ClauseText(part) + ")";
    }
    return text;
  }

  const Formula& formula_;
  const std::vector<std::string>& names_;
  std::string prefix_;
  std::vector<Text> texts_;
  std::string letters_;
  std::string pi_ = "pi";
  std::size_t lets_ = 0;
  std::string text_;
};

}  // namespace

std::string NumberText(const Rational& number) {
  Decimal decimal = RoundToDecimal(number, 40);
  return decimal.value == number ? std::move(decimal.text) : number.ToString();
}

std::string CoordinateText(const Coordinate& coordinate, const std::string& pi) {
  const Rational& rational = coordinate.rational;
  if (coordinate.half_turns == 0) return NumberText(rational);
  std::string turns = PolynomialText(Polynomial::Variable(0) * coordinate.half_turns, {pi});
  if (rational == 0) return turns;
  return turns + (rational > 0 ? " + " : " - ") + NumberText(Abs(rational));
}

std::string FormulaText(const Formula& formula, const std::vector<std::string>& names) {
  return FormulaPrinter(formula, names, "part").Run();
}

std::vector<std::string> ExpressionTexts(const Formula& formula,
                                         const std::vector<Expressions::Node>& nodes,
                                         const std::vector<std::string>& names,
                                         const std::string& stem, std::string& lets) {
  return FormulaPrinter(formula, names, stem).Texts(nodes, lets);
}

}  // namespace roadmap
