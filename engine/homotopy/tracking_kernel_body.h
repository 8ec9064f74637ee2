// The tracker, for any instruction set and either precision.
//
// A step extrapolates the cubic through the last two points and their tangents, which is of order
// four, and then makes two Newton corrections. Their sizes, relative to the size of each
// coordinate, decide whether the step stands and how long the next is. All lanes step together, and
// a lane whose path has ended takes the next one.
#pragma once

#include <initializer_list>

#include "engine/homotopy/lane_arithmetic.h"
#include "engine/homotopy/tracking_kernel.h"

namespace roadmap {

template <class Isa, class Real>
class LaneTracker {
 public:
  static void Run(const TrackingTask& task) { LaneTracker(task).TrackAll(); }

 private:
  using Vector = typename Isa::Vector;
  using Mask = decltype(Vector{} < Vector{});
  using Complex = ComplexLanes<Real>;
  static constexpr int kWidth = sizeof(Vector) / sizeof(double);
  static constexpr double kFirstStep = 0.02;
  static constexpr double kLeastRelativeStep = 1e-13;
  static constexpr double kLargestSquare = 1e60;

  explicit LaneTracker(const TrackingTask& task) : task_(task), size_(task.variables) {
    auto* free = static_cast<Complex*>(task.workspace);
    const auto take = [&](std::size_t count) { return (free += count) - count; };
    registers_ = take(kFirstVariableRegister + size_ + task.node_count);
    trial_ = registers_ + kFirstVariableRegister;
    matrix_ = take(size_ * (size_ + 2));
    point_ = take(size_);
    tangent_ = take(size_);
    last_point_ = take(size_);
    last_tangent_ = take(size_);
    weights_ = reinterpret_cast<Vector*>(take(size_));
    row_weights_ = reinterpret_cast<Vector*>(take(size_));
    registers_[kOneRegister].real = Real::From(TwoDoubles{1, 0});
  }

  static Vector Larger(Vector a, Vector b) { return a > b ? a : b; }
  static Vector Smaller(Vector a, Vector b) { return a < b ? a : b; }
  static Vector All(double value) { return value - Vector{}; }
  static bool Any(Mask mask) {
    for (int lane = 0; lane < kWidth; ++lane) {
      if (mask[lane] != 0) return true;
    }
    return false;
  }
  Complex* Row(std::size_t i) const { return matrix_ + i * (size_ + 2); }

  void TrackAll() {
    for (int lane = 0; lane < kWidth; ++lane) Refill(lane);
    while (Any(is_busy_)) {
      const Mask has_ended = Step() & is_busy_;
      for (int lane = 0; lane < kWidth; ++lane) {
        if (has_ended[lane] == 0) continue;
        TwoDoublesComplex* end = task_.points + path_[lane] * size_;
        for (std::size_t i = 0; i < size_; ++i) {
          end[i] = {point_[i].real.Get(lane), point_[i].imaginary.Get(lane)};
        }
        task_.arrived[path_[lane]] = parameter_[lane] == 0 ? 1 : 0;
        Refill(lane);
      }
    }
  }

  /// A path begins with a step of length zero, which finds its tangent.
  void Refill(int lane) {
    std::size_t path = 0;
    is_busy_[lane] = task_.next_path(task_.source, &path) ? -1 : 0;
    if (is_busy_[lane] == 0) return;
    path_[lane] = static_cast<std::int64_t>(path);
    for (std::size_t i = 0; i < size_; ++i) {
      for (Complex* state : {point_, tangent_, last_point_, last_tangent_}) {
        state[i].real.Set(lane, task_.points[path * size_ + i].real);
        state[i].imaginary.Set(lane, task_.points[path * size_ + i].imaginary);
      }
    }
    parameter_[lane] = 1;
    step_[lane] = last_step_[lane] = steps_[lane] = 0;
  }

