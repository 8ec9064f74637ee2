#include "engine/method/scene_words.h"

#include <algorithm>
#include <charconv>

#include "engine/problem/parser.h"
#include "engine/runtime/error.h"

namespace roadmap {
namespace {

constexpr slong kMaxExponent = 1 << 22;

template <class Number>
bool Parse(std::string_view word, Number& number) {
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
  return error == std::errc() && end == word.data() + word.size();
}

}  // namespace

WordWriter& WordWriter::operator<<(const Float& number) {
  Integer mantissa;
  Integer exponent;
  arf_get_fmpz_2exp(mantissa.get(), exponent.get(), number.get());
  std::string digits(fmpz_sizeinbase(mantissa.get(), 16) + 2, '\0');
  fmpz_get_str(digits.data(), 16, mantissa.get());
  digits.resize(digits.find('\0'));
  return *this << digits + "p" + exponent.ToString();
}

void WordReader::Require(bool holds, const std::string& fault) {
  if (holds) return;
  throw Error(ErrorKind::kBadInput, "DAMAGED_SCENE",
              "the scene is damaged or was altered: " + fault + "; save it again");
}

std::string_view WordReader::Word() {
  rest_.remove_prefix(std::min(rest_.size(), rest_.find_first_not_of(" \n")));
  if (rest_.empty()) Require(false, "it ends early");
  const std::string_view word = rest_.substr(0, rest_.find_first_of(" \n"));
  rest_.remove_prefix(word.size());
  return word;
}

bool WordReader::Accept(std::string_view keyword) {
  const std::string_view before = rest_;
  if (Word() == keyword) return true;
  rest_ = before;
  return false;
}

WordReader& WordReader::Expect(std::string_view keyword) {
  if (!Accept(keyword)) Require(false, "'" + std::string(keyword) + "' is missing");
  return *this;
}

std::size_t WordReader::Number(std::size_t bound) {
  std::size_t number = 0;
  if (!Parse(Word(), number) || number >= bound) Require(false, "a count is out of range");
  return number;
}

std::vector<Float> WordReader::Floats(std::size_t count) {
  std::vector<Float> numbers;
  while (numbers.size() < count) {
    const std::string_view word = Word();
    const std::string digits(word.substr(0, word.find('p')));
    Integer mantissa;
    slong exponent = 0;
    if (digits.size() == word.size() ||
        digits.find_first_not_of("-0123456789abcdef") != std::string::npos ||
        fmpz_set_str(mantissa.get(), digits.c_str(), 16) != 0 ||
        !Parse(word.substr(digits.size() + 1), exponent) || exponent < -kMaxExponent ||
        exponent > kMaxExponent) {
      Require(false, "a number is malformed");
    }
    numbers.push_back(Shifted(Float(mantissa), exponent));
  }
  return numbers;
}

Box WordReader::Balls(std::size_t count) {
  Box box;
  while (box.size() < count) {
    const std::vector<Float> pair = Floats(2);
    box.emplace_back(pair[0], pair[1]);
  }
  return box;
}

std::vector<std::string> WordReader::Decimals(std::size_t count) {
  std::vector<std::string> words;
  while (words.size() < count) {
    const std::string& word = words.emplace_back(Word());
    Require(word.find_first_not_of("+-.0123456789e") == std::string::npos, "a number is malformed");
    ParseNumber(word);
  }
  return words;
}

std::string_view WordReader::Bytes(std::size_t count) {
  Require(count < rest_.size() && rest_.front() == '\n', "it ends early");
  const std::string_view bytes = rest_.substr(1, count);
  rest_.remove_prefix(count + 1);
  return bytes;
}

}  // namespace roadmap
