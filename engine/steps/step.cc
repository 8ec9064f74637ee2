#include "engine/steps/step.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/certify/newton_point.h"
#include "engine/steps/series_bounds.h"

namespace roadmap {
namespace {

/// Newton's method in the pivots alone.
template <class Real>
bool Correct(const Region& region, std::vector<Real>& point, const Indices& pivots, slong bits) {
  const Real tolerance = RoundedTo<Real>(Shifted(1.0, -bits * 2 / 3));
  Real previous = 0.0;
  for (int round = 0; round < 16 && !pivots.empty(); ++round) {
    Jets<Real> jets = Evaluate(*region.program(), point);
    jets.values.resize(pivots.size());
    const auto step = Solved(SquareAt(jets.gradients, pivots), Matrix<Real>{jets.values});
    if (!step) return false;
    const Real size = Norm(step->front());
    if (round > 1 && !(size < previous)) break;
    for (std::size_t i = 0; i < pivots.size(); ++i) {
      point[pivots[i]] = point[pivots[i]] - step->front()[i];
    }
    if (size <= tolerance * Norm(point)) break;
    previous = size;
  }
  return IsFinite(Norm(point));
}

template <class Real>
std::vector<Float> Corrected(const Region& region, const Step& step, const Box& centre) {
  std::vector<Real> point = MiddleOf<Real>(centre);
  if (!Correct(region, point, step.pivots, step.bits)) return MiddleOf<Float>(centre);
  return {point.begin(), point.end()};
}

}  // namespace

Box Step::CentreAt(double s) const {
  const WorkingPrecision precision(bits + 16);
  const Float at = s;
  Box centre(arc.size());
  for (std::size_t i = 0; i < arc.size(); ++i) {
    for (std::size_t power = arc[i].size(); power-- > 0;) {
      arb_mul_arf(centre[i].get(), centre[i].get(), at.get(), bits + 16);
      arb_add_arf(centre[i].get(), centre[i].get(), arc[i][power].get(), bits + 16);
    }
  }
  return centre;
}

bool Step::Holds(double s, const Box& box) const {
  const WorkingPrecision precision(bits + 16);
  const Box centre = CentreAt(s);
  for (std::size_t i = 0; i < centre.size(); ++i) {
    const Float& radius = std::ranges::count(pivots, i) > 0 ? pivot_radius : free_radius;
    if (!((box[i] - centre[i]).AbsUpper() <= radius)) return false;
  }
  return true;
}

PointPtr Step::PointNear(const Region& region, double s, const std::vector<Float>& near) const {
  const WorkingPrecision precision(bits + 32);
  Box box(near.begin(), near.end());
  const Box values = pivots.empty() ? Box() : Evaluate(*region.program(), box, false).values;
  Float residual;
  for (const std::vector<Float>& row : preconditioner) {
    residual = Larger(residual, Dot(Box(row.begin(), row.end()), values).AbsUpper());
  }
  // A contraction by 1/2 has its fixed point within twice its first move.
  for (const std::size_t i : pivots) box[i] = Ball(near[i], Shifted(residual, 1));
  if (!Holds(s, box)) return nullptr;
  return std::make_shared<NewtonPoint>(region.program(), std::move(box), pivots, bits);
}

PointPtr Step::PointAt(const Region& region, double s) const {
  const WorkingPrecision precision(bits);
  const Box centre = CentreAt(s);
  PointPtr point = PointNear(region, s,
                             bits == kDoubleBits ? Corrected<double>(region, *this, centre)
                                                 : Corrected<Float>(region, *this, centre));
  if (!point) point = PointNear(region, s, MiddleOf<Float>(centre));
  Ensure(point != nullptr, "a slab holds the zero beside its centre");
  return point;
}

double Step::Length() const {
  double length = 0;
  for (const auto& [s, weight] : {std::pair{-0.7746, 5.0 / 9}, {0.0, 8.0 / 9}, {0.7746, 5.0 / 9}}) {
    double speed = 0;
    for (const std::vector<Float>& series : arc) {
      double rate = 0;
      for (std::size_t power = series.size(); power-- > 1;) {
        rate = rate * s + static_cast<double>(power) * series[power].ToDouble();
      }
      speed = std::hypot(speed, rate);
    }
    length += weight * speed;
  }
  return length;
}

template <class Real>
StepProver<Real>::StepProver(const Region& region, slong bits)
    : region_(region), bits_(bits), models_(*region.program(), bits) {}

template <class Real>
bool StepProver<Real>::ProveGraph(Step& step, const Matrix<Real>& arc, const Float& gap) {
  std::optional<Slabs> slabs =
      ProveSlabs(*region_.program(), region_.equations().size(), models_, arc, gap);
  if (slabs) static_cast<Slabs&>(step) = std::move(*slabs);
  return slabs.has_value();
}

template <class Real>
bool StepProver<Real>::ProveWalls(const Step& step, const std::optional<Ceiling>& ceiling,
                                  const std::vector<Float>& clearances) const {
  const WorkingPrecision precision(bits_ + 11);
  Box height;
  for (std::size_t i = 0; ceiling && i < step.arc.size(); ++i) {
    Box offset(step.arc[i].begin(), step.arc[i].end());
    // Twice the radius, like twice the remainder below, leaves room for a coarser second check.
    offset[0] = Ball(step.arc[i][0], Shifted(step.pivot_radius, 1)) - Ball(ceiling->centre[i]);
    AddSeriesProduct(height, offset, offset);
  }
  for (std::size_t k = 0; k < region_.walls().size(); ++k) {
    const std::size_t form = region_.program()->ValueForm(region_.equations().size() + k);
    const std::vector<Real> expansion = models_.Expansion(form);
    Box wall;
    for (const Real& term : expansion) wall.emplace_back(Float(expansion[0] < 0.0 ? -term : term));
    const Ball remainder(Float(models_.Remainder(form) * 2.0));
    const Ball least(LowerBound(wall));
    if (!((least - remainder).Lower() > (clearances.empty() ? Float() : clearances[k])))
      return false;
    if (ceiling) {
      AddSeriesProduct(height, {Ball(-ceiling->weights[k])}, LogSeries(wall, least, remainder));
    }
  }
  for (Ball& term : height) term = -term;
  return !ceiling || -LowerBound(height) < ceiling->height;
}

template <class Real>
StepPtr StepProver<Real>::Prove(const Matrix<Real>& arc, PointPtr from, PointPtr to,
                                const std::optional<Ceiling>& ceiling,
                                const std::vector<Float>& clearances) {
  auto step = std::make_shared<Step>();
  step->bits = bits_;
  step->arc = InFloats(arc);
  Float gap = GapBetween(step->CentreAt(-1), from->Enclosure(bits_));
  if (to) gap = Larger(gap, GapBetween(step->CentreAt(1), to->Enclosure(bits_)));
  if (!ProveGraph(*step, arc, gap) || !ProveWalls(*step, ceiling, clearances)) return nullptr;
  step->from = std::move(from);
  step->to = to ? std::move(to) : step->PointAt(region_, 1);
  return step;
}

template <class Real>
StepPtr StepProver<Real>::Chord(const PointPtr& from, const PointPtr& to, std::size_t terms,
                                const std::optional<Ceiling>& ceiling,
                                const std::vector<Float>& clearances) {
  const MonomialProgram& program = *region_.program();
  const std::size_t n = region_.variables();
  const std::size_t c = region_.equations().size();
  const std::vector<Real> first = MiddleOf<Real>(from->Enclosure(bits_));
  const std::vector<Real> last = MiddleOf<Real>(to->Enclosure(bits_));
  std::vector<Real> middle(n);
  for (std::size_t i = 0; i < n; ++i) middle[i] = (first[i] + last[i]) * 0.5;
  const std::optional<Indices> pivots = PivotsFor(Evaluate(program, middle).gradients, n, c);
  if (!pivots || !Correct(region_, middle, *pivots, bits_)) return nullptr;
  const auto inverse = Inverse(SquareAt(Evaluate(program, middle).gradients, *pivots));
  if (!inverse) return nullptr;

  Matrix<Real> arc(n, std::vector<Real>(terms));
  for (std::size_t i = 0; i < n; ++i) arc[i][0] = middle[i];
  for (const std::size_t i : FreeCoordinates(*pivots, n)) arc[i][1] = (last[i] - first[i]) * 0.5;
  models_.SetLength(terms);
  for (std::size_t power = 0; power < terms && c > 0; ++power) {
    models_.UpdatePower(arc, power);
    if (power == 0) continue;
    std::vector<Real> defect(c);
    for (std::size_t i = 0; i < c; ++i)
      defect[i] = -models_.Coefficient(program.ValueForm(i), power);
    for (std::size_t i = 0; i < c; ++i) arc[(*pivots)[i]][power] = Dot((*inverse)[i], defect);
    models_.UpdatePower(arc, power);
  }
  // The two last terms take up what the series misses at the ends.
  for (const std::size_t i : *pivots) {
    for (const std::size_t parity : {0, 1}) {
      Real miss = (parity == 0 ? last[i] + first[i] : last[i] - first[i]) * 0.5;
      std::size_t power = parity;
      for (; power + 2 < terms; power += 2) miss = miss - arc[i][power];
      arc[i][power] = miss;
    }
  }
  return Prove(arc, from, to, ceiling, clearances);
}

template <class Real>
PointPtr StepProver<Real>::PointBeside(const std::vector<Real>& place) {
  const Matrix<Real> arc = Transposed(Matrix<Real>{place});
  Step step;
  step.bits = bits_;
  step.arc = InFloats(arc);
  return ProveGraph(step, arc, 0.0) ? step.PointAt(region_, 0) : nullptr;
}

template class StepProver<double>;
template class StepProver<Float>;

template <class Real>
bool ProjectOntoSet(const Region& region, std::vector<Real>& point, slong bits) {
  const std::size_t c = region.equations().size();
  const Real tolerance = RoundedTo<Real>(Shifted(1.0, -bits * 2 / 3));
  for (int round = 0; round < 40 && c > 0; ++round) {
    Jets<Real> jets = Evaluate(*region.program(), point);
    jets.values.resize(c);
    jets.gradients.resize(c);
    Matrix<Real> gram;
    for (const std::vector<Real>& row : jets.gradients) gram.push_back(Times(jets.gradients, row));
    const auto weights = Solved(gram, Matrix<Real>{jets.values});
    if (!weights) return false;
    const std::vector<Real> move = Times(Transposed(jets.gradients), weights->front());
    for (std::size_t i = 0; i < move.size(); ++i) point[i] = point[i] - move[i];
    if (Norm(move) <= tolerance * (Norm(point) + tolerance)) return IsFinite(Norm(point));
  }
  return c == 0;
}

template bool ProjectOntoSet(const Region&, std::vector<double>&, slong);
template bool ProjectOntoSet(const Region&, std::vector<Float>&, slong);

}  // namespace roadmap
