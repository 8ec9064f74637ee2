#include "engine/determinantal/series_circuit.h"

#include <algorithm>

#include "engine/polynomials/monomial_tree.h"

namespace roadmap::determinantal {

Node SeriesCircuit::Append(Gate gate) {
  gates_.push_back(std::move(gate));
  return gates_.size() - 1;
}

Node SeriesCircuit::ProductOf(const std::vector<AffineForm>& forms) {
  Node product = 0;
  for (const AffineForm& form : forms) {
    const Node factor = Linear(0, {form.data(), form.data() + variables_ + 1});
    product = product == 0 ? factor : SumOfProducts({{product, factor}});
  }
  return product;
}

Nodes SeriesCircuit::Expanded(const ModularSystem& system) {
  const MonomialTree tree(system);
  const Node first = Linear(0, {1});
  for (std::size_t i = 1; i < tree.products().size(); ++i) {
    const auto [parent, variable] = tree.products()[i];
    if (parent == 0) {
      Linear(1 + variable, {1});
    } else {
      SumOfProducts({{first + parent, 1 + variable}});
    }
  }
  Nodes values;
  for (const auto& [monomials, coefficients] : tree.forms()) {
    std::vector<Residue> weights;
    for (std::size_t i = 0; i < monomials.size(); ++i) {
      weights.resize(std::max<std::size_t>(weights.size(), monomials[i] + 1));
      weights[monomials[i]] = coefficients[i];
    }
    values.push_back(Linear(first, std::move(weights)));
  }
  return values;
}

std::vector<bool> SeriesCircuit::Reaching(const Nodes& outputs) const {
  std::vector<bool> reaches(gates_.size());
  for (const Node output : outputs) reaches[output] = true;
  for (Node node = gates_.size(); node-- > 0;) {
    if (!reaches[node]) continue;
    const Gate& gate = gates_[node];
    for (std::size_t i = 0; i < gate.weights.size(); ++i) reaches[gate.first + i] = true;
    for (const auto& [a, b] : gate.pairs) {
      reaches[a] = true;
      if (gate.operation != Operation::kBlend) reaches[b] = true;
    }
  }
  return reaches;
}

}  // namespace roadmap::determinantal
