#include "engine/determinantal/local_dimension.h"

#include <map>
#include <utility>
#include <vector>

#include "engine/runtime/error.h"

namespace roadmap::determinantal {
namespace {

/// A new form is Σ λ_(j,k)·(X_k - x_k)^(-1)·β_j, for a λ in the kernel of a matrix with a column
/// for each known β_j and each k. No column changes as forms are found, so one elimination serves
/// all orders: each column that depends on the earlier ones gives a form, and that gives n more
/// columns.
class DualSpace {
 public:
  DualSpace(const PointBlock& point, const MonomialTree<Residue>& system, const PrimeField& field)
      : x_(point.x),
        system_(system),
        ring_(point.q),
        zero_(field.prime()),
        one_(field.prime(), Residues{1}) {
    forms_.push_back({{}, OnMonomials(one_, {}), 0});
    if (!OnEquations(forms_.front().on_monomials).empty()) {
      throw UnluckyDraw("a linear form does not separate the candidates");
    }
  }

  std::optional<std::size_t> Dimension(LocalBounds bounds, const Context& context) {
    for (std::size_t column = 0; column < forms_.size() * x_.size(); ++column) {
      std::optional<Sparse> lowered = Dependence(column, context);
      if (!lowered) continue;
      const std::size_t order = forms_[column / x_.size()].order + 1;
      if (forms_.size() == bounds.multiplicity || order == bounds.nilpotency) return std::nullopt;
      std::vector<ModularPolynomial> values = OnMonomials(zero_, *lowered);
      forms_.push_back({std::move(*lowered), std::move(values), order});
    }
    return forms_.size();
  }

 private:
  /// The nonzero entries of a vector over the point's field.
  using Sparse = std::map<std::size_t, ModularPolynomial>;

  struct Form {
    Sparse lowered;  ///< Entry j·n + k is the coefficient of β_j in (X_k - x_k)·β.
    std::vector<ModularPolynomial> on_monomials;
    std::size_t order;
  };

  /// A combination of columns.
  struct Combination {
    Sparse value;
    Sparse weights;
  };

  std::vector<ModularPolynomial> OnMonomials(const ModularPolynomial& on_one,
                                             const Sparse& lowered) const {
    std::vector<ModularPolynomial> values = {on_one};
    for (const auto [parent, variable] : std::span(system_.products()).subspan(1)) {
      ModularPolynomial value = ring_.Multiply(x_[variable], values[parent]);
      for (const auto& [column, weight] : lowered) {
        if (column % x_.size() != variable) continue;
        value = value + ring_.Multiply(weight, forms_[column / x_.size()].on_monomials[parent]);
      }
      values.push_back(std::move(value));
    }
    return values;
  }

  Sparse OnEquations(const std::vector<ModularPolynomial>& on_monomials) const {
    Sparse values;
    for (std::size_t i = 0; i < system_.forms().size(); ++i) {
      ModularPolynomial sum = zero_;
      const auto& [used, coefficients] = system_.forms()[i];
      for (std::size_t j = 0; j < used.size(); ++j) {
        if (on_monomials[used[j]].Degree() >= 0)
          sum = sum + on_monomials[used[j]] * coefficients[j];
      }
      if (sum.Degree() >= 0) values.emplace(i, std::move(sum));
    }
    return values;
  }

  /// A row for each equation, then one for each coefficient of each commutator.
  Sparse Column(std::size_t column) const {
    const std::size_t n = x_.size();
    const std::size_t k = column % n;
    Sparse entries = OnEquations(OnMonomials(zero_, {{column, one_}}));
    for (const auto& [place, weight] : forms_[column / n].lowered) {
      const std::size_t l = place % n;
      if (l == k) continue;
      const std::size_t row = (place - l + std::min(k, l)) * n + std::max(k, l);
      entries.emplace(system_.forms().size() + row, k < l ? weight : zero_ - weight);
    }
    return entries;
  }

  void Subtract(Sparse& target, const ModularPolynomial& factor, const Sparse& source) const {
    for (const auto& [index, entry] : source) {
      const auto place = target.try_emplace(index, zero_).first;
      place->second = place->second - ring_.Multiply(factor, entry);
      if (place->second.Degree() < 0) target.erase(place);
    }
  }

  /// A vector of the kernel that ends at this column, if there is one.
  std::optional<Sparse> Dependence(std::size_t column, const Context& context) {
    Combination rest{Column(column), {}};
    rest.weights.emplace(column, one_);
    while (!rest.value.empty()) {
      context.Checkpoint();
      const auto [row, leading] = *rest.value.begin();
      const auto pivot = echelon_.find(row);
      if (pivot == echelon_.end()) {
        const ModularPolynomial scale = ring_.Invert(leading).value();
        for (Sparse* part : {&rest.value, &rest.weights}) {
          for (auto& [index, entry] : *part) entry = ring_.Multiply(entry, scale);
        }
        echelon_.emplace(row, std::move(rest));
        return std::nullopt;
      }
      Subtract(rest.value, leading, pivot->second.value);
      Subtract(rest.weights, leading, pivot->second.weights);
    }
    return std::move(rest.weights);
  }

  const std::vector<ModularPolynomial>& x_;
  const MonomialTree<Residue>& system_;
  ResidueRing ring_;
  ModularPolynomial zero_;
  ModularPolynomial one_;
  std::vector<Form> forms_;                     ///< Evaluation at the point comes first.
  std::map<std::size_t, Combination> echelon_;  ///< By the first row of `value`, which is 1 there.
};

}  // namespace

std::optional<std::size_t> MultiplicityAt(const PointBlock& point,
                                          const MonomialTree<Residue>& system, LocalBounds bounds,
                                          const PrimeField& field, const Context& context) {
  return DualSpace(point, system, field).Dimension(bounds, context);
}

}  // namespace roadmap::determinantal
