#include "engine/subdivision/contacts.h"

namespace roadmap::cells {

Contact::Contact(ExactPoint exact, std::uint32_t bound, std::size_t all_variables, double size)
    : point(std::move(exact)),
      variables(bound),
      radius(size),
      centre(all_variables, Interval::Whole()) {
  const std::vector<Range> coordinates = point.Enclose();
  auto next = coordinates.begin();
  for (std::size_t i = 0; i < all_variables; ++i) {
    if (!Binds(i)) continue;
    centre[i] = {next->low.ToDouble(ARF_RND_FLOOR), next->high.ToDouble(ARF_RND_CEIL)};
    ++next;
  }
}

Interval Contact::SquaredDistance(std::span<const Interval> box) const {
  Interval sum;
  for (std::size_t i = 0; i < box.size(); ++i) {
    if (Binds(i)) sum = sum + Square(box[i] - centre[i]);
  }
  return sum;
}

// The slack lets a checker with other roundings agree.
bool Contact::Holds(std::span<const Interval> box) const {
  return SquaredDistance(box).high < 0.999 * radius * radius;
}

bool Contact::Meets(std::span<const Interval> box) const {
  return SquaredDistance(box).low <= 1.001 * radius * radius;
}

std::vector<Interval> Contact::Cube() const {
  std::vector<Interval> cube = centre;
  for (Interval& side : cube) side = side + Interval(-1.01 * radius, 1.01 * radius);
  return cube;
}

bool Contacts::Add(Contact contact) {
  std::vector<Interval> cube = contact.Cube();
  if (!Near(cube).empty()) return false;
  if (cube[0].IsBounded()) {
    by_first_side_.emplace(cube[0].low, all_.size());
    widest_ = std::max(widest_, cube[0].Width());
  } else {
    free_in_first_.push_back(all_.size());
  }
  cubes_.push_back(std::move(cube));
  all_.push_back(std::move(contact));
  return true;
}

std::vector<Index> Contacts::Near(std::span<const Interval> box) const {
  std::vector<Index> near;
  const auto consider = [&](Index contact) {
    if (std::ranges::equal(cubes_[contact], box, [](auto a, auto b) { return Overlap(a, b); })) {
      near.push_back(contact);
    }
  };
  std::ranges::for_each(free_in_first_, consider);
  for (auto entry = by_first_side_.lower_bound(box[0].low - 2 * widest_);
       entry != by_first_side_.end() && entry->first <= box[0].high; ++entry) {
    consider(entry->second);
  }
  return near;
}

}  // namespace roadmap::cells
