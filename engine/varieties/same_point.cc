#include "engine/varieties/same_point.h"

namespace roadmap {

AlgebraicPointPtr AmongConjugates(const ParametrizedPoint& point, const SolverSetting& setting) {
  Polynomials coordinates;
  for (std::size_t i = 0; i < point.set().v.size(); ++i)
    coordinates.push_back(Polynomial::Variable(i));
  const std::vector<AlgebraicPointPtr> real =
      ParametrizedPoint::RealPointsOf(Image(point, coordinates, setting), setting.context);
  return real[Identify(point, real, coordinates.size())];
}

bool AreEqual(const ParametrizedPoint& a, const ParametrizedPoint& b,
              const SolverSetting& setting) {
  const std::size_t count = a.set().v.size();
  for (const slong bits : {kInitialBits, 4 * kInitialBits}) {
    if (!Overlap(a.Enclosure(bits), b.Enclosure(bits), count)) return false;
  }
  const std::vector<AlgebraicPointPtr> both = ParametrizedPoint::RealPointsOf(
      Union(AsParametrized(*AmongConjugates(a, setting)).set(),
            AsParametrized(*AmongConjugates(b, setting)).set(), setting),
      setting.context);
  return Identify(a, both, count) == Identify(b, both, count);
}

}  // namespace roadmap
