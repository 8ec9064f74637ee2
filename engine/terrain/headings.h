// A change of variables for long arms. The *heading* of a link is the sum of the joint angles up to
// it, so that cos(q1) + cos(q1 + q2) + cos(q1 + q2 + q3) is cos(h1) + cos(h2) + cos(h3). The change
// is linear and one to one on the torus, so it keeps components and straight segments. A box of
// headings moves the tip much less than one of joint angles, and far fewer are needed.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "engine/formula/formula.h"

namespace roadmap::cells {

class Headings {
 public:
  /// Changes nothing.
  Headings() = default;
  /// Nor does this, unless there are four variables or more, so that no picture needs the boxes,
  /// and every sine and cosine is of one heading of angles that wrap.
  explicit Headings(const Formula& formula);

  bool IsIdentity() const { return joints_.empty(); }
  Formula InHeadings(const Formula& formula) const;

  template <class Number>
  std::vector<Number> FromAngles(std::vector<Number> point) const {
    for (const auto& [own, before] : joints_) point[own] = point[own] + point[before];
    return point;
  }
  template <class Number>
  std::vector<Number> ToAngles(const std::vector<Number>& headings) const {
    std::vector<Number> point = headings;
    for (const auto& [own, before] : joints_) point[own] = headings[own] - headings[before];
    return point;
  }

 private:
  /// A variable, and the one whose heading it adds to, from the base outward.
  std::vector<std::pair<std::size_t, std::size_t>> joints_;
};

}  // namespace roadmap::cells
