#include "engine/homotopy/linear_products.h"

#include <cmath>
#include <utility>

namespace roadmap {

ComplexForm RandomForm(const Indices& group, std::size_t variables, Random& random) {
  ComplexForm form(variables + 1);
  const double size = 1 / std::sqrt(static_cast<double>(group.size()));
  for (const std::size_t variable : group) form[variable] = size * RandomPhase(random);
  form.back() = RandomPhase(random);
  return form;
}

LinearProduct RandomProduct(std::size_t degree, const Indices& group, std::size_t variables,
                            Random& random) {
  LinearProduct product(degree);
  for (ComplexForm& form : product) form = RandomForm(group, variables, random);
  return product;
}

Jet InCircuit(const LinearProduct& product, Circuit& circuit) {
  Jet result = circuit.One();
  for (const ComplexForm& form : product) {
    std::vector<std::pair<Complex, Jet>> terms = {{form.back(), circuit.One()}};
    for (std::size_t i = 0; i + 1 < form.size(); ++i) {
      terms.emplace_back(form[i], circuit.Variable(i));
    }
    const Jet factor = circuit.Combination(terms);
    result = &form == product.data() ? factor : circuit.Product(result, factor);
  }
  return result;
}

Complex ValueAt(const LinearProduct& product, const PathPoint& point) {
  Complex result = 1;
  for (const ComplexForm& form : product) {
    Complex sum = form.back();
    for (std::size_t i = 0; i < point.size(); ++i) sum += form[i] * Rounded(point[i]);
    result *= sum;
  }
  return result;
}

void SolveForms(const std::vector<const ComplexForm*>& forms, const Indices& unknowns,
                PathPoint& point) {
  const std::size_t size = unknowns.size();
  Matrix<Complex> rows(size, std::vector<Complex>(size + 1));
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < size; ++j) rows[i][j] = (*forms[i])[unknowns[j]];
    rows[i][size] = -forms[i]->back();
  }
  for (std::size_t k = 0; k < size; ++k) {
    for (std::size_t i = k + 1; i < size; ++i) {
      if (std::norm(rows[i][k]) > std::norm(rows[k][k])) std::swap(rows[i], rows[k]);
    }
    const Complex reciprocal = std::conj(rows[k][k]) / std::norm(rows[k][k]);
    for (std::size_t j = k; j <= size; ++j) rows[k][j] *= reciprocal;
    for (std::size_t i = 0; i < size; ++i) {
      if (i == k) continue;
      for (std::size_t j = k + 1; j <= size; ++j) rows[i][j] -= rows[i][k] * rows[k][j];
    }
  }
  for (std::size_t i = 0; i < size; ++i) point[unknowns[i]] = Widened(rows[i][size]);
}

std::vector<PathPoint> ZerosOfProducts(const std::vector<LinearProduct>& products,
                                       const Indices& unknowns, std::size_t variables) {
  std::size_t count = 1;
  for (const LinearProduct& product : products) count *= product.size();
  std::vector<PathPoint> zeros(count, PathPoint(variables));
  for (std::size_t index = 0; index < count; ++index) {
    std::vector<const ComplexForm*> forms;
    std::size_t digits = index;
    for (const LinearProduct& product : products) {
      forms.push_back(&product[digits % product.size()]);
      digits /= product.size();
    }
    SolveForms(forms, unknowns, zeros[index]);
  }
  return zeros;
}

}  // namespace roadmap
