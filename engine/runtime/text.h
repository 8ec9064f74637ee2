// Lists as text.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace roadmap {

/// print(item) for each item, with `separator` between them.
template <class Items, class Print = std::identity>
std::string JoinedText(const Items& items, std::string_view separator, Print print = {}) {
  std::string text;
  std::string_view before;
  for (const auto& item : items) {
    text.append(before).append(std::invoke(print, item));
    before = separator;
  }
  return text;
}

/// As "2, 4".
template <class Numbers>
std::string NumberList(const Numbers& numbers) {
  return JoinedText(numbers, ", ", [](auto number) { return std::to_string(number); });
}

}  // namespace roadmap
