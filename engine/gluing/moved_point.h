// An exact point, scaled and shifted by rationals.
#pragma once

#include <utility>
#include <vector>

#include "engine/certify/enclosure_ladder.h"
#include "engine/certify/refinable_point.h"

namespace roadmap {

/// Its coordinate i is scales[i]·start[i] + shifts[i].
class MovedPoint final : public RefinablePoint {
 public:
  MovedPoint(PointPtr start, std::vector<Rational> scales, std::vector<Rational> shifts)
      : start_(std::move(start)), scales_(std::move(scales)), shifts_(std::move(shifts)) {}

  const Box& Enclosure(slong bits) const override {
    return ladder_.At(bits, [&](slong rung_bits, const Box* /*below*/) {
      const WorkingPrecision precision(rung_bits + 32);
      Box box = Enclose(shifts_);
      for (std::size_t i = 0; i < box.size(); ++i)
        AddProduct(box[i], Ball(scales_[i]), start_->Enclosure(rung_bits)[i]);
      return box;
    });
  }

 private:
  PointPtr start_;
  std::vector<Rational> scales_;
  std::vector<Rational> shifts_;
  EnclosureLadder ladder_;
};

}  // namespace roadmap
