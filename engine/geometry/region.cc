#include "engine/geometry/region.h"

#include <algorithm>
#include <utility>

#include "engine/certify/slabs.h"

namespace roadmap {
namespace {

Polynomial Normalized(const Polynomial& polynomial) {
  const Polynomial primitive = polynomial.Primitive();
  return primitive * Power(2, 1 - CoefficientBits(primitive.PrimitiveTerms(primitive.variables())));
}

bool ComesBefore(const Polynomial& a, const Polynomial& b) {
  return a.Degree() != b.Degree() ? a.Degree() < b.Degree() : (a - b).Content() < 0;
}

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

}  // namespace roadmap
