#include "engine/robot_task/numbers.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <optional>

#include "engine/arithmetic/decimal.h"

namespace roadmap::robots {
namespace {

constexpr std::size_t kLongestNumber = 400;
constexpr int kLargestExponent = 999;
constexpr double kLargestNumber = 1e6;

struct DecimalParts {
  bool negative = false;
  std::string_view whole;
  std::string_view fraction;
  int exponent = 0;
};

std::optional<DecimalParts> PartsOf(std::string_view text) {
  if (text.size() > kLongestNumber) return std::nullopt;
  const auto take = [&](char c) {
    const bool found = text.starts_with(c);
    if (found) text.remove_prefix(1);
    return found;
  };
  const auto digits = [&] {
    const auto end = std::ranges::find_if(text, [](char c) { return c < '0' || c > '9'; });
    const std::string_view found = text.substr(0, end - text.begin());
    text.remove_prefix(found.size());
    return found;
  };
  DecimalParts parts;
  parts.negative = !take('+') && take('-');
  parts.whole = digits();
  if (take('.')) parts.fraction = digits();
  if (parts.whole.empty() && parts.fraction.empty()) return std::nullopt;
  if (take('e') || take('E')) {
    const bool negative = !take('+') && take('-');
    const std::string_view power = digits();
    const auto read = std::from_chars(power.begin(), power.end(), parts.exponent);
    if (read.ec != std::errc() || parts.exponent > kLargestExponent) return std::nullopt;
    if (negative) parts.exponent = -parts.exponent;
  }
  return text.empty() ? std::optional(parts) : std::nullopt;
}

Rational ValueOf(const DecimalParts& parts) {
  Integer digits;
  fmpz_set_str(digits.get(), (std::string(parts.whole) += parts.fraction).c_str(), 10);
  const Rational size =
      Rational(digits) * Power(10, parts.exponent - static_cast<slong>(parts.fraction.size()));
  return parts.negative ? -size : size;
}

}  // namespace

double ReadNumber(std::string_view text, std::string_view role, std::string_view owner) {
  const auto refuse = [&](const char* remedy) {
    return Error(ErrorKind::kBadInput, "BAD_NUMBER",
                 std::string(role) + " of " + std::string(owner) + " is '" +
                     std::string(text.substr(0, 40)) + "'; " + remedy);
  };
  const std::optional<DecimalParts> parts = PartsOf(text);
  if (!parts) throw refuse("write a decimal number, such as 0.25 or -1.5e-3");
  double value = 0;
  const auto read = std::from_chars(text.begin() + (text[0] == '+' ? 1 : 0), text.end(), value);
  const bool large =
      read.ec == std::errc() ? std::fabs(value) > kLargestNumber : Abs(ValueOf(*parts)) > 1;
  if (large) throw refuse("write at most 1e6, in metres or radians");
  return value;
}

Rational ExactNumber(std::string_view text) {
  ReadNumber(text, "a number", "the task");
  return ValueOf(*PartsOf(text));
}

bool IsBelow(std::string_view a, std::string_view b) {
  const double first = ReadNumber(a, "a number", "the task");
  const double second = ReadNumber(b, "a number", "the task");
  return first == second ? ExactNumber(a) < ExactNumber(b) : first < second;
}

std::string NumberText(double x) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.begin(), text.end(), x == 0 ? 0 : x).ptr};
}

std::string NumberText(double x, int digits) {
  std::array<char, 32> text{};
  const double value = x == 0 ? 0 : x;
  return {text.data(),
          std::to_chars(text.begin(), text.end(), value, std::chars_format::general, digits).ptr};
}

std::string PlainText(std::string_view text) {
  if (NumberText(ReadNumber(text, "a number", "the task")) == text) return std::string(text);
  return RoundToDecimal(ExactNumber(text), static_cast<slong>(text.size())).text;
}

}  // namespace roadmap::robots
