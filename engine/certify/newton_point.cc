#include "engine/certify/newton_point.h"

#include <algorithm>
#include <utility>

#include "engine/certify/iterative_solve.h"

namespace roadmap {
namespace {

/// Smaller systems are eliminated as fast.
constexpr std::size_t kLeastSizeToIterate = 4;

Float WidthOf(const Box& box) {
  Float width;
  for (const Ball& ball : box) width = Larger(width, ball.Radius());
  return width;
}

}  // namespace

std::optional<Box> NewtonImage(const MonomialProgram& program, const Box& box,
                               const Indices& pivots) {
  if (pivots.empty()) return box;
  Box image = box;
  for (const std::size_t i : pivots) image[i] = Ball(box[i].Middle());
  Box values = Evaluate(program, image, false).values;
  values.resize(pivots.size());
  const Matrix<Ball> jacobian = SquareAt(Evaluate(program, box).gradients, pivots);
  // Only elimination keeps a coordinate that is exactly zero so.
  const bool may_iterate = pivots.size() >= kLeastSizeToIterate &&
                           std::ranges::none_of(pivots, [&](auto i) { return box[i].MayBeZero(); });
  std::optional<Box> step = may_iterate ? SolvedByIteration(jacobian, values) : std::nullopt;
  if (!step) {
    std::optional<Matrix<Ball>> steps = Solved(jacobian, {std::move(values)});
    if (!steps) return std::nullopt;
    step = std::move(steps->front());
  }
  for (std::size_t i = 0; i < pivots.size(); ++i) image[pivots[i]] = image[pivots[i]] - (*step)[i];
  return image;
}

bool IsolatesZero(const MonomialProgram& program, const Box& box, const Indices& pivots) {
  const std::optional<Box> image = NewtonImage(program, box, pivots);
  return image && std::ranges::all_of(pivots, [&](std::size_t i) {
           return arb_contains_interior(box[i].get(), (*image)[i].get()) != 0;
         });
}

NewtonPoint::NewtonPoint(std::shared_ptr<const MonomialProgram> program, Box box, Indices pivots,
                         slong bits, PointPtr parameters)
    : program_(std::move(program)),
      given_(std::move(box)),
      pivots_(std::move(pivots)),
      bits_(bits),
      parameters_(std::move(parameters)) {}

Box NewtonPoint::Narrowed(Box box, slong bits) const {
  // What the first proof needed beyond doubles is lost to conditioning at any precision.
  const WorkingPrecision precision(bits + 48 + std::max<slong>(bits_ - kInitialBits, 0));
  for (std::size_t i = pivots_.size(); parameters_ && i < box.size(); ++i)
    box[i] = parameters_->Enclosure(WorkingPrecision::Bits())[i - pivots_.size()];
  const auto is_accurate = [&](const Ball& ball) { return ball.AccurateBits() >= bits + 8; };
  while (!std::ranges::all_of(box, is_accurate)) {
    std::optional<Box> image = NewtonImage(*program_, box, pivots_);
    if (!image || !(WidthOf(*image) < WidthOf(box) * 0.75)) break;
    box = std::move(*image);
    if (WidthOf(box).Exponent() < -4 * WorkingPrecision::Bits()) break;
  }
  return box;
}

const Box& NewtonPoint::Enclosure(slong bits) const {
  if (bits <= kDoubleBits) return given_;
  return ladder_.At(bits, [&](slong rung_bits, const Box* below) {
    return Narrowed(below != nullptr ? *below : given_, rung_bits);
  });
}

}  // namespace roadmap
