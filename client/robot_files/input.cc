#include "client/robot_files/input.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <tuple>

namespace roadmap::client {
namespace {

constexpr std::size_t kMostFileBytes = 64 << 20;
constexpr std::size_t kMostExponentDigits = 4;

std::string_view TakeDigits(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

/// Removes the first character if it is one of these, and returns it; or else 0.
char TakeOneOf(std::string_view& text, std::string_view characters) {
  if (text.empty() || characters.find(text.front()) == std::string_view::npos) return 0;
  const char taken = text.front();
  text.remove_prefix(1);
  return taken;
}

struct Decimal {
  explicit Decimal(std::string_view text) : is_negative(TakeOneOf(text, "+-") == '-') {
    whole = TakeDigits(text);
    if (TakeOneOf(text, ".") != 0) fraction = TakeDigits(text);
    if (TakeOneOf(text, "eE") != 0) {
      const int sign = TakeOneOf(text, "+-") == '-' ? -1 : 1;
      const std::string digits(TakeDigits(text));
      if (digits.empty() || digits.size() > kMostExponentDigits) return;
      exponent = sign * std::stoi(digits);
    }
    is_valid = text.empty() && !(whole.empty() && fraction.empty());
  }

  /// The sign, the significant digits and the power of ten before them.
  std::tuple<bool, std::string, long> Normal() const {
    const std::string digits = whole + fraction;
    const std::size_t first = digits.find_first_not_of('0');
    if (first == std::string::npos) return {};
    return {is_negative, digits.substr(first, digits.find_last_not_of('0') + 1 - first),
            exponent + std::ssize(whole) - static_cast<long>(first)};
  }

  bool is_negative;
  bool is_valid = false;
  std::string whole;
  std::string fraction;
  int exponent = 0;
};

}  // namespace

std::string Place::With(const std::string& message) const {
  return source + (line > 0 ? ", line " + std::to_string(line) : "") + ": " + message;
}

void Place::Refuse(const std::string& message) const {
  throw Error(ErrorKind::kBadInput, "BAD_ROBOT_FILE", With(message));
}

std::string Place::Number(std::string_view text, const std::string& what) const {
  const std::vector<std::string> words = Words(text);
  const Decimal number(words.size() == 1 ? words[0] : "");
  if (!number.is_valid)
    Refuse(what + " is " + Quoted(text) + "; write a decimal number such as -0.25 or 1e-3");
  return (number.is_negative ? "-" : "") + (number.whole.empty() ? "0" : number.whole) +
         (number.fraction.empty() ? "" : "." + number.fraction) +
         (number.exponent == 0 ? "" : "e" + std::to_string(number.exponent));
}

std::vector<std::string> Place::Numbers(std::string_view text, std::size_t count,
                                        const std::string& what) const {
  std::vector<std::string> numbers = Words(text);
  if (numbers.size() != count) {
    Refuse(what + " is " + Quoted(text) + "; write " + std::to_string(count) +
           " numbers between spaces");
  }
  for (std::string& number : numbers) number = Number(number, "a number in " + what);
  return numbers;
}

std::string ReadBytes(const std::string& path) {
  std::FILE* file = path == "-" ? stdin : std::fopen(path.c_str(), "rb");
  std::string bytes;
  std::array<char, 1 << 16> block{};
  while (file != nullptr && std::feof(file) == 0 && std::ferror(file) == 0 &&
         bytes.size() <= kMostFileBytes) {
    bytes.append(block.data(), std::fread(block.data(), 1, block.size(), file));
  }
  const int error = file == nullptr || std::ferror(file) != 0 ? errno : 0;
  if (file != nullptr && file != stdin) std::fclose(file);
  if (error != 0) {
    throw Error(ErrorKind::kBadInput, "UNREADABLE_FILE",
                "cannot read " + path + ": " + std::strerror(error));
  }
  if (bytes.size() > kMostFileBytes)
    throw Error(ErrorKind::kLimit, "FILE_TOO_LARGE", path + " is past the limit of 64 MiB");
  return bytes;
}

std::vector<std::string> Words(std::string_view text, std::string_view separators) {
  constexpr std::string_view kBlanks = " \t\n\r";
  std::vector<std::string> words;
  while (!text.empty()) {
    const std::string_view word = text.substr(0, text.find_first_of(separators));
    text.remove_prefix(std::min(text.size(), word.size() + 1));
    if (const std::size_t first = word.find_first_not_of(kBlanks); first != std::string_view::npos)
      words.emplace_back(word.substr(first, word.find_last_not_of(kBlanks) + 1 - first));
  }
  return words;
}

std::string Lowered(std::string text) {
  for (char& c : text) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return text;
}

std::string Listed(const std::vector<std::string>& names) {
  constexpr std::size_t kEnough = 600;
  std::string list;
  for (const std::string& name : names) {
    if (list.size() > kEnough) return list + ", ...";
    list += (list.empty() ? "" : ", ") + name;
  }
  return list.empty() ? "none" : list;
}

std::string Quoted(std::string_view text) {
  std::size_t size = std::min<std::size_t>(text.size(), 80);
  while (size > 0 && size < text.size() && (text[size] & 0xc0) == 0x80) --size;
  std::string shown(text.substr(0, size));
  std::ranges::replace_if(shown, [](unsigned char c) { return c < ' '; }, ' ');
  return "'" + shown + (size < text.size() ? "...'" : "'");
}

bool AreEqual(const std::string& first, const std::string& second) {
  return Decimal(first).Normal() == Decimal(second).Normal();
}

}  // namespace roadmap::client
