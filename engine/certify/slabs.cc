#include "engine/certify/slabs.h"

#include <vector>

namespace roadmap {
namespace {

template <class Real>
bool ProvesCell(const MonomialProgram& program, std::size_t equations, const Box& centre,
                const Float& radius, slong bits) {
  Matrix<Real> arc;
  Box rounded;
  for (std::size_t i = 0; i < program.variables(); ++i) {
    arc.push_back({RoundedTo<Real>(centre[i].Middle())});
    rounded.emplace_back(Float(arc[i][0]));
  }
  TaylorModels<Real> models(program, bits);
  if (!ProveSlabs(program, equations, models, arc, GapBetween(rounded, centre) + radius))
    return false;
  for (std::size_t k = equations; k < program.equations(); ++k) {
    const std::size_t form = program.ValueForm(k);
    const Real size = Abs(models.Expansion(form)[0]);
    if (!IsFinite(size) || !(size > models.Remainder(form) * 2.0)) return false;
  }
  return true;
}

}  // namespace

Float GapBetween(const Box& centre, const Box& box) {
  Float gap;
  for (std::size_t i = 0; i < centre.size(); ++i)
    gap = Larger(gap, (box[i] - centre[i]).AbsUpper());
  return gap;
}

template <class Real>
std::optional<Slabs> ProveSlabs(const MonomialProgram& program, std::size_t equations,
                                TaylorModels<Real>& models, const Matrix<Real>& arc,
                                const Float& gap) {
  const std::size_t n = program.variables();
  const std::size_t c = equations;
  models.SetArc(arc);
  // Column n holds the equations, and the others their derivatives.
  const auto form = [&](std::size_t i, std::size_t j) {
    return j == n ? program.ValueForm(i) : program.DerivativeForm(i, j);
  };
  Matrix<std::vector<Real>> series(c);
  Matrix<Real> middle(c);
  for (std::size_t i = 0; i < c; ++i) {
    for (std::size_t j = 0; j <= n; ++j) series[i].push_back(models.Expansion(form(i, j)));
    for (std::size_t j = 0; j < n; ++j) middle[i].push_back(series[i][j][0]);
  }
  const std::optional<Indices> pivots = PivotsFor(middle, n, c);
  const auto inverse = pivots ? Inverse(SquareAt(middle, *pivots)) : std::nullopt;
  if (!inverse) return std::nullopt;
  Matrix<Real> norms(c);
  for (std::size_t i = 0; i < c; ++i) {
    for (std::size_t j = 0; j <= n; ++j) {
      std::vector<Real> sum(arc.front().size());
      for (std::size_t k = 0; k < c; ++k) {
        for (std::size_t p = 0; p < sum.size(); ++p)
          AddProduct(sum[p], (*inverse)[i][k], series[k][j][p]);
      }
      if (j == (*pivots)[i]) sum[0] = sum[0] - 1.0;
      norms[i].push_back(Norm(sum));
    }
  }
  const auto bound = [&](const Indices& columns) {
    std::vector<Real> remainders(c);
    for (std::size_t k = 0; k < c; ++k) {
      for (const std::size_t j : columns) remainders[k] += models.Remainder(form(k, j));
    }
    Real largest = 0.0;
    for (std::size_t i = 0; i < c; ++i) {
      Real sum = 0.0;
      for (const std::size_t j : columns) sum += norms[i][j];
      for (std::size_t k = 0; k < c; ++k) AddProduct(sum, Abs((*inverse)[i][k]), remainders[k]);
      largest = Larger(largest, models.RoundedUp(sum));
    }
    return largest;
  };
  const Indices free = FreeCoordinates(*pivots, n);
  Real size = models.unit_roundoff();
  for (const std::vector<Real>& coordinate : arc) size = Larger(size, Norm(coordinate));
  const Real residual = bound({n});
  const Real r = models.RoundedUp(RoundedTo<Real>(gap) * 2.0 + size * models.unit_roundoff() * 8.0);
  const Real big_r = (residual + (bound(free) + 1.0) * r) * 4.0;
  std::vector<Real> radius(n, r);
  for (const std::size_t i : *pivots) radius[i] = big_r;
  models.SetRadius(radius);
  // A little under 1/2, which leaves room for a second check.
  if (!IsFinite(big_r) || !(bound(*pivots) <= 0.45) ||
      !(residual + bound(free) * r <= big_r * 0.4)) {
    return std::nullopt;
  }
  return Slabs{*pivots, InFloats(*inverse), r, big_r};
}

template std::optional<Slabs> ProveSlabs(const MonomialProgram&, std::size_t, TaylorModels<double>&,
                                         const Matrix<double>&, const Float&);
template std::optional<Slabs> ProveSlabs(const MonomialProgram&, std::size_t, TaylorModels<Float>&,
                                         const Matrix<Float>&, const Float&);

bool IsOneCellNear(const MonomialProgram& program, std::size_t equations, const Box& centre,
                   const Float& radius, slong bits) {
  const WorkingPrecision precision(bits);
  return ProvesCell<double>(program, equations, centre, radius, kDoubleBits) ||
         ProvesCell<Float>(program, equations, centre, radius, bits);
}

}  // namespace roadmap
