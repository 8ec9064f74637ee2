// Polynomials laid out for evaluation in any algebra, with one product for each monomial.
//
// Each monomial is an earlier one times a variable, and each polynomial is a linear form in them.
// For x·y² + 3·y the monomials are 1, y, y·y and y²·x, and the form takes 1 of the last and 3 of
// the second.
#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "engine/polynomials/polynomial.h"

namespace roadmap {

template <class Coefficient>
class MonomialTree {
 public:
  struct Product {
    std::uint32_t parent;
    std::uint32_t variable;
  };
  struct Form {
    std::vector<std::uint32_t> monomials;
    std::vector<Coefficient> coefficients;
  };

  explicit MonomialTree(const std::vector<std::map<Exponents, Coefficient>>& polynomials)
      : MonomialTree(polynomials.size()) {
    Places places;
    for (std::size_t form = 0; form < polynomials.size(); ++form) {
      for (const auto& [exponents, coefficient] : polynomials[form])
        AddTerm(form, exponents, coefficient, places);
    }
  }

  /// Entry 0 stands for the monomial 1.
  const std::vector<Product>& products() const { return products_; }
  const std::vector<Form>& forms() const { return forms_; }

 protected:
  /// Where each monomial stands. It is needed only while terms are added.
  using Places = std::map<Exponents, std::uint32_t>;

  explicit MonomialTree(std::size_t forms) : forms_(forms) {}

  void AddTerm(std::size_t form, const Exponents& exponents, Coefficient coefficient,
               Places& places) {
    forms_[form].monomials.push_back(PlaceOf(exponents, places));
    forms_[form].coefficients.push_back(std::move(coefficient));
  }
  std::vector<Coefficient>& CoefficientsOf(std::size_t form) { return forms_[form].coefficients; }

 private:
  std::uint32_t PlaceOf(const Exponents& exponents, Places& places) {
    const auto used = std::ranges::find_if(exponents, [](auto power) { return power > 0; });
    if (used == exponents.end()) return 0;
    if (const auto found = places.find(exponents); found != places.end()) return found->second;
    const auto variable = static_cast<std::uint32_t>(used - exponents.begin());
    Exponents lower = exponents;
    --lower[variable];
    const std::uint32_t parent = PlaceOf(lower, places);
    products_.push_back({parent, variable});
    return places[exponents] = static_cast<std::uint32_t>(products_.size() - 1);
  }

  std::vector<Product> products_ = {Product{}};
  std::vector<Form> forms_;
};

}  // namespace roadmap
