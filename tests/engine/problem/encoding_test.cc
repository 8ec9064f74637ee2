#include "engine/problem/encoding.h"

#include <filesystem>
#include <fstream>
#include <iterator>

#include "tests/support/reading.h"

namespace roadmap::testing {
namespace {

using ::testing::IsEmpty;

std::string InWideUnits(std::string_view text, std::size_t width, bool is_big_endian) {
  std::string bytes;
  while (!text.empty()) {
    const char32_t unit = TakeCharacter(text);
    for (std::size_t i = 0; i < width; ++i)
      bytes += static_cast<char>(unit >> 8 * (is_big_endian ? width - 1 - i : i));
  }
  return bytes;
}

std::vector<std::string> SavedOtherwise(const std::string& text) {
  std::string windows;
  for (const char c : text) windows += c == '\n' ? "\r\n" : std::string(1, c);
  std::string old_mac = text;
  std::ranges::replace(old_mac, '\n', '\r');
  const std::string marked = "\ufeff" + windows;
  return {marked,
          old_mac,
          windows + "# caf\xe9 \x85 x\r\n\x1a",
          InWideUnits(marked, 2, false),
          InWideUnits(marked, 2, true),
          InWideUnits(text, 2, false),
          InWideUnits(marked, 4, true)};
}

TEST(Encoding, GivesTheExamplesOneAnswerHoweverTheyAreSaved) {
  std::size_t examples = 0;
  for (const auto& entry : std::filesystem::directory_iterator(ROADMAP_SOURCE_DIR "/examples")) {
    if (entry.path().extension() != ".poly") continue;
    std::ifstream file(entry.path(), std::ios::binary);
    const std::string text(std::istreambuf_iterator<char>(file), {});
    EXPECT_THAT(ParseProblem(text).warnings, IsEmpty()) << entry.path();
    for (const std::string& saved : SavedOtherwise(text))
      EXPECT_EQ(Understood(saved), Understood(text)) << entry.path();
    if (entry.path().stem() != "two_link_arm") continue;
    ++examples;
    for (const std::string& saved : SavedOtherwise(text))
      EXPECT_EQ(ComputeComponents(saved).samples, ComputeComponents(text).samples);
  }
  EXPECT_EQ(examples, 1);
}

TEST(Encoding, ReadsWhatWindowsEditorsSave) {
  EXPECT_TRUE(SystemOf("\xEF\xBB\xBFx + y\r\ny - 1\r\n").equations ==
              SystemOf("x + y\ny - 1").equations);
}

}  // namespace
}  // namespace roadmap::testing
