#include "engine/recursion/fiber.h"

#include <algorithm>
#include <string>
#include <utility>

#include "engine/polynomials/jacobian.h"
#include "engine/solve/base_solver.h"
#include "engine/solve/finite_sets.h"

namespace roadmap {

Bases::Values Bases::At(const AlgebraicPointPtr& point, const Polynomials& functions,
                        const SolverSetting& setting) {
  const IntegerPolynomial& minimal = AsParametrized(*point).Minimal();
  const auto find = [&] {
    return std::ranges::find_if(entries_, [&](const Entry& entry) {
      return &AsParametrized(*entry.point).Minimal() == &minimal &&
             entry.base->functions() == functions;
    });
  };
  std::unique_lock lock(mutex_);
  if (const auto known = find(); known != entries_.end()) return {{}, known->base};
  lock.unlock();
  Parametrization image = Image(AsParametrized(*point), functions, setting);
  Values values;
  if (image.q.Degree() == 1) {
    for (const IntegerPolynomial& v : image.v)
      values.rational.emplace_back(v.Coefficient(0), image.q.Coefficient(1));
    return values;
  }
  values.base = std::make_shared<const AlgebraicBase>(functions, std::move(image), setting);
  lock.lock();
  if (const auto known = find(); known != entries_.end()) return {{}, known->base};
  entries_.push_back({point, values.base});
  return values;
}

Fiber Fiber::Restricted(const Polynomials& conditions, std::vector<Landmark> landmarks) const {
  Fiber part = *this;
  part.equations_ = Joined(equations_, conditions);
  part.landmarks_ = std::move(landmarks);
  return part;
}

Fiber Fiber::CutAt(const Polynomial& function, const Rational& value) const {
  return Restricted({function - value}, {});
}

Fiber Fiber::CutThrough(const Polynomials& functions, const Landmark& landmark, Bases& bases,
                        const SolverSetting& setting) const {
  // The landmark's field holds the old values too, so they are written afresh in the new generator.
  Bases::Values values =
      bases.At(landmark.point, base_ ? Joined(base_->functions(), functions) : functions, setting);
  Fiber part = Restricted({}, {landmark});
  for (std::size_t j = 0; j < values.rational.size(); ++j)
    part.equations_.push_back(functions.at(j) - values.rational[j]);
  part.base_ = std::move(values.base);
  if (part.base_) part.root_ = part.base_->RootUnder(*landmark.point);
  return part;
}

std::vector<AlgebraicPointPtr> Fiber::SingularPoints() const {
  std::vector<AlgebraicPointPtr> points;
  for (const Landmark& landmark : landmarks_) {
    if (landmark.is_singular) points.push_back(landmark.point);
  }
  return points;
}

Polynomials Fiber::ConjugateEquations() const {
  return base_ ? Joined(equations_, base_->Equations(set_->variables())) : equations_;
}

std::shared_ptr<TraceableCurve> Fiber::Traceable() const {
  return std::make_shared<TraceableCurve>(Joined(set_->equations(), equations_), set_->variables(),
                                          base_ ? base_->CutsAt(root_) : RealCuts{});
}

Matrix<Polynomial> Fiber::JacobianWith(const Polynomials& more) const {
  const Polynomials all = Joined(Joined(set_->equations(), equations_), more);
  return Jacobian(base_ ? Joined(all, base_->functions()) : all, set_->variables());
}

System Fiber::SystemFor(const FiberQuery& query, const Polynomials& cuts,
                        const SolverSetting& setting) const {
  const Polynomials own = Joined(equations_, cuts);
  if (query.gradients == nullptr || query.gradients->empty())
    return set_->Meet(Joined(own, query.conditions));
  return WhereDependent(set_->Meet(own), *query.gradients, query.conditions, setting.random);
}

std::optional<RealSolutions> Fiber::SolveExactlyOverBase(const FiberQuery& query,
                                                         const SolverSetting& setting) const {
  const std::size_t n = set_->variables();
  const Polynomials equations =
      Joined(Joined(equations_, base_->EquationsInOwnVariables(n)), query.conditions);
  const std::optional<Solutions>& all =
      base_->SolveOnce(set_->Meet(equations, n + base_->functions().size()), setting);
  if (!all) return std::nullopt;
  RealSolutions own{all->parametrization.q.Degree() / BaseDegree(), all->real, all->all_simple};
  std::erase_if(own.real,
                [&](const AlgebraicPointPtr& point) { return base_->RootUnder(*point) != root_; });
  return own;
}

RealSolutions Fiber::Points(const FiberQuery& query, const SolverSetting& setting) const {
  std::vector<AlgebraicPointPtr> known = query.known;
  if (set_->RemovesSingularPoints()) {
    std::erase_if(known, [&](const AlgebraicPointPtr& point) {
      return std::ranges::count(set_->singular_points(), point) > 0;
    });
  }
  std::optional<RealSolutions> found;
  if (base_) {
    if (!query.needs_exact && setting.route != Route::kExact) {
      const System system =
          SystemFor(query, base_->CutsAt(root_).Rounded(kRoundedCutBits), setting);
      found = SolveOverBase(system, *base_, root_, known, setting);
    }
    if (found) return std::move(*found);
    found = SolveExactlyOverBase(query, setting);
  } else {
    SolverSetting chosen = setting;
    // Homotopy would look in vain for a multiple solution.
    if (query.needs_exact || !known.empty()) chosen.route = Route::kExact;
    found = FindReal(SystemFor(query, {}, setting), chosen, query.sibling);
  }
  if (!found) throw UnluckyDraw(std::string(query.what) + " are not finitely many");
  for (const AlgebraicPointPtr& point : known) {
    found->real.erase(found->real.begin() + static_cast<std::ptrdiff_t>(
                                                Identify(*point, found->real, set_->variables())));
  }
  return std::move(*found);
}

}  // namespace roadmap
