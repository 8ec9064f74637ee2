#include "engine/geometry/region.h"

#include <algorithm>
#include <utility>

#include "engine/certify/slabs.h"
#include "engine/geometry/real_locus.h"
#include "engine/polynomials/jacobian.h"

namespace roadmap {
namespace {

Polynomial Normalized(const Polynomial& polynomial) {
  const Polynomial primitive = polynomial.Primitive();
  return primitive * Power(2, 1 - CoefficientBits(primitive.PrimitiveTerms(primitive.variables())));
}

bool ComesBefore(const Polynomial& a, const Polynomial& b) {
  return a.Degree() != b.Degree() ? a.Degree() < b.Degree() : (a - b).Content() < 0;
}

class DependenceSearch {
 public:
  DependenceSearch(const Region& region, const SolverSetting& setting)
      : region_(region), setting_(setting) {}

  /// Tries the stratum on which `active` vanish, then those with more conditions from `next` on.
  std::optional<Indices> From(const Indices& active, std::size_t next) const {
    const std::vector<Condition>& conditions = region_.conditions();
    System stratum{region_.equations(), region_.variables()};
    Indices lines;
    for (const std::size_t i : active) {
      stratum.equations.push_back(conditions[i].value);
      lines.push_back(conditions[i].line);
    }
    if (!active.empty() && DimensionOf(stratum, setting_) < 0) return std::nullopt;
    if (!stratum.equations.empty()) {
      const Polynomials minors =
          DependentGradients(stratum.equations, region_.variables(), setting_.context);
      if (MeetsSet(stratum.With(minors), active)) return lines;
    }
    for (std::size_t i = next; i < conditions.size(); ++i) {
      if (conditions[i].relation != Relation::kGreaterOrEqual) continue;
      Indices more = active;
      more.push_back(i);
      if (std::optional<Indices> found = From(more, i + 1)) return found;
    }
    return std::nullopt;
  }

 private:
  /// Whether a real solution satisfies the other inequalities strictly. Where one more vanishes the
  /// gradients are still dependent, which a smaller stratum will find.
  bool MeetsSet(System locus, const Indices& active) const {
    if (DimensionOf(locus, setting_) < 0) return false;
    Indices signed_variables;
    for (std::size_t i = 0; i < region_.conditions().size(); ++i) {
      const Condition& condition = region_.conditions()[i];
      if (condition.relation == Relation::kEqual || std::ranges::count(active, i) > 0) continue;
      if (condition.relation != Relation::kNotEqual) signed_variables.push_back(locus.unknowns);
      locus.equations.push_back(Polynomial::Variable(locus.unknowns++) * condition.value - 1);
    }
    return HasRealPoint(locus, setting_, [&](const AlgebraicPoint& point) {
      return std::ranges::all_of(signed_variables, [&](std::size_t i) {
        return point.Enclosure(kInitialBits)[i].Sign() == 1;
      });
    });
  }

  const Region& region_;
  const SolverSetting& setting_;
};

}  // namespace

Region::Region(const Block& block)
    : variables_(block.variables.size()), axes_(AxesOf(variables_, block.angles)) {
  Matrix<Polynomial> factors;
  const auto add = [](Polynomials& list, const Polynomial& polynomial) {
    if (std::ranges::find(list, polynomial) == list.end()) list.push_back(polynomial);
  };
  for (Condition condition : block.conditions) {
    if (condition.value.Degree() <= 0) {
      if (condition.Allows(condition.value.Content().Sign())) continue;
      condition = {Polynomial(1), Relation::kEqual, condition.line};
    }
    conditions_.push_back(condition);
    factors.emplace_back();
    if (condition.relation == Relation::kEqual) {
      add(equations_, Normalized(condition.value.SquarefreePart()));
      continue;
    }
    for (const Polynomial& factor : condition.value.IrreducibleFactors()) {
      factors.back().push_back(Normalized(factor));
      add(walls_, factors.back().back());
    }
  }
  std::ranges::sort(walls_, ComesBefore);
  is_solid_.resize(walls_.size());
  walls_of_.resize(conditions_.size());
  for (std::size_t i = 0; i < conditions_.size(); ++i) {
    for (const Polynomial& factor : factors[i]) {
      walls_of_[i].push_back(std::ranges::lower_bound(walls_, factor, ComesBefore) -
                             walls_.begin());
      if (!conditions_[i].Allows(0)) is_solid_[walls_of_[i].back()] = true;
    }
  }
  program_ = std::make_shared<const MonomialProgram>(
      MonomialProgram::Unscaled(Joined(equations_, walls_), variables_));
}

bool Region::HasFactorAmong(std::size_t condition, const Indices& walls) const {
  return std::ranges::find_first_of(walls, walls_of_[condition]) != walls.end();
}

bool Region::IsOneCellNear(const Box& centre, const Float& radius, slong bits) const {
  return roadmap::IsOneCellNear(*program_, equations_.size(), centre, radius, bits);
}

Region Region::With(std::vector<Condition> conditions) const {
  return Region({IndicesBelow(variables_), std::move(conditions), AnglesOf(axes_)});
}

Signs Region::SignsAt(const RefinablePoint& point) const {
  for (slong bits = kDoubleBits;; bits = Doubled(bits)) {
    const WorkingPrecision precision(bits + 32);
    const Box values = Evaluate(*program_, point.Enclosure(bits), false).values;
    Signs signs;
    for (std::size_t i = equations_.size(); i < values.size() && !values[i].MayBeZero(); ++i) {
      signs.push_back(values[i].Sign() == 1);
    }
    if (signs.size() == walls_.size()) return signs;
  }
}

bool Region::Admits(const RefinablePoint& point) const {
  for (const Condition& condition : conditions_) {
    if (condition.relation == Relation::kEqual || condition.Allows(-1)) continue;
    for (slong bits = kInitialBits;; bits = Doubled(bits)) {
      const WorkingPrecision precision(bits + 32);
      const Ball value = condition.value(point.Enclosure(bits));
      if (value.Sign() == -1) return false;
      if (value.Sign() == 1) break;
    }
  }
  return true;
}

std::optional<Indices> FindDependence(const Region& region, const SolverSetting& setting) {
  return DependenceSearch(region, setting).From({}, 0);
}

}  // namespace roadmap
