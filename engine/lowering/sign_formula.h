// "And" and "or" over the signs of polynomials.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "engine/geometry/constraints.h"

namespace roadmap {

/// A set of signs, as a sum of these.
using SignSet = std::uint8_t;
inline constexpr SignSet kNegative = 1;
inline constexpr SignSet kZero = 2;
inline constexpr SignSet kPositive = 4;
inline constexpr SignSet kNotZero = kNegative | kPositive;
inline constexpr SignSet kAnySign = kNotZero | kZero;

SignSet SignsOf(Relation relation);
/// The signs of -x, for x with the given ones.
SignSet Mirrored(SignSet signs);

/// The sign of `value` is one of `signs`.
struct SignCondition {
  Polynomial value;
  SignSet signs;
  std::size_t line;
};

struct SignFormula {
  Clause::Kind kind = Clause::Kind::kAll;
  std::vector<SignFormula> parts = {};  ///< With none, kAll is true and kAny false.
  std::optional<SignCondition> condition = {};
};

SignFormula Truth(bool holds);
SignFormula Stated(SignCondition condition);
/// Both drop the parts that cannot matter.
SignFormula operator&(SignFormula a, SignFormula b);
SignFormula operator|(SignFormula a, SignFormula b);

/// Conditions that must all hold, on polynomials that are no multiples of one another: x ≥ 0 and
/// 2x ≤ 0 are the one condition x = 0.
class Conjunction {
 public:
  Conjunction() = default;
  explicit Conjunction(const std::vector<Condition>& conditions);

  void Add(SignCondition condition);
  void Add(const Conjunction& other);

  const std::vector<SignCondition>& parts() const { return parts_; }
  /// Whether two conditions contradict each other outright.
  bool IsVoid() const { return is_void_; }
  /// Whether one of its conditions says as much. @pre The polynomial is primitive.
  bool Says(const SignCondition& condition) const;
  bool Says(const Conjunction& other) const;
  std::vector<Condition> Conditions() const;

 private:
  std::vector<SignCondition> parts_;  ///< Each polynomial is primitive, and no constant.
  bool is_void_ = false;
};

/// The formula as a union, with equations and ≠ split into their factors. None of its members is
/// void, or says all that another does. Nothing if there would be more than `most`.
std::optional<std::vector<Conjunction>> AsUnion(const SignFormula& formula, std::size_t most,
                                                const Context& context);

}  // namespace roadmap
