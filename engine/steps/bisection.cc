#include "engine/steps/bisection.h"

#include <algorithm>
#include <utility>

namespace roadmap {
namespace {

/// Beside a few for each halving, which is what coming near a singular point takes.
constexpr std::size_t kMostChords = 500;
constexpr slong kMostChainBits = 1 << 14;

/// The same step, to a point of its last slab that the step itself defines.
StepPtr WithOwnEnd(const Region& region, const Step& step) {
  auto own = std::make_shared<Step>(step);
  own->to = step.PointAt(region, 1);
  return own;
}

}  // namespace

template <class Real>
Bisector<Real>::Bisector(const Region& region, slong bits, Signs signs,
                         std::vector<Float> clearances, const Context& context)
    : region_(region),
      bits_(bits),
      signs_(std::move(signs)),
      clearances_(std::move(clearances)),
      context_(context),
      prover_(region, bits) {
  clearances_.resize(signs_.size());
}

template <class Real>
PointPtr Bisector<Real>::Admit(std::vector<Real>& place) {
  if (!ProjectOntoSet(region_, place, bits_)) return nullptr;
  const std::vector<Real> values = Evaluate(*region_.program(), place, false).values;
  for (std::size_t k = 0; k < signs_.size(); ++k) {
    const Real& value = values[region_.equations().size() + k];
    if (!(clearances_[k] < (signs_[k] ? value : -value))) return nullptr;
  }
  return prover_.PointBeside(place);
}

template <class Real>
std::optional<Chain> Bisector<Real>::Join(const PointPtr& from, const PointPtr& to, int depth) {
  Chain chain;
  chords_left_ = kMostChords + 4 * static_cast<std::size_t>(depth);
  return Extend(chain, from, to, depth) ? std::optional(std::move(chain)) : std::nullopt;
}

template <class Real>
bool Bisector<Real>::Extend(Chain& chain, const PointPtr& from, const PointPtr& to, int depth) {
  context_.Checkpoint();
  if (chords_left_ == 0) return false;
  --chords_left_;
  if (StepPtr step = prover_.Chord(from, to, 9, {}, clearances_)) {
    chain.push_back(std::move(step));
    return true;
  }
  std::vector<Real> first = MiddleOf<Real>(from->Enclosure(bits_));
  first.resize(region_.variables());
  const std::vector<Real> last = MiddleOf<Real>(to->Enclosure(bits_));
  std::vector<Real> place(first.size());
  for (std::size_t i = 0; i < place.size(); ++i) place[i] = (first[i] + last[i]) * 0.5;
  const PointPtr middle = depth > 0 ? Admit(place) : nullptr;
  if (!middle ||
      !(Larger(SquaredDistance(first, place), SquaredDistance(place, last)) <
        SquaredDistance(first, last) * 0.81) ||
      !Extend(chain, from, middle, depth - 1)) {
    return false;
  }
  chain.back() = WithOwnEnd(region_, *chain.back());
  const PointPtr reached = chain.back()->to;
  return Extend(chain, reached, to, depth - 1);
}

template class Bisector<double>;
template class Bisector<Float>;

std::optional<Chain> ChainBetween(const Region& region, const PointPtr& from, const PointPtr& to,
                                  slong most_bits, const Context& context) {
  const Signs signs = region.SignsAt(*from);
  const WorkingPrecision least(kInitialBits);
  std::optional<Chain> chain =
      Bisector<double>(region, kDoubleBits, signs, {}, context).Join(from, to, 40);
  for (slong bits = 4 * kInitialBits; !chain && bits <= most_bits; bits *= 4) {
    const WorkingPrecision precision(bits);
    chain = Bisector<Float>(region, bits, signs, {}, context)
                .Join(from, to, static_cast<int>(std::min<slong>(bits / 2, 300)));
  }
  return chain;
}

std::optional<Chain> ChainAlong(const Region& region, const PointPtr& from,
                                const std::vector<PointPtr>& points, const Context& context) {
  Chain chain;
  for (const PointPtr& point : points) {
    if (!chain.empty()) chain.back() = WithOwnEnd(region, *chain.back());
    const std::optional<Chain> more = ChainBetween(region, chain.empty() ? from : chain.back()->to,
                                                   point, kMostChainBits, context);
    if (!more) return std::nullopt;
    chain.insert(chain.end(), more->begin(), more->end());
  }
  return chain;
}

StepPtr StepInPlace(const Region& region, const PointPtr& point) {
  const WorkingPrecision least(kInitialBits);
  StepPtr step = StepProver<double>(region, kDoubleBits).Chord(point, point, 2, {});
  for (slong bits = 4 * kInitialBits; !step && bits <= kMostChainBits; bits *= 4) {
    const WorkingPrecision precision(bits);
    step = StepProver<Float>(region, bits).Chord(point, point, 2, {});
  }
  if (!step) return nullptr;
  auto own = std::make_shared<Step>(*step);
  own->from = own->to = step->PointAt(region, 1);
  return own;
}

}  // namespace roadmap
