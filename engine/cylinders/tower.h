// Points with real algebraic coordinates, built one coordinate at a time.
//
// A *tower* gives each of some variables a number: a rational, or a simple root of a polynomial
// whose coefficients read the earlier ones. So (√2, √(1 + √2)) is x² - 2 on (1, 2), and then
// y² - 1 - x on (1, 2). No primitive element is computed, and nothing is factored over a number
// field. Enclosures prove the signs that are not zero. A polynomial vanishes if its greatest common
// divisor with the last number's polynomial changes sign on that number's interval, and the same
// test, one number down, finds that divisor.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/cylinders/subresultants.h"
#include "engine/solve/real_roots.h"

namespace roadmap::cylinders {

/// It has a meaning only over the tower that gave it, which refines it in place.
struct Number {
  std::optional<Rational> rational = {};
  /// The rest are for any other, which is never zero, though it may be rational unawares.
  Coefficients defining = {};   ///< The leading one does not vanish.
  RootInterval isolating = {};  ///< It holds no other root, and has none at an end.
  RootInterval narrow = {};
  slong narrow_bits = 0;
  /// Set if the number is a root of it whatever the earlier ones are. It is squarefree.
  std::optional<IntegerPolynomial> own = {};
  Coefficients shrunk_by = {};  ///< Otherwise, the polynomial whose signs `narrow` records.
};
using NumberPtr = std::shared_ptr<Number>;

inline NumberPtr NumberOf(Rational value) {
  return std::make_shared<Number>(Number{std::move(value)});
}

/// Copies share their numbers, so all of them are for one thread.
class Tower {
 public:
  explicit Tower(std::size_t variables) : numbers_(variables) {}

  const NumberPtr& operator[](std::size_t variable) const { return numbers_[variable]; }
  /// The variables that have numbers, the earliest first.
  const Indices& order() const { return order_; }
  void Push(std::size_t variable, NumberPtr number);
  void Pop();

  /// These two read only variables that have numbers.
  int Sign(const Poly& value, Budget& budget) const;
  bool IsZero(const Poly& value, Budget& budget) const;
  /// Whether it is zero whatever the other variables are.
  bool Annuls(const Poly& value, Budget& budget) const;

  /// The distinct real roots in a further variable, in any order. @pre It is not annulled.
  std::vector<NumberPtr> Roots(const Poly& value, std::size_t variable, Budget& budget) const;
  /// The sign of a - b, for two numbers that the variable could take next.
  int Compare(const NumberPtr& a, const NumberPtr& b, std::size_t variable, Budget& budget) const;

  /// With about `bits` correct bits, for a number of this tower or one over it.
  Ball Enclose(Number& number, slong bits, Budget& budget) const;

 private:
  Poly WithRationals(const Poly& value, Budget& budget) const;
  /// The rest take polynomials that have the rationals put in.
  Ball ValueOf(const Poly& value, slong bits, Budget& budget) const;
  Box ValuesOf(const Coefficients& values, slong bits, Budget& budget) const;
  bool Vanishes(const Poly& value, Budget& budget) const;
  int SignOfNonzero(const Poly& value, Budget& budget) const;
  /// A multiple that is not zero, of low degree in the numbers, and with a leading coefficient that
  /// does not vanish. @pre `variable` is later than all others that it reads.
  Coefficients Trimmed(const Poly& value, std::size_t variable, Budget& budget) const;
  Coefficients CommonDivisor(const Coefficients& a, const Coefficients& b, std::size_t variable,
                             Budget& budget) const;
  std::vector<NumberPtr> RootsOverNumbers(Coefficients value, std::size_t variable,
                                          Budget& budget) const;

  std::vector<NumberPtr> numbers_;
  Indices order_;
};

}  // namespace roadmap::cylinders
