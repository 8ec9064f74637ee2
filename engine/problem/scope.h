// What the names of a problem mean, and which of them are in doubt.
//
// "xy" is one name to Maple and a product in a paper; "x2" is a name, or x² to Singular. Declared
// variables settle this. Without them, a doubt is an error if the text shows signs of having been
// pasted, and a warning if it is in plain ASCII with every product written out.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/problem/declarations.h"
#include "engine/problem/problem.h"

namespace roadmap {

/// An expression, plus a linear combination of π and the angles.
struct Value {
  static constexpr std::size_t kPi = -1;

  Expressions::Node node = 0;
  /// By kPi, or by an angle's axis. None is zero.
  std::map<std::size_t, Rational> turns = {};

  bool HasAngle() const { return !turns.empty() && turns.begin()->first != kPi; }
};

/// What the text has shown of its origin.
struct Style {
  bool is_pasted = false;
  bool runs_letters_together = false;       ///< As in 2x, or in typeset text.
  bool has_short_monomials = false;         ///< Singular's x2y for x²·y.
  bool calls_take_square_brackets = false;  ///< As in Mathematica, so that x(y + 1) is a product.
};

class Scope {
 public:
  /// One factor of a name, with the digits of its exponent in Singular's short form.
  struct Factor {
    const Value* value;
    std::string_view exponent = {};
  };

  Scope(Problem& problem, const Limits& limits) : problem_(problem), limits_(limits) {}

  Style& style() { return style_; }

  void Declare(const DeclaredName& name, bool is_angle);
  /// From now on, a new name is an error.
  void Close() { is_closed_ = true; }
  void Define(const Token& name, Value value);

  /// Null if it is no known name, in any spelling of its index.
  const Value* Find(std::string_view name) const;
  bool WasUsed(std::string_view name) const;
  /// The name's factors. A new name becomes a variable, unless the scope is closed.
  std::vector<Factor> Resolve(const Token& name, bool is_juxtaposed);
  /// Whether it was declared or defined, or is a product of such names.
  bool IsStated(std::string_view name) const;
  /// Whether a name that is not stated would be an error, and not a new variable.
  bool IsClosed() const { return is_closed_; }

  /// Whether it is stated, or any run of letters is a product.
  bool MayBeFactors(std::string_view name) const {
    return IsStated(name) || (style_.has_short_monomials && !is_closed_);
  }

  void Warn(const Token& at, const std::string& message);
  void Doubt(const Token& at, const std::string& message);
  /// Throws the first doubt, or adds them all to the problem's warnings.
  void SettleDoubts();

 private:
  struct Meaning {
    Value value;
    std::optional<Token> first_use = {};  ///< Of a variable that was not declared.
    bool was_used = false;
  };

  Meaning& Add(const std::string& name, const Token& place, Value value);
  Meaning& AddVariable(const std::string& name, const Token& place, bool is_angle);
  /// The name under which it is known.
  std::optional<std::string> KnownAs(std::string_view name) const;
  /// Up to two ways to cut a name into known ones.
  std::vector<std::vector<std::string>> Cuts(std::string_view name) const;
  Factor Use(const std::string& name);
  std::vector<Factor> ResolveShortMonomial(const Token& name);
  Error Undeclared(const Token& name) const;
  /// Whether x2 stands beside x, or in a text where nothing is numbered from 0 or 1.
  bool MayBePower(std::string_view name) const;
  void ReviewUndeclared(const Token& name);

  Problem& problem_;
  const Limits& limits_;
  Style style_;
  bool is_closed_ = false;
  std::map<std::string, Meaning, std::less<>> meanings_;
  /// Variables by their names without the underscore before an index.
  std::multimap<std::string, std::string> by_bare_name_;
  std::optional<Value> pi_;
  std::vector<std::string> doubts_;
};

}  // namespace roadmap
