#include "engine/groebner/echelon_form.h"

#include <algorithm>

namespace roadmap {

EchelonForm::EchelonForm(std::size_t width, const PrimeField& field)
    : field_(field), width_(width), stride_(Padded(width)), row_(stride_) {}

bool EchelonForm::Add(const Residue* entries, std::size_t spacing) {
  for (std::size_t j = 0; j < width_; ++j) row_[j] = entries[j * spacing];
  multipliers_.assign(Padded(rank()), 0);
  for (std::size_t i = 0; i < rank(); ++i) {
    const Residue earlier = field_.Dot(multipliers_.data(), above_pivot_[i].data(), i);
    multipliers_[i] = field_.Negate(field_.Add(row_[pivots_[i]], earlier));
  }
  field_.Combine(row_.data(), width_, rows_.data(), stride_, multipliers_.data(), rank());
  const auto leading = std::ranges::find_if(row_, [](Residue entry) { return entry != 0; });
  if (leading == row_.end()) return false;

  const auto pivot = static_cast<std::size_t>(leading - row_.begin());
  Residues& above = above_pivot_.emplace_back(Padded(rank()));
  for (std::size_t i = 0; i < rank(); ++i) above[i] = Row(i)[pivot];
  rows_.resize(rows_.size() + stride_);
  field_.AddMultiple(&rows_[rank() * stride_], width_, row_.data(), field_.Invert(*leading));
  pivots_.push_back(pivot);
  return true;
}

void EchelonForm::BackSubstitute(const Context& context) {
  for (std::size_t i = rank(); i-- > 0;) {
    if (i % kLanes == kLanes - 1) context.Checkpoint();
    multipliers_.clear();
    for (std::size_t later = i + 1; later < rank(); ++later) {
      multipliers_.push_back(field_.Negate(Row(i)[pivots_[later]]));
    }
    Residue* row = &rows_[i * stride_];
    field_.Combine(row, width_, row + stride_, stride_, multipliers_.data(), multipliers_.size());
  }
}

}  // namespace roadmap