  /// Returns the lanes whose paths have ended.
  Mask Step() {
    // The last tenth is taken at once, so that no path ends in a string of tiny steps.
    const Vector next = step_ > 0.9 * parameter_ ? Vector{} : parameter_ - step_;
    const Vector step = parameter_ - next;
    Predict(step);
    registers_[kParameterRegister].real = Real::From(next);
    const Vector first = Correct();
    const Vector second = Correct();

    const TrackingRules& rules = task_.rules;
    const Vector contraction = second < rules.noise ? Vector{} : second / first;
    const Vector strain = Larger(first / rules.deviation, contraction / rules.contraction);
    const Mask stands = (first < 5 * rules.deviation) & (contraction < 5 * rules.contraction);
    for (std::size_t i = 0; i < size_; ++i) {
      last_point_[i] = Complex::Select(stands, point_[i], last_point_[i]);
      last_tangent_[i] = Complex::Select(stands, tangent_[i], last_tangent_[i]);
      point_[i] = Complex::Select(stands, trial_[i], point_[i]);
      tangent_[i] = Complex::Select(stands, Row(i)[size_], tangent_[i]);
    }
    const Vector growth = 1.0 / Isa::SquareRoot(Isa::SquareRoot(strain));
    const Vector bounded = Smaller(Larger(growth, All(0.2)), stands ? All(2.5) : All(0.5));
    const Mask is_fresh = steps_ == 0;
    step_ = is_fresh ? All(kFirstStep) : step * bounded;
    last_step_ = stands ? step : last_step_;
    parameter_ = stands ? next : parameter_;
    steps_ += 1;

    Vector largest{};
    for (std::size_t i = 0; i < size_; ++i) largest = Larger(largest, point_[i].Square());
    return (parameter_ < rules.least_parameter) | (step_ < kLeastRelativeStep * parameter_) |
           (steps_ > rules.most_steps) | (largest > kLargestSquare) | (is_fresh & ~stands);
  }

  /// Tangents are derivatives with respect to -s.
  void Predict(Vector step) {
    const Vector ratio = last_step_ > 0 ? step / last_step_ : Vector{};
    const Real along_chord = Real::From(-ratio * ratio * (3 + 2 * ratio));
    const Real along_tangent = Real::From(step * (1 + ratio) * (1 + ratio));
    const Real along_last_tangent = Real::From(step * ratio * (1 + ratio));
    for (std::size_t i = 0; i < size_; ++i) {
      Complex sum = MultiplyAdd(along_chord, point_[i] - last_point_[i], point_[i]);
      sum = MultiplyAdd(along_tangent, tangent_[i], sum);
      trial_[i] = MultiplyAdd(along_last_tangent, last_tangent_[i], sum);
      weights_[i] = point_[i].Square() + task_.rules.squared_floor;
    }
  }

  /// One Newton correction of the trial point; returns its relative size. The tangent is left in
  /// the matrix's column after the variables.
  Vector Correct() {
    Evaluate();
    Eliminate();
    Vector sum{};
    for (std::size_t i = size_; i-- > 0;) {
      Complex* row = Row(i);
      Complex tangent = row[size_];
      Complex correction = row[size_ + 1];
      for (std::size_t j = i + 1; j < size_; ++j) {
        tangent = MultiplyAdd(-row[j], Row(j)[size_], tangent);
        correction = MultiplyAdd(-row[j], Row(j)[size_ + 1], correction);
      }
      row[size_] = tangent * row[i];
      row[size_ + 1] = correction * row[i];
      trial_[i] = trial_[i] - row[size_ + 1];
      sum += row[size_ + 1].Square() / weights_[i];
    }
    return Isa::SquareRoot(sum);
  }

