#include "engine/method/step_words.h"

#include <utility>

namespace roadmap {
namespace {

constexpr std::size_t kMaxBits = 1 << 16;
constexpr std::size_t kMaxTerms = 128;

std::shared_ptr<Step> ReadStep(WordReader& in, const Region& region) {
  in.Expect("step");
  auto step = std::make_shared<Step>();
  step->bits = ReadBits(in);
  const std::size_t terms = in.Number(kMaxTerms);
  in.Require(terms > 0, "a step has no arc");
  step->pivots = ReadPivots(in, region);
  step->free_radius = in.Floats(1)[0];
  step->pivot_radius = in.Floats(1)[0];
  const std::size_t c = step->pivots.size();
  while (step->preconditioner.size() < c) step->preconditioner.push_back(in.Floats(c));
  while (step->arc.size() < region.variables()) step->arc.push_back(in.Floats(terms));
  return step;
}

}  // namespace

void WriteChain(WordWriter& out, const Chain& chain) {
  for (const StepPtr& step : chain) {
    out.Line("step") << step->bits << step->arc.front().size() << step->pivots << step->free_radius
                     << step->pivot_radius << step->preconditioner << step->arc;
    if (step != chain.back()) WriteJoint(out, *step);
  }
}

void WriteJoint(WordWriter& out, const Step& step) {
  out.Line("joint");
  for (const Ball& ball : step.to->Enclosure(kDoubleBits)) out << ball.Middle();
}

Chain ReadChain(WordReader& in, const Region& region, std::size_t count, PointPtr from,
                const PointPtr& to, const Context& context) {
  in.Require(count > 0, "a chain has no step");
  Chain chain;
  while (chain.size() < count) {
    context.Checkpoint();
    const std::shared_ptr<Step> step = ReadStep(in, region);
    step->to = to && chain.size() + 1 == count
                   ? to
                   : step->PointNear(region, 1, in.Expect("joint").Floats(region.variables()));
    in.Require(step->to != nullptr, "a joint is outside its step");
    step->from = from ? std::move(from) : step->to;
    from = step->to;
    chain.push_back(step);
  }
  return chain;
}

slong ReadBits(WordReader& in) {
  const std::size_t bits = in.Number(kMaxBits);
  in.Require(bits >= kDoubleBits, "a precision is too low");
  return static_cast<slong>(bits);
}

Indices ReadPivots(WordReader& in, const Region& region) {
  const std::size_t n = region.variables();
  Indices pivots(region.equations().size());
  for (std::size_t& pivot : pivots) pivot = in.Number(n);
  in.Require(FreeCoordinates(pivots, n).size() + pivots.size() == n, "a pivot is repeated");
  return pivots;
}

}  // namespace roadmap
