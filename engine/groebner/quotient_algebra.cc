#include "engine/groebner/quotient_algebra.h"

#include <algorithm>

#include "engine/runtime/error.h"

namespace roadmap {
namespace {

constexpr std::size_t kMaxDimension = 20'000;
/// The sums of so many normal forms stay in registers.
constexpr std::size_t kStripWidth = 4 * kLanes;

}  // namespace

QuotientAlgebra::QuotientAlgebra(GroebnerBasis& basis, const Context& context)
    : basis_(basis),
      context_(context),
      standard_{MonomialTable::kOne},
      index_{{MonomialTable::kOne, 0}} {
  MonomialTable& table = basis.monomials();
  for (std::size_t next = 0; next < standard_.size(); ++next) {
    for (std::size_t variable = 0; variable < table.variables(); ++variable) {
      const Monomial product = table.Product(standard_[next], table.Variable(variable));
      if (index_.contains(product) || !basis.IsStandard(product)) continue;
      index_.emplace(product, standard_.size());
      standard_.push_back(product);
    }
    if (standard_.size() > kMaxDimension) {
      throw Error(ErrorKind::kLimit, "TOO_MANY_SOLUTIONS",
                  "a system has more complex solutions than the limit of " +
                      std::to_string(kMaxDimension) +
                      "; lower the degree or the number of variables");
    }
  }
}

NormalFormPlan QuotientAlgebra::Plan(const std::vector<Monomial>& monomials) {
  NormalFormPlan plan;
  plan.dimension = dimension();
  std::vector<Monomial> reducible;
  for (const Monomial monomial : monomials) {
    if (const auto found = index_.find(monomial); found != index_.end()) {
      plan.sources.push_back(found->second);
    } else {
      plan.sources.push_back(static_cast<std::uint32_t>(dimension() + reducible.size()));
      reducible.push_back(monomial);
    }
  }
  plan.matrix = basis_.NormalFormMatrix(reducible, context_);
  for (const Monomial monomial : plan.matrix.free_monomials()) {
    plan.standard_of_column.push_back(index_.at(monomial));
  }
  return plan;
}

NormalFormPlan QuotientAlgebra::PlanMultiplication(std::size_t variable) {
  MonomialTable& table = basis_.monomials();
  const Monomial factor = table.Variable(variable);
  std::vector<Monomial> products = standard_;
  for (Monomial& monomial : products) monomial = table.Product(monomial, factor);
  return Plan(products);
}

NormalFormPlan QuotientAlgebra::PlanVariables(std::size_t first, std::size_t count) {
  std::vector<Monomial> variables(count);
  for (std::size_t i = 0; i < count; ++i) variables[i] = basis_.monomials().Variable(first + i);
  return Plan(variables);
}

NormalForms::NormalForms(const NormalFormPlan& plan, const Residues& pool, const PrimeField& field,
                         const Context& context)
    : plan_(plan), field_(field), values_(plan.dimension + Padded(plan.matrix.rows())) {
  Residues work;
  for (std::size_t first = 0; first < plan.matrix.rows(); first += kLanes) {
    context.Checkpoint();
    if (first % kStripWidth == 0) {
      const std::size_t width = std::min(kStripWidth, Padded(plan.matrix.rows()) - first);
      strips_.push_back({Residues(width * plan.dimension), first, width});
    }
    Strip& strip = strips_.back();
    const Residue* chunk = plan.matrix.ReduceBalanced(first, pool.data(), field, work);
    for (const std::uint32_t standard : plan.standard_of_column) {
      Residue* target = &strip.entries[standard * strip.width + first % kStripWidth];
      Residue any = 0;
      for (std::size_t lane = 0; lane < kLanes; ++lane) any |= target[lane] = -chunk[lane];
      if (any != 0) strip.height = std::max<std::size_t>(strip.height, standard + 1);
      chunk += kLanes;
    }
  }
}

void NormalForms::ApplyBalanced(const Residue* functional, Residue* values) {
  Residue* sums = std::copy_n(functional, plan_.dimension, values_.data());
  std::fill(sums, values_.data() + values_.size(), 0);
  // Each call starts with the strips that the last one left in the cache.
  std::ranges::reverse(strips_);
  for (const Strip& strip : strips_) {
    field_.AddProduct(sums + strip.first, 0, 1, strip.width, {functional, 0},
                      {strip.entries.data(), strip.width}, strip.height);
  }
  for (const std::uint32_t source : plan_.sources) *values++ = values_[source];
}

void NormalForms::Apply(const Residue* functional, Residue* values) {
  Residues balanced(functional, functional + plan_.dimension);
  for (Residue& value : balanced) value = field_.Balanced(value);
  ApplyBalanced(balanced.data(), values);
  for (Residue& value : std::span(values, plan_.sources.size())) value = field_.Unbalanced(value);
}

}  // namespace roadmap
