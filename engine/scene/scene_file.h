// A solved product as text; docs/scenes.md describes the format.
#pragma once

#include <string>
#include <string_view>

#include "engine/scene/product.h"

namespace roadmap {

std::string WriteScene(std::string_view problem, const Product& product,
                       const SolverSetting& setting);

struct SceneFile {
  /// @throws Error of kind kBadInput if it is no scene, is damaged or has a later version.
  explicit SceneFile(std::string_view text);

  /// Restores the factors of the product that `problem` and `split` give. It checks that the data
  /// fit together, and trusts the steps. @throws Error of kind kBadInput
  void Fill(Product& product, Context& context) const;

  std::string_view problem;
  Split split = Split::kByPolynomials;
  std::string_view factors;
};

}  // namespace roadmap
