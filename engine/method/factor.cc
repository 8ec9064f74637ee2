#include "engine/method/factor.h"

#include <utility>

namespace roadmap {

Indices VariablesOn(const Axes& axes, const Indices& kept) {
  Indices variables;
  for (const std::size_t i : kept) {
    variables.push_back(axes[i].variable);
    if (axes[i].is_angle) variables.push_back(axes[i].variable + 1);
  }
  return variables;
}

Factor::Factor(const Axes& all, Indices kept, std::shared_ptr<const Formula> formula,
               Expander expand)
    : kept_(std::move(kept)),
      variables_(VariablesOn(all, kept_)),
      formula_(std::move(formula)),
      expand_(std::move(expand)) {
  for (const std::size_t i : kept_)
    axes_.push_back({all[i].name, VariableCount(axes_), all[i].is_angle});
}

const Region& Factor::region(const Context& context) const {
  const std::lock_guard lock(mutex_);
  if (!region_) region_.emplace(Block{variables_, expand_(context), AnglesOf(axes_)});
  return *region_;
}

}  // namespace roadmap
