// The words of a scene file: counts, and dyadic numbers as a hexadecimal integer, "p" and a power
// of two.
#pragma once

#include <concepts>
#include <cstddef>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "engine/arithmetic/ball.h"

namespace roadmap {

struct WordWriter {
  WordWriter& Line(std::string_view keyword) {
    (text += '\n') += keyword;
    return *this;
  }
  WordWriter& operator<<(const std::string& word) {
    (text += ' ') += word;
    return *this;
  }
  WordWriter& operator<<(std::integral auto number) { return *this << std::to_string(number); }
  WordWriter& operator<<(const Float& number);
  WordWriter& operator<<(const Ball& ball) { return *this << ball.Middle() << ball.Radius(); }
  template <class Item>
  WordWriter& operator<<(const std::vector<Item>& items) {
    for (const Item& item : items) *this << item;
    return *this;
  }

  std::string text;
};

/// Every member throws an Error of kind kBadInput if the text is not as asked.
class WordReader {
 public:
  explicit WordReader(std::string_view text) : rest_(text) {}

  std::string_view rest() const { return rest_; }
  std::string_view Word();
  bool Accept(std::string_view keyword);
  WordReader& Expect(std::string_view keyword);
  /// A whole number below `bound`.
  std::size_t Number(std::size_t bound = std::numeric_limits<std::size_t>::max());
  std::vector<Float> Floats(std::size_t count);
  /// Balls, each as its middle and its radius.
  Box Balls(std::size_t count);
  /// Numbers in decimal.
  std::vector<std::string> Decimals(std::size_t count);
  /// The bytes after the next line end.
  std::string_view Bytes(std::size_t count);

  static void Require(bool holds, const std::string& fault);

 private:
  std::string_view rest_;
};

}  // namespace roadmap