  void Evaluate() {
    const std::uint32_t* operand = task_.operands;
    const TwoDoubles* constant = task_.constants;
    const Complex* in = registers_;
    Complex* out = trial_ + size_;
    for (const CircuitNode* node = task_.nodes; node != task_.nodes + task_.node_count; ++node) {
      Complex sum{};
      std::uint32_t left = node->real_terms;
      if (left >= 2) {
        // Two sums keep the multiplier busy while each waits for its last result.
        Complex other{};
        for (; left >= 2; left -= 2, operand += 2, constant += 2) {
          sum = MultiplyAdd(Real::From(constant[0]), in[operand[0]], sum);
          other = MultiplyAdd(Real::From(constant[1]), in[operand[1]], other);
        }
        sum = sum + other;
      }
      if (left > 0) sum = MultiplyAdd(Real::From(*constant++), in[*operand++], sum);
      for (left = node->complex_terms; left > 0; --left, constant += 2) {
        sum = MultiplyAdd(Complex{Real::From(constant[0]), Real::From(constant[1])}, in[*operand++],
                          sum);
      }
      for (left = node->products; left > 0; --left, operand += 2) {
        sum = MultiplyAdd(in[operand[0]], in[operand[1]], sum);
      }
      *out++ = sum;
    }
    for (std::size_t i = 0; i < size_ * (size_ + 2); ++i) matrix_[i] = in[task_.outputs[i]];
  }

  /// Gaussian elimination, which leaves the reciprocals of the pivots on the diagonal.
  void Eliminate() {
    for (std::size_t i = 0; i < size_; ++i) {
      Vector size{};
      for (std::size_t j = 0; j < size_; ++j) size += Row(i)[j].Square() * weights_[j];
      row_weights_[i] = 1.0 / size;
    }
    for (std::size_t k = 0; k < size_; ++k) {
      BringUpPivots(k);
      Complex* pivot_row = Row(k);
      pivot_row[k] = Reciprocal(pivot_row[k]);
      for (std::size_t i = k + 1; i < size_; ++i) {
        Complex* row = Row(i);
        // Systems with multipliers are sparse, and alike in all lanes.
        if (Isa::AllZero(row[k].real.high) && Isa::AllZero(row[k].imaginary.high)) continue;
        const Complex factor = -(row[k] * pivot_row[k]);
        for (std::size_t j = k + 1; j < size_ + 2; ++j) {
          row[j] = MultiplyAdd(factor, pivot_row[j], row[j]);
        }
      }
    }
  }

  /// Each lane has its own pivot row. The row in place is favoured, which saves most exchanges.
  void BringUpPivots(std::size_t k) {
    Vector best = Row(k)[k].Square() * row_weights_[k] * 64;
    Mask chosen{};
    for (std::size_t i = k + 1; i < size_; ++i) {
      const Vector size = Row(i)[k].Square() * row_weights_[i];
      chosen = size > best ? static_cast<std::int64_t>(i) - Mask{} : chosen;
      best = size > best ? size : best;
    }
    for (int lane = 0; lane < kWidth; ++lane) {
      const std::int64_t i = chosen[lane];
      if (i == 0) continue;
      const Mask lanes = chosen == i;
      chosen = lanes ? Mask{} : chosen;
      row_weights_[i] = lanes ? row_weights_[k] : row_weights_[i];
      for (std::size_t j = k; j < size_ + 2; ++j) {
        const Complex upper = Row(k)[j];
        Row(k)[j] = Complex::Select(lanes, Row(i)[j], upper);
        Row(i)[j] = Complex::Select(lanes, upper, Row(i)[j]);
      }
    }
  }

  Mask is_busy_{};
  Mask path_{};
  Vector parameter_{};
  Vector step_{};
  Vector last_step_{};
  Vector steps_{};

  const TrackingTask& task_;
  std::size_t size_;
  Complex* registers_;
  Complex* trial_;
  Complex* matrix_;
  Complex* point_;
  Complex* tangent_;
  Complex* last_point_;
  Complex* last_tangent_;
  Vector* weights_;  ///< The squared size of each coordinate.
  Vector* row_weights_;
};

template <class Isa>
constexpr TrackingKernels TrackingKernelsFor() {
  return {LaneTracker<Isa, DoubleLanes<Isa>>::Run, LaneTracker<Isa, DoubleDoubleLanes<Isa>>::Run};
}

}  // namespace roadmap
