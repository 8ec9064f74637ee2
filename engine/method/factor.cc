#include "engine/method/factor.h"

#include <utility>

namespace roadmap {

Factor::Factor(const Axes& all, Indices kept, std::shared_ptr<const Formula> formula,
               Expander expand)
    : kept_(std::move(kept)), formula_(std::move(formula)), expand_(std::move(expand)) {
  for (const std::size_t i : kept_) {
    axes_.push_back({all[i].name, variables_.size(), all[i].is_angle});
    variables_.push_back(all[i].variable);
    if (all[i].is_angle) variables_.push_back(all[i].variable + 1);
  }
}

const Region& Factor::region(const Context& context) const {
  const std::lock_guard lock(mutex_);
  if (!region_) region_.emplace(Block{variables_, expand_(context), AnglesOf(axes_)});
  return *region_;
}

}  // namespace roadmap
