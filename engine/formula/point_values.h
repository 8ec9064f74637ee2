// Plain floating point at a point, for searches. It proves nothing.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/formula/interval_program.h"

namespace roadmap {

class PointValues {
 public:
  /// The program must outlive this.
  explicit PointValues(const IntervalProgram& program);

  void SetPoint(std::span<const double> point);
  /// An even root takes negative numbers as zero. A division by zero gives an infinity or NaN.
  double Value(std::size_t output);

 private:
  const IntervalProgram* program_;
  std::uint64_t stamp_ = 0;
  std::vector<double> values_;
  std::vector<std::uint64_t> stamps_;
  std::vector<std::uint32_t> waiting_;
};

}  // namespace roadmap
