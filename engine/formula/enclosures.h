// Bounds in doubles on the values and gradients of expressions over a box.
//
//     const IntervalProgram program(formula);      // once; threads may share it
//     Enclosures enclosures(program);              // one for each thread
//     enclosures.SetBox(box);
//     if (enclosures.Value(atom).low > 0 || enclosures.CentredValue(atom).low > 0) ...
//
// Work is done on demand and kept until the next box, so only the atoms that are asked for cost
// anything, and what they share is computed once.
//
// A value's bounds hold at every point of the box where the expression is defined. A gradient's
// bounds G are such that f(y) - f(x) lies in G·(y - x) for all such points x and y: where `abs`,
// `min` or `max` can tie, on a face of the box too, they hold both slopes, and where a divisor or a
// radicand can vanish they are unbounded.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/formula/interval_program.h"

namespace roadmap {

class Enclosures {
 public:
  /// The program must outlive this.
  explicit Enclosures(const IntervalProgram& program);

  void SetBox(std::span<const Interval> box);
  void SetPoint(std::span<const double> point);

  /// By interval arithmetic alone: cheap, and sharp if no variable occurs twice.
  Interval Value(std::size_t output) { return ValueOfStep(program_->StepOf(output)); }
  /// Valid until the next box is set.
  std::span<const Interval> Gradient(std::size_t output);
  /// Within `Value`, and by the mean value theorem, so that its excess shrinks with the square of
  /// the box's width. It costs a gradient.
  Interval CentredValue(std::size_t output);
  /// The value at the middle of each side. @pre The box is bounded.
  Interval ValueAtMiddle(std::size_t output);

  /// For programs that evaluate the last steps of many outputs at once.
  Interval ValueOfStep(std::uint32_t step) {
    if (over_box_.stamps[step] != stamp_) Evaluate(over_box_, step);
    return over_box_.values[step];
  }
  std::span<const Interval> GradientOfStep(std::uint32_t step);

 private:
  struct Wave {
    Interval angle = Interval::Whole();
    SineAndCosine values = {{-1, 1}, {-1, 1}};
  };
  struct Layer {
    /// Recent angles, since a sine comes with its cosine, and halving a box leaves most angles
    /// alone.
    std::array<Wave, 32> waves;
    std::vector<Interval> values;
    std::vector<Interval> slopes;       ///< Of a sine or cosine.
    std::vector<std::uint64_t> stamps;  ///< A value is known if this is `stamp_`.
  };

  void Evaluate(Layer& layer, std::uint32_t last);
  void Differentiate(std::uint32_t index);

  const IntervalProgram* program_;
  std::size_t variables_;
  std::uint64_t stamp_ = 0;
  Layer over_box_;
  Layer at_middle_;
  std::vector<Interval> gradients_;
  std::vector<std::uint64_t> gradient_stamps_;
  std::vector<std::uint32_t> waiting_;
};

}  // namespace roadmap
