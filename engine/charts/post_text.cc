#include "engine/charts/post_text.h"

#include "engine/arithmetic/decimal.h"

namespace roadmap::charts {

Coordinates PostPrinter::TextOf(const Piece& piece, const Post& post, const Point& aim) {
  const WorkingPrecision precision(128);
  frame_.SetBox(SidesAt(post.at));
  const bool is_linear = frame_.Linearize(piece.equations);
  evaluator_.SetBox({post.at.begin(), post.at.end()});
  // One step of Newton's method with exact values doubles the digits of a double.
  Point steps(post.at.size());
  for (std::size_t k = 0; is_linear && k < piece.equations.size(); ++k) {
    double residual = 0;
    for (std::size_t j = 0; j <= k; ++j) {
      const Range& value = evaluator_.Value(pieces_.surfaces[piece.equations[j]]);
      residual += frame_.guide().mix(k, j) * value.Middle().ToDouble();
    }
    for (std::size_t i = 0; i < steps.size(); ++i)
      steps[i] += frame_.guide().normal(k, i) * residual;
  }
  Coordinates text;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    Float x = Float(post.at[i]) - (post.pin[i].Contains(post.at[i] - steps[i]) ? steps[i] : 0);
    const double turns = pieces_.wraps[i] ? std::round((aim[i] - post.at[i]) / kTurn) : 0;
    x += Range::Pi().Middle() * (2 * turns);
    const bool is_noise = Abs(x) < post.pin[i].Width() * 0x1p-40;
    text.push_back(is_noise ? "0" : RoundToDecimal(x.ToRational(), 17).text);
  }
  return text;
}

}  // namespace roadmap::charts
